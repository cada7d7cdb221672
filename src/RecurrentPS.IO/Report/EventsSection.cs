using RecurrentPS.Core;
using RecurrentPS.Core.Curves;
using RecurrentPS.Core.Design;
using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;
using RecurrentPS.Core.Summaries;
using RecurrentPS.IO.Plots;
using RecurrentPS.IO.Text;
using static RecurrentPS.IO.Report.Markup;

namespace RecurrentPS.IO.Report;

/// <summary>How each study's events build up: a table of means, the curves, and the subjects' histories.</summary>
internal sealed class EventsSection : IReportSection
{
    public bool CanShow(Page page) => page.Studies.Length > 0;

    public IEnumerable<Markup> Render(Page page)
    {
        var wald = new Wald(page.Level ?? Wald.DefaultLevel);
        for (int place = 0; place < page.Studies.Length; place++)
        {
            Study study = page.Studies[place];
            string? by = page.By ?? FirstCategory(study, page.Fits);
            yield return Of($"<h2>{page.Numbered("Events over time", place)}</h2>\n");
            yield return Means(study, by, wald, page.Work);
            foreach (CurvePlot panel in new CurvePlot(study, by, wald, page.Work).Panels())
            {
                yield return page.Picture(panel);
            }

            yield return page.Picture(new EventsPlot(study, by));
        }
    }

    // The fits' first covariate that has few enough levels to colour, and by which this study can be grouped.
    private static string? FirstCategory(Study study, IReadOnlyList<Fit> fits)
    {
        bool CanGroup(Variable variable) =>
            variable.Levels?.Length <= Style.Count
            && study.Cohort.Find(variable.Name) is { IsFixed: true } column
            && column.BySubject.Codes.Any(code => code >= 0);
        return fits.SelectMany(fit => fit.Estimator.Map.Variables).FirstOrDefault(CanGroup)?.Name;
    }

    private static Markup Means(Study study, string? by, Wald wald, Work work)
    {
        double[] times = study.LastTime > 0 ? TickAxis.RoundTicks(0, study.LastTime, 6)[1..] : [0];
        List<string> header = [$"By {study.TimeUnit ?? "time"}"];
        List<CurvePoints> means = [];
        foreach (PlotGroup group in PlotGroup.Of(study.Cohort, by, []))
        {
            Study part = study.Keep(group.Subjects, work);
            var query = new CurveQuery(times);
            means.AddRange(MarginalCurves.OfGroup(part, group.Level, [new(EstimandKind.Mean)], query, wald, work));
            header.Add(group.Label);
        }

        string[] Row(double time, int point) => [Facts.Amount(time), .. means.Select(mean => Show(mean.Values[point]))];
        return Table($"Mean number of events per subject, with {wald.Percent} intervals", header, times.Select(Row));
    }

    private static string Show(Interval value) => double.IsFinite(value.Lower + value.Upper)
        ? $"{Facts.Round(value.Estimate)} ({Facts.Round(value.Lower)} to {Facts.Round(value.Upper)})"
        : Facts.Round(value.Estimate);
}
