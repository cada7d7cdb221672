using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Studies;

/// <summary>Sorts a draft's rows into histories and checks each one. Every study is made here.</summary>
internal sealed class StudyBuilder(StudyDraft draft, Work work)
{
    private const string Activity = "Sorting the rows";

    // Below this, waking another thread costs more than it saves.
    private const int FewestRowsToShare = 20_000;

    private int[] eventOrder = [];

    private Work Sharing => draft.Rows < FewestRowsToShare ? work.Alone() : work;

    /// <summary>Times must be finite and not negative.</summary>
    public static Study Build(StudyDraft draft, Work work) => Build(draft, work, out _);

    /// <summary>The same. <paramref name="eventOrder"/> is the draft's event behind each of the study's.</summary>
    public static Study Build(StudyDraft draft, Work work, out int[] eventOrder)
    {
        RequireSubjects(draft.Rows);
        work.Report(Activity, -1);
        var builder = new StudyBuilder(draft, work);
        Study study = builder.Assemble();
        eventOrder = builder.eventOrder;
        return study;
    }

    public static void RequireSubjects(int count)
    {
        if (count == 0)
        {
            throw new RecurrentException(ErrorId.NoSubjects,
                "No subject is left in the data. Check the rows, and any -Entry, -AsOf or -Horizon.");
        }
    }

    private static int[] EventAtEachRow(StudyDraft draft)
    {
        int[] events = GC.AllocateUninitializedArray<int>(draft.Rows);
        Array.Fill(events, OrderedRows.NoEvent);
        int[] eventRows = draft.Events.Rows;
        for (int e = 0; e < eventRows.Length; e++)
        {
            events[eventRows[e]] = e;
        }

        return events;
    }

    private void Together(Action[] tasks) => Sharing.For(tasks.Length, Activity, task => tasks[task]());

    private Study Assemble()
    {
        DraftSteps? steps = null;
        RowGroups? groups = null;
        int[]? draftEvent = null;
        Together(
        [
            () => steps = DraftSteps.Of(draft, work),
            () => groups = RowGroups.Of(draft.Ids, draft.Subject.AsSpan(0, draft.Rows)),
            () => draftEvent = EventAtEachRow(draft),
        ]);

        var firstRow = new int[groups!.IdCodes.Length + 1];
        var cause = new int[groups.IdCodes.Length];
        HistoryWriter writer = WriteHistories(steps!, groups, draftEvent!, firstRow, cause);
        OrderedRows rows = writer.Rows;

        EventTable? events = null;
        SubjectColumn[]? columns = null;
        Together(
        [
            () => columns = SubjectColumns(groups.IdCodes, firstRow, rows.Source),
            () => events = TabulateEvents(firstRow, rows),
        ]);

        var cohort = new Cohort(draft.Ids, groups.IdCodes, columns!) { Notes = draft.Notes };
        return new Study(
            cohort, steps!.Grid, firstRow, rows.Start, rows.Stop, events!, cause, draft.Causes, draft.TimeUnit)
        {
            InEpisode = draft.InEpisode is null ? null : MarkEpisodes(writer, firstRow[^1]),
            Calendar = draft.Calendar,
        };
    }

    private static bool[] MarkEpisodes(HistoryWriter writer, int rows) =>
        [.. Enumerable.Range(0, rows).Select(writer.IsInEpisode)];

    // Nearly always each row stays one row, so ranges of subjects know where to write. One writer does the rest.
    private HistoryWriter WriteHistories(
        DraftSteps steps, RowGroups groups, int[] draftEvent, int[] firstRow, int[] cause)
    {
        var room = OrderedRows.WithRoomFor(draft.Rows);
        bool needsOneWriter = false;
        work.ForRanges(cause.Length, Activity, (from, until) =>
        {
            var part = new HistoryWriter(draft, steps, draftEvent, room) { MayGrow = false };
            part.Write(groups, from, until, firstRow, cause, work);
            if (!part.HasWrittenAll)
            {
                needsOneWriter = true;
            }
        });

        var writer = new HistoryWriter(draft, steps, draftEvent, room) { MayGrow = true };
        if (needsOneWriter)
        {
            writer.Write(groups, 0, cause.Length, firstRow, cause, work);
            writer.Faults.ThrowIfAny();
        }

        return writer;
    }

    private SubjectColumn[] SubjectColumns(int[] idCodes, int[] firstRow, int[] source)
    {
        int[] cells = draft.Cell is null ? source : Vectors.Gather(draft.Cell, source.AsSpan(0, firstRow[^1]));
        int ofIds = draft.IdColumns.Count;
        var columns = new SubjectColumn[ofIds + draft.RowColumns.Count];
        Sharing.For(columns.Length, Activity, place => columns[place] = place < ofIds
            ? new SubjectColumn(draft.IdColumns[place].Gather(idCodes))
            : SubjectColumn.FromRows(draft.RowColumns[place - ofIds], firstRow, cells));
        if (draft.ColumnOrder is { } names)
        {
            Array.Sort([.. columns.Select(column => Array.IndexOf(names, column.Name))], columns);
        }

        return columns;
    }

    private EventTable TabulateEvents(int[] firstRow, OrderedRows rows)
    {
        var first = new int[firstRow.Length];
        int[] eventRows = GC.AllocateUninitializedArray<int>(draft.Events.Rows.Length);
        int[] eventAt = rows.EventAt;
        int events = 0;
        for (int subject = 0; subject < first.Length - 1; subject++)
        {
            for (int row = firstRow[subject]; row < firstRow[subject + 1]; row++)
            {
                if (eventAt[row] != OrderedRows.NoEvent)
                {
                    eventRows[events++] = row;
                }
            }

            first[subject + 1] = events;
        }

        eventOrder = Vectors.Gather(eventAt, eventRows);
        var columns = new EventColumn[draft.Events.Columns.Count];
        for (int place = 0; place < columns.Length; place++)
        {
            columns[place] = draft.Events.Columns[place].Gather(eventOrder);
        }

        return new EventTable(first, Vectors.Gather(rows.Stop, eventRows), eventRows) { Columns = columns };
    }
}
