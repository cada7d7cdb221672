using OxyPlot.Axes;
using RecurrentPS.Core;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Summaries.Rates;
using RecurrentPS.IO.Text;

namespace RecurrentPS.IO.Plots;

/// <summary>The rate of each group, as a dot on its interval.</summary>
internal sealed class GroupRatePlot : Plot
{
    private const int MaxGroups = 40;

    private readonly string axis;
    private readonly IntervalMark[] marks;

    public GroupRatePlot(RateTable table, IReadOnlyList<RateRow> rows)
    {
        Title = RatePlot.TitleOf(table);
        axis = RatePlot.AxisOf(table);
        marks = [.. RateText.Busiest(rows, MaxGroups).Select(MarkOf)];
        if (marks.Length < rows.Count)
        {
            Notes.Add($"Thinned: only the {marks.Length} of {Words.Count(rows.Count, "group")} " +
                "with the most events are shown.");
        }
    }

    public override string Title { get; }

    protected override void Draw(Figure figure)
    {
        // A group that was hardly at risk has a huge upper limit, which must not squeeze the others.
        double highestRate = marks.Max(mark => mark.Value);
        double highestLimit = marks.Max(mark => mark.High);
        double high = highestRate > 0 ? Math.Min(highestLimit, 4 * highestRate) : highestLimit;
        var rates = TickAxis.Around(AxisPosition.Bottom, axis, 0, high, figure.IsNarrow ? 3 : 6);
        new IntervalRows(figure, marks).AddPanel(marks, rates);
    }

    private static IntervalMark MarkOf(RateRow row)
    {
        Interval rate = row.Rate;
        string label = row.Group.Label ?? "all subjects";
        return new IntervalMark(label, Facts.WithRange(rate), Style.Of(0), rate.Lower, rate.Estimate, rate.Upper);
    }
}
