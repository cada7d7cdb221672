using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Summaries.Rates;

/// <summary>The exact Poisson interval of a rate, widened as far as the subjects differ.</summary>
internal sealed class RateInterval(double level)
{
    private readonly double normalQuantile = Tails.Quantile(level);

    // Tables of days have thousands of rows with the same few counts.
    private readonly Dictionary<int, double> studentQuantiles = [];
    private readonly Dictionary<double, (double Lower, double Upper)> poissonLimits = [];

    /// <summary>With no time at risk there is no rate.</summary>
    public Interval Of(RateTotals totals)
    {
        (int subjects, int events, double time, double dispersion, _, _) = totals;
        if (time == 0)
        {
            return new Interval(double.NaN, double.NaN, double.NaN, double.NaN);
        }

        // The events count as fewer, larger ones: so many that the count has the variance that was seen.
        double widening = dispersion == 0 ? 1 : Math.Max(1, dispersion * SmallSampleFactor(subjects));
        (double lower, double upper) = PoissonLimits(events / widening);
        double stdError = Math.Sqrt(Math.Max(1, dispersion) * events) / time;
        return new Interval(events / time, stdError, widening * lower / time, widening * upper / time);
    }

    // Near 0 the law's share is x^shape / Γ(shape + 1), and the library rounds so small an x to 0.
    private static double LowerGammaQuantile(double shape, double tail)
    {
        const double NearZero = 1e-10;
        double small = Math.Exp((Math.Log(tail) + SpecialFunctions.GammaLn(shape + 1)) / shape);
        return small < NearZero ? small : Root(shape, x => SpecialFunctions.GammaLowerRegularized(shape, x) - tail);
    }

    private static double UpperGammaQuantile(double shape, double tail) =>
        Root(shape, x => tail - SpecialFunctions.GammaUpperRegularized(shape, x));

    // Searched on the log scale, to keep the digits of a quantile that is far below its shape.
    private static double Root(double shape, Func<double, double> excess)
    {
        const double Smallest = 1e-11;
        const double Spreads = 40;
        double reach = Spreads * (Math.Sqrt(shape) + 1);
        double low = Math.Log(Math.Max(Smallest, shape - reach));
        double high = Math.Log(shape + reach);
        bool isFound = Brent.TryFindRoot(log => excess(Math.Exp(log)), low, high, 1e-12, 500, out double root);
        return isFound ? Math.Exp(root) : double.NaN;
    }

    private double SmallSampleFactor(int subjects)
    {
        if (!studentQuantiles.TryGetValue(subjects, out double quantile))
        {
            studentQuantiles[subjects] = quantile = Tails.Quantile(level, subjects - 1);
        }

        return Math.Pow(quantile / normalQuantile, 2);
    }

    private (double Lower, double Upper) PoissonLimits(double count)
    {
        if (!poissonLimits.TryGetValue(count, out (double Lower, double Upper) limits))
        {
            double tail = (1 - level) / 2;
            limits = (count == 0 ? 0 : LowerGammaQuantile(count, tail), UpperGammaQuantile(count + 1, tail));
            poissonLimits[count] = limits;
        }

        return limits;
    }
}
