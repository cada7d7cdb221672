namespace RecurrentPS.IO.Import.Tables;

/// <summary>What a cell of a time column holds. Code tests ranges of these, so their order matters.</summary>
internal enum TimeKind : byte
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
