namespace RecurrentPS.IO.Import.Tables;

internal enum ColumnUse
{
    Skip,
    Text,
    Time,
}

/// <summary>What a layout wants of a file.</summary>
/// <param name="IsWanted">Whether a cell is the name of a column that it looks for, which marks the header.</param>
/// <param name="UseOf">Takes a file's column names, checks them, and says how to read each.</param>
internal sealed record FilePlan(Func<string, bool> IsWanted, Func<string[], string, Func<string, ColumnUse>> UseOf)
{
    /// <summary>For a file that has no header: the only columns to read, or null for all.</summary>
    public string[]? Only { get; init; }
}
