using RecurrentPS.Core;
using RecurrentPS.Core.Studies;
using RecurrentPS.IO.Import.Cells;

namespace RecurrentPS.IO.Import.Tables;

/// <summary>One cell of a time column.</summary>
internal readonly record struct Moment(TimeColumn Column, int Row)
{
    public bool IsKnown => Column is not null && Row >= 0 && Column.IsKnown(Row);

    public override string ToString() => Column.Show(Row);
}

/// <summary>Settles, from all the times of an import together, whether they are dates, in which order and in which zone. Then it measures them.</summary>
internal sealed class Clock
{
    private readonly ImportContext context;
    private readonly double ticksAUnit;
    private readonly TimeZoneInfo? zone;

    public Clock(ImportContext context, TimeColumn[] columns)
    {
        (this.context, ticksAUnit) = (context, context.Options.TicksAUnit);
        SettleOrder(columns);
        SettleNumbers(columns);
        UsesDates = columns.Any(column => column.HasDates);
        context.WarnOf(columns.Sum(column => column.ShortYears), "date", dates => $"Two-digit years in {dates} were read as 1950 to 2049, with the year last. If that is wrong, give -DateFormat.");
        if (columns.Any(column => column.HasInstants) && columns.Where(column => column.HasLocalDates).ToArray() is [_, ..] local)
        {
            zone = context.Options.TimeZone;
            if (zone is null)
            {
                context.Warnings.Add($"Some stamps have an offset and some, in {Words.List(local.Select(column => column.Name))}, have none. Those were read as UTC; give -TimeZone if they are local times.");
            }

            context.Tell($"Stamps without an offset are read in {zone?.Id ?? "UTC"}.");
        }

        CalendarZone = columns.Any(column => column.HasInstants) ? context.Options.TimeZone ?? TimeZoneInfo.Utc : null;
        Array.ForEach(UsesDates ? columns : [], column => column.TakeMidnightsAsDates());
    }

    public bool UsesDates { get; }

    /// <summary>The zone in which to show an <see cref="Instant"/>; null where all stamps are taken as written.</summary>
    public TimeZoneInfo? CalendarZone { get; }

    public string? UnitName => (context.Options.TimeUnit ?? (UsesDates ? TimeUnit.Day : null))?.ToString().ToLowerInvariant();

    /// <summary>A column of one value, which may be a number, a date, or text that spells one.</summary>
    public static TimeColumn? Single(object value, string parameter, ImportContext context)
    {
        var column = new TimeColumn(parameter, context);
        column.AddObject(value);
        return column.IsKnown(0) && !column.Forms.HasFlag(NumberForm.CommaOrGroup) ? column : null;
    }

    /// <summary>The time from an origin, which for numbers may be absent.</summary>
    public double Since(Moment origin, Moment moment) => UsesDates
        ? (Instant(moment) - Instant(origin)) / ticksAUnit
        : Subtract(moment.Column.Values[moment.Row], origin.IsKnown ? origin.Column.Values[origin.Row] : 0);

    /// <summary>The time from an origin to the midnight after a moment that is only a date, and otherwise to the moment itself.</summary>
    public double ToEndOfDay(Moment origin, Moment moment) =>
        moment.Column.IsDateOnly(moment.Row) ? (Instant(moment, TimeSpan.TicksPerDay) - Instant(origin)) / ticksAUnit : Since(origin, moment);

    // In decimal, 45000.3 − 45000.1 is 0.2 for every subject; in binary it would depend on the origin.
    private static double Subtract(double time, double origin) =>
        Math.Abs(time - origin) <= TimeGrid.Rounding * Math.Abs(origin) ? 0
        : origin != 0 && IsShort(time) && IsShort(origin) ? (double)((decimal)time - (decimal)origin)
        : time - origin;

    private static bool IsShort(double value) => Math.Abs(value) < 1e15 && (double)(decimal)value == value;

    private static DateTime? CompactDate(double number)
    {
        Span<char> digits = stackalloc char[14];
        return number is (>= 19e6 and < 22e6) or (>= 19e12 and < 22e12) && double.IsInteger(number) && ((long)number).TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture)
            && DateTime.TryParseExact(digits[..length], "yyyyMMddHHmmss".AsSpan(0, length), CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date) ? date : null;
    }

    // From 1954 to 2119, so that a count of days is not taken for a date.
    private static DateTime? SerialDate(double number) => number is >= 20_000 and < 80_000 ? DateTime.FromOADate(number) : null;

    public long Instant(Moment moment, long later = 0)
    {
        long ticks = moment.Column.Ticks(moment.Row) + later;
        return zone is not null && moment.Column.IsLocal(moment.Row) ? ticks - zone.GetUtcOffset(new DateTime(ticks, DateTimeKind.Unspecified)).Ticks : ticks;
    }

    private void SettleOrder(TimeColumn[] columns)
    {
        string? Example(DateOrder order) => columns.Where(column => column.Orders.ContainsKey(order))
            .Select(column => $"{Words.Quote(column.Orders[order].Text)} ({column.Locate(column.Orders[order].Row)})").FirstOrDefault();
        (string? dayFirst, string? monthFirst, string? either) = (Example(DateOrder.DayFirst), Example(DateOrder.MonthFirst), Example(DateOrder.Either));
        if (dayFirst is not null && monthFirst is not null)
        {
            throw new RecurrentException(ErrorId.AmbiguousDate,
                $"The dates disagree on their order: {dayFirst} has the day first, and {monthFirst} has the month first. Write them all one way; -DateFormat lists those that differ from it.");
        }

        if ((dayFirst ?? monthFirst) is { } proof)
        {
            context.Tell($"Date format: {(dayFirst is null ? "month first" : "day first")}, as {proof} shows.");
            Array.ForEach(dayFirst is null ? columns : [], column => column.TakeMonthFirst());
        }
        else if (either is not null)
        {
            throw new RecurrentException(ErrorId.AmbiguousDate,
                $"The date {either} could have the day or the month first, and no other date settles which. Give -DateFormat, such as dd/MM/yyyy or MM/dd/yyyy.");
        }
        else if (columns.Any(column => column.HasDates))
        {
            context.Tell($"Date format: {(context.Dates.HasFormats ? string.Join(" or ", context.Options.DateFormats) : "one with no doubt of the order, such as ISO")}.");
        }
    }

    private void SettleNumbers(TimeColumn[] columns)
    {
        TimeColumn[] numeric = Array.FindAll(columns, column => column.HasNumbers);
        TimeColumn? dated = Array.Find(columns, column => column.HasDates);
        bool Convert(Func<double, DateTime?> dateOf, string what)
        {
            if (!numeric.All(column => column.TryNumbersAsDates(dateOf, apply: false)))
            {
                return false;
            }

            Array.ForEach(numeric, column => column.TryNumbersAsDates(dateOf, apply: true));
            context.Warnings.Add($"The numbers in {Words.List(numeric.Select(column => column.Name))} were read as {what}.");
            return true;
        }

        if (numeric.Length > 0 && !Convert(CompactDate, "dates of the form yyyyMMdd") && dated is not null && !Convert(SerialDate, "Excel dates"))
        {
            TimeColumn odd = Array.Find(numeric, column => !column.TryNumbersAsDates(SerialDate, apply: false))!;
            throw new RecurrentException(ErrorId.MixedTimes,
                $"{odd.Locate(odd.FirstNumber)}: {odd.Show(odd.FirstNumber)} is a number, but {Words.Quote(dated.Name)} holds dates. The times of one import must be all dates or all numbers.");
        }
    }
}
