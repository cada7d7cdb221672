using System.Runtime.InteropServices;
using RecurrentPS.Core;
using RecurrentPS.IO.Import.Cells;

namespace RecurrentPS.IO.Import.Tables;

/// <summary>
/// Times, parsed as they are read, since nearly all are distinct and keeping their text would cost more than the rest
/// of the import. What only the whole import can settle is left to <see cref="Clock"/>.
/// </summary>
internal sealed class TimeColumn(string name, ImportContext context) : CellColumn(name, context)
{
    private readonly DateText dates = context.Dates;
    private readonly double ticksAUnit = context.Options.TicksAUnit;
    private readonly Growable<Kind> kinds = new();
    private readonly List<DateSpelling> spellings = [];

    // The text of the first cells that could not be read, by row.
    private readonly Dictionary<int, string> unread = [];

    // How far the session's clock was ahead of UTC, for each of its stamps.
    private readonly Growable<(int Row, short Minutes)> sessionOffsets = new();
    private NumberForm forms;
    private int unreadCount;
    private int placeholders;
    private bool instantsAreDays;

    private enum Kind : byte
    {
        Missing,
        Unread,
        Number,
        PointOrGroup,
        CommaOrGroup,

        /// <summary>Held as a number, in the import's unit.</summary>
        Duration,
        Date,
        Clock,
        Instant,

        /// <summary>On the session's clock, until the import settles whether it is taken as written.</summary>
        Session,
    }

    /// <summary>Numbers, or the bits of a date's ticks.</summary>
    public Growable<double> Values { get; } = new();

    /// <summary>Null until it is attached, and for the one value of a parameter.</summary>
    public Table? Table { get; private set; }

    public IEnumerable<DateSpelling> Spellings => spellings;

    public int ShortYears { get; private set; }

    /// <summary>The first cell that is a length of time, if any is.</summary>
    public (int Row, string Text)? FirstDuration { get; private set; }

    public TimeSpan LongestDuration { get; private set; }

    public override int Count => kinds.Count;

    public override NumberForm Forms => forms;

    public override bool IsAllNumbers => unreadCount == 0 && !HasDates;

    /// <summary>Whether it has numbers with no unit.</summary>
    public bool HasNumbers => First(Kind.Number, Kind.CommaOrGroup) >= 0;

    public bool HasDates => First(Kind.Date, Kind.Session) >= 0;

    /// <summary>Whether it has stamps in no zone.</summary>
    public bool HasLocalDates => First(Kind.Date, Kind.Clock) >= 0;

    public bool HasInstants => First(Kind.Instant, Kind.Instant) >= 0;

    private Span<byte> KindBytes => MemoryMarshal.AsBytes(kinds.Items.AsSpan(0, Count));

    public static TimeColumn Of(TextColumn text, ImportContext context)
    {
        var times = new TimeColumn(text.Name, context) { HasTypedNumbers = text.HasTypedNumbers };
        times.Reserve(text.Count);
        for (int row = 0; row < text.Count; row++)
        {
            if (text.TypedAt(row) is { } cell)
            {
                times.Add(cell);
            }
            else if (text.Errors.TryGetValue(row, out CellError? error))
            {
                times.AddError(error);
            }
            else
            {
                times.Add(text.Codes[row] < 0 ? "" : text.Texts[text.Codes[row]]);
            }
        }

        return times;
    }

    public bool IsKnown(int row) => kinds[row] >= Kind.Number;

    public bool IsMissing(int row) => kinds[row] == Kind.Missing;

    /// <summary>A duration is a number too.</summary>
    public bool IsNumber(int row) => kinds[row] is >= Kind.Number and < Kind.Date;

    /// <summary>Whether the stamp is in no zone.</summary>
    public bool IsLocal(int row) => kinds[row] is Kind.Date or Kind.Clock;

    public bool IsDateOnly(int row) => kinds[row] == Kind.Date || (instantsAreDays && kinds[row] == Kind.Instant);

    public long Ticks(int row) => BitConverter.DoubleToInt64Bits(Values[row]);

    /// <summary>Where a cell is. A column that belongs to no table is one value, named after its parameter.</summary>
    public string Locate(int row) => Table is null ? Name : $"{Table.Locate(row)}, column {Words.Quote(Name)}";

    public string Show(int row)
    {
        if (IsNumber(row))
        {
            return Words.Number(Values[row]);
        }

        string format = kinds[row] == Kind.Date ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss";
        string zone = kinds[row] == Kind.Instant ? " UTC" : "";
        return new DateTime(Ticks(row)).ToString(format, CultureInfo.InvariantCulture) + zone;
    }

    public override void Reserve(int rows)
    {
        kinds.Reserve(rows);
        Values.Reserve(rows);
    }

