using RecurrentPS.Core;
using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;
using RecurrentPS.IO.Plots;
using RecurrentPS.IO.Text;
using static RecurrentPS.IO.Report.Markup;

namespace RecurrentPS.IO.Report;

/// <summary>Each fit in full: its coefficients, the subjects that it explains worst, and its baselines.</summary>
internal sealed class DetailsSection : IReportSection
{
    private const int WorstListed = 10;

    public bool CanShow(Page page) => page.Fits.Count > 0;

    public IEnumerable<Markup> Render(Page page)
    {
        foreach ((Fit fit, string name) in page.Fits.Zip(page.FitNames))
        {
            Wald wald = fit.WaldAt(page.Level);
            yield return Of($"<h2>{name} in detail</h2>\n");
            yield return Of($"<p>{fit.Estimator.Name.Title}. {string.Join(". ", FitFacts.Lines(fit))}.</p>\n");
            foreach (var component in fit.Table(wald).GroupBy(row => row.Coefficient.Component))
            {
                yield return Coefficients([.. component], wald);
            }

            if (fit.Estimator.Study is { } study && fit.Solution.Expected() is { } expected)
            {
                yield return Worst(study, expected);
            }

            if (fit.Estimator.Baselines.Any())
            {
                yield return Of($"{new CurvePlot(fit, wald, page.Work).Panels().Select(page.Picture)}");
            }
        }
    }

    private static Markup Coefficients(CoefficientEstimate[] rows, Wald wald)
    {
        static string[] Cells(CoefficientEstimate row) => [row.Coefficient.Term.Name, .. FitFacts.CoefficientCells(row)];
        string[] header = ["Term", .. FitFacts.CoefficientHeader(wald)];
        return Table(FitFacts.Heading(rows[0].Coefficient), header, rows.Select(Cells));
    }

    private static Markup Worst(Study study, double[] expected)
    {
        string[] Cells(int subject) =>
        [
            study.Cohort.Id(subject),
            Facts.Amount(study.FollowUp(subject)),
            Words.Whole(study.EventCount(subject)),
            Facts.Round(expected[subject], 2),
        ];
        IEnumerable<int> worst = Enumerable.Range(0, study.Subjects)
            .OrderBy(subject => expected[subject] - study.EventCount(subject))
            .Take(WorstListed);
        return Table(
            "The subjects with the most events beyond those expected",
            ["Subject", "Follow-up", "Events", "Expected"],
            worst.Select(Cells));
    }
}
