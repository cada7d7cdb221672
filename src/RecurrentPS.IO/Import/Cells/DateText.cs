using System.Buffers;
using static RecurrentPS.IO.Import.Cells.ClockText;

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
internal sealed class DateText(string[] givenFormats, CultureInfo? culture)
{
    private const DateTimeStyles Styles = DateTimeStyles.AllowWhiteSpaces | DateTimeStyles.AdjustToUniversal | DateTimeStyles.NoCurrentDateDefault;

    private static readonly SearchValues<char> Letters = SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");
    private static readonly string[] Months = DateTimeFormatInfo.InvariantInfo.MonthNames;
    private static readonly string[] Weekdays = DateTimeFormatInfo.InvariantInfo.DayNames;

    private readonly string[] formats = Array.ConvertAll(givenFormats, DateFormats.Mend);
    private readonly DateOrder givenOrder = DateFormats.OrderOf(givenFormats.Length == 0 && culture is not null ? [culture.DateTimeFormat.ShortDatePattern] : givenFormats.Select(DateFormats.Mend));

    public bool HasFormats => formats.Length > 0;

    /// <summary>By -DateFormat alone.</summary>
    public Stamp ReadExact(ReadOnlySpan<char> text)
    {
        try
        {
            return DateTime.TryParseExact(text, formats, culture ?? CultureInfo.InvariantCulture, Styles, out DateTime stamp) && stamp.Year is >= 1000 and <= 9998 ? Parsed(stamp, text) : default;
        }
        catch (FormatException)
        {
            return default;
        }
    }

    /// <summary>What databases and .NET write where there is no date: the years 0, 1 and 9999.</summary>
    public static bool IsPlaceholder(ReadOnlySpan<char> text) =>
        text[..(text.IndexOfAny(' ', 'T') is >= 0 and int end ? end : text.Length)]
            is "0000-00-00" or "0001-01-01" or "1/1/0001" or "01/01/0001" or "01.01.0001" or "9999-12-31" or "12/31/9999" or "31/12/9999" or "31.12.9999";

    public Stamp Read(ReadOnlySpan<char> text) =>
        ReadDigits(text) is { Kind: not StampKind.NotADate } digits ? digits
        : ReadEnglishMonth(text) is { Kind: not StampKind.NotADate } named ? named
        : ReadByCulture(text);

    private static Stamp Parsed(DateTime stamp, ReadOnlySpan<char> text) =>
        new(stamp.Kind == DateTimeKind.Utc ? StampKind.Instant : stamp.TimeOfDay == default && !text.Contains(':') ? StampKind.Date : StampKind.Clock, stamp.Ticks);

    private static long? Day(int year, int month, int day) =>
        year is >= 1000 and <= 9998 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new DateTime(year, month, day).Ticks : null;

    private static int FullYear(int year, int digits) => digits == 4 ? year : year + (year < 50 ? 2000 : 1900);

    // The place, from 1, of the name that the word begins; 0 if there is none.
    private static int PlaceOf(ReadOnlySpan<char> word, string[] names)
    {
        int place = word.Length < 3 ? 0 : names.Length;
        while (place > 0 && !names[place - 1].AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
        {
            place--;
        }

        return place;
    }

    // A month and two numbers in any usual order, as in 14-Mar-25, 14MAR2025 and Friday, March 14th, 2025.
    private static Stamp ReadEnglishMonth(ReadOnlySpan<char> text)
    {
        Span<(int Value, int Digits)> numbers = stackalloc (int, int)[2];
        (int count, int month) = (0, 0);
        ReadOnlySpan<char> clockText = "";
        while (count < 2 || month == 0)
        {
            text = text.TrimStart(" ,.-/\u00A0");
            ReadOnlySpan<char> word = text[..(text.IndexOfAnyExcept(Letters) is >= 0 and int end ? end : text.Length)];
            if (count == 1 && clockText.IsEmpty && text is [_, _, ':', ..] && text.LastIndexOf(' ') is > 0 and int space)
            {
                // Unix's date writes the year last, after the clock.
                clockText = text[..space];
                text = text[space..];
            }
            else if (count < 2 && text is [>= '0' and <= '9', ..])
            {
                numbers[count].Value = TakeNumber(ref text, out numbers[count].Digits);
                count++;
            }
            else if ((month == 0 && (month = PlaceOf(word, Months)) > 0) || word is "st" or "nd" or "rd" or "th" || PlaceOf(word, Weekdays) > 0)
            {
                text = text[word.Length..];
            }
            else
            {
                return default;
            }
        }

        ((int day, int dayDigits), (int year, int yearDigits)) = numbers[0].Digits == 4 ? (numbers[1], numbers[0]) : (numbers[0], numbers[1]);
        (StampKind kind, long clock) = text is [>= '0' and <= '9', ..] || (yearDigits == 2 && text is [':', ..] && text.Count(':') < 3) ? default : ClockText.Read(text.IsEmpty ? clockText : text);
        return kind != StampKind.NotADate && dayDigits <= 2 && yearDigits is 2 or 4 && Day(FullYear(year, yearDigits), month, day) is long ticks
            ? new Stamp(kind, ticks + clock, ShortYear: yearDigits == 2)
            : default;
    }

    private Stamp ReadDigits(ReadOnlySpan<char> text)
    {
        int first = TakeNumber(ref text, out int firstDigits);
        if (firstDigits == 4 && text is [_, _, _, _, 'T', ..] && TakeNumber(ref text, out int basicDigits) is var monthAndDay && basicDigits == 4)
        {
            (StampKind basicKind, long basicClock) = ClockText.Read(text);
            return Day(first, monthAndDay / 100, monthAndDay % 100) is long day ? new Stamp(basicKind, day + basicClock) : default;
        }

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
        (StampKind kind, long clock) = text is [>= '0' and <= '9', ..] ? default : ClockText.Read(text);
        if (kind == StampKind.NotADate || firstDigits == 4 || thirdDigits is not (2 or 4))
        {
            return kind != StampKind.NotADate && Day(first, second, third) is long day ? new Stamp(kind, day + clock) : default;
        }

        int year = FullYear(third, thirdDigits);
        long? dayFirst = givenOrder == DateOrder.MonthFirst ? null : Day(year, second, first), monthFirst = givenOrder == DateOrder.DayFirst ? null : Day(year, first, second);
        DateOrder order = givenOrder != DateOrder.Either || dayFirst == monthFirst ? DateOrder.Known
            : monthFirst is null ? DateOrder.DayFirst : dayFirst is null ? DateOrder.MonthFirst : DateOrder.Either;
        return (dayFirst ?? monthFirst) is long ticks
            ? new Stamp(kind, ticks + clock, order, (int)(((monthFirst ?? ticks) - ticks) / TimeSpan.TicksPerDay), thirdDigits == 2)
            : default;
    }

    private Stamp ReadByCulture(ReadOnlySpan<char> text)
    {
        if (culture is null || text.Length is < 7 or > 64)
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

        return letters >= 3 && numbers == 2 && DateTime.TryParse(text, culture, Styles, out DateTime stamp) && stamp.Year is >= 1000 and <= 9998
            ? Parsed(stamp, text) with { ShortYear = longest < 4 }
            : default;
    }
}
