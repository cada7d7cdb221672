using System.Numerics.Tensors;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Models.Cox;

/// <summary>How events at one time are treated.</summary>
internal enum Ties
{
    /// <summary>They happen in turns, each of which takes a share of the tied subjects' risk out of the set.</summary>
    Efron,

    /// <summary>Each meets the whole risk set.</summary>
    Breslow,
}

/// <summary>An event that gets Efron's correction.</summary>
/// <param name="Place">Of its interval.</param>
/// <param name="Epoch">Its time, which is an epoch of its own.</param>
/// <param name="Leaves">Whether it is its interval's first then. An interval leaves the risk set only once.</param>
internal readonly record struct TiedEvent(int Place, int Epoch, bool Leaves);

/// <summary>
/// Who is at risk at which events. Events between which nobody enters or leaves share their risk set, and form one epoch.
/// An iteration then costs in proportion to the intervals, however many events there are.
/// </summary>
internal sealed class CoxLayout
{
    private readonly StepSet epochStarts;

    /// <summary>The columns are the covariates by interval.</summary>
    public CoxLayout(RiskIntervals intervals, double[][] columns, Ties ties)
    {
        intervals = intervals.EndToEnd();
        (StepSet eventSteps, StepSet tiedSteps, bool anyTied) = FindEventSteps(intervals, ties);
        epochStarts = FindEpochStarts(intervals, eventSteps, tiedSteps);
        Epochs = epochStarts.Seal().Length;

        int[] firstEpoch = epochStarts.CountBelow(intervals.From);
        int[] endEpoch = epochStarts.CountBelow(intervals.To, shift: 1);
        (Order, PlaceOf) = SortBy(endEpoch, Epochs + 1);
        FirstEpoch = Vectors.Gather(firstEpoch, Order);
        EndEpoch = Vectors.Gather(endEpoch, Order);
        Columns = Array.ConvertAll(columns, column => Vectors.Gather(column, Order));
        AnyEntersLate = FirstEpoch.AsSpan().ContainsAnyExcept(0);

        // An event belongs to the last epoch that starts at or before it.
        EventInterval = intervals.EventInterval;
        EventEpoch = epochStarts.CountBelow(intervals.EventStep, shift: 1);
        TensorPrimitives.Subtract(EventEpoch, 1, EventEpoch.AsSpan());
        Ties = anyTied ? ListTies(intervals.EventStep, tiedSteps) : [];
    }

    /// <summary>The interval at each place. Places are in order of leaving, so that an iteration runs through memory in order.</summary>
    public int[] Order { get; }

    public int[] PlaceOf { get; }

    /// <summary>Covariates by place.</summary>
    public double[][] Columns { get; }

    public int Epochs { get; }

    /// <summary>A place is at risk from this epoch to just before its <see cref="EndEpoch"/>.</summary>
    public int[] FirstEpoch { get; }

    public int[] EndEpoch { get; }

    public bool AnyEntersLate { get; }

    public int[] EventInterval { get; }

    public int[] EventEpoch { get; }

    public TiedEvent[] Ties { get; }

    /// <summary>The epoch of a step at which there is an event, where there are no strata.</summary>
    public int EpochAt(int step) => epochStarts.CountBelow(step + 1) - 1;

    private static (StepSet All, StepSet Tied, bool AnyTied) FindEventSteps(RiskIntervals intervals, Ties ties)
    {
        var all = new StepSet(intervals.Steps);
        var tied = new StepSet(intervals.Steps);
        bool anyTied = false;
        foreach (int step in intervals.EventStep)
        {
            if (ties == Cox.Ties.Efron && all.Contains(step))
            {
                tied.Add(step);
                anyTied = true;
            }

            all.Add(step);
        }

        return (all, tied, anyTied);
    }

    // An event starts an epoch if the risk set changed since the event before it, or if either of them is tied.
    private static StepSet FindEpochStarts(RiskIntervals intervals, StepSet eventSteps, StepSet tiedSteps)
    {
        var changes = new StepSet(intervals.Steps);
        for (int interval = 0; interval < intervals.Count; interval++)
        {
            changes.Add(intervals.From[interval]);
            changes.Add(intervals.To[interval] + 1);
        }

        var starts = new StepSet(intervals.Steps);
        bool needsNew = true;
        for (int step = 0; step < intervals.Steps; step++)
        {
            needsNew |= changes.Contains(step) | tiedSteps.Contains(step);
            if (needsNew && eventSteps.Contains(step))
            {
                starts.Add(step);
                needsNew = tiedSteps.Contains(step);
            }
        }

        return starts;
    }

    // A counting sort.
    private static (int[] Order, int[] PlaceOf) SortBy(int[] keys, int keyCount)
    {
        var next = new int[keyCount + 1];
        foreach (int key in keys)
        {
            next[key + 1]++;
        }

        for (int key = 1; key < next.Length; key++)
        {
            next[key] += next[key - 1];
        }

        var placeOf = new int[keys.Length];
        for (int item = 0; item < keys.Length; item++)
        {
            placeOf[item] = next[keys[item]]++;
        }

        var order = new int[keys.Length];
        for (int item = 0; item < keys.Length; item++)
        {
            order[placeOf[item]] = item;
        }

        return (order, placeOf);
    }

    private TiedEvent[] ListTies(int[] eventSteps, StepSet tiedSteps)
    {
        List<TiedEvent> tied = [];
        for (int e = 0; e < eventSteps.Length; e++)
        {
            if (tiedSteps.Contains(eventSteps[e]))
            {
                bool repeats = e > 0 && EventInterval[e - 1] == EventInterval[e] && eventSteps[e - 1] == eventSteps[e];
                tied.Add(new TiedEvent(PlaceOf[EventInterval[e]], EventEpoch[e], Leaves: !repeats));
            }
        }

        return [.. tied];
    }
}
