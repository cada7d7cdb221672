using System.Buffers;
using RecurrentPS.Core;
using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Studies;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Layouts;

/// <summary>
/// Looks for signs that a table means something other than how it was read. Each gets one warning, which names the
/// parameter that settles it. A warning on ordinary data would teach users to ignore them all, so each test is narrow.
/// </summary>
/// <param name="table">The table that holds the events.</param>
/// <param name="status">Its status column, if it has one.</param>
internal sealed class Signs(Table table, string? status)
{
    private static readonly string[] CensorNames =
        ["cnsr", "cens", "censor", "censored", "censoring", "iscensored", "censorflag", "censorind", "censorstatus"];

    private static readonly string[] EntryNames =
    [
        "entry", "enter", "entered", "entrytime", "entrydate", "entryday", "entryage", "timeentry", "tentry",
        "ageatentry", "starttime", "timestart", "startday", "t0", "time0",
    ];

    private static readonly string[] CountNames =
        ["count", "counts", "eventcount", "nevents", "numevents", "freq", "frequency", "quantity", "qty"];

    private static readonly string[] WeightNames =
        ["weights", "wgt", "caseweight", "sampleweight", "samplingweight", "surveyweight", "ipw", "iptw", "ipcw"];

    // These can also be a body's or a machine's.
    private static readonly string[] PlainWeightNames = ["weight", "wt"];

    private static readonly SearchValues<char> Mantissa = SearchValues.Create("0123456789.,");

    private readonly ImportOptions options = table.Context.Options;
    private readonly List<string> warnings = table.Context.Warnings;

    private bool HasCodes => (options.EventCodes ?? options.CensorCodes ?? options.TerminalCodes) is not null;

    /// <summary>What to add to a fault about an id, if it looks rounded.</summary>
    public static string OfRoundedId(string id) =>
        IsRounded(id) ? " A spreadsheet seems to have rounded it: save the ids again as text." : "";

    /// <summary>Runs an import. An error that a misread status could have caused then says how it was read.</summary>
    public Study ExplainStatus(Func<Study> import)
    {
        try
        {
            return import();
        }
        catch (RecurrentException error) when (status is not null
            && error.Id is ErrorId.RowAfterTerminal or ErrorId.UnknownStatus)
        {
            string? codes = error.Id == ErrorId.RowAfterTerminal ? TerminalCodes(status) : UnknownCodes(status);
            string?[] lines = [error.Message, codes, StatusSign(status, allEndTerminally: false)];
            throw new RecurrentException(error.Id, string.Join(Environment.NewLine, lines.OfType<string>()), error);
        }
    }

    /// <summary><paramref name="others"/> are the columns that fill no role.</summary>
    public void LookAtOneTable(Roles roles, Timeline rows, Column[] others)
    {
        // Where every subject ends in a terminal event, no row is left to be censored.
        bool allEndTerminally = rows.Rows - rows.Cause.AsSpan(0, rows.Rows).Count(-1) == rows.Ids.Count;
        Warn(status is null ? null : StatusSign(status, allEndTerminally));
        string? entry = roles.Time is null ? null : EntrySign(others);
        Warn(entry);
        if (options.Count is null)
        {
            Column? count = Array.Find(others, column => IsNamed(column.Name, CountNames) && Counts(column, rows));
            Warn(CountSign(count?.Name ?? FindWeights(others)));
        }

        // Rows with a start column are intervals, of which any may end in nothing.
        bool hasStarts = entry is not null || others.Any(column => IsStart(column.Name));
        if (roles.Start is null && options.End is null && options.ResumeCodes is null && !hasStarts)
        {
            Warn(SharedIdSign(rows, others));
        }

        Warn(roles.Id is null ? null : RoundedIdSign(roles.Id, rows.Ids));
    }

