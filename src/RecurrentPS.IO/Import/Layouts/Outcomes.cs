using RecurrentPS.Core;
using RecurrentPS.IO.Import.Cells;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Layouts;

/// <summary>What happened at each row of a table.</summary>
/// <param name="Kind">What its status says.</param>
/// <param name="Cause">The cause of its terminal event, or -1. A row can hold both an event and a terminal one.</param>
internal sealed record RowOutcomes(Outcome[] Kind, int[] Cause);

/// <summary>
/// Reads the status, terminal and cause columns into events and causes. Causes are numbered across all tables of an
/// import.
/// </summary>
internal sealed class Outcomes(ImportContext context)
{
    private const string DefaultCause = "2";
    private const int MostCodesTold = 30;

    private readonly StatusCodes codes = new(context.Options);
    private readonly Dictionary<string, int> causes = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> causeNames = [];
    private bool hasStatus;

    public string[] Causes => [.. causeNames];

    /// <summary>Without a status, every row is an event.</summary>
    public RowOutcomes Read(Table table, string? status, string? terminal, string? cause)
    {
        var rows = new RowOutcomes(new Outcome[table.Rows], new int[table.Rows]);
        Array.Fill(rows.Kind, Outcome.Event);
        Array.Fill(rows.Cause, -1);
        if (status is not null)
        {
            hasStatus = true;
            ReadStatus(table, table.Text(status), rows);
        }

        if (terminal is not null)
        {
            ReadFlags(table, table.Text(terminal), rows.Cause);
        }

        if (cause is not null)
        {
            ReadCauses(table.Text(cause), rows.Cause);
        }

        return rows;
    }

    // The cause 2.0 or 2E+00, as a spreadsheet may write it, is the cause 2.
    private static string WithoutZeroDecimals(string name)
    {
        if (name.Contains("E+", StringComparison.OrdinalIgnoreCase)
            && NumberText.Read(name, out double number) != NumberForm.NotANumber)
        {
            return Words.Number(number);
        }

        string trimmed = name.TrimEnd('0');
        bool hasOnlyZeroDecimals = trimmed.Length < name.Length && trimmed is [_, .., '.' or ','];
        return hasOnlyZeroDecimals ? trimmed[..^1] : name;
    }

    private static void ReportStatus(Table table, TextColumn column, int row)
    {
        if (column.Codes[row] < 0)
        {
            table.Fault(row, column.Name, ErrorId.MissingValue, () =>
                "the status is missing. Fill it in, or remove the row.");
            return;
        }

        table.Fault(row, column.Name, ErrorId.UnknownStatus, () =>
            $"the status {Words.Quote(column.TextAt(row))} is unknown. List it in -EventCode, -TerminalCode or " +
            "-CensorCode; without them 0 is censored, 1 an event, and 2 and up terminal. " +
            "-ResumeCode marks where watching begins, and -EventEndCode where an event is over.");
    }

    private static void ReportFlag(Table table, TextColumn column, int row) =>
        table.Fault(row, column.Name, ErrorId.UnknownStatus, () =>
            $"{Words.Quote(column.TextAt(row))} does not say whether there was a terminal event. Write yes or no, " +
            "or list it in -TerminalCode or -CensorCode; -Terminal '' ignores this column.");

    private void ReadStatus(Table table, TextColumn column, RowOutcomes rows)
    {
        // All by a cell's code plus 1, so that a missing cell comes first.
        Outcome[] outcomes = Array.ConvertAll(StatusCodes.KeysOf(column), codes.OfStatus);
        var causeOf = new int[outcomes.Length];
        var counts = new int[outcomes.Length];
        string TextOf(int place) => place == 0 ? "" : column.Texts[place - 1].ToString();
        for (int place = 0; place < outcomes.Length; place++)
        {
            bool isTerminal = outcomes[place] == Outcome.Terminal;
            causeOf[place] = isTerminal ? CauseNamed(place == 0 ? DefaultCause : TextOf(place)) : -1;
        }

        for (int row = 0; row < table.Rows; row++)
        {
            int place = column.Codes[row] + 1;
            counts[place]++;
            rows.Kind[row] = outcomes[place];
            rows.Cause[row] = causeOf[place];
            if (outcomes[place] == Outcome.Unknown)
            {
                ReportStatus(table, column, row);
            }
        }

        string Tally(int place) =>
            $"{Words.Quote(TextOf(place))} ({outcomes[place].ToString().ToLowerInvariant()}): " +
            Words.Whole(counts[place]);
        IEnumerable<int> used = Enumerable.Range(0, counts.Length).Where(place => counts[place] > 0);
        context.Tell($"Rows of each status: {string.Join("; ", used.Take(MostCodesTold).Select(Tally))}.");
    }

    private void ReadFlags(Table table, TextColumn column, int[] causeOf)
    {
        Outcome[] outcomes = Array.ConvertAll(StatusCodes.KeysOf(column), key => codes.OfFlag(key, hasStatus));
        int cause = CauseNamed(DefaultCause);
        for (int row = 0; row < causeOf.Length; row++)
        {
            Outcome outcome = outcomes[column.Codes[row] + 1];
            if (outcome == Outcome.Terminal && causeOf[row] < 0)
            {
                causeOf[row] = cause;
            }
            else if (outcome == Outcome.Unknown)
            {
                ReportFlag(table, column, row);
            }
        }

        int empty = column.Codes.Items.AsSpan(0, table.Rows).Count(-1);
        context.WarnOf(empty, "empty cell", cells =>
            $"Read {cells} of {Words.Quote(column.Name)} as no terminal event.");
        context.Tell($"Rows with a terminal event: {Words.Whole(causeOf.Length - causeOf.AsSpan().Count(-1))}.");
    }

    private void ReadCauses(TextColumn column, int[] causeOf)
    {
        int empty = 0;
        for (int row = 0; row < causeOf.Length; row++)
        {
            if (causeOf[row] < 0)
            {
                continue;
            }

            bool isEmpty = column.Codes[row] < 0;
            empty += isEmpty ? 1 : 0;
            causeOf[row] = CauseNamed(isEmpty ? "unknown" : column.TextAt(row));
        }

        context.WarnOf(empty, "terminal event", events =>
            $"{Words.Quote(column.Name)} is empty for {events}, which got the cause 'unknown'.");
    }

    private int CauseNamed(string name)
    {
        name = WithoutZeroDecimals(name);
        if (causes.TryAdd(name, causeNames.Count))
        {
            causeNames.Add(name);
        }

        // Of spellings that differ only in case, the first in ordinal order names the cause, whichever row came first.
        int code = causes[name];
        if (string.CompareOrdinal(name, causeNames[code]) < 0)
        {
            causeNames[code] = name;
        }

        return code;
    }
}
