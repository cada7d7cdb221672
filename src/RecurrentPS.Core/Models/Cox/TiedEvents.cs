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

/// <summary>
/// The ties, each a time with several events, and the places that take part in them. A place with several events at one
/// time is listed once there, since it leaves the risk set only once.
/// </summary>
internal sealed class TiedEvents
{
    [MethodImpl(Hot.Kernel)]
    public TiedEvents(CoxLayout layout, int[] epochOfTie)
    {
        EpochOfTie = epochOfTie;
        int[] tieOfEpoch = GC.AllocateUninitializedArray<int>(layout.Epochs);
        Array.Fill(tieOfEpoch, -1);
        for (int tie = 0; tie < epochOfTie.Length; tie++)
        {
            tieOfEpoch[epochOfTie[tie]] = tie;
        }

        (int[] eventPlace, int[] eventEpoch) = (layout.EventPlace, layout.EventEpoch);
        int[] places = GC.AllocateUninitializedArray<int>(eventPlace.Length);
        int[] ties = GC.AllocateUninitializedArray<int>(eventPlace.Length);
        int count = 0;
        for (int e = 0; e < eventPlace.Length; e++)
        {
            bool repeats = e > 0 && eventEpoch[e - 1] == eventEpoch[e] && eventPlace[e - 1] == eventPlace[e];
            places[count] = eventPlace[e];
            ties[count] = tieOfEpoch[eventEpoch[e]];
            count += ties[count] >= 0 && !repeats ? 1 : 0;
        }

        // A copy is worth making only where it frees much.
        if (count < places.Length / 2)
        {
            Array.Resize(ref places, count);
            Array.Resize(ref ties, count);
        }

        Places = places.AsMemory(0, count);
        Ties = ties.AsMemory(0, count);
    }

    public int[] EpochOfTie { get; }

    /// <summary>In ascending order.</summary>
    public ReadOnlyMemory<int> Places { get; }

    /// <summary>The tie in which each of <see cref="Places"/> takes part.</summary>
    public ReadOnlyMemory<int> Ties { get; }
}
