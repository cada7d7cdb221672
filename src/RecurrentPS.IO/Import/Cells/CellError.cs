namespace RecurrentPS.IO.Import.Cells;

/// <summary>What a cell holds in place of a value. It stops an import only if its column is used.</summary>
/// <param name="Text">What the cell shows, such as #REF!.</param>
/// <param name="Message">The cause and the remedy, to follow the cell's place.</param>
internal sealed record CellError(string Text, string Message);
