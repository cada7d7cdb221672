namespace RecurrentPS.IO.Import.Cells;

/// <summary>Reads the time of day and the offset that follow a date.</summary>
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
        int hour = TakeNumber(ref text, out int digits, 2), minuteDigits = 0, secondDigits = 2;

        // Finnish and Danish clocks have points, and ISO's basic form has no marks at all.
        string mark = text is ['.', ..] ? "." : text is [>= '0' and <= '9', ..] ? "" : ":";
        int minute = Take(ref text, mark) ? TakeNumber(ref text, out minuteDigits, 2) : 0;
        int second = minuteDigits == 2 && (mark.Length > 0 || text is [>= '0' and <= '9', ..]) && Take(ref text, mark) ? TakeNumber(ref text, out secondDigits, 2) : 0;
        long fraction = 0;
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

            // A zone's name after its offset adds nothing.
            text = text is ['[', .., ']'] or [' ', '(', .., ')'] || (text is [' ', _, _, _, ..] && !text[1..].ContainsAnyExceptInRange('A', 'Z')) ? "" : text;
        }

        return (!valid || !text.IsEmpty ? StampKind.NotADate : instant ? StampKind.Instant : StampKind.Clock, ticks);
    }

    private static bool Take(ref ReadOnlySpan<char> text, string word)
    {
        bool found = text.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        text = found ? text[word.Length..].TrimStart() : text;
        return found;
    }
}
