using RecurrentPS.Core;
using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Studies;
using RecurrentPS.Core.Summaries;
using RecurrentPS.IO.Plots;
using RecurrentPS.IO.Text;
using static RecurrentPS.IO.Report.Markup;

namespace RecurrentPS.IO.Report;

/// <summary>One page about data and fits, which needs no network and no script.</summary>
/// <param name="data">Studies to describe. Those of the fits are added.</param>
/// <param name="fits">Fits to explain and compare.</param>
/// <param name="by">The column that groups the data's plots, or null for the fits' first categorical covariate.</param>
/// <param name="level">Of the intervals, or null for each fit's own.</param>
/// <param name="work">Progress and stopping.</param>
internal sealed class HtmlReport(IReadOnlyList<Study> data, IReadOnlyList<Fit> fits, string? by, double? level, Work work)
{
    private const int NarrowWidth = 340;
    private const int WorstListed = 10;

    private readonly string[] names = Facts.Names(fits);

    // A fit that left subjects out has a study of its own, with the ids of the one it came from.
    private readonly Study[] studies =
    [
        .. data.Distinct(),
        .. fits.Select(fit => fit.Estimator.Study).OfType<Study>().GroupBy(study => study.Cohort.Ids)
            .Where(same => data.All(study => study.Cohort.Ids != same.Key)).Select(same => same.MaxBy(study => study.Subjects)!),
    ];

    private int plots;

