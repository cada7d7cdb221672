namespace RecurrentPS.IO.Import.Cells;

/// <summary>Reads the time of day and the offset that follow a date. Each Take moves past what it has read.</summary>
internal static class ClockText
{
    public static int TakeNumber(ref ReadOnlySpan<char> text, out int digits, int most = 4)
    {
        int value = 0;
        for (digits = 0; digits < Math.Min(most, text.Length) && char.IsAsciiDigit(text[digits]); digits++)
        {
            value = 10 * value + (text[digits] - '0');
        }

        text = text[digits..];
        return value;
    }

    /// <summary>A decimal mark and its digits, to the seventh place; 0 if there is none.</summary>
    public static double TakeFraction(ref ReadOnlySpan<char> text)
    {
        if (text is not ['.' or ',', >= '0' and <= '9', ..])
        {
            return 0;
        }

        text = text[1..];
        int value = TakeNumber(ref text, out int places, most: 7);
        text = text.TrimStart("0123456789");
        return value / Math.Pow(10, places);
    }

    /// <summary>A word in any case, with the spaces after it.</summary>
    public static bool Take(ref ReadOnlySpan<char> text, string word)
    {
        bool found = text.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        text = found ? text[word.Length..].TrimStart() : text;
        return found;
    }

    public static bool BeginsWithDigit(ReadOnlySpan<char> text) => text is [>= '0' and <= '9', ..];

    /// <summary>The ticks from midnight, less any offset.</summary>
    public static (StampKind Kind, long Ticks) Read(ReadOnlySpan<char> text)
    {
        // Hungarian and Korean dates end in a point.
        if (text is [] or ['.'])
        {
            return (StampKind.Date, 0);
        }

        text = text.TrimStart(".,:@ \u00A0");
        _ = Take(ref text, "T") || Take(ref text, "at");
        if (TakeTimeOfDay(ref text) is not long ticks)
        {
            return default;
        }

        if (text.IsEmpty)
        {
            return (StampKind.Clock, ticks);
        }

        return ReadOffset(text) is long offset ? (StampKind.Instant, ticks - offset) : default;
    }

    private static long? TakeTimeOfDay(ref ReadOnlySpan<char> text)
    {
        int hour = TakeNumber(ref text, out int hourDigits, most: 2);

        // Finnish and Danish clocks have points, and ISO's basic form has no marks at all.
        char? mark = text is ['.' or ':', ..] ? text[0] : null;
        int? minute = TakePair(ref text, mark);
        int second = TakePair(ref text, mark) ?? 0;
        long fraction = (long)Math.Round(TakeFraction(ref text) * TimeSpan.TicksPerSecond);

        text = text.TrimStart();
        bool afternoon = Take(ref text, "PM") || Take(ref text, "p.m.");
        bool twelveHour = afternoon || Take(ref text, "AM") || Take(ref text, "a.m.");
        bool isHour = twelveHour ? hour <= 12 : hour < 24 || (hour, minute, second) == (24, 0, 0);
        if (hourDigits == 0 || !isHour || (minute is null && !twelveHour) || minute >= 60 || second > 60)
        {
            return null;
        }

        if (twelveHour)
        {
            hour = hour % 12 + (afternoon ? 12 : 0);
        }

        return new TimeSpan(hour, minute ?? 0, second).Ticks + fraction;
    }

    // Two digits, after the mark if there is one.
    private static int? TakePair(ref ReadOnlySpan<char> text, char? mark)
    {
        if (mark is not null && (text.IsEmpty || text[0] != mark))
        {
            return null;
        }

        ReadOnlySpan<char> rest = mark is null ? text : text[1..].TrimStart();
        int value = TakeNumber(ref rest, out int digits, most: 2);
        if (digits < 2)
        {
            return null;
        }

        text = rest;
        return value;
    }

    private static long? ReadOffset(ReadOnlySpan<char> text)
    {
        _ = Take(ref text, "Z") || Take(ref text, "UTC") || Take(ref text, "GMT");
        if (text is not ['+' or '-', ..])
        {
            return text.IsEmpty ? 0 : null;
        }

        int sign = text[0] == '-' ? -1 : 1;
        text = text[1..];
        int hours = TakeNumber(ref text, out int hourDigits, most: 2);
        int minutes = TakePair(ref text, text is [':', ..] ? ':' : null) ?? 0;
        bool isValid = hourDigits > 0 && hours <= 14 && minutes < 60 && (text.IsEmpty || IsZoneName(text));
        return isValid ? sign * new TimeSpan(hours, minutes, 0).Ticks : null;
    }

    // A zone's name after its offset adds nothing.
    private static bool IsZoneName(ReadOnlySpan<char> text) =>
        text is ['[', .., ']'] or [' ', '(', .., ')']
        || (text is [' ', _, _, _, ..] && !text[1..].ContainsAnyExceptInRange('A', 'Z'));
}
