using RecurrentPS.Core.Studies;

namespace RecurrentPS.IO.Text;

/// <summary>The length of time for which a rate is told, where the user chose none.</summary>
internal static class RateScale
{
    private const double LeastRate = 0.2;
    private const double MostPer = 1e15;

    /// <summary>The shortest familiar span in which the rate is no tiny fraction, such as a year of days.</summary>
    public static double Per(Study study)
    {
        double rate = Math.Max(1, study.Events) / study.TimeAtRisk();
        return Spans(study.TimeUnit).FirstOrDefault(span => span * rate >= LeastRate, 1);
    }

    // An hour, a day and a year, in the data's unit; then hundreds of years. With no unit, the powers of ten.
    private static IEnumerable<double> Spans(string? unit)
    {
        double[] familiar = unit switch
        {
            "second" => [1, 3600, 86_400, 365 * 86_400],
            "minute" => [1, 60, 1440, 365 * 1440],
            "hour" => [1, 24, 365 * 24],
            "day" => [1, 365],
            "week" => [1, 52],
            "month" => [1, 12],
            _ => [1],
        };
        double factor = unit is null ? 10 : 100;
        IEnumerable<double> longer = Enumerable.Range(1, 15).Select(power => familiar[^1] * Math.Pow(factor, power));
        return familiar.Concat(longer.TakeWhile(span => span <= MostPer));
    }
}
