using RecurrentPS.Core.Models.Cox;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Models.Trials;

/// <summary>What the baselines of all strata share: each event time's events, and the risks that they met.</summary>
internal sealed class BaselineTables
{
    private StratumRows? byStratum;
    private int[]? firstEvent;

    /// <summary>The weights are by subject.</summary>
    public BaselineTables(RiskRows rows, CoxLayout layout, RiskSets sets, double[] weights)
    {
        Rows = rows;
        Layout = layout;
        Sets = sets;
        RiskIntervals intervals = rows.Intervals;
        Axis = new EventAxis(intervals);
        ClockSteps = Axis.StepsOfTimes(intervals.EventStep);
        EventsAt = new double[Axis.Count];
        for (int e = 0; e < Axis.OfEvent.Length; e++)
        {
            EventsAt[Axis.OfEvent[e]] += weights[intervals.SubjectOf(intervals.EventInterval[e])];
        }
    }

    public RiskRows Rows { get; }

    public CoxLayout Layout { get; }

    public RiskSets Sets { get; }

    public EventAxis Axis { get; }

    /// <summary>The step of the clock at each time of the axis.</summary>
    public int[] ClockSteps { get; }

    /// <summary>The weight of the events at each time of the axis, N.</summary>
    public double[] EventsAt { get; }

    public StratumRows ByStratum => byStratum ??= new StratumRows(Rows);

    /// <summary>Each interval's first event, and at the end the number of events.</summary>
    public int[] FirstEvent => firstEvent ??= CountingSort.Of(Rows.Intervals.EventInterval, Rows.Intervals.Count).First;

    public double RiskOf(int interval) => Sets.Risks.ByUnit[Layout.Unit[interval]];

    /// <summary>The total risk at a time of the axis, S.</summary>
    public double TotalAt(int time, int stratum) => Sets.Total(Layout.EpochOf(time, stratum));
}
