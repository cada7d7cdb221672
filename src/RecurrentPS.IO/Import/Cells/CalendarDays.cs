namespace RecurrentPS.IO.Import.Cells;

/// <summary>
/// Finds the day that a year, month and day stand for. Beside a culture's own calendar, such as the Thai or the
/// Persian, ISO dates are still Gregorian. Their years are centuries apart, so the year itself says which is meant.
/// </summary>
internal sealed class CalendarDays(Calendar? calendar)
{
    private const int Present = 2000;

    private readonly Calendar? other = calendar is GregorianCalendar ? null : calendar;
    private readonly int otherPresent = calendar?.GetYear(new DateTime(Present, 1, 1)) ?? Present;

    /// <summary>Whether a date is real, and no placeholder such as 0001-01-01 or 9999-12-31.</summary>
    public static bool IsInRange(int year) => year is >= 1000 and <= 9998;

    /// <summary>Two digits are 1950 to 2049.</summary>
    public static int FullYear(int year, int digits) => digits == 4 ? year : year + (year < 50 ? 2000 : 1900);

    /// <summary>As <see cref="FullYear"/>, but in the culture's calendar.</summary>
    public int FullOwnYear(int year, int digits)
    {
        if (digits == 4 || other is null)
        {
            return FullYear(year, digits);
        }

        int earliest = otherPresent - 50;
        return earliest + (year - earliest % 100 + 100) % 100;
    }

    /// <summary>Null if there is no such day.</summary>
    public long? Ticks(int year, int month, int day)
    {
        if (!IsInRange(year) || month is < 1 or > 12 || day < 1)
        {
            return null;
        }

        if (other is null || Math.Abs(year - Present) <= Math.Abs(year - otherPresent))
        {
            return day <= DateTime.DaysInMonth(year, month) ? new DateTime(year, month, day).Ticks : null;
        }

        bool hasYear = year >= other.GetYear(other.MinSupportedDateTime)
            && year < other.GetYear(other.MaxSupportedDateTime);
        return hasYear && day <= other.GetDaysInMonth(year, month) ? new DateTime(year, month, day, other).Ticks : null;
    }
}
