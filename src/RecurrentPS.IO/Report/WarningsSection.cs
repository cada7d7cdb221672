using static RecurrentPS.IO.Report.Markup;

namespace RecurrentPS.IO.Report;

/// <summary>What the imports and the fits warned of.</summary>
internal sealed class WarningsSection : IReportSection
{
    public bool CanShow(Page page) => OfData(page).Any() || OfFits(page).Any();

    public IEnumerable<Markup> Render(Page page) =>
        [Of($"<h2>Warnings</h2>\n"), BulletList("warnings", OfData(page).Concat(OfFits(page)))];

    private static IEnumerable<string> OfData(Page page) => page.Studies.SelectMany((study, place) =>
        study.Warnings.Select(warning => $"{page.Numbered("Data", place)}: {warning}"));

    // A warning that several fits share stands once, after all their names.
    private static IEnumerable<string> OfFits(Page page) => page.Fits
        .SelectMany((fit, place) => fit.Warnings.Select(warning => (Warning: warning, Fit: page.FitNames[place])))
        .GroupBy(entry => entry.Warning, entry => entry.Fit)
        .Select(fits => $"{string.Join(", ", fits)}: {fits.Key}");
}
