namespace RecurrentPS.IO.Import.Sources;

/// <summary>The rows of a text file or a worksheet, from its header on.</summary>
internal interface IRecords : IDisposable
{
    /// <summary>What precedes a number in a place, such as "log.csv, line".</summary>
    string Source { get; }

    /// <summary>Where the current record begins, as an editor shows it.</summary>
    int Line { get; }

    int Count { get; }

    /// <summary>How much of the file has been read.</summary>
    double Fraction { get; }

    ReadOnlySpan<char> this[int field] { get; }

    /// <summary>Whether the field was a fraction, and not text.</summary>
    bool IsTypedNumber(int field);

    bool Read();
}
