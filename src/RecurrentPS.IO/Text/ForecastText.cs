using RecurrentPS.Core;
using RecurrentPS.Core.Forecasts;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.IO.Text;

/// <summary>A forecast and its test, in words.</summary>
internal static class ForecastText
{
    /// <summary>Such as "40 to 81"; empty where there is no interval.</summary>
    public static string Range(Interval count) =>
        double.IsFinite(count.Lower + count.Upper) ? $"{Whole(count.Lower)} to {Whole(count.Upper)}" : "";

    /// <param name="row">One row of a forecast.</param>
    /// <param name="timeUnit">Such as "day", where it is known.</param>
    /// <param name="wald">The forecast's level.</param>
    public static string Finding(ForecastRow row, string? timeUnit, Wald wald)
    {
        string group = row.Group is null ? "" : $"{Words.Printable(row.Group)}: ";
        string until = row.Until is { } date ? $", to {date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)}" : "";
        string outcome = row.Outcome == ForecastOutcome.Events ? "events" : "terminal events";
        string range = Range(row.Count) is [_, ..] known ? $" ({wald.Percent} interval {known})" : "";
        string expected = row.Count.Estimate >= 10 ? Whole(row.Count.Estimate) : Facts.Round(row.Count.Estimate, 2);
        return $"{group}Expect about {expected} {outcome}{range} from {Words.Count(row.Subjects, "subject")} in the " +
            $"next {Span(row.Ahead, timeUnit)}{until}.";
    }

    /// <summary>How often the past forecasts held; null where none could be made.</summary>
    public static string? Finding(IEnumerable<BacktestRow> rows, double ahead, string? timeUnit)
    {
        bool[] inside = [.. rows.Select(row => row.Result?.Inside).OfType<bool>()];
        return inside.Length == 0 ? null
            : $"Made from earlier data, {Words.Whole(inside.Count(held => held))} of " +
                $"{Words.Count(inside.Length, "forecast")} of {Span(ahead, timeUnit)} had the actual count inside " +
                "the interval.";
    }

    private static string Span(double length, string? timeUnit) =>
        $"{Facts.Amount(length)} {timeUnit ?? "time unit"}{(length == 1 ? "" : "s")}";

    private static string Whole(double count) => count.ToString(count < 1e12 ? "N0" : "G3", CultureInfo.InvariantCulture);
}
