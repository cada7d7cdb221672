using RecurrentPS.Core;
using RecurrentPS.IO.Import.Cells;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Sources;

/// <summary>Reads a grid as people leave it: with blank rows, repeated headers and unnamed columns.</summary>
internal sealed class GridReader
{
    // After this many rows the file's position says how many more to make room for.
    private const int EstimateAt = 50_000;

    private readonly IGrid grid;
    private readonly Intake intake;
    private readonly Table table;
    private readonly ImportLimits limits;
    private readonly string[] header;
    private readonly CellColumn?[] columns;

    // The header's width without the empty cells at its end.
    private readonly int named;

    private GridReader(IGrid grid, Intake intake)
    {
        this.grid = grid;
        this.intake = intake;
        table = intake.Table;
        limits = table.Context.Options.Limits;
        header = [.. Enumerable.Range(0, grid.Count).Select(field => Cell.Header(grid[field]))];
        named = Array.FindLastIndex(header, cell => cell.Length > 0) + 1;
        header = header[..Math.Max(named, Math.Min(header.Length, limits.Columns))];
        columns = intake.Declare(header, Place);
    }

    private string Place => $"{grid.Source} {grid.Line}";

    public static void Read(IGrid grid, string file, Intake intake)
    {
        if (!grid.Read())
        {
            throw SourceFile.Empty(file);
        }

        var reader = new GridReader(grid, intake);
        if (!intake.NamesOnly)
        {
            reader.ReadRows(file);
            reader.DropFillers();
        }
    }

    private static bool HoldsOnlyDigits(TextColumn column) => Enumerable.Range(0, column.Texts.Count)
        .All(code => !column.Texts[code].ContainsAnyExceptInRange('0', '9'));

    private void ReadRows(string file)
    {
        int rowsBefore = table.Rows;
        int headerLine = grid.Line;
        int repeatedHeaders = 0;
        for (int read = 1; grid.Read(); read++)
        {
            if (read % 1000 == 0)
            {
                intake.Report(grid.Fraction);
                limits.CheckRows(grid.Line - headerLine, file);
            }

            if (read == EstimateAt)
            {
                int expected = rowsBefore + (int)Math.Min(limits.Rows, 1.1 * read / grid.Fraction);
                Array.ForEach(columns, column => column?.Reserve(expected));
            }

            if (IsEmptyFrom(0))
            {
                continue;
            }

            if (RepeatsHeader())
            {
                repeatedHeaders++;
            }
            else
            {
                AddRow();
            }
        }

        table.Context.WarnOf(repeatedHeaders, "line",
            lines => $"{file}: left out {lines} on which the header is repeated.");
    }

    private void AddRow()
    {
        int count = grid.Count;
        if (count < named || !IsEmptyFrom(columns.Length))
        {
            limits.CheckColumns(count, Place);
            table.Fault(table.Rows, ErrorId.RaggedRow, DescribeRaggedRow);
            return;
        }

        for (int field = 0; field < columns.Length; field++)
        {
            if (columns[field] is not { } column)
            {
                continue;
            }

            if (field < count)
            {
                grid.AddTo(column, field);
            }
            else
            {
                column.Add(TypedCell.Missing);
            }
        }

        intake.EndRows(grid.Source, grid.Line);
    }

    // As in files that were joined end to end.
    private bool RepeatsHeader()
    {
        int field = 0;
        while (field < Math.Min(named, grid.Count) && Cell.Trim(grid[field]).SequenceEqual(header[field]))
        {
            field++;
        }

        return field == named;
    }

    private bool IsEmptyFrom(int first)
    {
        for (int field = first; field < grid.Count; field++)
        {
            if (!grid.IsEmpty(field))
            {
                return false;
            }
        }

        return true;
    }

    private string DescribeRaggedRow()
    {
        string Quote(int field) => Words.Quote(grid[field].ToString());
        string detail = grid.Count < named
            ? $"it ends at {Quote(grid.Count - 1)}, before the column {Words.Quote(header[grid.Count])}. " +
                "Give it a cell for every column, or remove it."
            : $"{Quote(named)} is in no column. Put quotes around a cell that holds the delimiter.";
        return $"{Place}: the row has {Words.Count(grid.Count, "cell")} and the header has {named}; {detail}";
    }

    // An unnamed column is kept unless it is empty, or the first and holds only whole numbers.
    private void DropFillers()
    {
        foreach (TextColumn column in columns.Where((_, field) => header[field].Length == 0).OfType<TextColumn>())
        {
            bool isEmpty = column.Texts.Count == 0;
            if (isEmpty || (column.Name == "Column1" && HoldsOnlyDigits(column)))
            {
                table.Remove(column);
                string reason = isEmpty ? "is empty" : "holds row numbers";
                table.Context.Tell($"The unnamed {column.Name} is left out: it {reason}.");
            }
        }
    }
}
