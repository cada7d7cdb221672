using RecurrentPS.Core;
using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Layouts;

/// <summary>The layouts in one table: intervals, event times and gap times.</summary>
internal static class HistoryLayout
{
    public static FilePlan Plan(ImportOptions options) => new(
        cell => Roles.UsualRole(cell) is not null || Roles.Find(Roles.Named(options), cell) is not null,
        (names, file) =>
        {
            var roles = Roles.Of(names, file, options);
            string?[] times = [roles.Start, roles.When, Roles.Find(names, options.Origin), Roles.Find(names, options.Entry), Roles.Find(names, options.End)];
            return name => times.Contains(name) ? ColumnUse.Time : ColumnUse.Text;
        });

    public static Study Read(Table table)
    {
        ImportContext context = table.Context;
        var roles = Roles.Of(table.Names, table.Owner, context.Options);
        context.Tell($"Layout: {roles.Layout}, with {roles}.");
        TextColumn ids = table.Required(roles.Id, "id");
        TimeColumn? starts = roles.Start is null ? null : table.Times(roles.Start).Require("start");
        TimeColumn times = table.Times(roles.When).Require("time");
        RefuseTotals(table, ids, times);
        if (roles.GapTime is not null)
        {
            AddUpGaps(table, ids, times);
        }

        var outcomes = new Outcomes(context);
        (bool[] isEvent, int[] cause) = outcomes.Read(table, roles.Status, roles.Terminal, roles.Cause);
        var window = new Window(table, ids, starts is null ? [times] : [starts, times], startsAreOrigins: starts is not null);
        int[] subjects = ids.Codes.Items;
        var rows = new Timeline(table, ids.Texts, subjects, starts is null ? null : window.Measure(starts, subjects), window.Measure(times, subjects), isEvent, cause);
        window.Check(rows, times, starts);
        context.Faults.ThrowIfAny();
        if (starts is null)
        {
            CloseFollowUp(rows, window, roles);
        }

        // A column that happens to be called cause is an ordinary one where nothing is terminal, unless it is empty, as in our own rows.
        string? causeColumn = context.Options.Cause is not null || cause.AsSpan().ContainsAnyExcept(-1) || (roles.Cause is not null && table.Text(roles.Cause).Texts.Count == 0) ? roles.Cause : null;
        Column[] others = table.Others([roles.Id, roles.Start, roles.When, roles.Status, roles.Terminal, causeColumn, .. window.ColumnNames]);
        if (roles.Time is not null && context.Options.Time is null && Array.Find(others, column => Roles.UsualRole(column.Name) == nameof(Roles.Start)) is { } unused)
        {
            context.Warnings.Add($"{Words.Quote(unused.Name)} was read as an ordinary column, and everyone as followed from 0. If it starts intervals, give -Start and -Stop; if it is when time begins, -Origin.");
        }

        Study study = StudyBuilder.Build(rows.ToDraft(outcomes.Causes, window.Clock.UnitName, others, [], id => $"the end of {rows.Who(id)}"), context.Work);
        context.WarnOf(ids.Texts.Count - study.Subjects, "subject", count => $"Left out {count} whose rows all lie before the origin.");
        return window.Apply(study);
    }

    // A spreadsheet's row of sums would pass for a subject with the longest follow-up of all.
    private static void RefuseTotals(Table table, TextColumn ids, TimeColumn times)
    {
        int last = table.Rows - 1;
        if (last > 0 && ids.TextAt(last).TrimEnd(':').ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM" or "SUMME" or "GESAMT"
            && times.IsNumber(last) && Enumerable.Range(0, last).All(row => ids.Codes[row] != ids.Codes[last] && times.Values[row] <= times.Values[last]))
        {
            table.Fault(last, ids.Name, ErrorId.WrongInput, () => $"{Words.Quote(ids.TextAt(last))} looks like a row of totals. Remove it; if it is a subject, give it another id.");
        }
    }

    // Row order matters here alone.
    private static void AddUpGaps(Table table, TextColumn ids, TimeColumn gaps)
    {
        if (gaps.HasDates || table.Context.Options.Origin is not null)
        {
            throw new RecurrentException(ErrorId.InvalidArgument, "Gap times are numbers that count from 0, so they take no dates and no -Origin. For dates, use -Time.");
        }

        var reached = new RunningSum[ids.Texts.Count];
        void Report(int row) => table.Fault(row, gaps.Name, ErrorId.NegativeTime, () => $"subject {Words.Quote(ids.TextAt(row))} has the negative gap {gaps.Show(row)}. Correct it.");
        for (int row = 0; row < table.Rows; row++)
        {
            if (gaps.Values[row] < 0 || (ids.Codes[row] >= 0 && !double.IsFinite(reached[ids.Codes[row]].Value + gaps.Values[row])))
            {
                Report(row);
            }

            gaps.Values[row] = ids.Codes[row] < 0 || gaps.Values[row] < 0 ? 0 : reached[ids.Codes[row]].Add(gaps.Values[row]);
        }
    }

    // -End lengthens anyone's follow-up. -AsOf alone does so only for a subject with no row that ends it.
    private static void CloseFollowUp(Timeline rows, Window window, Roles roles)
    {
        ImportContext context = rows.Table.Context;
        int[] lastRows = rows.LastRows();
        int open = 0;
        foreach (int id in Enumerable.Range(0, lastRows.Length).Where(id => lastRows[id] >= 0 && rows.Cause[lastRows[id]] < 0))
        {
            int last = lastRows[id];
            double end = rows.IsEvent[last] || window.End.IsGiven ? Math.Min(window.EndOf(id), window.LimitOf(id)) : double.PositiveInfinity;
            open += double.IsInfinity(end) && rows.IsEvent[last] ? 1 : 0;
            if (double.IsFinite(end) && TimeGrid.IsBefore(rows.Stop[last], end))
            {
                rows.Close(id, end, -1, last);
            }
        }

        context.WarnOf(open, "subject", count => $"No row ends the follow-up of {count}, so it ends at the last event, and rates come out too high. " +
            "Add a row with status 0 for each, or list every subject and its end with -Roster.");
        if (roles.Status is null)
        {
            context.Warnings.Add($"There is no status column, so every row counts as an event ({Words.Whole(rows.Table.Rows)} in all). Subjects without any are absent; -Roster brings them in.");
        }
    }
}
