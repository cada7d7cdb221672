using System.Runtime.InteropServices;
using RecurrentPS.Core;
using RecurrentPS.IO.Import.Cells;

namespace RecurrentPS.IO.Import.Tables;

/// <summary>
/// Times, parsed as they are read, since nearly all are distinct and keeping their text would cost more than the rest of the import.
/// What only the whole import can settle is left to <see cref="Clock"/>.
/// </summary>
internal sealed class TimeColumn(string name, ImportContext context) : CellColumn(name, context)
{
    private readonly DateText dates = context.Dates;
    private readonly Growable<Kind> kinds = new();
    private readonly List<(int Row, string Text)> unread = [];
    private readonly Growable<(int Row, int Days)> swaps = new();
    private NumberForm forms;
    private Table? table;
    private int unreadCount;
    private int placeholders;

    private enum Kind : byte
    {
        Missing,
        Unread,
        Number,
        PointOrGroup,
        CommaOrGroup,
        Date,
        Clock,
        Instant,
    }

    /// <summary>Numbers, or the bits of a date's ticks.</summary>
    public Growable<double> Values { get; } = new();

    /// <summary>The first cell that showed each order of day and month.</summary>
    public Dictionary<DateOrder, (int Row, string Text)> Orders { get; } = [];

    public int ShortYears { get; private set; }

    public override int Count => kinds.Count;

    public override NumberForm Forms => forms;

    public override bool IsAllNumbers => unreadCount == 0 && !HasDates;

    public bool HasNumbers => FirstNumber >= 0;

    public int FirstNumber => First(Kind.Number, Kind.CommaOrGroup);

