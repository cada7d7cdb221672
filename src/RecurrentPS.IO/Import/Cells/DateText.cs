namespace RecurrentPS.IO.Import.Cells;

internal enum StampKind : byte
{
    NotADate,

    /// <summary>A day, with no time of day.</summary>
    Date,

    /// <summary>A date and time with no offset.</summary>
    Clock,

    /// <summary>With an offset.</summary>
    Instant,
}

internal enum DateOrder : byte
{
    /// <summary>The year comes first, the month is named, or the order was given or makes no difference.</summary>
    Known,
    DayFirst,
    MonthFirst,
    Either,
}

/// <summary>A date as it was read.</summary>
/// <param name="Kind">How much it says.</param>
/// <param name="Ticks">In UTC for an instant, and with the day first where the order is <see cref="DateOrder.Either"/>.</param>
/// <param name="Order">What its spelling shows of the order.</param>
/// <param name="Swap">The days to add if the month came first after all.</param>
/// <param name="ShortYear">Whether its century was assumed.</param>
internal readonly record struct Stamp(StampKind Kind, long Ticks, DateOrder Order = DateOrder.Known, int Swap = 0, bool ShortYear = false);

/// <summary>
/// Reads dates the same way under any culture and time zone. Dates in digits are taken apart here, because DateTime.Parse
/// quietly tries another order when the first fails, and both readings are needed to settle the order from all the dates.
/// </summary>
internal sealed class DateText(string[] formats, CultureInfo? culture)
{
    private const DateTimeStyles Styles = DateTimeStyles.AllowWhiteSpaces | DateTimeStyles.AdjustToUniversal | DateTimeStyles.NoCurrentDateDefault;

    private readonly DateOrder givenOrder = OrderOf([.. formats, .. formats.Length == 0 && culture is not null ? [culture.DateTimeFormat.ShortDatePattern] : Array.Empty<string>()]);

    public bool HasFormats => formats.Length > 0;

    /// <summary>By -DateFormat alone.</summary>
    public Stamp ReadExact(ReadOnlySpan<char> text)
    {
        try
        {
            return DateTime.TryParseExact(text, formats, culture ?? CultureInfo.InvariantCulture, Styles, out DateTime stamp) && stamp.Year > 1 ? Parsed(stamp, text) : default;
        }
        catch (FormatException)
        {
            return default;
        }
    }

    public Stamp Read(ReadOnlySpan<char> text) => ReadDigits(text) is { Kind: not StampKind.NotADate } stamp ? stamp : ReadNamedMonth(text);

    private static DateOrder OrderOf(string[] patterns) =>
        patterns.Where(pattern => pattern.Contains('d') && pattern.Contains('M') && !pattern.StartsWith('y'))
            .Select(pattern => pattern.IndexOf('d') < pattern.IndexOf('M') ? DateOrder.DayFirst : DateOrder.MonthFirst).Distinct().ToArray() is [var only] ? only : DateOrder.Either;

    private static Stamp Parsed(DateTime stamp, ReadOnlySpan<char> text) =>
        new(stamp.Kind == DateTimeKind.Utc ? StampKind.Instant : stamp.TimeOfDay == default && !text.Contains(':') ? StampKind.Date : StampKind.Clock, stamp.Ticks);

    private static long? Day(int year, int month, int day) =>
        year is >= 1000 and <= 9998 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new DateTime(year, month, day).Ticks : null;

    private static int TakeNumber(ref ReadOnlySpan<char> text, out int digits, int most = 4)
    {
        int value = 0;
        for (digits = 0; digits < Math.Min(most, text.Length) && char.IsAsciiDigit(text[digits]); digits++)
        {
            value = 10 * value + (text[digits] - '0');
        }

        text = text[digits..];
        return value;
    }

    private static bool Take(ref ReadOnlySpan<char> text, string word)
    {
        bool found = text.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        text = found ? text[word.Length..].TrimStart() : text;
        return found;
    }

    // The time after a date: its ticks from midnight, less any offset.
    private static (StampKind Kind, long Ticks) ReadClock(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty)
        {
            return (StampKind.Date, 0);
        }

        text = text.TrimStart("Tt, \u00A0");
        int hour = TakeNumber(ref text, out int digits, 2), minute = 0, second = 0, minuteDigits = 0, secondDigits = 2;
        long fraction = 0;
        minute = Take(ref text, ":") ? TakeNumber(ref text, out minuteDigits, 2) : 0;
        second = minuteDigits == 2 && Take(ref text, ":") ? TakeNumber(ref text, out secondDigits, 2) : 0;
        if (text is ['.' or ',', >= '0' and <= '9', ..])
        {
            text = text[1..];
            fraction = TakeNumber(ref text, out int places, 7) * (long)Math.Pow(10, 7 - places);
            text = text.TrimStart("0123456789");
        }

