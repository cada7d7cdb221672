using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Studies;

/// <summary>Sorts a draft's rows into histories and checks each one. Every study is made here.</summary>
internal sealed class StudyBuilder(StudyDraft draft, Work work, bool needsEventOrder)
{
    private const string Activity = "Sorting the rows";

    // Below this, waking another thread costs more than it saves.
    private const int FewestRowsToShare = 20_000;

    private int[] eventOrder = [];

    private Work Sharing => draft.Rows < FewestRowsToShare ? work.Alone() : work;

    /// <summary>Times must be finite and not negative.</summary>
    public static Study Build(StudyDraft draft, Work work) =>
        new StudyBuilder(draft, work, needsEventOrder: draft.Events.Columns.Count > 0).Assemble();

    /// <summary>The same. <paramref name="eventOrder"/> is the draft's event behind each of the study's.</summary>
    public static Study Build(StudyDraft draft, Work work, out int[] eventOrder)
    {
        var builder = new StudyBuilder(draft, work, needsEventOrder: true);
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

    // A row of length 0 lies in no episode.
    private static bool[] MarkEpisodes(bool[] ofDraft, OrderedRows rows, int count)
    {
        var marks = new bool[count];
        for (int row = 0; row < count; row++)
        {
            marks[row] = ofDraft[rows.Source[row]] && rows.Start[row] < rows.Stop[row];
        }

        return marks;
    }

    private void Together(Action[] tasks) => Sharing.For(tasks.Length, Activity, task => tasks[task]());

    private Study Assemble()
    {
        RequireSubjects(draft.Rows);
        work.Report(Activity, -1);
        DraftSteps? steps = null;
        RowGroups? groups = null;
        int[]? draftEvent = null;
        Together(
        [
            () => steps = DraftSteps.Of(draft, work),
            () => groups = RowGroups.Of(draft.Ids, draft.Subject.AsSpan(0, draft.Rows)),
            () => draftEvent = EventAtEachRow(draft),
        ]);

        var cause = new int[groups!.IdCodes.Length];
        OrderedRows? tidy = new TidyRows(draft, steps!, groups, draftEvent!).Take(cause, work);
        int[] firstRow = tidy is null ? new int[cause.Length + 1] : groups.First;
        OrderedRows rows = tidy ?? WriteHistories(steps!, groups, draftEvent!, firstRow, cause);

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
            InEpisode = draft.InEpisode is null ? null : MarkEpisodes(draft.InEpisode, rows, firstRow[^1]),
            Calendar = draft.Calendar,
        };
    }

    // Nearly always each row stays one row, so ranges of subjects know where to write. One writer does the rest.
    private OrderedRows WriteHistories(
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

        return writer.Rows;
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

        eventOrder = needsEventOrder ? Vectors.Gather(eventAt, eventRows) : [];
        var columns = new EventColumn[draft.Events.Columns.Count];
        for (int place = 0; place < columns.Length; place++)
        {
            columns[place] = draft.Events.Columns[place].Gather(eventOrder);
        }

        return new EventTable(first, Vectors.Gather(rows.Stop, eventRows), eventRows) { Columns = columns };
    }
}
