using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Models.Cox;

/// <summary>
/// Who is at risk at which events in a proportional-hazards model. Events between which nobody enters or leaves share their risk set,
/// and form one epoch. An iteration then costs in proportion to the spells, however many events there are.
/// </summary>
internal sealed class CoxLayout
{
    private readonly StepSet epochStarts;

    /// <summary>A spell's events must be next to each other, in order of time.</summary>
    public CoxLayout(int steps, int[] from, int[] to, double[][] columns, int[] eventSpell, int[] eventStep, bool efronTies)
    {
        (StepSet boundaries, StepSet events, StepSet ties) = (new(steps), new(steps), new(steps));
        for (int spell = 0; spell < from.Length; spell++)
        {
            boundaries.Add(from[spell]);
            boundaries.Add(to[spell] + 1);
        }

        bool anyTied = false;
        foreach (int step in eventStep)
        {
            anyTied |= efronTies && events.Contains(step);
            (efronTies && events.Contains(step) ? ties : events).Add(step);
        }

        epochStarts = new StepSet(steps);
        for (int step = 0, pending = 1; step < steps; step++)
        {
            pending |= boundaries.Contains(step) | ties.Contains(step) ? 1 : 0;
            if (pending == 1 && events.Contains(step))
            {
                epochStarts.Add(step);
                pending = ties.Contains(step) ? 1 : 0;
            }
        }

        Epochs = epochStarts.Seal().Length;
        int[] endEpoch = epochStarts.CountBelow(to, 1);
        (Order, PlaceOf) = SortBy(endEpoch, Epochs + 1);
        (FirstEpoch, EndEpoch) = (Vectors.Gather(epochStarts.CountBelow(from), Order), Vectors.Gather(endEpoch, Order));
        (Columns, AnyEntersLate) = (Array.ConvertAll(columns, column => Vectors.Gather(column, Order)), FirstEpoch.AsSpan().ContainsAnyExcept(0));
        (EventSpell, EventEpoch) = (eventSpell, epochStarts.CountBelow(eventStep, 1));
        System.Numerics.Tensors.TensorPrimitives.Subtract(EventEpoch, 1, EventEpoch.AsSpan());
        Ties = !anyTied ? [] : [.. Enumerable.Range(0, eventStep.Length).Where(e => ties.Contains(eventStep[e]))
            .Select(e => (PlaceOf[eventSpell[e]], EventEpoch[e], e == 0 || eventSpell[e - 1] != eventSpell[e] || eventStep[e - 1] != eventStep[e]))];
    }

    /// <summary>The spell at each place. Places are in order of leaving, so that an iteration runs through memory in order.</summary>
    public int[] Order { get; }

    public int[] PlaceOf { get; }

    /// <summary>Covariates by place.</summary>
    public double[][] Columns { get; }

    public int Epochs { get; }

    /// <summary>A place is at risk in the epochs FirstEpoch..EndEpoch.</summary>
    public int[] FirstEpoch { get; }

    public int[] EndEpoch { get; }

    public bool AnyEntersLate { get; }

    public int[] EventSpell { get; }

    public int[] EventEpoch { get; }

    /// <summary>The events that get Efron's correction. Each of their times is an epoch of its own, which a spell leaves only once.</summary>
    public (int Place, int Epoch, bool Leaves)[] Ties { get; }

    /// <summary>The epoch of a step at which there is an event.</summary>
    public int EpochAt(int step) => epochStarts.CountBelow(step + 1) - 1;

    private static (int[] Order, int[] PlaceOf) SortBy(int[] keys, int keyCount)
    {
        (int[] next, int[] order, int[] placeOf) = (new int[keyCount + 1], new int[keys.Length], new int[keys.Length]);
        foreach (int key in keys)
        {
            next[key + 1]++;
        }

        for (int key = 1; key < next.Length; key++)
        {
            next[key] += next[key - 1];
        }

        for (int item = 0; item < keys.Length; item++)
        {
            placeOf[item] = next[keys[item]]++;
        }

        for (int item = 0; item < keys.Length; item++)
        {
            order[placeOf[item]] = item;
        }

        return (order, placeOf);
    }
}
