using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Studies;

/// <summary>Sorts a draft's rows into histories and checks each one. Every study is made here.</summary>
internal sealed class StudyBuilder
{
    private const int NoEvent = -1;

    private readonly StudyDraft draft;
    private readonly Faults faults = new();
    private readonly TimeGrid grid;

    // Steps of the draft's rows.
    private readonly int[] draftStart;
    private readonly int[] draftStop;

    // The draft's event at each of its rows.
    private readonly int[] draftEvent;

    // The study's rows, with the draft's event and row behind each.
    private int[] start;
    private int[] stop;
    private int[] eventAt;
    private int[] source;
    private int rows;
    private int[] eventOrder = [];

    private StudyBuilder(StudyDraft draft)
    {
        this.draft = draft;
        (grid, draftStart, draftStop) = PlaceOnGrid(draft);
        (start, stop) = (new int[draft.Rows], new int[draft.Rows]);
        (eventAt, source) = (new int[draft.Rows], new int[draft.Rows]);
        draftEvent = GC.AllocateUninitializedArray<int>(draft.Rows);
        Array.Fill(draftEvent, NoEvent);
        for (int e = 0; e < draft.Events.Rows.Length; e++)
        {
            draftEvent[draft.Events.Rows[e]] = e;
        }
    }

    /// <summary>Times must be finite and not negative.</summary>
    public static Study Build(StudyDraft draft, Work work) => Build(draft, work, out _);