    public bool HasDates => First(Kind.Date, Kind.Instant) >= 0;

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
            else
            {
                times.Add(text.Codes[row] < 0 ? "" : text.Texts[text.Codes[row]]);
            }
        }

        return times;
    }

    public bool IsKnown(int row) => kinds[row] >= Kind.Number;

    public bool IsMissing(int row) => kinds[row] == Kind.Missing;

    public bool IsNumber(int row) => kinds[row] is >= Kind.Number and < Kind.Date;

    public bool IsLocal(int row) => kinds[row] is Kind.Date or Kind.Clock;

    public bool IsDateOnly(int row) => kinds[row] == Kind.Date;

    public long Ticks(int row) => BitConverter.DoubleToInt64Bits(Values[row]);

    /// <summary>Where a cell is. A column that belongs to no table is one value, named after its parameter.</summary>
    public string Locate(int row) => table is null ? Name : $"{table.Locate(row)}, column {Words.Quote(Name)}";

    public string Show(int row) => IsNumber(row) ? Words.Number(Values[row])
        : new DateTime(Ticks(row)).ToString(IsDateOnly(row) ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture) + (IsLocal(row) ? "" : " UTC");

    public override void Reserve(int rows)
    {
        kinds.Reserve(rows);
        Values.Reserve(rows);
    }

    public override void Add(ReadOnlySpan<char> cell)
    {
        cell = Cell.Trim(cell);
        Stamp stamp = dates.HasFormats ? dates.ReadExact(cell) : default;
        if (stamp.Kind == StampKind.NotADate && NumberText.Read(cell, out double number) is not NumberForm.NotANumber and var form)
        {
            forms |= form;
            Values.Add(number);
            kinds.Add(form switch { NumberForm.PointOrGroup => Kind.PointOrGroup, NumberForm.CommaOrGroup => Kind.CommaOrGroup, _ => Kind.Number });
        }
        else if (Cell.IsMissing(cell) || DateText.IsPlaceholder(cell))
        {
            placeholders += Cell.IsMissing(cell) ? 0 : 1;
            Values.Add(0);
            kinds.Add(Kind.Missing);
        }
        else
        {
            AddDate(stamp.Kind == StampKind.NotADate ? dates.Read(cell) : stamp, cell);
        }
    }

    public override void Add(TypedCell cell)
    {
        NoteFraction(cell);
        switch (cell.Kind)
        {
            case CellKind.Missing:
                Append(Kind.Missing, 0);
                break;
            case CellKind.Duration:
                AppendNumber(cell.Bits / Context.Options.TicksAUnit);
                break;
            case CellKind.Number or CellKind.Whole when double.IsFinite(cell.AsNumber) && !dates.HasFormats:
                AppendNumber(cell.AsNumber);
                break;
            case >= CellKind.Date when new DateTime(cell.Bits).Year is >= 1000 and <= 9998:
                Kind local = cell.Kind == CellKind.Date ? Kind.Date : Kind.Clock;
                Append(cell.Kind == CellKind.Instant ? Kind.Instant : local, BitConverter.Int64BitsToDouble(cell.UtcTicks));
                break;
            default:
                // A number that -DateFormat may make a date, a stamp that stands for none, or a fault to be shown.
                Add(cell.Spell(stackalloc char[TypedCell.MaxTextLength], Context.Options.TicksAUnit));
                break;
        }
    }

    /// <summary>Ties the finished column to its table, settles its decimal mark, and reports the cells that could not be read.</summary>
    public void Attach(Table owner)
    {
        if (table is not null)
        {
            return;
        }

        table = owner;
        NumberForm? grouping = DecimalMark.GroupingForms(this, owner);
        owner.Context.WarnOf(placeholders, "date", count => $"Read {count} of {Words.Quote(Name)} in the year 0, 1 or 9999 as missing.");
        void ReportUnread(int row) => owner.Fault(row, Name, ErrorId.BadTime, () =>
            $"{Words.Quote(unread.Find(cell => cell.Row == row).Text ?? "")} is not a number or a date. Correct it, or say how dates are written with -DateFormat or -Culture.");
        void ReportDoubt(int row, char mark) => owner.Fault(row, Name, ErrorId.AmbiguousNumber, () => DecimalMark.Ask(Values[row].ToString("F3", CultureInfo.InvariantCulture).Replace('.', mark)));
        for (int row = 0; row < Count && (unreadCount > 0 || grouping != NumberForm.NotANumber); row++)
        {
            if (kinds[row] == Kind.Unread)
            {
                ReportUnread(row);
            }
            else if (kinds[row] is Kind.PointOrGroup or Kind.CommaOrGroup)
            {
                bool comma = kinds[row] == Kind.CommaOrGroup;
                if (grouping is null)
                {
                    ReportDoubt(row, comma ? ',' : '.');
                }

                Values[row] = grouping == (comma ? NumberForm.CommaOrGroup : NumberForm.PointOrGroup) ? Math.Round(1000 * Values[row]) : Values[row];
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
                table!.Fault(row, Name, ErrorId.MissingValue, () => $"the {role} is missing. Fill it in, or remove the row.");
            }
        }

        return this;
    }

    public void TakeMonthFirst()
    {
        foreach ((int row, int days) in swaps.Items.AsSpan(0, swaps.Count))
        {
            Values[row] = BitConverter.Int64BitsToDouble(Ticks(row) + days * TimeSpan.TicksPerDay);
        }

        swaps.Count = 0;
    }

    /// <summary>Turns the numbers into dates, if each of them stands for one.</summary>
    public bool TryNumbersAsDates(Func<double, DateTime?> dateOf, bool apply)
    {
        for (int row = 0; row < Count; row++)
        {
            if (IsNumber(row))
            {
                if (dateOf(Values[row]) is not { } date)
                {
                    return false;
                }

                (Values[row], kinds[row]) = apply ? (BitConverter.Int64BitsToDouble(date.Ticks), date.TimeOfDay == default ? Kind.Date : Kind.Clock) : (Values[row], kinds[row]);
            }
        }

        return true;
    }

    /// <summary>Dates saved with a time of day have midnight in every cell, and are still only dates.</summary>
    public void TakeMidnightsAsDates()
    {
        if (Enumerable.Range(0, Count).All(row => kinds[row] != Kind.Clock || Ticks(row) % TimeSpan.TicksPerDay == 0))
        {
            KindBytes.Replace((byte)Kind.Clock, (byte)Kind.Date);
        }
    }

    private int First(Kind lowest, Kind highest) => KindBytes.IndexOfAnyInRange((byte)lowest, (byte)highest);

    private void Append(Kind kind, double value)
    {
        kinds.Add(kind);
        Values.Add(value);
    }

    private void AppendNumber(double number)
    {
        forms |= NumberForm.Plain;
        Append(Kind.Number, number);
    }

    private void AddDate(Stamp stamp, ReadOnlySpan<char> cell)
    {
        if (stamp.Kind == StampKind.NotADate && unreadCount++ < Faults.Listed)
        {
            unread.Add((Count, cell.ToString()));
        }

        if (stamp.Order != DateOrder.Known && !Orders.ContainsKey(stamp.Order))
        {
            Orders[stamp.Order] = (Count, cell.ToString());
        }

        if (stamp.Order == DateOrder.Either)
        {
            swaps.Add((Count, stamp.Swap));
        }

        ShortYears += stamp.ShortYear ? 1 : 0;
        Values.Add(BitConverter.Int64BitsToDouble(stamp.Ticks));
        kinds.Add(stamp.Kind switch { StampKind.Date => Kind.Date, StampKind.Clock => Kind.Clock, StampKind.Instant => Kind.Instant, _ => Kind.Unread });
    }
}
