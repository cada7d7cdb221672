namespace RecurrentPS.Benchmarks;

/// <summary>A speed-up counts only between loops that give the same answer.</summary>
internal static class Agreement
{
    public static void Require(double scalar, double vectorised)
    {
        if (!(Math.Abs(scalar - vectorised) <= 1e-9 * Math.Abs(scalar)))
        {
            throw new InvalidOperationException($"The scalar loop gives {scalar}, and the kernel {vectorised}.");
        }
    }
}
