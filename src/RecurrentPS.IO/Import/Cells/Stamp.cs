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

/// <summary>How a day or month below 10 is written.</summary>
[Flags]
internal enum DatePadding : byte
{
    NotShown = 0,

    /// <summary>03.</summary>
    Padded = 1,

    /// <summary>3.</summary>
    Bare = 2,
}

/// <summary>A date as it was read.</summary>
/// <param name="Kind">How much it says.</param>
/// <param name="Ticks">In UTC for an instant, and with the day first where the order could be either.</param>
internal readonly record struct Stamp(StampKind Kind, long Ticks)
{
    /// <summary>What its digits show of the order of day and month.</summary>
    public DateOrder Order { get; init; }

    /// <summary>What stands between its day and its month, where their order is in question.</summary>
    public char Mark { get; init; }

    public DatePadding Padding { get; init; }

    /// <summary>The days to add if the month came first after all.</summary>
    public int Swap { get; init; }

    /// <summary>Whether its century was assumed.</summary>
    public bool ShortYear { get; init; }

    public bool IsDate => Kind != StampKind.NotADate;
}