    public override void Add(ReadOnlySpan<char> cell)
    {
        cell = Cell.Trim(cell);
        if (dates.HasFormats && dates.ReadExact(cell) is { IsDate: true } exact)
        {
            AppendStamp(exact, cell);
        }
        else if (NumberText.Read(cell, out double number) is var form && form != NumberForm.NotANumber)
        {
            AppendNumber(number, form);
        }
        else if (Cell.IsMissing(cell))
        {
            Append(Kind.Missing, 0);
        }
        else if (dates.Read(cell) is { IsDate: true } stamp)
        {
            AppendStamp(stamp, cell);
        }
        else
        {
            AppendOther(cell);
        }
    }

    public override void Add(TypedCell cell)
    {
        NoteFraction(cell);
        if (cell.Kind == CellKind.Missing)
        {
            Append(Kind.Missing, 0);
        }
        else if (cell.Kind == CellKind.Duration)
        {
            AppendDuration(TimeSpan.FromTicks(cell.Bits), text: "");
        }
        else if (cell.IsNumber && double.IsFinite(cell.AsNumber) && !dates.HasFormats)
        {
            AppendNumber(cell.AsNumber, NumberForm.Plain);
        }
        else if (!cell.IsNumber && CalendarDays.IsInRange(new DateTime(cell.Bits).Year))
        {
            AppendStamp(cell);
        }
        else
        {
            // A number that -DateFormat may make a date, a stamp that stands for none, or a fault to be shown.
            Add(cell.Spell(stackalloc char[TypedCell.MaxTextLength], ticksAUnit));
        }
    }

    /// <summary>Ties the finished column to its table, settles its decimal mark, and reports unread cells.</summary>
    public void Attach(Table owner)
    {
        if (Table is not null)
        {
            return;
        }

        Table = owner;
        NumberForm? grouping = DecimalMark.GroupingForms(this, owner);
        Context.WarnOf(placeholders, "date",
            count => $"Read {count} of {Words.Quote(Name)} in the year 0, 1 or 9999 as missing.");
        if (unreadCount == 0 && grouping == NumberForm.NotANumber)
        {
            return;
        }

        for (int row = 0; row < Count; row++)
        {
            if (kinds[row] == Kind.Unread)
            {
                ReportUnread(row);
            }
            else if (kinds[row] is Kind.PointOrGroup or Kind.CommaOrGroup)
            {
                SettleMark(row, grouping);
            }
        }
    }

    /// <summary>Adds a fault for each missing cell, except on the rows marked as dropped.</summary>
    public TimeColumn Require(string role, bool[]? dropped = null)
    {
        for (int row = First(Kind.Missing, Kind.Missing); row >= 0 && row < Count; row++)
        {
            if (IsMissing(row) && dropped?[row] != true)
            {
                Table!.FaultMissing(row, Name, role);
            }
        }

        return this;
    }

    public void Shift(int row, long ticks) => Values[row] = BitConverter.Int64BitsToDouble(Ticks(row) + ticks);

    /// <summary>The first number that would be no date of our times in this way, or -1.</summary>
    public int FirstUnlike(NumberDate way)
    {
        for (int row = 0; row < Count; row++)
        {
            if (IsBareNumber(row) && !NumberDates.IsLikely(way, Values[row]))
            {
                return row;
            }
        }

        return -1;
    }

    /// <summary>Turns the numbers into dates. One that stands for none is an error.</summary>
    public void TakeNumbersAsDates(NumberDate way)
    {
        bool areInstants = way is NumberDate.UnixSeconds or NumberDate.UnixMilliseconds;
        for (int row = 0; row < Count; row++)
        {
            if (IsBareNumber(row))
            {
                DateTime? read = NumberDates.Read(way, Values[row], Table?.Uses1904(row) == true);
                DateTime date = read is { Year: < 9999 } ? read.Value : throw NoDate(row, way);
                Kind local = date.TimeOfDay == default ? Kind.Date : Kind.Clock;
                kinds[row] = areInstants ? Kind.Instant : local;
                Values[row] = BitConverter.Int64BitsToDouble(date.Ticks);
            }
        }
    }

    /// <summary>Makes the stamps of the session's clock instants, or else takes them as written.</summary>
    public void SettleSessionStamps(bool asInstants)
    {
        Span<(int Row, short Minutes)> stamps = sessionOffsets.Items.AsSpan(0, sessionOffsets.Count);

        // (Get-Date).Date is a whole day, in whichever zone.
        bool areDays = asInstants && !stamps.IsEmpty && !HasInstants;
        foreach ((int row, short minutes) in stamps)
        {
            bool isMidnight = Ticks(row) % TimeSpan.TicksPerDay == 0;
            areDays &= isMidnight;
            Kind asWritten = isMidnight ? Kind.Date : Kind.Clock;
            kinds[row] = asInstants ? Kind.Instant : asWritten;
            Shift(row, asInstants ? -minutes * TimeSpan.TicksPerMinute : 0);
        }

        instantsAreDays |= areDays;
        sessionOffsets.Count = 0;
    }

