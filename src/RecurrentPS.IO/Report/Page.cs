using RecurrentPS.Core;
using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Studies;
using RecurrentPS.IO.Plots;
using RecurrentPS.IO.Text;
using static RecurrentPS.IO.Report.Markup;

namespace RecurrentPS.IO.Report;

/// <summary>What one report is about, and what its sections share.</summary>
internal sealed class Page(IReadOnlyList<Study> data, IReadOnlyList<Fit> fits, string? by, double? level, Work work)
{
    private const int NarrowWidth = 340;

    private int figures;

    /// <summary>The data that was given, then that which the fits were given, with any subjects that they left out.</summary>
    public Study[] Studies { get; } =
        [.. data.Concat(fits.Select(fit => fit.Estimator.Study?.Source).OfType<Study>()).Distinct()];

    public IReadOnlyList<Fit> Fits => fits;

    public string[] FitNames { get; } = FitFacts.Names(fits);

    /// <summary>The column that the user chose to group the data by.</summary>
    public string? By => by;

    /// <summary>Of the intervals, or null for each fit's own.</summary>
    public double? Level => level;

    public Work Work => work;

    /// <summary>A heading about the study at this place, with its number where there are several.</summary>
    public string Numbered(string heading, int place) => Studies.Length > 1 ? $"{heading} {place + 1}" : heading;

    /// <summary>
    /// Shrunk to a phone, a wide plot's text would be too small to read. So each is drawn twice, and the style sheet
    /// shows one.
    /// </summary>
    public Markup Picture(Plot plot) =>
        Of($"{Picture(plot, "wide", Plot.DefaultWidth)}{Picture(plot, "narrow", NarrowWidth)}");

    private Markup Picture(Plot plot, string kind, int width)
    {
        figures++;
        string svg = plot.ToSvg(width, inlineId: $"p{figures}");
        return Of($"<figure class=\"{kind}\">{Trusted(svg)}</figure>\n");
    }
}
