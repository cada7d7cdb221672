using RecurrentPS.Core;
using RecurrentPS.Core.Columns;

namespace RecurrentPS.IO.Import.Tables;

/// <summary>Cells by column, from one or more files or from objects, with the place that each row came from.</summary>
/// <param name="context">The import.</param>
/// <param name="owner">What messages call the table, such as "The roster".</param>
/// <param name="rank">Orders its faults among those of other tables.</param>
internal sealed class Table(ImportContext context, string owner, int rank = 0)
{
    private readonly List<CellColumn> columns = [];
    private readonly Dictionary<string, CellColumn> byName = new(StringComparer.OrdinalIgnoreCase);

    // Where the rows stop following each other line by line.
    private readonly List<(int Row, int Line, string Source)> breaks = [];
    private (int Line, string? Source) expected;

    public ImportContext Context => context;

    public string Owner => owner;

    public int Rows { get; private set; }

    public IReadOnlyList<CellColumn> Columns => columns;

    /// <summary>Every column seen, read or not.</summary>
    public List<string> Names { get; } = [];

    /// <summary>Whether the cells came from a file with semicolons or tabs, as those with decimal commas usually do.</summary>
    public bool LeansToDecimalComma { get; set; }

    /// <summary>The roster of a log, or the log of a roster.</summary>
    public Table? Partner { get; set; }

    public CellColumn? this[string name] => byName.GetValueOrDefault(name);

    /// <summary>The column of this name, with a missing cell for each row so far that lacked it.</summary>
    public CellColumn Open(string name, bool asTimes)
    {
        if (!byName.TryGetValue(name, out CellColumn? column))
        {
            context.Options.Limits.CheckColumns(columns.Count + 1, owner);
            columns.Add(byName[name] = column = asTimes ? new TimeColumn(name, context) : new TextColumn(name, context));
        }

        column.PadTo(Rows);
        return column;
    }

    public void Remove(CellColumn column)
    {
        columns.Remove(column);
        byName.Remove(column.Name);
    }

    public void NoteName(string name)
    {
        if (!Names.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            Names.Add(name);
        }
    }

    /// <summary>The source is what precedes the number in a place, such as "log.csv, line".</summary>
    public void EndRow(string source, int line, int count = 1)
    {
        if (line != expected.Line || !ReferenceEquals(source, expected.Source))
        {
            breaks.Add((Rows, line, source));
            expected.Source = source;
        }

        expected.Line = line + count;
        context.Options.Limits.CheckRows((long)Rows + count, owner);
        Rows += count;
    }

    /// <summary>A table of some rows, given in order, which keep their places. Every column must be text.</summary>
    public Table Keep(int[] rows)
    {
        var kept = new Table(context, owner, rank) { LeansToDecimalComma = LeansToDecimalComma };
        kept.Names.AddRange(Names);
        foreach (TextColumn column in columns.Cast<TextColumn>())
        {
            context.Work.ThrowIfStopped();
            column.PadTo(Rows);
            column.CopyTo((TextColumn)kept.Open(column.Name, asTimes: false), rows);
        }

        int run = 0;
        foreach (int row in rows)
        {
            while (run + 1 < breaks.Count && breaks[run + 1].Row <= row)
            {
                run++;
            }

            kept.EndRow(breaks[run].Source, breaks[run].Line + row - breaks[run].Row);
        }

        return kept;
    }

    public string Locate(int row)
    {
        (int first, int line, string source) = breaks[breaks.FindLastIndex(entry => entry.Row <= row)];
        return $"{source} {line + row - first}";
    }

    public void Fault(int row, ErrorId id, Func<string> message) => context.Faults.Add(((long)rank << 32) + row, id, message);

    public void Fault(int row, string column, ErrorId id, Func<string> message) => Fault(row, id, () => $"{Locate(row)}, column {Words.Quote(column)}: {message()}");

    public TextColumn Text(string name) => Open(name, asTimes: false) as TextColumn
        ?? throw new RecurrentException(ErrorId.InvalidArgument, $"The column {Words.Quote(name)} is named both as a time and as something else. Give each role its own column.");

    /// <summary>The column as times, with a fault for each cell that is not one.</summary>
    public TimeColumn Times(string name)
    {
        TimeColumn times = Open(name, asTimes: true) as TimeColumn ?? TimeColumn.Of(Text(name), context);
        times.Attach(this);
        return times;
    }

    /// <summary>A column of ids or codes, with a fault for each missing cell.</summary>
    public TextColumn Required(string name, string role)
    {
        TextColumn column = Text(name);
        for (int row = 0; row < Rows; row++)
        {
            if (column.Codes[row] < 0)
            {
                Fault(row, name, ErrorId.MissingValue, () => $"the {role} is missing. Fill it in, or remove the row.");
            }
        }

        return column;
    }

    /// <summary>The columns that fill no role, with their numbers read.</summary>
    public Column[] Others(params string?[] roles) =>
        [.. columns.Where(column => !roles.Contains(column.Name, StringComparer.OrdinalIgnoreCase)).OfType<TextColumn>().Select(Finish)];

    public Column Finish(TextColumn column)
    {
        column.PadTo(Rows);
        return column.ToColumn(this);
    }
}