    /// <summary>The log's <paramref name="unread"/> columns are known only by their names.</summary>
    public void LookAtLog(TextColumn rosterIds, string[] unread, Column[] covariates)
    {
        Warn(status is null ? null : CensorFlagSign(status));
        if (options.Count is null)
        {
            string? count = Array.Find(unread, name => IsNamed(name, CountNames) || IsNamed(name, WeightNames));
            Warn(CountSign(count ?? FindWeights(covariates)));
        }

        Warn(RoundedIdSign(rosterIds.Name, rosterIds.Texts));
    }

    private static bool IsNamed(string name, string[] keys) => keys.Contains(ColumnNames.Key(name));

    private static bool IsStart(string name) => Roles.UsualRole(name) == nameof(Roles.Start);

    private static IEnumerable<double> DistinctNumbers(Column column) =>
        Enumerable.Range(0, column.Values.Count).Select(column.Values.Number);

    // Whether -Count would change anything.
    private static bool Counts(Column column, Timeline rows) => column.Values.AllNumbers
        && Enumerable.Range(0, rows.Rows).Any(row => rows.IsEvent(row) && column.Number(row) is 0 or > 1);

    private static string? FindWeights(Column[] columns)
    {
        // A body's weight is in tens or hundreds, of kilograms or pounds, or has a height beside it.
        bool hasHeight = columns.Any(column => ColumnNames.Key(column.Name) is "height" or "ht" or "bmi");
        bool IsMass(Column column) => hasHeight || DistinctNumbers(column).Average() >= 10;
        bool Weighs(Column column) => column.Values.AllNumbers
            && DistinctNumbers(column).Any(weight => weight != 1)
            && (IsNamed(column.Name, WeightNames) || !IsMass(column));
        string[] names = [.. WeightNames, .. PlainWeightNames];
        return Array.Find(columns, column => IsNamed(column.Name, names) && Weighs(column))?.Name;
    }

    private static string? CountSign(string? column) => column is null
        ? null
        : $"{Words.Quote(column)} was not used to count events. If it says how many a row stands for, give it to " +
            "-Count. There are no weights: every subject counts once. -Count '' says that it is neither.";

