namespace RecurrentPS.Core.Numerics;

/// <summary>
/// The mean of a stream of numbers and their central sums of powers, by the one-pass update of Pébay (2008).
/// </summary>
internal struct Moments
{
    private double cubes;

    public int Count { get; private set; }

    public double Mean { get; private set; }

    /// <summary>Σ (x − mean)²</summary>
    public double Squares { get; private set; }

    /// <summary>Σ (x − mean)⁴</summary>
    public double FourthPowers { get; private set; }

    public void Add(double value)
    {
        double n = ++Count;
        double change = value - Mean;
        double share = change / n;
        double added = change * share * (n - 1);
        FourthPowers += added * share * share * (n * n - 3 * n + 3) + 6 * share * share * Squares - 4 * share * cubes;
        cubes += added * share * (n - 2) - 3 * share * Squares;
        Squares += added;
        Mean += share;
    }
}
