using System.Numerics;

namespace RecurrentPS.Core.Numerics;

/// <summary>
/// A compensated sum (Knuth's two-sum), which keeps its digits over millions of terms of either sign.
/// </summary>
internal struct RunningSum
{
    private double sum;
    private double lost;

    public readonly double Value => sum + lost;

    /// <summary>What rounding takes from the sum of two numbers, exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T LostInAdding<T>(T sum, T term)
        where T : IAdditionOperators<T, T, T>, ISubtractionOperators<T, T, T>
    {
        T next = sum + term;
        T taken = next - sum;
        return (sum - (next - taken)) + (term - taken);
    }

    public double Add(double term)
    {
        // Written out, since generic arithmetic cannot be precompiled, and most loops that call this one are.
        double next = sum + term, taken = next - sum;
        lost += (sum - (next - taken)) + (term - taken);
        sum = next;
        return Value;
    }

    public double Add(RunningSum other)
    {
        lost += other.lost;
        return Add(other.sum);
    }

    /// <summary>What was added after an earlier copy was taken, even where it is tiny beside the total.</summary>
    public readonly double Since(RunningSum earlier) => sum - earlier.sum + (lost - earlier.lost);
}
