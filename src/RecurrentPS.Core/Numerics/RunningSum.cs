namespace RecurrentPS.Core.Numerics;

/// <summary>A compensated sum (Knuth's two-sum), which keeps its digits over millions of terms of either sign.</summary>
internal struct RunningSum
{
    private double sum;
    private double lost;

    public readonly double Value => sum + lost;

    public double Add(double term)
    {
        double next = sum + term, taken = next - sum;
        lost += (sum - (next - taken)) + (term - taken);
        sum = next;
        return Value;
    }
}