    public string Render(string title) => Of($"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>{title}</title>
        <style>{Trusted(StyleSheet())}</style>
        </head>
        <body><main>
        <h1>{title}</h1>
        {studies.Select(Summary)}{Warnings()}{Findings()}{Comparison()}{studies.Select(Pictures)}{fits.Select(Details)}
        <footer>Made with RecurrentPS.</footer>
        </main></body>
        </html>

        """).ToString();

    private static string StyleSheet()
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }

    private static Markup List(string kind, IEnumerable<string> items) => Of($"<ul class=\"{kind}\">{items.Select(item => Of($"<li>{item}</li>\n"))}</ul>\n");

    private static string Shown(Interval value) =>
        Facts.Round(value.Estimate) + (double.IsFinite(value.Lower + value.Upper) ? $" ({Facts.Round(value.Lower)} to {Facts.Round(value.Upper)})" : "");

    private string Numbered(string heading, int place) => studies.Length > 1 ? $"{heading} {place + 1}" : heading;

    private Markup Summary(Study study, int place) =>
        Of($"<h2>{Numbered("The data", place)}</h2>\n<dl>{Facts.Of(study).Select(fact => Of($"<dt>{fact.Label}</dt><dd>{fact.Text}</dd>\n"))}</dl>\n");

    private Markup Warnings()
    {
        string[] warnings =
        [
            .. studies.SelectMany((study, place) => study.Warnings.Select(warning => $"{Numbered("Data", place)}: {warning}")),
            .. fits.SelectMany((fit, k) => fit.Warnings.Select(warning => (Warning: warning, Name: names[k])))
                .GroupBy(entry => entry.Warning, (warning, same) => $"{string.Join(", ", same.Select(entry => entry.Name))}: {warning}"),
        ];
        return warnings.Length == 0 ? default : Of($"<h2>Warnings</h2>\n{List("warnings", warnings)}");
    }

    private IEnumerable<CoefficientEstimate> Effects(Fit fit) => fit.Table(fit.WaldAt(level)).Where(row => !row.Coefficient.IsBaseline);

    private Markup Findings() => !fits.Any(fit => Effects(fit).Any()) ? default : Of($"""
        <h2>Findings</h2>
        <p>Each ratio compares subjects that are alike in the fit's other covariates. It shows an association; only the design of a study can show why that is there.
        {string.Join(" ", fits.SelectMany(Effects).Select(row => EffectSentence.Meaning(row.Coefficient.Measure)).Distinct())}</p>
        {fits.Select((fit, k) => !Effects(fit).Any() ? default
            : Of($"<h3>{names[k]}</h3>\n{List("findings", Effects(fit).Select(row => EffectSentence.Of(row, fit, fit.WaldAt(level))))}"))}{Picture(new ForestPlot(fits, level))}
        """);

    private Markup Comparison()
    {
        ILookup<string, CoefficientEstimate>[] effects = [.. fits.Select(fit => Effects(fit).ToLookup(row => $"{row.Coefficient.Component}, {Facts.Comparison(row.Coefficient.Term)}"))];
        string[] labels = [.. effects.SelectMany(lookup => lookup.Select(rows => rows.Key)).Distinct()];
        return fits.Count < 2 ? default : Of($"<h2>Fits side by side</h2>\n{Table("Ratios, with their intervals", ["Effect", .. names],
        [
            .. labels.Select(label => (string[])[label, .. effects.Select(lookup => lookup[label].Select(Facts.RatioWithRange).FirstOrDefault("–"))]),
            ["Subjects", .. fits.Select(fit => Words.Whole(fit.Estimator.Cohort.Count))],
            ["Interval", .. fits.Select(fit => fit.Covariance is null ? "none" : fit.WaldAt(level).Percent)],
        ])}");
    }

    private Markup Pictures(Study study, int place)
    {
        string? group = by ?? fits.SelectMany(fit => fit.Estimator.Map.Variables)
            .FirstOrDefault(variable => variable.Levels?.Length <= Style.Count && study.Cohort.Find(variable.Name) is { IsFixed: true } column && column.BySubject.Codes.Any(code => code >= 0))?.Name;
        var wald = new Wald(level ?? Wald.DefaultLevel);
        double[] times = study.LastTime > 0 ? TickAxis.RoundTicks(0, study.LastTime, 6)[1..] : [0];
        PlotGroup[] groups = PlotGroup.Of(study.Cohort, group, []);
        CurvePoints[] means = [.. groups.SelectMany(one => MarginalCurves.OfGroup(study.Keep(one.Subjects, work), one.Level, [new(EstimandKind.Mean)], new CurveQuery(times), wald, work))];
        Markup table = Table($"Mean number of events per subject, with {wald.Percent} intervals", [study.TimeUnit is null ? "By time" : $"By {study.TimeUnit}", .. groups.Select(one => one.Label)],
            times.Select((time, point) => (string[])[Facts.Amount(time), .. means.Select(curve => Shown(curve.Values[point]))]));
        return Of($"<h2>{Numbered("Events over time", place)}</h2>\n{table}{new CurvePlot(study, group, wald, work).Panels().Select(Picture)}{Picture(new EventsPlot(study, group))}");
    }

    private Markup Details(Fit fit, int place)
    {
        Wald wald = fit.WaldAt(level);
        IEnumerable<Markup> tables = fit.Table(wald).GroupBy(row => row.Coefficient.Component, (component, rows) =>
            Table(Facts.Heading(rows.First().Coefficient), ["Term", .. Facts.CoefficientHeader(wald)], rows.Select(row => (string[])[row.Coefficient.Term.Name, .. Facts.CoefficientCells(row)])));
        return Of($"""
            <h2>{names[place]} in detail</h2>
            <p>{fit.Estimator.Name.Title}. {Facts.Counts(fit)}. {Facts.Variance(fit)}.</p>
            {tables}{Worst(fit)}{(fit.Estimator.Baselines.Any() ? new CurvePlot(fit, wald, work).Panels().Select(Picture) : [])}
            """);
    }

    private static Markup Worst(Fit fit)
    {
        if (fit.Estimator.Study is not { } study || fit.Solution.Expected() is not { } expected)
        {
            return default;
        }

        return Table("The subjects with the most events beyond those expected", ["Subject", "Follow-up", "Events", "Expected"],
            Enumerable.Range(0, study.Subjects).OrderBy(subject => expected[subject] - study.EventCount(subject)).Take(WorstListed).Select(subject =>
                (string[])[study.Cohort.Id(subject), Facts.Amount(study.FollowUp(subject)), Words.Whole(study.EventCount(subject)), Facts.Round(expected[subject], 2)]));
    }

    // Shrunk to a phone, a wide plot's text would be too small to read. So each is drawn twice, and the style sheet shows one.
    private Markup Picture(Plot plot) =>
        Of($"<figure class=\"wide\">{Trusted(plot.ToSvg(inlineId: $"p{++plots}"))}</figure>\n<figure class=\"narrow\">{Trusted(plot.ToSvg(NarrowWidth, inlineId: $"p{++plots}"))}</figure>\n");
}
