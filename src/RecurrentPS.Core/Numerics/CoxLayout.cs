namespace RecurrentPS.Core.Numerics;

/// <summary>
/// Who is at risk at which events in a proportional-hazards model. Events between which nobody enters or leaves share their risk set,
/// and form one epoch. An iteration then costs in proportion to the spells, however many events there are.
/// </summary>
internal sealed class CoxLayout
{
    private readonly int[] epochsThrough;

    /// <summary>A spell's events must be next to each other, in order of time.</summary>
    public CoxLayout(int steps, int[] from, int[] to, double[][] columns, int[] eventSpell, int[] eventStep, bool efronTies)
    {
        (Columns, EventSpell) = (columns, eventSpell);
        var opensEpoch = new bool[steps + 1];
        for (int spell = 0; spell < from.Length; spell++)
        {
            opensEpoch[from[spell]] = opensEpoch[to[spell] + 1] = true;
        }

        epochsThrough = new int[steps];
        Span<int> eventsAt = epochsThrough;
        foreach (int step in eventStep)
        {
            eventsAt[step]++;
        }

        List<bool> tied = [];
        bool pending = true;
        for (int step = 0; step < steps; step++)
        {
            bool isTied = efronTies && eventsAt[step] > 1;
            pending |= opensEpoch[step] || isTied;
            if (eventsAt[step] > 0 && pending)
            {
                tied.Add(isTied);
                pending = isTied;
            }

            epochsThrough[step] = tied.Count;
        }

        Epochs = tied.Count;
        (FirstEpoch, EndEpoch, EventEpoch) = (new int[from.Length], Vectors.Gather(epochsThrough, to), Vectors.Gather(epochsThrough, eventStep));
        for (int spell = 0; spell < from.Length; spell++)
        {
            FirstEpoch[spell] = from[spell] == 0 ? 0 : epochsThrough[from[spell] - 1];
        }

        System.Numerics.Tensors.TensorPrimitives.Subtract(EventEpoch, 1, EventEpoch.AsSpan());
        TiedEvents = tied.Contains(true) ? [.. Enumerable.Range(0, eventStep.Length).Where(e => tied[EventEpoch[e]])] : [];
    }

    /// <summary>Covariates by spell.</summary>
    public double[][] Columns { get; }

    public int Spells => FirstEpoch.Length;

    public int Epochs { get; }

    /// <summary>A spell is at risk in the epochs FirstEpoch..EndEpoch.</summary>
    public int[] FirstEpoch { get; }

    public int[] EndEpoch { get; }

    public int[] EventSpell { get; }

    public int[] EventEpoch { get; }

    /// <summary>The events that get Efron's correction. Each of their times is an epoch of its own.</summary>
    public int[] TiedEvents { get; }

    /// <summary>The epoch of a step at which there is an event.</summary>
    public int EpochAt(int step) => epochsThrough[step] - 1;

    /// <summary>False for a spell's further events at one time: under Efron's ties a spell can leave the risk set only once.</summary>
    public bool IsFirstOfSpell(int e) => e == 0 || EventSpell[e - 1] != EventSpell[e] || EventEpoch[e - 1] != EventEpoch[e];
}
