using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using RecurrentPS.Core;
using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Studies;
using RecurrentPS.Core.Summaries;

namespace RecurrentPS.IO.Plots;

/// <summary>A panel for each curve, as steps with bands, above the numbers at risk.</summary>
internal sealed class CurvePlot : Plot
{
    private const int MaxPanels = 6;
    private const int PointsInAll = 9000;

    private readonly CurvePoints[] curves;
    private readonly (PlotGroup Group, RiskCounts? AtRisk, double Last)[] groups;
    private readonly string? timeUnit;

    public CurvePlot(Study study, string? by, Wald wald, Work work)
    {
        (Title, timeUnit) = ($"Curves of the data, with {wald.Percent} bands", study.TimeUnit);
        Estimand[] all = Estimand.AllOf(study);

        // The incidence of an only cause is just survival upside down.
        Estimand[] shown = [.. all.Take(study.Causes.Length == 1 ? 2 : MaxPanels)];
        if (all.Length > MaxPanels)
        {
            Notes.Add($"Only the first {MaxPanels} of {Words.Count(all.Length, "curve")} are shown.");
        }

        (PlotGroup Group, Study Part)[] parts = [.. PlotGroup.Of(study.Cohort, by, Notes).Select(group => (group, study.Keep(group.Subjects, work)))];
        var query = new CurveQuery(null, Math.Min(500, PointsInAll / (shown.Length * parts.Length)));
        curves = [.. parts.SelectMany(part => MarginalCurves.OfGroup(part.Part, part.Group.Level, shown, query, wald, work))];
        groups = Array.ConvertAll(parts, part => (part.Group, (RiskCounts?)new RiskCounts(part.Part), part.Part.LastTime));
        Note(query);
    }

    public CurvePlot(Fit fit, Wald wald, Work work)
    {
        var query = new CurveQuery(null, 500);
        Study? study = fit.Estimator.Study;
        (curves, timeUnit) = (new FitCurves(fit, query, wald, work).Baselines(), study?.TimeUnit);
        bool banded = curves.Any(curve => curve.Values.Any(value => double.IsFinite(value.Upper)));
        Title = $"Baselines of {fit.Estimator.Name.Short}{(banded ? $", with {wald.Percent} bands" : "")}";
        groups = [(new PlotGroup(null, "all subjects", [], Style.Of(0)), study is null ? null : new RiskCounts(study), study?.LastTime ?? curves[0].Times[^1])];
        Notes.AddRange(fit.Estimator.Map.Variables.Count > 0 ? ["A baseline holds at covariates of 0 and the reference levels."] : []);
        Note(query);
    }

    private CurvePlot(CurvePlot whole, CurvePoints[] some)
    {
        (Title, curves, groups, timeUnit) = (whole.Title, some, whole.groups, whole.timeUnit);
        Notes.AddRange(whole.Notes);
    }

    public override string Title { get; }

    /// <summary>Each panel as a plot of its own, so that a printed page can break between them.</summary>
    public IEnumerable<CurvePlot> Panels() => curves.GroupBy(curve => curve.Name, (_, same) => new CurvePlot(this, [.. same]));

    protected override void Draw(Figure figure)
    {
        double last = groups.Max(group => group.Last);
        Style LineOf(PlotGroup group) => group.Style with { Marker = MarkerType.None };
        figure.AddLegend(groups.Where(entry => entry.Group.Level is not null).Select(entry => (entry.Group.Label, LineOf(entry.Group))));
        foreach (IGrouping<string, CurvePoints> panel in curves.GroupBy(curve => curve.Name))
        {
            (string heading, string axisTitle) = Describe(panel.Key);
            (Style Style, (double Time, Interval Value)[] Points)[] lines = [.. panel.Zip(groups, (curve, entry) => (entry.Group.Style, Corners(curve, entry.Last, steps: entry.AtRisk is not null)))];
            Interval[] values = [.. lines.SelectMany(line => line.Points).Select(point => point.Value)];
            if (values.Length == 0)
            {
                continue;
            }

            // A band that flares where few are at risk must not flatten the curve.
            double high = values.Max(value => value.Estimate), low = Math.Min(0, values.Min(value => value.Estimate)), room = Math.Max(high - low, panel.Key.StartsWith("Incidence", StringComparison.Ordinal) ? 0.25 : 0);
            (low, high) = (Math.Max(low - room, values.Min(value => Math.Min(low, Or(value.Lower, low)))), Math.Min(high + room, values.Max(value => Or(value.Upper, high))));
            TickAxis time = TickAxis.OfTime("Time", timeUnit, last, figure);
            figure.AddText(heading, Figure.TextSize, bold: true);
            figure.AddPanel(figure.IsNarrow ? 170 : 210, time, TickAxis.Around(AxisPosition.Left, axisTitle, low, high, 5),
                [.. lines.Select(line => Band(line.Style, line.Points, 2 * high - low)), .. lines.Select(line => Line(line.Style, line.Points))]);
            AddRiskTable(figure, time, LineOf);
        }
    }

