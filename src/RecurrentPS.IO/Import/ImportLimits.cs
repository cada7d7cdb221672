using RecurrentPS.Core;

namespace RecurrentPS.IO.Import;

/// <summary>Sizes well above real use, past which a file is refused before it can exhaust the machine.</summary>
internal sealed record ImportLimits(int Rows = 50_000_000, int Columns = 5_000, int CellLength = 1_000_000, long UnpackedBytes = 4_000_000_000)
{
    /// <summary>In characters.</summary>
    public int RowLength => 16 * CellLength;

    public static RecurrentException Exceeded(string where, long limit, string what, string remedy) =>
        new(ErrorId.LimitExceeded, $"{where} is past the limit of {Words.Whole(limit)} {what}. {remedy}");

    public void CheckRows(long rows, string source)
    {
        if (rows > Rows)
        {
            throw Exceeded(source, Rows, "rows", "Filter the rows first, or import a sample of the subjects.");
        }
    }

    public void CheckColumns(int columns, string source)
    {
        if (columns > Columns)
        {
            throw Exceeded(source, Columns, "columns", "Remove the columns that you do not need, or check -Delimiter.");
        }
    }

    public RecurrentException CellTooLong(string place, string column) => Exceeded(
        $"{place}, column {Words.Quote(column)},",
        CellLength,
        "characters in a cell",
        "Shorten it, or look for a stray quote.");

    public void CheckSize(long bytes, string source)
    {
        if (bytes > UnpackedBytes)
        {
            throw Exceeded(source, UnpackedBytes, "bytes unpacked", "Remove the columns that you do not need, or split the file.");
        }
    }
}
