using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Sources;

/// <summary>The rows of a text file or a worksheet, from its header on.</summary>
internal interface IGrid : IDisposable
{
    /// <summary>What precedes a number in a place, such as "log.csv, line".</summary>
    string Source { get; }

    /// <summary>Where the current row begins, as an editor shows it.</summary>
    int Line { get; }

    /// <summary>The number of cells in the current row.</summary>
    int Count { get; }

    /// <summary>How much of the file has been read.</summary>
    double Fraction { get; }

    /// <summary>A cell as text, for the header and for messages.</summary>
    ReadOnlySpan<char> this[int field] { get; }

    bool Read();

    bool IsEmpty(int field);

    /// <summary>Gives a cell, with its type, to its column.</summary>
    void AddTo(CellColumn column, int field);
}
