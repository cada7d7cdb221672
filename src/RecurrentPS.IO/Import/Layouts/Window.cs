using RecurrentPS.Core;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Layouts;

/// <summary>When each subject was watched, from -Origin, -Entry, -End, -AsOf and -Horizon, and what that means for the rows.</summary>
internal sealed class Window
{
    private readonly ImportContext context;
    private readonly Table table;
    private readonly TextColumn ids;

    // By id, as time from the origin; infinite where not given.
    private double[] ends = [];
    private double[] limits = [];

    /// <param name="table">Holds the subjects' columns.</param>
    /// <param name="ids">Its ids.</param>
    /// <param name="rowTimes">The times of the rows, which may be in another table. The first is the start, or the only one.</param>
    /// <param name="startsAreOrigins">Whether, for dates with no -Origin, a subject's first start will serve.</param>
    public Window(Table table, TextColumn ids, TimeColumn[] rowTimes, bool startsAreOrigins)
    {
        (this.table, this.ids, context) = (table, ids, table.Context);
        ImportOptions options = context.Options;
        Origin = SubjectMoments.Of(options.Origin, "-Origin", table, context);
        (Entry, End) = (SubjectMoments.Of(options.Entry, "-Entry", table, context), SubjectMoments.Of(options.End, "-End", table, context));
        AsOf = SubjectMoments.Of(options.AsOf, "-AsOf", null, context);
        TimeColumn[] all = [.. rowTimes.Concat(new[] { Origin, Entry, End, AsOf }.Select(moments => moments.Column).OfType<TimeColumn>()).Distinct()];
        try
        {
            Clock = new Clock(context, all);
        }
        catch (RecurrentException) when (context.Faults.Any)
        {
            // Cells that could not be read may be the very ones that would have settled it.
            context.Faults.ThrowIfAny();
            throw;
        }

        if (Clock.UsesDates && !Origin.IsGiven)
        {
            context.Faults.ThrowIfAny();
            Origin = startsAreOrigins ? SubjectMoments.Of(rowTimes[0]) : throw new RecurrentException(ErrorId.MissingOrigin,
                $"{Words.Quote(rowTimes[0].Name)} holds dates, so time needs a beginning. Give -Origin: a column with each subject's first day, or one date for all.");
            context.Warnings.Add($"Time runs from each subject's first {Words.Quote(rowTimes[0].Name)}, for all {Words.Count(ids.Texts.Count, "subject")}. Give -Origin to count from another date.");
        }

        foreach (SubjectMoments moments in new[] { Origin, Entry, End })
        {
            moments.Assign(table, ids, Clock, earliest: moments != End && rowTimes.Any(times => times.Name == moments.ColumnName));
        }

        RequireOrigins();
    }

    public Clock Clock { get; }

    public SubjectMoments Origin { get; }

    public SubjectMoments Entry { get; }

    public SubjectMoments End { get; }

    public SubjectMoments AsOf { get; }

    public string?[] ColumnNames => [Origin.ColumnName, Entry.ColumnName, End.ColumnName];

    /// <summary>The subject's own end, or infinity.</summary>
    public double EndOf(int id) => ends.Length == 0 ? double.PositiveInfinity : ends[id];

    /// <summary>The subject's -AsOf, or infinity.</summary>
    public double LimitOf(int id) => limits.Length == 0 ? double.PositiveInfinity : limits[id];

    /// <summary>Each row's time from its subject's origin, or NaN where a fault has been reported.</summary>
    public double[] Measure(TimeColumn times, int[] subjects)
    {
        if (!Origin.IsGiven)
        {
            return times.Values.Items;
        }

        var measured = new double[times.Count];
        for (int row = 0; row < measured.Length; row++)
        {
            measured[row] = subjects[row] >= 0 && times.IsKnown(row) && Origin[subjects[row]].IsKnown ? Clock.Since(Origin[subjects[row]], new Moment(times, row)) : double.NaN;
        }

        return measured;
    }

