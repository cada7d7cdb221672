namespace RecurrentPS.Core.Numerics;

/// <summary>
/// Functions that keep their digits near 0, which those of the runtime and of MathNet do not. Both use Kahan's device
/// (Goldberg 1991, theorem 4): the ratio of two quantities that share one rounding error is free of it.
/// </summary>
internal static class Elementary
{
    /// <summary>exp(x) − 1.</summary>
    public static double Expm1(double x)
    {
        double power = Math.Exp(x);
        if (power == 1)
        {
            return x;
        }

        return Math.Abs(x) < 1 ? (power - 1) * (x / Math.Log(power)) : power - 1;
    }

    /// <summary>log(1 + x).</summary>
    public static double Log1p(double x)
    {
        double sum = 1 + x;
        if (sum == 1)
        {
            return x;
        }

        return Math.Abs(x) < 1 ? Math.Log(sum) * (x / (sum - 1)) : Math.Log(sum);
    }
}
