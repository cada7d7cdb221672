using RecurrentPS.Core;
using RecurrentPS.Core.Inference;
using RecurrentPS.IO.Plots;
using RecurrentPS.IO.Text;
using static RecurrentPS.IO.Report.Markup;

namespace RecurrentPS.IO.Report;

/// <summary>One table of ratios, with a column for each fit.</summary>
internal sealed class SideBySideSection : IReportSection
{
    public bool CanShow(Page page) => page.Fits.Count > 1;

    public IEnumerable<Markup> Render(Page page)
    {
        ILookup<string, string>[] columns =
            [.. page.Fits.Select(fit => ForestPlot.Ratios(fit, page.Level).ToLookup(Label, FitFacts.RatioWithRange))];
        List<string[]> rows = [];
        foreach (string label in columns.SelectMany(column => column.Select(ratios => ratios.Key)).Distinct())
        {
            rows.Add([label, .. columns.Select(column => column[label].FirstOrDefault("–"))]);
        }

        string IntervalOf(Fit fit) => fit.Covariance is null ? "none" : fit.WaldAt(page.Level).Percent;
        rows.Add(["Subjects", .. page.Fits.Select(fit => Words.Whole(fit.Estimator.Cohort.Count))]);
        rows.Add(["Left out", .. page.Fits.Select(fit => Words.Whole(fit.SubjectsLeftOut))]);
        rows.Add(["Interval", .. page.Fits.Select(IntervalOf)]);
        yield return Of($"<h2>Fits side by side</h2>\n");
        yield return Table("Ratios, with their intervals", ["Effect", .. page.FitNames], rows);
    }

    private static string Label(CoefficientEstimate row) =>
        $"{row.Coefficient.Component}, {FitFacts.Comparison(row.Coefficient.Term)}";
}
