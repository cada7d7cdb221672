using RecurrentPS.Core.Columns;

namespace RecurrentPS.Rows;

/// <summary>One property of the rows of subjects or events.</summary>
/// <param name="Name">Its name, before any clash is settled.</param>
/// <param name="Value">Its value for a subject or event.</param>
/// <param name="Cells">Makes the whole column without an object a row; null for dates.</param>
internal sealed record RowField(string Name, Func<int, object?> Value, Func<Column>? Cells = null)
{
    /// <summary>A field whose unit k has the cell <paramref name="cellOf"/>(k) of a column, or else cell k.</summary>
    public static RowField Of(Column column, int[]? cellOf = null) => cellOf is null
        ? new(column.Name, column.Box, () => column)
        : new(column.Name, unit => column.Box(cellOf[unit]), () => column.Gather(cellOf));

    /// <summary>A figure that is NaN does not exist.</summary>
    public static RowField OfFigures(string name, int units, Func<int, double> figureOf) =>
        new(name, unit => RowShape.Figure(figureOf(unit)), () => Column.OfFigures(name, units, figureOf));

    public static RowField OfCounts(string name, int units, Func<int, int> countOf) =>
        new(name, unit => countOf(unit), () => Column.OfFigures(name, units, unit => countOf(unit)));
}