    /// <summary>The same. <paramref name="eventOrder"/> is the draft's event behind each of the study's.</summary>
    public static Study Build(StudyDraft draft, Work work, out int[] eventOrder)
    {
        RequireSubjects(draft.Rows);
        work.Report("Sorting the rows", -1);
        var builder = new StudyBuilder(draft);
        Study study = builder.Assemble(work);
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

    /// <summary>
    /// The subjects in order of id, and the rows grouped by them: subject i has order[first[i]..first[i + 1]].
    /// </summary>
    public static (int[] IdCodes, int[] First, int[] Order) Group(TextPool ids, ReadOnlySpan<int> subjectOfRow)
    {
        var next = new int[ids.Count];
        foreach (int code in subjectOfRow)
        {
            next[code]++;
        }

        int[] idCodes = IdOrder.Sort(ids, [.. Enumerable.Range(0, ids.Count).Where(code => next[code] > 0)]);
        var first = new int[idCodes.Length + 1];
        for (int subject = 0; subject < idCodes.Length; subject++)
        {
            first[subject + 1] = first[subject] + next[idCodes[subject]];
            next[idCodes[subject]] = first[subject];
        }

        var order = new int[subjectOfRow.Length];
        for (int row = 0; row < order.Length; row++)
        {
            order[next[subjectOfRow[row]]++] = row;
        }

        return (idCodes, first, order);
    }

    private static (TimeGrid, int[] Start, int[] Stop) PlaceOnGrid(StudyDraft draft)
    {
        // A start that is 0 or the stop above it, as nearly all are, need not be sorted again.
        double[]? starts = draft.Start;
        bool IsNew(int row) =>
            starts is not null && starts[row] != 0 && (row == 0 || starts[row] != draft.Stop[row - 1]);
        int count = draft.Rows + 1;
        for (int row = 0; row < draft.Rows; row++)
        {
            count += IsNew(row) ? 1 : 0;
        }

        double[] times = GC.AllocateUninitializedArray<double>(count);
        Array.Copy(draft.Stop, times, draft.Rows);
        times[^1] = 0;
        for (int row = 0, next = draft.Rows; next < count - 1; row++)
        {
            if (IsNew(row))
            {
                times[next++] = starts![row];
            }
        }

        (TimeGrid grid, int[] steps) = TimeGrid.Of(times);
        var startSteps = new int[draft.Rows];
        for (int row = 0, next = draft.Rows; starts is not null && row < draft.Rows; row++)
        {
            startSteps[row] = IsNew(row) ? steps[next++] : starts[row] == 0 ? 0 : steps[row - 1];
        }

        return (grid, startSteps, steps);
    }

    private Study Assemble(Work work)
    {
        work.ThrowIfStopped();
        (int[] idCodes, int[] first, int[] order) = Group(draft.Ids, draft.Subject.AsSpan(0, draft.Rows));
        var firstRow = new int[idCodes.Length + 1];
        var cause = new int[idCodes.Length];
        Comparison<int> byTime = Compare;
        for (int subject = 0; subject < idCodes.Length; subject++)
        {
            work.ThrowIfStopped();
            Span<int> history = order.AsSpan(first[subject]..first[subject + 1]);
            for (int i = 1; i < history.Length; i++)
            {
                if (Compare(history[i - 1], history[i]) > 0)
                {
                    history.Sort(byTime);
                    break;
                }
            }

            cause[subject] = AddHistory(history);
            firstRow[subject + 1] = rows;
        }

        faults.ThrowIfAny();
        int[] cells = draft.Cell is null ? source : Vectors.Gather(draft.Cell, source.AsSpan(0, rows));
        SubjectColumn[] columns =
        [
            .. draft.IdColumns.Select(column => new SubjectColumn(column.Gather(idCodes))),
            .. draft.RowColumns.Select(column => SubjectColumn.FromRows(column, firstRow, cells)),
        ];
        if (draft.ColumnOrder is { } names)
        {
            Array.Sort([.. columns.Select(column => Array.IndexOf(names, column.Name))], columns);
        }

        var cohort = new Cohort(draft.Ids, idCodes, columns) { Notes = draft.Notes };
        EventTable events = TabulateEvents(firstRow);
        return new Study(cohort, grid, firstRow, start, stop, events, cause, draft.Causes, draft.TimeUnit)
        {
            InEpisode = draft.InEpisode is null ? null : [.. Enumerable.Range(0, rows).Select(IsInEpisode)],
            Calendar = draft.Calendar,
        };
    }

    private bool IsInEpisode(int row) =>
        draft.InEpisode is not null && draft.InEpisode[source[row]] && start[row] < stop[row];

    private EventTable TabulateEvents(int[] firstRow)
    {
        var first = new int[firstRow.Length];
        var eventRows = new int[draft.Events.Rows.Length];
        int events = 0;
        for (int subject = 0; subject < first.Length - 1; subject++)
        {
            for (int row = firstRow[subject]; row < firstRow[subject + 1]; row++)
            {
                if (eventAt[row] != NoEvent)
                {
                    eventRows[events++] = row;
                }
            }

            first[subject + 1] = events;
        }

        eventOrder = Vectors.Gather(eventAt, eventRows);
        return new EventTable(first, Vectors.Gather(stop, eventRows), eventRows)
        {
            Columns = [.. draft.Events.Columns.Select(column => column.Gather(eventOrder))],
        };
    }

    private int Compare(int a, int b) =>
        draftStart[a] != draftStart[b] ? draftStart[a] - draftStart[b]
        : draftStop[a] != draftStop[b] ? draftStop[a] - draftStop[b]
        : (draftEvent[a] == NoEvent) != (draftEvent[b] == NoEvent) ? (draftEvent[a] == NoEvent ? 1 : -1)
        : a - b;

    // Returns the cause of the terminal event, or -1.
    private int AddHistory(ReadOnlySpan<int> history)
    {
        int firstRow = rows, terminal = -1;
        foreach (int row in history)
        {
            int reached = rows > firstRow ? stop[rows - 1] : 0;
            int from = draft.Start is null ? reached : draftStart[row], to = draftStop[row];
            if (to < from)
            {
                Fault(row, ErrorId.BackwardInterval);
            }
            else if (terminal >= 0 && (to > draftStop[terminal] || draft.Cause[row] >= 0) && from >= reached)
            {
                Fault(row, ErrorId.RowAfterTerminal, terminal);
            }
            else if (from >= reached)
            {
                Append(from, to, draftEvent[row], row);
                MoveEventForward(firstRow);
                terminal = draft.Cause[row] >= 0 ? row : terminal;
            }
            else if (from == to && draft.Cause[row] < 0 && !IsEventInEpisode(row))
            {
                SplitLastRow(row, firstRow);
            }
            else
            {
                int other = source[rows - 1];
                bool repeated = from == draftStart[other] && to == draftStop[other];
                Fault(row, repeated ? ErrorId.RepeatedInterval : ErrorId.OverlappingIntervals, other);
            }
        }

        return terminal < 0 ? -1 : draft.Cause[terminal];
    }

    // Whether a row of length 0 would put an event inside the episode that the last row is.
    private bool IsEventInEpisode(int row) => draftEvent[row] != NoEvent && IsInEpisode(rows - 1);

    // A row of length 0 inside an interval is an event within it.
    private void SplitLastRow(int row, int firstRow)
    {
        int last = --rows, time = draftStop[row];
        (int from, int to, int lastEvent, int outer) = (start[last], stop[last], eventAt[last], source[last]);
        if (from < time)
        {
            Append(from, time, NoEvent, outer);
        }

        Append(time, time, draftEvent[row], row);
        MoveEventForward(firstRow);
        Append(time, to, lastEvent, outer);
    }

    // Among rows that stop at one time the events come first, however the file had them. But an event stays with its
    // own row's values, and out of an episode.
    private void MoveEventForward(int firstRow)
    {
        int row = rows - 1;
        while (row > firstRow && stop[row - 1] == stop[row] && eventAt[row] != NoEvent && CanTakeNextEvent(row - 1))
        {
            eventAt[row - 1] = eventAt[row];
            eventAt[row] = NoEvent;
            row--;
        }
    }

    private bool CanTakeNextEvent(int row)
    {
        if (eventAt[row] != NoEvent || IsInEpisode(row))
        {
            return false;
        }

        int cell = draft.Cell?[source[row]] ?? source[row];
        int nextCell = draft.Cell?[source[row + 1]] ?? source[row + 1];
        for (int k = 0; k < draft.RowColumns.Count; k++)
        {
            if (!draft.RowColumns[k].Same(cell, nextCell))
            {
                return false;
            }
        }

        return true;
    }

    private void Append(int from, int to, int lastEvent, int row)
    {
        if (rows == start.Length)
        {
            int size = rows + rows / 4 + 4;
            Array.Resize(ref start, size);
            Array.Resize(ref stop, size);
            Array.Resize(ref eventAt, size);
            Array.Resize(ref source, size);
        }

        (start[rows], stop[rows], eventAt[rows], source[rows]) = (from, to, lastEvent, row);
        rows++;
    }

    private void Fault(int row, ErrorId id, int other = -1) => faults.Add(row, id, () =>
        $"{draft.Locate(row)}: subject {Words.Quote(draft.Ids[draft.Subject[row]].ToString())} " + id switch
        {
            ErrorId.BackwardInterval =>
                $"has the interval {Span(row)}, which runs backward. Its stop must not be before its start.",
            ErrorId.RepeatedInterval =>
                $"repeats the interval {Span(row)} of {draft.Locate(other)}. " +
                "Remove one; a second event at one time takes a row of length 0.",
            ErrorId.OverlappingIntervals =>
                $"has the interval {Span(row)}, which overlaps {Span(other)} of {draft.Locate(other)}. " +
                "Each must start at or after the stop before it.",
            _ =>
                $"has a row at time {Words.Number(grid[draftStop[row]])}, after its terminal event at " +
                $"{Words.Number(grid[draftStop[other]])} ({draft.Locate(other)}). A terminal event ends follow-up, " +
                "so mark only the last row as one; if that code means something else, say so with -EventCode or " +
                "-CensorCode.",
        });

    private string Span(int row) => $"({Words.Number(grid[draftStart[row]])}, {Words.Number(grid[draftStop[row]])}]";
}
