using OxyPlot;
using OxyPlot.Axes;
using RecurrentPS.Core;
using RecurrentPS.Core.Models.Pseudo;
using RecurrentPS.Core.Studies;
using RecurrentPS.Core.Summaries;

namespace RecurrentPS.IO.Plots;

/// <summary>Pseudo-observations against follow-up, with a panel for each estimand and time.</summary>
internal sealed class PseudoPlot : Plot
{
    private const int MaxPanels = 9;
    private const int PointsInAll = 7000;

    private readonly PlotGroup[] groups;
    private readonly (string Heading, string Axis, (double X, double Y)[][] Points)[] panels;
    private readonly bool byFollowUp;
    private readonly string? timeUnit;

    /// <summary>Without <paramref name="followUp"/>, the subjects stand in the order of their ids.</summary>
    public PseudoPlot(Cohort cohort, PseudoBlock[] blocks, double[]? followUp, string? timeUnit, string? by)
    {
        (groups, byFollowUp, this.timeUnit) = (PlotGroup.Of(cohort, by, Notes), followUp is not null, timeUnit);
        (PseudoBlock Block, int Time)[] all = [.. blocks.SelectMany(block => block.Times.Select((_, time) => (block, time)))];
        int share = Math.Min(1500, PointsInAll / Math.Min(all.Length, MaxPanels));
        panels = [.. all.Take(MaxPanels).Select(panel => (
            $"{panel.Block.Estimand.Name} at time {Words.Number(panel.Block.Times[panel.Time])}",
            panel.Block.Estimand.Kind == EstimandKind.Mean ? "Pseudo-value (events)" : "Pseudo-value (share)",
            Array.ConvertAll(groups, group => Sample(group, panel.Block.Values[panel.Time], followUp, Math.Max(20, (int)((long)share * group.Subjects.Length / cohort.Count))))))];
        Notes.AddRange(all.Length > MaxPanels ? [$"Only the first {MaxPanels} of {Words.Count(all.Length, "panel")} are shown."] : []);
        Notes.AddRange(byFollowUp ? [] : ["These rows no longer know their follow-up. To plot against it, pipe them straight from Get-PseudoObservation, or add a column FollowUp."]);
    }

    public override string Title => $"Pseudo-observations by {(byFollowUp ? "follow-up" : "subject")}";

    protected override void Draw(Figure figure)
    {
        figure.AddLegend(groups.Where(group => group.Level is not null).Select(group => (group.Label, group.Style with { Line = LineStyle.None })));
        double last = panels.SelectMany(panel => panel.Points).SelectMany(points => points).Select(point => point.X).DefaultIfEmpty().Max();
        foreach ((string heading, string axis, (double X, double Y)[][] points) in panels)
        {
            double[] values = [0, .. points.SelectMany(group => group).Select(point => point.Y)];
            figure.AddText(heading, Figure.TextSize, bold: true);
            figure.AddPanel(210,
                byFollowUp ? TickAxis.OfTime("Follow-up", timeUnit, last, figure) : TickAxis.Around(AxisPosition.Bottom, "Subject, in order of id", 0, last, 4),
                TickAxis.Around(AxisPosition.Left, axis, values.Min(), values.Max(), 5),
                groups.Select((group, k) => group.Style.Scatter(points[k], values.Length > 400 ? 2 : 3, opacity: 170)));
        }
    }

    private (double X, double Y)[] Sample(PlotGroup group, double[] values, double[]? followUp, int most)
    {
        int[] ranked = [.. group.Subjects.Where(subject => !double.IsNaN(values[subject])).OrderBy(subject => values[subject])];
        if (ranked.Length > most)
        {
            Notes.Add("Thinned: each group shows a sample of its subjects, evenly spaced from its lowest value to its highest.");
        }

        return [.. Spread(ranked.Length, most).Select(place => (followUp?[ranked[place]] ?? ranked[place] + 1, values[ranked[place]]))];
    }
}
