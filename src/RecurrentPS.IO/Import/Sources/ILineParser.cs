using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Sources;

/// <summary>Parses lines that are each one ordinary row. One thread uses it at a time.</summary>
internal interface ILineParser
{
    /// <summary>
    /// Adds the cells of whole lines of UTF-8 to empty columns, and returns the number of rows. It returns 0 if any
    /// line needs more thought, such as a fault, a warning or a line break in a cell; the columns are then spoilt.
    /// </summary>
    int Parse(ReadOnlySpan<byte> lines, CellColumn?[] parts);
}
