using RecurrentPS.Core;
using static RecurrentPS.IO.Import.Cells.ClockText;

namespace RecurrentPS.IO.Import.Cells;

/// <summary>
/// Reads one import's dates, the same way under any session's culture and time zone. Dates in digits are taken apart
/// here, because DateTime.Parse quietly tries another order when the first fails, and both readings are needed to
/// settle the order from all the dates.
/// </summary>
internal sealed class DateText
{
    private const string Marks = "-./";

    private const DateTimeStyles Styles =
        DateTimeStyles.AllowWhiteSpaces | DateTimeStyles.AdjustToUniversal | DateTimeStyles.NoCurrentDateDefault;

    private readonly string[] formats = [];
    private readonly CultureInfo? culture;
    private readonly CalendarDays days;

    // For each of the marks, the order that -DateFormat or -Culture gives to dates written with it.
    private readonly DateOrder[] orderOfMark = [DateOrder.Either, DateOrder.Either, DateOrder.Either];
    private readonly DateOrder givenOrder = DateOrder.Either;
    private bool sawGivenSpelling;

    public DateText(string[] givenFormats, CultureInfo? culture)
    {
        this.culture = culture;
        days = new CalendarDays(culture?.DateTimeFormat.Calendar);
        if (givenFormats.Length > 0)
        {
            formats = [.. givenFormats.Where(format => NumberDates.Named(format) is null).Select(DateFormats.Mend)];
            Numbers = OnlyWay(givenFormats);
        }

        string[] patterns = formats.Length == 0 && culture is not null
            ? [culture.DateTimeFormat.ShortDatePattern]
            : formats;
        if (patterns.Length > 0)
        {
            givenOrder = DateFormats.OrderOf(patterns);
            orderOfMark = [.. Marks.Select(mark => DateFormats.OrderOf(patterns.Where(one => Uses(one, mark))))];
        }
    }

    public bool HasFormats => formats.Length > 0;

    /// <summary>How -DateFormat says that numbers stand for dates, if it does.</summary>
    public NumberDate? Numbers { get; }

    /// <summary>
    /// The order for a spelling that nothing else settles. A given order is meant for it only if the import has no
    /// date in the given spelling itself.
    /// </summary>
    public DateOrder SpareOrder => sawGivenSpelling ? DateOrder.Either : givenOrder;

    /// <summary>What databases and .NET write for no date: the first or the last day that they know.</summary>
    public static bool IsPlaceholder(ReadOnlySpan<char> text)
    {
        Span<int> parts = stackalloc int[3];
        bool hasFullYear = false;
        foreach (ref int part in parts)
        {
            part = TakeNumber(ref text, out int digits);
            if (digits == 0)
            {
                return false;
            }

            hasFullYear |= digits == 4;
            text = text.TrimStart("-./ \u200F");
        }

        parts.Sort();
        return hasFullYear && parts is [0, 0, 0] or [1, 1, 1] or [12, 31, 9999];
    }

    /// <summary>By -DateFormat alone.</summary>
    public Stamp ReadExact(ReadOnlySpan<char> text)
    {
        Stamp stamp = ReadAs(formats, text);
        NoteGivenSpelling(stamp.IsDate);
        return stamp;
    }

    public Stamp Read(ReadOnlySpan<char> text)
    {
        Stamp stamp = ReadDigits(text);
        if (!stamp.IsDate)
        {
            stamp = EnglishDate.Read(text, days);
        }

        return stamp.IsDate || culture is null ? stamp : ReadByCulture(text, culture);
    }

    private static NumberDate? OnlyWay(string[] givenFormats)
    {
        NumberDate?[] ways = [.. givenFormats.Select(NumberDates.Named).Where(way => way is not null).Distinct()];
        return ways.Length < 2 ? ways.FirstOrDefault() : throw new RecurrentException(ErrorId.InvalidArgument,
            $"-DateFormat names both {ways[0]} and {ways[1]}, and a number could be either. Give one of them.");
    }

    private static Stamp Parsed(DateTime stamp, bool showsClock)
    {
        if (!CalendarDays.IsInRange(stamp.Year))
        {
            return default;
        }

        StampKind local = showsClock || stamp.TimeOfDay != default ? StampKind.Clock : StampKind.Date;
        return new Stamp(stamp.Kind == DateTimeKind.Utc ? StampKind.Instant : local, stamp.Ticks);
    }

    private static DatePadding PaddingOf(int number, int digits) => (number, digits) switch
    {
        (_, 1) => DatePadding.Bare,
        ( < 10, _) => DatePadding.Padded,
        _ => DatePadding.NotShown,
    };

    private static DateOrder OrderShown(long? dayFirst, long? monthFirst) => (dayFirst, monthFirst) switch
    {
        _ when dayFirst == monthFirst => DateOrder.Known,
        (_, null) => DateOrder.DayFirst,
        (null, _) => DateOrder.MonthFirst,
        _ => DateOrder.Either,
    };

    // Several threads may be reading dates, so the flag is only ever set, and only once.
    private void NoteGivenSpelling(bool isSeen)
    {
        if (isSeen && !sawGivenSpelling)
        {
            sawGivenSpelling = true;
        }
    }

