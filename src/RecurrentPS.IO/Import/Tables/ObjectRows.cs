using RecurrentPS.Core;
using RecurrentPS.Core.Columns;
using RecurrentPS.IO.Import.Cells;

namespace RecurrentPS.IO.Import.Tables;

/// <summary>Fills a table from objects, one named value at a time. Objects need not all have the same names.</summary>
/// <param name="table">The table to fill.</param>
/// <param name="source">What precedes an object's number in a place, such as "input row".</param>
/// <param name="wanted">The only columns to read, or null for all.</param>
internal sealed class ObjectRows(Table table, string source, string[]? wanted = null)
{
    private readonly Dictionary<string, TextColumn?> columns = new(StringComparer.OrdinalIgnoreCase);
    private int objects;

    public Table Table => table;

    /// <summary>Whether every value set in this row is empty.</summary>
    public bool IsEmptySoFar { get; private set; } = true;

    /// <summary>Whether a name is one of the wanted, where null stands for all.</summary>
    public static bool IsAmong(string[]? wanted, string name) =>
        wanted is null || wanted.Any(other => ColumnNames.Key(other) == ColumnNames.Key(name));

    /// <summary>The column for a property, or null if it is not needed, so that a costly one is never read.</summary>
    public TextColumn? ColumnFor(string name)
    {
        if (!columns.TryGetValue(name, out TextColumn? column))
        {
            string clean = Cell.Header(name);
            table.NoteName(clean);
            columns[name] = column = IsAmong(wanted, clean) ? table.Text(clean) : null;
        }

        return column;
    }

    public void Set(TextColumn column, object? value)
    {
        if (column.Count > table.Rows)
        {
            throw new RecurrentException(ErrorId.DuplicateHeader, $"{source} {objects + 1} has two properties named {Words.Quote(column.Name)}. Rename or remove one.");
        }

        column.PadTo(table.Rows);
        column.AddObject(value);
        IsEmptySoFar &= value is null or DBNull || (value is string text && string.IsNullOrWhiteSpace(text));
    }

    /// <summary>An object with nothing in it, as Import-Csv makes of an empty row, is passed over.</summary>
    public void EndRow(bool isEmpty = false)
    {
        (objects, IsEmptySoFar) = (objects + 1, true);
        if (!isEmpty)
        {
            table.EndRow(source, objects);
            return;
        }

        foreach (TextColumn? column in columns.Values)
        {
            column?.CutTo(table.Rows);
        }
    }
}
