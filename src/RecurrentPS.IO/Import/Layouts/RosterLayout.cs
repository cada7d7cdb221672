using RecurrentPS.Core;
using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Studies;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Layouts;

/// <summary>A log of events, and a roster of every subject with its covariates. No column is found by its name alone.</summary>
internal sealed class RosterLayout
{
    private readonly ImportContext context;
    private readonly ImportOptions options;

    public RosterLayout(ImportContext context)
    {
        (this.context, options) = (context, context.Options);
        string[] absent = [.. new[] { ("-Id", options.Id), ("-Time", options.Time), ("-End or -AsOf", options.End ?? options.AsOf) }.Where(role => role.Item2 is null).Select(role => role.Item1)];
        if (absent.Length > 0)
        {
            throw new RecurrentException(ErrorId.MissingColumn,
                $"With -Roster every role must be named, and this import lacks {string.Join(", ", absent)}. For example: -Id Host -Time TimeCreated -Origin Installed -End Removed.");
        }

        if ((options.Start ?? options.Stop ?? options.GapTime) is not null)
        {
            throw new RecurrentException(ErrorId.InvalidArgument, "-Roster goes with a log of times (-Time), and not with -Start, -Stop or -GapTime.");
        }
    }

    /// <summary>The only columns of the log that are read.</summary>
    public string[] LogColumns => [.. new[] { options.Id, options.Time, options.Status, options.Cause }.OfType<string>()];

    public FilePlan LogPlan => new(cell => Roles.Find(LogColumns, cell) is not null, (names, file) =>
    {
        string?[] texts = [Roles.Require(names, options.Id, file), Roles.Require(names, options.Status, file), Roles.Find(names, options.Cause)];
        string? time = Roles.Require(names, options.Time, file);
        return name => name == time ? ColumnUse.Time : texts.Contains(name) ? ColumnUse.Text : ColumnUse.Skip;
    });

    public FilePlan RosterPlan => new(cell => Roles.Find(Roles.Named(options with { Time = null, Status = null }), cell) is not null, (names, file) =>
    {
        RosterId(names, file);
        string?[] times = [Roles.Find(names, options.Origin), Roles.Find(names, options.Entry), Roles.Find(names, options.End)];
        return name => times.Contains(name) ? ColumnUse.Time : ColumnUse.Text;
    });

    public Study Read(Table log, Table roster)
    {
        string idName = RosterId(roster.Names, roster.Owner);
        string? terminal = Roles.Require(roster.Names, options.Terminal, roster.Owner), rosterCause = Roles.Find(roster.Names, options.Cause);
        string? LogColumn(string? name) => log.Names.Count == 0 ? name : Roles.Require(log.Names, name, log.Owner);
        string? status = LogColumn(options.Status), logCause = rosterCause is null && status is not null ? LogColumn(options.Cause) : null;
        rosterCause ??= logCause is null ? Roles.Require(roster.Names, options.Cause, roster.Owner) : null;
        context.Tell($"Layout: log and roster, with -Id {Words.Quote(options.Id!)} and -Time {Words.Quote(options.Time!)}. The roster's columns: {Words.List(roster.Names)}.");

        TextColumn ids = roster.Required(idName, "id");
        int[] rowOfId = RowOfEachId(roster, ids), subjects = MatchToRoster(log, log.Required(LogColumn(options.Id)!, "id"), ids.Texts);
        TimeColumn times = log.Times(LogColumn(options.Time)!).Require("time");
        var outcomes = new Outcomes(context);
        (bool[] isEvent, int[] cause) = outcomes.Read(log, status, null, logCause);
        int[] endCause = outcomes.Read(roster, null, terminal, rosterCause).Cause;
        var window = new Window(roster, ids, [times], startsAreOrigins: false);
        var rows = new Timeline(log, ids.Texts, subjects, null, window.Measure(times, subjects), isEvent, cause);
        int[] idle = [.. Enumerable.Range(0, log.Rows).Where(row => !rows.Happened(row))];
        Array.ForEach(idle.Concat(Enumerable.Range(0, log.Rows).Where(row => subjects[row] < 0)).ToArray(), rows.LeaveOut);
        context.WarnOf(idle.Length, "log row", count => $"Left out {count} whose status is neither an event nor terminal.");
        window.Check(rows, times, null);
        CloseFollowUp(rows, window, roster, rowOfId, endCause);
        context.Faults.ThrowIfAny();

        Column[] covariates = [.. roster.Others([idName, terminal, rosterCause, .. window.ColumnNames]).Select(column => column.Gather(rowOfId))];
        Study study = window.Apply(StudyBuilder.Build(rows.ToDraft(outcomes.Causes, window.Clock.UnitName, [], covariates, id => roster.Locate(rowOfId[id])), context.Work));
        WarnOfUnloggedTime(study, window, times, subjects);
        return study;
    }

