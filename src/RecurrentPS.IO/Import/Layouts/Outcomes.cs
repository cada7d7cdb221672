using RecurrentPS.Core;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Layouts;

/// <summary>Reads the status, terminal and cause columns into events and causes. Causes are numbered across all tables of an import.</summary>
internal sealed class Outcomes(ImportContext context)
{
    private const string DefaultCause = "2";

    private readonly StatusCodes codes = new(context.Options);
    private readonly Dictionary<string, int> causes = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> causeNames = [];
    private bool hasStatus;

    public string[] Causes => [.. causeNames];

    /// <summary>Whether each row is an event, and the cause of its terminal event or -1. Without a status, every row is an event.</summary>
    public (bool[] IsEvent, int[] Cause) Read(Table table, string? status, string? terminal, string? cause)
    {
        (bool[] isEvent, int[] causeOf) = (new bool[table.Rows], new int[table.Rows]);
        Array.Fill(causeOf, -1);
        Array.Fill(isEvent, status is null);
        if (status is not null)
        {
            hasStatus = true;
            ReadStatus(table, table.Text(status), isEvent, causeOf);
        }

        if (terminal is not null)
        {
            ReadFlags(table, table.Text(terminal), causeOf);
        }

        if (cause is not null)
        {
            ReadCauses(table.Text(cause), causeOf);
        }

        return (isEvent, causeOf);
    }

    // Keys by code, with that of a missing cell first.
    private static string[] KeysOf(TextColumn column) => ["", .. Enumerable.Range(0, column.Texts.Count).Select(code => StatusCodes.Key(column.Texts[code]))];

    private void ReadStatus(Table table, TextColumn column, bool[] isEvent, int[] causeOf)
    {
        string[] keys = KeysOf(column);
        Outcome[] outcomes = Array.ConvertAll(keys, codes.OfStatus);
        int[] causeOfCode = [.. keys.Select((key, code) => outcomes[code] != Outcome.Terminal ? -1 : CauseNamed(code == 0 ? DefaultCause : column.Texts[code - 1].ToString()))];
        var counts = new int[keys.Length];
        for (int row = 0; row < isEvent.Length; row++)
        {
            int code = column.Codes[row] + 1;
            counts[code]++;
            (isEvent[row], causeOf[row]) = (outcomes[code] == Outcome.Event, causeOfCode[code]);
            if (outcomes[code] == Outcome.Unknown)
            {
                ReportStatus(table, column, row);
            }
        }

        IEnumerable<string> tallies = Enumerable.Range(0, keys.Length).Where(code => counts[code] > 0).Take(30)
            .Select(code => $"{Words.Quote(code == 0 ? "" : column.Texts[code - 1].ToString())} ({outcomes[code].ToString().ToLowerInvariant()}): {Words.Whole(counts[code])}");
        context.Tell($"Rows of each status: {string.Join("; ", tallies)}.");
    }

    private static void ReportStatus(Table table, TextColumn column, int row) => table.Fault(row, column.Name,
        column.Codes[row] < 0 ? ErrorId.MissingValue : ErrorId.UnknownStatus,
        () => column.Codes[row] < 0
            ? "the status is missing. Fill it in, or remove the row."
            : $"the status {Words.Quote(column.TextAt(row))} is unknown. List it in -EventCode, -TerminalCode or -CensorCode; without them 0 is censored, 1 an event, and 2 and up terminal.");

    private void ReadFlags(Table table, TextColumn column, int[] causeOf)
    {
        Outcome[] outcomes = Array.ConvertAll(KeysOf(column), key => codes.OfFlag(key, hasStatus));
        int cause = CauseNamed(DefaultCause), empty = 0;
        void Report(int row) => table.Fault(row, column.Name, ErrorId.UnknownStatus, () =>
            $"{Words.Quote(column.TextAt(row))} does not say whether there was a terminal event. Write yes or no, or list it in -TerminalCode or -CensorCode; -Terminal '' ignores this column.");
        for (int row = 0; row < causeOf.Length; row++)
        {
            Outcome outcome = outcomes[column.Codes[row] + 1];
            causeOf[row] = outcome == Outcome.Terminal && causeOf[row] < 0 ? cause : causeOf[row];
            empty += column.Codes[row] < 0 ? 1 : 0;
            if (outcome == Outcome.Unknown)
            {
                Report(row);
            }
        }

        context.WarnOf(empty, "empty cell", cells => $"Read {cells} of {Words.Quote(column.Name)} as no terminal event.");
        context.Tell($"Rows with a terminal event: {Words.Whole(causeOf.Count(found => found >= 0))}.");
    }

    private void ReadCauses(TextColumn column, int[] causeOf)
    {
        int empty = 0;
        for (int row = 0; row < causeOf.Length; row++)
        {
            empty += causeOf[row] >= 0 && column.Codes[row] < 0 ? 1 : 0;
            causeOf[row] = causeOf[row] < 0 ? -1 : CauseNamed(column.Codes[row] < 0 ? "unknown" : column.TextAt(row));
        }

        context.WarnOf(empty, "terminal event", events => $"{Words.Quote(column.Name)} is empty for {events}, which got the cause 'unknown'.");
    }

    // Of spellings that differ only in case, the first in ordinal order names the cause, so that the order of the rows does not.
    private int CauseNamed(string name)
    {
        name = name.AsSpan().IndexOfAny('.', ',') > 0 && name.TrimEnd('0')[^1] is '.' or ',' && name[^1] == '0' ? name.TrimEnd('0')[..^1] : name;
        if (causes.TryAdd(name, causeNames.Count))
        {
            causeNames.Add(name);
        }

        int code = causes[name];
        causeNames[code] = string.CompareOrdinal(name, causeNames[code]) < 0 ? name : causeNames[code];
        return code;
    }
}
