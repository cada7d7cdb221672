using RecurrentPS.Core;
using RecurrentPS.IO.Import.Cells;

namespace RecurrentPS.IO.Import.Sources;

/// <summary>What the formats with nested fields share.</summary>
internal static class Composite
{
    public const int MaxDepth = ImportLimits.Depth;

    public static CellError List { get; } = new("[list]",
        "it holds a list, where one value is needed. Choose another column, or save each item as a row of its own.");

    public static CellError Map { get; } = new("[map]",
        "it holds a map of fields, where one value is needed. Choose another column, or one of those fields.");

    public static RecurrentException TooDeep(string place) =>
        ImportLimits.TooDeep(place, "Save only the fields that you need.");
}
