namespace RecurrentPS.IO.Import.Tables;

/// <summary>Where a cell lies in a block of text.</summary>
internal readonly record struct CellSlice(int Start, int Length);
