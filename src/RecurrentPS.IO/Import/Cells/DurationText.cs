using static RecurrentPS.IO.Import.Cells.ClockText;

namespace RecurrentPS.IO.Import.Cells;

/// <summary>Reads lengths of time: 50:30, 1.12:00:00, 1:12:00:00, "1 day, 12:00:00" and ISO's P1DT12H.</summary>
internal static class DurationText
{
    // A thousand years. Within it, no sum of parts overflows.
    private const double MaxSeconds = 1000 * 365.25 * 86400;

    public static TimeSpan? Read(ReadOnlySpan<char> text)
    {
        int sign = Take(ref text, "-") ? -1 : 1;
        double? seconds = Take(ref text, "P") ? ReadIso(text) : ReadClock(text);
        return seconds <= MaxSeconds
            ? TimeSpan.FromTicks(sign * (long)Math.Round(seconds.Value * TimeSpan.TicksPerSecond))
            : null;
    }

    // Two parts are hours and minutes, as they are to .NET and Excel.
    private static double? ReadClock(ReadOnlySpan<char> text)
    {
        int first = TakeNumber(ref text, out int digits, most: 7);
        if (digits == 0)
        {
            return null;
        }

        if (Take(ref text, " days") || Take(ref text, " day"))
        {
            Take(ref text, ",");
            return text.IsEmpty ? 86400.0 * first : AfterDays(first, text);
        }

        bool beginsWithDays = text is ['.', ..] || text.Count(':') == 3;
        return beginsWithDays ? AfterDays(first, text[1..]) : AfterHours(first, text);
    }

    private static double? AfterDays(int days, ReadOnlySpan<char> text)
    {
        int hours = TakeNumber(ref text, out int digits, most: 2);
        return digits > 0 && hours < 24 ? 86400.0 * days + AfterHours(hours, text) : null;
    }

    private static double? AfterHours(int hours, ReadOnlySpan<char> text)
    {
        if (TakeSixtieths(ref text) is not int minutes)
        {
            return null;
        }

        double? seconds = text.IsEmpty ? 0 : TakeSixtieths(ref text) + TakeFraction(ref text);
        return text.IsEmpty ? 3600.0 * hours + 60 * minutes + seconds : null;
    }

    private static int? TakeSixtieths(ref ReadOnlySpan<char> text)
    {
        if (!Take(ref text, ":"))
        {
            return null;
        }

        int value = TakeNumber(ref text, out int digits, most: 2);
        return digits == 2 && value < 60 ? value : null;
    }

    // Months and years have no one length, and are refused.
    private static double? ReadIso(ReadOnlySpan<char> text)
    {
        double? seconds = null;
        bool inTime = false;
        while (!text.IsEmpty)
        {
            inTime |= Take(ref text, "T");
            double amount = TakeNumber(ref text, out int digits, most: 9) + TakeFraction(ref text);
            int unit = digits == 0 || text.IsEmpty ? 0 : SecondsIn(text[0], inTime);
            if (unit == 0)
            {
                return null;
            }

            seconds = (seconds ?? 0) + amount * unit;
            text = text[1..];
        }

        return seconds;
    }

    private static int SecondsIn(char unit, bool inTime) => (unit, inTime) switch
    {
        ('W', false) => 7 * 86400,
        ('D', false) => 86400,
        ('H', true) => 3600,
        ('M', true) => 60,
        ('S', true) => 1,
        _ => 0,
    };
}