    // In a pattern, a slash also stands for the culture's own mark.
    private bool Uses(string pattern, char mark) => DateFormats.Uses(pattern, mark)
        || (DateFormats.Uses(pattern, '/') && culture?.DateTimeFormat.DateSeparator.Contains(mark) == true);

    private Stamp ReadAs(string[] patterns, ReadOnlySpan<char> text, bool showsClock = false)
    {
        try
        {
            CultureInfo writer = culture ?? CultureInfo.InvariantCulture;
            bool isDate = DateTime.TryParseExact(text, patterns, writer, Styles, out DateTime stamp);
            return isDate ? Parsed(stamp, showsClock || text.Contains(':')) : default;
        }
        catch (FormatException)
        {
            return default;
        }
    }

    private Stamp ReadDigits(ReadOnlySpan<char> text)
    {
        int first = TakeNumber(ref text, out int firstDigits);
        if (firstDigits == 4 && text is [_, _, _, _, 'T', ..] && BeginsWithDigit(text))
        {
            // ISO's basic form, 20260314T143000.
            int monthAndDay = TakeNumber(ref text, out int digits);
            return digits == 4 ? YearFirst(first, monthAndDay / 100, monthAndDay % 100, text) : default;
        }

        if (firstDigits is 0 or 3 || text is not [('-' or '/' or '.') and var mark, ..])
        {
            return default;
        }

        text = text[1..].TrimStart(' ');
        int second = TakeNumber(ref text, out int secondDigits, most: 2);
        if (secondDigits == 0 || text.IsEmpty || text[0] != mark)
        {
            return default;
        }

        text = text[1..].TrimStart(' ');
        int third = TakeNumber(ref text, out int thirdDigits, most: firstDigits == 4 ? 2 : 4);
        if (BeginsWithDigit(text))
        {
            return default;
        }

        if (firstDigits == 4)
        {
            return YearFirst(first, second, third, text);
        }

        if (thirdDigits is not (2 or 4))
        {
            return default;
        }

        return YearLast(first, second, days.FullOwnYear(third, thirdDigits), mark, text) with
        {
            Padding = PaddingOf(first, firstDigits) | PaddingOf(second, secondDigits),
            ShortYear = thirdDigits == 2,
        };
    }

    private Stamp YearFirst(int year, int month, int day, ReadOnlySpan<char> clockText)
    {
        (StampKind kind, long clock) = ClockText.Read(clockText);
        return days.Ticks(year, month, day) is long midnight ? new Stamp(kind, midnight + clock) : default;
    }

    private Stamp YearLast(int first, int second, int year, char mark, ReadOnlySpan<char> clockText)
    {
        (StampKind kind, long clock) = ClockText.Read(clockText);
        DateOrder given = orderOfMark[Marks.IndexOf(mark)];
        long? dayFirst = given == DateOrder.MonthFirst ? null : days.Ticks(year, second, first);
        long? monthFirst = given == DateOrder.DayFirst ? null : days.Ticks(year, first, second);
        if (kind == StampKind.NotADate || (dayFirst ?? monthFirst) is not long midnight)
        {
            return default;
        }

        if (given != DateOrder.Either)
        {
            NoteGivenSpelling(true);
            return new Stamp(kind, midnight + clock);
        }

        return new Stamp(kind, midnight + clock)
        {
            Order = OrderShown(dayFirst, monthFirst),
            Mark = mark,
            Swap = (int)(((monthFirst ?? midnight) - midnight) / TimeSpan.TicksPerDay),
        };
    }

    private Stamp ReadByCulture(ReadOnlySpan<char> text, CultureInfo writer)
    {
        if (text.Length is < 7 or > 100)
        {
            return default;
        }

        // First as Export-Csv writes a DateTime, then without the seconds, and then as a date alone.
        Stamp stamp = ReadAs(["G", "g"], text, showsClock: true);
        stamp = stamp.IsDate ? stamp : ReadAs(["d"], text);
        NoteGivenSpelling(stamp.IsDate);
        return stamp.IsDate ? stamp : ReadMonthName(text, writer);
    }

    // DateTime.Parse would take a missing year from today, or a missing day as the first.
    // So the date needs a word and two numbers.
    private static Stamp ReadMonthName(ReadOnlySpan<char> text, CultureInfo writer)
    {
        int colon = text.IndexOf(':');
        ReadOnlySpan<char> date = colon > 0 ? text[..colon].TrimEnd("0123456789") : text;
        int numbers = 0;
        int longest = 0;
        int letters = 0;
        int run = 0;
        foreach (char letter in date)
        {
            run = char.IsAsciiDigit(letter) ? run + 1 : 0;
            numbers += run == 1 ? 1 : 0;
            longest = Math.Max(longest, run);
            letters += char.IsLetter(letter) ? 1 : 0;
        }

        return letters >= 3 && numbers == 2 && DateTime.TryParse(text, writer, Styles, out DateTime stamp)
            ? Parsed(stamp, showsClock: colon > 0) with { ShortYear = longest < 4 }
            : default;
    }
}
