using RecurrentPS.Core;

namespace RecurrentPS.IO.Import.Cells;

/// <summary>What a cell holds in place of a value. It stops an import only if its column is used.</summary>
/// <param name="Text">What the cell shows, such as #REF!.</param>
/// <param name="Message">The cause and the remedy, to follow the cell's place.</param>
internal sealed record CellError(string Text, string Message)
{
    /// <summary>Whether a text is what a spreadsheet saves for a formula that failed.</summary>
    public static bool IsSpreadsheetError(ReadOnlySpan<char> text) =>
        text is "#REF!" or "#VALUE!" or "#DIV/0!" or "#NAME?" or "#NUM!" or "#NULL!" or "#SPILL!" or "#CALC!";

    /// <param name="text">Such as #REF!.</param>
    /// <param name="cell">Such as "the cell C2".</param>
    public static CellError OfSpreadsheet(string text, string cell) =>
        new(text, $"{cell} holds the error {Words.Printable(text)}. Correct it, or empty it if there is no value.");

    /// <summary>For an object that has no text of its own, so that all of its type would be one value.</summary>
    public static CellError OfType(string typeName) => new(typeName,
        $"the value is a {Words.Printable(typeName)}, whose text is only the name of its type. " +
        "Name a field inside it, as in host.name, or make a column of text with Select-Object.");

    public override string ToString() => Text;
}