    public static int[] RowOfEachId(Table roster, TextColumn ids)
    {
        int[] rows = [.. Enumerable.Repeat(-1, ids.Texts.Count)];
        foreach (int row in Enumerable.Range(0, roster.Rows).Where(row => ids.Codes[row] >= 0))
        {
            int first = rows[ids.Codes[row]] = rows[ids.Codes[row]] < 0 ? row : rows[ids.Codes[row]];
            if (first != row)
            {
                roster.Fault(row, ids.Name, ErrorId.RepeatedId, () => $"the id {Words.Quote(ids.TextAt(row))} is repeated from {roster.Locate(first)}. Each subject must be listed once.");
            }
        }

        return rows;
    }

    private static int[] MatchToRoster(Table log, TextColumn logIds, TextPool rosterIds)
    {
        int[] matches = [.. Enumerable.Range(0, logIds.Texts.Count).Select(code => rosterIds.Find(logIds.Texts[code]))], subjects = new int[log.Rows];
        void Report(int row) => log.Fault(row, logIds.Name, ErrorId.NotOnRoster, () =>
        {
            string id = logIds.TextAt(row);
            int near = Enumerable.Range(0, rosterIds.Count).FirstOrDefault(code => rosterIds[code].TrimStart('0').Equals(id.TrimStart('0'), StringComparison.OrdinalIgnoreCase), -1);
            string garbled = id.All(char.IsAscii) ? "" : "; if it looks garbled, give -Encoding";
            return $"{Words.Quote(id)} is not on the roster. " + (near < 0 ? $"Add it there, or filter it out of the log{garbled}." : $"The roster has {Words.Quote(rosterIds[near].ToString())}, but ids must match exactly.");
        });
        for (int row = 0; row < subjects.Length; row++)
        {
            subjects[row] = logIds.Codes[row] < 0 ? -1 : matches[logIds.Codes[row]];
            if (subjects[row] < 0 && logIds.Codes[row] >= 0)
            {
                Report(row);
            }
        }

        return subjects;
    }

    private string RosterId(IReadOnlyList<string> names, string owner) => options.RosterId is null
        ? Roles.Find(names, options.Id) ?? throw new RecurrentException(ErrorId.UnknownColumn,
            $"{owner} has no column {Words.Quote(options.Id!)}. If the roster calls its ids something else, give -RosterId. Its columns are: {Words.List(names)}.")
        : Roles.Require(names, options.RosterId, owner)!;

    private void CloseFollowUp(Timeline rows, Window window, Table roster, int[] rowOfId, int[] endCause)
    {
        int[] lastRows = rows.LastRows();
        int endedEarlier = 0;
        foreach (int id in Enumerable.Range(0, rowOfId.Length))
        {
            (int last, int cause, double end) = (lastRows[id], endCause[rowOfId[id]], window.EndOf(id));
            if (last >= 0 && rows.Cause[last] >= 0)
            {
                endedEarlier += double.IsFinite(end) && TimeGrid.IsBefore(rows.Stop[last], end) ? 1 : 0;
                rows.Cause[last] = cause >= 0 && options.Cause is not null && Roles.Find(roster.Names, options.Cause) is not null ? cause : rows.Cause[last];
            }
            else if (!window.End[id].IsKnown && (cause >= 0 || !window.AsOf.IsGiven))
            {
                if (window.End.Column?.IsMissing(rowOfId[id]) != false)
                {
                    roster.Fault(rowOfId[id], window.End.ColumnName ?? options.Terminal!, ErrorId.MissingValue, () => cause >= 0
                        ? $"{rows.Who(id)} had a terminal event, but its end is missing. Fill in when it happened."
                        : $"the end of {rows.Who(id)} is missing. If it is still followed, give the date of the data with -AsOf.");
                }
            }
            else if (Math.Max(0, double.IsFinite(end) ? end : window.LimitOf(id)) is var time && (last < 0 || cause >= 0 || TimeGrid.IsBefore(rows.Stop[last], time)))
            {
                rows.Close(id, time, cause, 0);
            }
        }

        context.WarnOf(endedEarlier, "subject", count => $"A terminal row in the log ended the follow-up of {count} before the roster's end.");
    }

    // Years that nobody logged would count as free of events.
    private void WarnOfUnloggedTime(Study study, Window window, TimeColumn times, int[] subjects)
    {
        if (window.Entry.IsGiven || subjects.Length == 0)
        {
            return;
        }

        var first = new Moment(times, Enumerable.Range(0, subjects.Length).MinBy(row => window.Clock.Since(new Moment(times, 0), new Moment(times, row))));
        double unlogged = Enumerable.Range(0, study.Subjects)
            .Sum(subject => Math.Clamp(window.Clock.Since(window.Origin[study.Cohort.IdCodes[subject]], first), 0, study.FollowUp(subject)));
        if (unlogged > study.TimeAtRisk() / 2)
        {
            context.Warnings.Add($"{(int)Math.Round(100 * unlogged / study.TimeAtRisk())}% of all time at risk lies before the log's first row, at {first}, and counts as free of events. " +
                "If logging began only then, say so with -Entry.");
        }
    }
}