    /// <summary>Dates saved with a time of day have midnight in every cell, and are still only dates.</summary>
    public void TakeMidnightsAsDates()
    {
        bool HasTimeOfDay(int row) => kinds[row] == Kind.Clock && Ticks(row) % TimeSpan.TicksPerDay != 0;
        if (!Enumerable.Range(0, Count).Any(HasTimeOfDay))
        {
            KindBytes.Replace((byte)Kind.Clock, (byte)Kind.Date);
        }
    }

    private int First(Kind lowest, Kind highest) => KindBytes.IndexOfAnyInRange((byte)lowest, (byte)highest);

    private bool IsBareNumber(int row) => kinds[row] is >= Kind.Number and < Kind.Duration;

    private void Append(Kind kind, double value)
    {
        kinds.Add(kind);
        Values.Add(value);
    }

    private void AppendNumber(double number, NumberForm form)
    {
        forms |= form;
        Kind kind = form switch
        {
            NumberForm.PointOrGroup => Kind.PointOrGroup,
            NumberForm.CommaOrGroup => Kind.CommaOrGroup,
            _ => Kind.Number,
        };
        Append(kind, number);
    }

    private void AppendDuration(TimeSpan length, ReadOnlySpan<char> text)
    {
        FirstDuration ??= (Count, text.IsEmpty ? length.ToString() : text.ToString());
        LongestDuration = length > LongestDuration ? length : LongestDuration;
        Append(Kind.Duration, length.Ticks / ticksAUnit);
    }

    private void AppendStamp(TypedCell cell)
    {
        Kind kind = cell.Kind switch
        {
            CellKind.Date => Kind.Date,
            CellKind.Clock => Kind.Clock,
            CellKind.Session => Kind.Session,
            _ => Kind.Instant,
        };
        if (kind == Kind.Session)
        {
            sessionOffsets.Add((Count, cell.OffsetMinutes));
        }

        Append(kind, BitConverter.Int64BitsToDouble(kind == Kind.Instant ? cell.UtcTicks : cell.Bits));
    }

    private void AppendStamp(Stamp stamp, ReadOnlySpan<char> text)
    {
        if (stamp.Order != DateOrder.Known)
        {
            SpellingOf(stamp.Mark).Note(Count, stamp, text);
        }

        ShortYears += stamp.ShortYear ? 1 : 0;
        Kind kind = stamp.Kind switch
        {
            StampKind.Date => Kind.Date,
            StampKind.Clock => Kind.Clock,
            _ => Kind.Instant,
        };
        Append(kind, BitConverter.Int64BitsToDouble(stamp.Ticks));
    }

    private DateSpelling SpellingOf(char mark)
    {
        foreach (DateSpelling spelling in spellings)
        {
            if (spelling.Mark == mark)
            {
                return spelling;
            }
        }

        spellings.Add(new DateSpelling(this, mark));
        return spellings[^1];
    }

    // Text that is neither a number nor a date.
    private void AppendOther(ReadOnlySpan<char> text)
    {
        if (DurationText.Read(text) is { } length)
        {
            AppendDuration(length, text);
        }
        else if (Cell.HasWideDigits(text))
        {
            Add(string.Concat(text.ToString().Select(Cell.Narrow)));
        }
        else if (DateText.IsPlaceholder(text))
        {
            placeholders++;
            Append(Kind.Missing, 0);
        }
        else
        {
            if (unread.Count < Faults.Listed)
            {
                unread[Count] = text.ToString();
            }

            unreadCount++;
            Append(Kind.Unread, 0);
        }
    }

    private void ReportUnread(int row)
    {
        if (Errors.TryGetValue(row, out CellError? error))
        {
            Table!.Fault(row, Name, ErrorId.BadCell, () => error.Message);
            return;
        }

        Table!.Fault(row, Name, ErrorId.BadTime, () =>
            $"{Words.Quote(unread.GetValueOrDefault(row, ""))} is not a number, a duration or a date. " +
            "Correct it, or say how dates are written with -DateFormat or -Culture.");
    }

    private void SettleMark(int row, NumberForm? grouping)
    {
        bool hasComma = kinds[row] == Kind.CommaOrGroup;
        if (grouping is null)
        {
            ReportDoubt(row, hasComma ? ',' : '.');
        }
        else if (grouping == (hasComma ? NumberForm.CommaOrGroup : NumberForm.PointOrGroup))
        {
            Values[row] = Math.Round(1000 * Values[row]);
        }
    }

    private void ReportDoubt(int row, char mark) => Table!.Fault(row, Name, ErrorId.AmbiguousNumber,
        () => DecimalMark.Ask(Values[row].ToString("F3", CultureInfo.InvariantCulture).Replace('.', mark)));

    private RecurrentException NoDate(int row, NumberDate way)
    {
        bool looksFiner = way == NumberDate.UnixSeconds && Values[row] > 0;
        string remedy = looksFiner ? "If it counts milliseconds, give UnixMilliseconds." : "Correct it, or empty it.";
        return new RecurrentException(ErrorId.BadTime,
            $"{Locate(row)}: with -DateFormat {way}, {Show(row)} is no date from the year 1000 to 9998. {remedy}");
    }
}