    // Such as 4.91027E+14. A spreadsheet turns to this form at twelve digits; R's 1e+05 has lost nothing.
    private static bool IsRounded(ReadOnlySpan<char> id)
    {
        const int LeastExponent = 11;
        int plus = id.IndexOf('+');
        return plus >= 2
            && id[plus - 1] is 'E' or 'e'
            && !id[..(plus - 1)].ContainsAnyExcept(Mantissa)
            && int.TryParse(id[(plus + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out int exponent)
            && exponent >= LeastExponent;
    }

    private static string? RoundedIdSign(string column, TextPool ids)
    {
        int[] rounded = [.. Enumerable.Range(0, ids.Count).Where(code => IsRounded(ids[code]))];
        return rounded.Length == 0
            ? null
            : $"{Words.Quote(column)} has {Words.Count(rounded.Length, "id")} that a spreadsheet seems to have " +
                $"rounded, such as {Words.Quote(ids[rounded[0]].ToString())}, so subjects may have merged. " +
                "Save the ids again as text, or name another column with -Id.";
    }

    private static string? SharedIdSign(Timeline rows, Column[] others)
    {
        var firstEnd = new int[rows.Ids.Count];
        Array.Fill(firstEnd, -1);
        for (int row = 0; row < rows.Rows; row++)
        {
            ref int end = ref firstEnd[rows.Subject[row]];
            if (rows.Kind[row] == Outcome.Censored && (end < 0 || rows.Stop[row] < rows.Stop[end]))
            {
                end = row;
            }
        }

        SortedSet<int> subjects = [];
        bool columnsChange = false;
        for (int row = 0; row < rows.Rows; row++)
        {
            int end = firstEnd[rows.Subject[row]];
            if (end >= 0 && rows.IsEvent(row) && TimeGrid.IsBefore(rows.Stop[end], rows.Stop[row]))
            {
                subjects.Add(rows.Subject[row]);
                columnsChange = columnsChange || Differ(others, end, row);
            }
        }

        // Where it is the rule and not the exception, such rows mark the changes of a time-varying covariate.
        bool isCommon = subjects.Count > 1 && 10 * subjects.Count >= rows.Ids.Count;
        return subjects.Count == 0 || (isCommon && columnsChange)
            ? null
            : $"Events come after a row that ends follow-up, for {Words.Count(subjects.Count, "subject")} such as " +
                $"{Words.Quote(rows.Ids[subjects.Min].ToString())}, and all the time between counts as watched. " +
                "Two subjects may share an id. If watching paused, mark where it resumed with -ResumeCode.";
    }

    private static bool Differ(Column[] columns, int row, int other) => columns.Any(column => !column.Same(row, other));

    private void Warn(string? sign)
    {
        if (sign is not null)
        {
            warnings.Add(sign);
        }
    }

    private string? StatusSign(string column, bool allEndTerminally) =>
        CensorFlagSign(column) ?? RivalSign(column) ?? (allEndTerminally ? null : OneAndTwoSign(column));

    private string? CensorFlagSign(string column) => HasCodes || !IsNamed(column, CensorNames)
        ? null
        : $"The status {Words.Quote(column)} is named like a censoring flag, and yet 1 was read as an event. " +
            "If 1 means censored, give -EventCode 0 -CensorCode 1; if not, -EventCode 1 says so.";

    private string? RivalSign(string column)
    {
        string[] named = Roles.Named(options);
        string? rival = table.Names.Find(name => IsNamed(name, CensorNames) && Roles.Find(named, name) is null);
        return options.Status is not null || rival is null
            ? null
            : $"{Words.Quote(column)} was taken for the status because of its name, and {Words.Quote(rival)} was " +
                "not used. Name the column that says what happened with -Status.";
    }

    // Where a parameter ends follow-up, no row needs to.
    private string? OneAndTwoSign(string column)
    {
        bool endsElsewhere = (options.End ?? options.AsOf) is not null;
        return HasCodes || endsElsewhere || !StatusCodes.KeysOf(table.Text(column)).ToHashSet().SetEquals(["", "1", "2"])
            ? null
            : $"The status {Words.Quote(column)} holds only 1 and 2, which were read as an event and a terminal " +
                "event. If 1 means censored, as R allows, give -CensorCode 1 -EventCode 2; if not, -TerminalCode 2.";
    }

    private string[] CodesThatMean(Outcome outcome, string column)
    {
        var codes = new StatusCodes(options);
        TextPool texts = table.Text(column).Texts;
        IEnumerable<string> all = Enumerable.Range(0, texts.Count).Select(code => texts[code].ToString());
        return [.. all.Where(text => codes.OfStatus(StatusCodes.Key(text)) == outcome)];
    }

    // The first ten faults may all be of one code.
    private string? UnknownCodes(string column) => CodesThatMean(Outcome.Unknown, column) is [_, _, ..] unknown
        ? $"The statuses in {Words.Quote(column)} that are in no list: {Words.List(unknown)}."
        : null;

    private string? TerminalCodes(string column)
    {
        string[] terminal = CodesThatMean(Outcome.Terminal, column);
        return terminal.Length == 0
            ? null
            : $"The status came from the column {Words.Quote(column)}, where {Words.List(terminal, most: 5)} " +
                "read as terminal. If that column is something else, such as the event's number, give -Status.";
    }

    private string? EntrySign(Column[] others)
    {
        // A column of zeros changes nothing, whatever it means.
        bool IsEntry(Column column) => IsNamed(column.Name, EntryNames)
            && options.Entry is null
            && DistinctNumbers(column).Any(time => time != 0);
        bool IsUnusedStart(Column column) => options.Time is null && IsStart(column.Name);
        Column? unused = Array.Find(others, column => IsUnusedStart(column) || IsEntry(column));
        return unused is null
            ? null
            : $"{Words.Quote(unused.Name)} was read as an ordinary column, and everyone as followed from 0. " +
                "If it starts intervals, give -Start and -Stop; if it is when time begins, -Origin; " +
                "if it is when watching began, -Entry.";
    }
}