    private static double Or(double value, double otherwise) => double.IsFinite(value) ? value : otherwise;

    private static (string Heading, string Axis) Describe(string curve) => curve switch
    {
        "Mean" => ("Mean number of events", "Events per subject"),
        "Survival" => ("Survival: free of a terminal event", "Share of subjects"),
        "BaselineShape" => ("Baseline shape: how events build up", "Share of all events"),
        "BaselineMean" => ("Baseline mean number of events", "Events per subject"),
        "BaselineCumulativeHazard" => ("Baseline hazard of the terminal event", "Cumulative hazard"),
        "BaselineLogOdds" => ("Baseline log odds that the event has happened", "Log odds"),
        _ => ($"Incidence of cause {Estimand.Parse(curve)?.Cause}", "Share of subjects"),
    };

    // A step curve runs level from its start at time 0, through each jump, to the group's last follow-up.
    private static (double Time, Interval Value)[] Corners(CurvePoints curve, double last, bool steps)
    {
        (double Time, Interval Value)[] points = [.. curve.Times.Zip(curve.Values).Where(point => double.IsFinite(point.Second.Estimate))];
        double start = curve.Name == "Survival" ? 1 : 0;
        points = steps && points.Length > 0 ? [(0, new Interval(start, 0, start, start)), .. points] : points;
        return steps ? [.. points.SelectMany((point, k) => new[] { point, (k + 1 < points.Length ? points[k + 1].Time : last, point.Value) })] : points;
    }

    private static AreaSeries Band(Style style, (double Time, Interval Value)[] points, double ceiling)
    {
        var band = new AreaSeries { Fill = OxyColor.FromAColor(40, style.Color), Color = OxyColors.Undefined, StrokeThickness = 0, MinimumSegmentLength = 0.5 };
        band.Points.AddRange(points.Select(point => new DataPoint(point.Time, Or(point.Value.Lower, point.Value.Estimate))));
        band.Points2.AddRange(points.Select(point => new DataPoint(point.Time, Math.Min(ceiling, Or(point.Value.Upper, point.Value.Estimate)))));
        return band;
    }

    private static LineSeries Line(Style style, (double Time, Interval Value)[] points)
    {
        var line = new LineSeries { Color = style.Color, LineStyle = style.Line, StrokeThickness = 2, MinimumSegmentLength = 0.5, EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy };
        line.Points.AddRange(points.Select(point => new DataPoint(point.Time, point.Value.Estimate)));
        return line;
    }

    private void Note(CurveQuery query) =>
        Notes.AddRange([.. query.Thinned ? [$"Thinned: each curve is drawn through at most {query.MaxPoints} of its jumps."] : Array.Empty<string>(), .. query.Notes]);

    private void AddRiskTable(Figure figure, TickAxis time, Func<PlotGroup, Style> styleOf)
    {
        const double RowHeight = 16;
        if (groups[0].AtRisk is null)
        {
            return;
        }

        figure.Add(RowHeight * (groups.Length + 0.8), (canvas, top) =>
        {
            Figure.Write(canvas, ["Number at risk"], Figure.Margin, top - 4, HorizontalAlignment.Left, Figure.NoteSize);
            for (int row = 0; row < groups.Length; row++)
            {
                double middle = top + RowHeight * (row + 0.7);
                Figure.Swatch(canvas, styleOf(groups[row].Group), Figure.Margin, middle);
                foreach ((double tick, int count) in time.Ticks.Zip(groups[row].AtRisk!.At(time.Ticks)))
                {
                    Figure.Write(canvas, [Words.Whole(count)], time.Transform(tick), middle, HorizontalAlignment.Center, Figure.NoteSize);
                }
            }
        });
    }
}