        text = text.TrimStart();
        bool afternoon = Take(ref text, "PM") || Take(ref text, "p.m."), twelveHour = afternoon || Take(ref text, "AM") || Take(ref text, "a.m.");
        bool valid = digits > 0 && (minuteDigits == 2 || (twelveHour && minuteDigits == 0)) && secondDigits == 2 && minute < 60 && second <= 60
            && (twelveHour ? hour <= 12 : hour < 24 || (hour, minute, second) == (24, 0, 0));
        long ticks = new TimeSpan(twelveHour ? hour % 12 + (afternoon ? 12 : 0) : hour, minute, second).Ticks + fraction;
        bool instant = Take(ref text, "Z") || Take(ref text, "UTC") || Take(ref text, "GMT");
        if (text is ['+' or '-', ..])
        {
            int sign = text[0] == '-' ? -1 : 1;
            text = text[1..];
            int hours = TakeNumber(ref text, out digits, 2);
            Take(ref text, ":");
            int minutes = TakeNumber(ref text, out minuteDigits, 2);
            (ticks, instant, valid) = (ticks - sign * new TimeSpan(hours, minutes, 0).Ticks, true, valid && digits > 0 && hours <= 14 && minuteDigits != 1 && minutes < 60);
        }

        return (!valid || !text.IsEmpty ? StampKind.NotADate : instant ? StampKind.Instant : StampKind.Clock, ticks);
    }

    private Stamp ReadDigits(ReadOnlySpan<char> text)
    {
        int first = TakeNumber(ref text, out int firstDigits);
        if (firstDigits is 0 or 3 || text is not [('-' or '/' or '.') and var mark, ..])
        {
            return default;
        }

        text = text[1..].TrimStart(' ');
        int second = TakeNumber(ref text, out int secondDigits, 2);
        if (secondDigits == 0 || text.IsEmpty || text[0] != mark)
        {
            return default;
        }

        text = text[1..].TrimStart(' ');
        int third = TakeNumber(ref text, out int thirdDigits, firstDigits == 4 ? 2 : 4);
        (StampKind kind, long clock) = text is [>= '0' and <= '9', ..] ? default : ReadClock(text);
        if (kind == StampKind.NotADate || firstDigits == 4 || thirdDigits is not (2 or 4))
        {
            return kind != StampKind.NotADate && Day(first, second, third) is long day ? new Stamp(kind, day + clock) : default;
        }

        int year = thirdDigits == 4 ? third : third + (third < 50 ? 2000 : 1900);
        long? dayFirst = givenOrder == DateOrder.MonthFirst ? null : Day(year, second, first), monthFirst = givenOrder == DateOrder.DayFirst ? null : Day(year, first, second);
        DateOrder order = givenOrder != DateOrder.Either || dayFirst == monthFirst ? DateOrder.Known
            : monthFirst is null ? DateOrder.DayFirst : dayFirst is null ? DateOrder.MonthFirst : DateOrder.Either;
        return (dayFirst ?? monthFirst) is long ticks
            ? new Stamp(kind, ticks + clock, order, (int)(((monthFirst ?? ticks) - ticks) / TimeSpan.TicksPerDay), thirdDigits == 2)
            : default;
    }

    private Stamp ReadNamedMonth(ReadOnlySpan<char> text)
    {
        if (text.Length is < 7 or > 64)
        {
            return default;
        }

        // DateTime.Parse would take a missing year from today, or a missing day as the first. So the date needs a word and two numbers.
        ReadOnlySpan<char> date = text.IndexOf(':') is > 0 and int colon ? text[..colon].TrimEnd("0123456789") : text;
        (int numbers, int longest, int letters) = (0, 0, 0);
        for (int i = 0, run = 0; i < date.Length; i++)
        {
            run = char.IsAsciiDigit(date[i]) ? run + 1 : 0;
            (numbers, longest, letters) = (numbers + (run == 1 ? 1 : 0), Math.Max(longest, run), letters + (char.IsLetter(date[i]) ? 1 : 0));
        }

        if (letters < 3 || numbers != 2)
        {
            return default;
        }

        string cleaned = System.Text.RegularExpressions.Regex.Replace(text.ToString(), @"(?<=\d)(st|nd|rd|th)\b|(?<=\bSep)t\b", "").Replace("UTC", "GMT", StringComparison.Ordinal);
        bool read = (culture is not null && DateTime.TryParse(cleaned, culture, Styles, out DateTime stamp))
            || DateTime.TryParseExact(cleaned, ["d-MMM-yy", "dMMMyyyy", "dMMMyyyy:HH:mm:ss", "ddd MMM d HH:mm:ss yyyy"], CultureInfo.InvariantCulture, Styles, out stamp)
            || DateTime.TryParse(cleaned, CultureInfo.InvariantCulture, Styles, out stamp);
        return read && stamp.Year is >= 1000 and <= 9998 ? Parsed(stamp, text) with { ShortYear = longest < 4 } : default;
    }
}