    /// <summary>Checks every row against its subject's origin and end. <paramref name="starts"/> is null outside the interval layout.</summary>
    public void Check(Timeline rows, TimeColumn times, TimeColumn? starts)
    {
        (ends, limits) = (Stretched(End, rows), Stretched(AsOf, rows));
        (int early, int late, int sameDay) = (0, 0, 0);
        for (int row = 0; row < rows.Table.Rows; row++)
        {
            int id = rows.Subject[row];
            double time = rows.Stop[row], start = rows.Start?[row] ?? time;
            if (id < 0 || !rows.IsKept(row) || (time >= 0 && start >= 0 && ends.Length == 0))
            {
                continue;
            }

            if (!Origin.IsGiven && (time < 0 || start < 0))
            {
                ReportNegative(rows, row, time < 0 ? times : starts!);
            }
            else if (time < 0 && times.IsDateOnly(row) && starts is null && Clock.ToEndOfDay(Origin[id], new Moment(times, row)) > 0)
            {
                (rows.Stop[row], sameDay) = (0, sameDay + 1);
            }
            else if (time < 0 && (starts is null || rows.Happened(row)) && !(Entry[id].IsKnown && time < EntryOf(id)))
            {
                ReportOutside(rows, row, times, ErrorId.EventBeforeOrigin, $"before its origin, {Origin[id]}. Correct one of them, or leave out the early rows with -Entry.");
            }
            else if (start < 0)
            {
                early++;
                if (time < 0)
                {
                    rows.LeaveOut(row);
                }

                rows.Start?[row] = 0;
            }
            else if (TimeGrid.IsBefore(EndOf(id), time) && rows.Happened(row) && EndOf(id) >= 0)
            {
                if (TimeGrid.IsBefore(LimitOf(id), time))
                {
                    late++;
                    rows.LeaveOut(row);
                }
                else
                {
                    ReportOutside(rows, row, times, ErrorId.EventAfterEnd, $"after its end, {End[id]}. Correct one of them, or cut the data earlier with -AsOf.");
                }
            }
        }

        context.WarnOf(early, "row", count => $"Left out the time before the origin, on {count}.");
        context.WarnOf(late, "row", count => $"Left out {count} after both -AsOf and the subject's end.");
        context.WarnOf(sameDay, "row", count => $"Moved {count} with only a date to the hour of the origin, which is on the same day.");
    }

    /// <summary>Cuts a valid study to the window.</summary>
    public Study Apply(Study study)
    {
        (List<string> warnings, Work work) = (context.Warnings, context.Work);
        study = AsOf.IsGiven ? study.CutAt(id => LimitOf(id) < EndOf(id) ? LimitOf(id) : double.PositiveInfinity, "-AsOf", warnings, work) : study;
        study = End.IsGiven ? study.CutAt(EndOf, "-End", warnings, work) : study;
        study = Entry.IsGiven ? study.EnterAt(EntryOf, warnings, work) : study;
        if (Entry.ColumnName is { } name)
        {
            context.WarnOf(Enumerable.Range(0, ids.Texts.Count).Count(id => !Entry[id].IsKnown), "subject", count => $"{Words.Quote(name)} is empty for {count}, taken as watched from the origin.");
        }

        study = context.Options.Horizon is double horizon ? study.CutAtHorizon(horizon, warnings, work) : study;
        return context.Options.BridgeGap ? study.BridgeGaps(warnings, work) : study;
    }

    private double EntryOf(int id) => Entry[id].IsKnown ? Clock.Since(Origin[id], Entry[id]) : 0;

    private void RequireOrigins()
    {
        void Report(int row) => table.Fault(row, Origin.ColumnName!, ErrorId.MissingValue, () => $"the origin of subject {Words.Quote(ids.TextAt(row))} is missing. Fill it in, or remove the subject.");
        for (int row = 0; row < table.Rows && Origin.ColumnName is not null; row++)
        {
            int id = ids.Codes[row];
            if (id >= 0 && !Origin[id].IsKnown && Origin.Column!.IsMissing(row))
            {
                Report(row);
            }
        }
    }

    // An end that is only a date stretches to the subject's last event on that day.
    private double[] Stretched(SubjectMoments moments, Timeline rows)
    {
        if (!moments.IsGiven)
        {
            return [];
        }

        double[] times = Vectors.Filled(ids.Texts.Count, double.PositiveInfinity), midnights = new double[times.Length];
        foreach (int id in Enumerable.Range(0, times.Length).Where(id => moments[id].IsKnown && (Origin[id].IsKnown || !Origin.IsGiven)))
        {
            (times[id], midnights[id]) = (Clock.Since(Origin[id], moments[id]), Clock.ToEndOfDay(Origin[id], moments[id]));
            times[id] = times[id] < 0 && midnights[id] > 0 ? 0 : times[id];
            if (times[id] < 0 && moments == End)
            {
                table.Fault(Math.Max(End[id].Row, Origin[id].Row), ErrorId.BackwardInterval, () =>
                    $"{End.Column!.Locate(End[id].Row)}: {rows.Who(id)} ends at {End[id]}, before its origin. Correct one of them, or remove the subject.");
            }
        }

        for (int row = 0; row < rows.Table.Rows; row++)
        {
            int id = rows.Subject[row];
            if (id >= 0 && rows.Happened(row) && rows.Stop[row] < midnights[id])
            {
                times[id] = Math.Max(times[id], rows.Stop[row]);
            }
        }

        return times;
    }

    private static void ReportNegative(Timeline rows, int row, TimeColumn times) => rows.Table.Fault(row, times.Name, ErrorId.NegativeTime, () =>
        $"{rows.Who(rows.Subject[row])} has the negative time {times.Show(row)}. Times count from 0: correct it, or give an earlier -Origin.");

    private static void ReportOutside(Timeline rows, int row, TimeColumn times, ErrorId id, string where) => rows.Table.Fault(row, times.Name, id, () =>
        $"{rows.Who(rows.Subject[row])} has {(rows.Happened(row) ? "an event" : "a row")} at {times.Show(row)}, {where}");
}
