using MathNet.Numerics;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Forecasts;

/// <summary>
/// Whole-number limits for a count, from the negative binomial law with its mean and variance; or from Poisson's, where
/// the variance is no larger than the mean.
/// </summary>
internal static class CountQuantiles
{
    // Past this size the two laws are one, and the beta function has lost its digits.
    private const double MostSize = 1e10;

    // Past this mean, one more or less is nothing, and the law is the gamma.
    private const double MostMean = 1e8;

    public static (double Lower, double Upper) Of(double mean, double variance, double level)
    {
        double tail = (1 - level) / 2;
        if (!double.IsFinite(mean + variance))
        {
            return (double.NaN, double.NaN);
        }

        if (mean > MostMean)
        {
            double scale = Math.Max(1, variance / mean);
            double shape = mean / scale;
            return (
                Math.Floor(scale * GammaQuantiles.Lower(shape, tail)),
                Math.Ceiling(scale * GammaQuantiles.Upper(shape, tail)));
        }

        return mean > 0 ? (Quantile(mean, variance, tail), Quantile(mean, variance, 1 - tail)) : (0, 0);
    }

    // The least count at which the distribution reaches this share. Cantelli's inequality brackets it.
    private static double Quantile(double mean, double variance, double share)
    {
        double spread = Math.Sqrt(Math.Max(mean, variance));
        double below = Math.Max(-1, Math.Floor(mean - spread * Math.Sqrt((1 - share) / share)) - 1);
        double above = Math.Ceiling(Math.Min(mean / (1 - share), mean + spread * Math.Sqrt(share / (1 - share))));
        while (above - below > 1)
        {
            double middle = Math.Floor((below + above) / 2);
            (below, above) = Distribution(mean, variance, middle) >= share ? (below, middle) : (middle, above);
        }

        return above;
    }

    private static double Distribution(double mean, double variance, double count)
    {
        double size = mean * mean / (variance - mean);
        return variance > mean && size < MostSize
            ? SpecialFunctions.BetaRegularized(size, count + 1, mean / variance)
            : SpecialFunctions.GammaUpperRegularized(count + 1, mean);
    }
}
