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
            limits = (count == 0 ? 0 : GammaQuantiles.Lower(count, tail), GammaQuantiles.Upper(count + 1, tail));
            poissonLimits[count] = limits;
        }

        return limits;
    }
}
