using RecurrentPS.Core.Columns;

namespace RecurrentPS.Rows;

/// <summary>One property of the rows of subjects or events.</summary>
/// <param name="Name">Its name, before any clash is settled.</param>
/// <param name="Value">Its value for a subject or event.</param>
/// <param name="Cells">Makes the whole column without an object a row; null for a figure of ours.</param>
internal sealed record RowField(string Name, Func<int, object?> Value, Func<Column>? Cells = null)
{
    /// <summary>A field whose unit k has the cell <paramref name="cellOf"/>(k) of a column, or else cell k.</summary>
    public static RowField Of(Column column, int[]? cellOf = null) => cellOf is null
        ? new(column.Name, column.Box, () => column)
        : new(column.Name, unit => column.Box(cellOf[unit]), () => column.Gather(cellOf));
}
