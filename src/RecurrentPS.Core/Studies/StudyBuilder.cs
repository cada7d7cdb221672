using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Studies;

/// <summary>Sorts a draft's rows into histories and checks each one. Every study is made here.</summary>
internal sealed class StudyBuilder
{
    private readonly StudyDraft draft;
    private readonly Faults faults = new();
    private readonly TimeGrid grid;

    // Steps of the draft's rows.
    private readonly int[] draftStart;
    private readonly int[] draftStop;

    // The study's rows, and the draft row behind each.
    private int[] start;
    private int[] stop;
    private bool[] isEvent;
    private int[] source;
    private int rows;

    private StudyBuilder(StudyDraft draft)
    {
        this.draft = draft;
        (grid, draftStart, draftStop) = PlaceOnGrid(draft);
        (start, stop, isEvent, source) = (new int[draft.Rows], new int[draft.Rows], new bool[draft.Rows], new int[draft.Rows]);
    }

    /// <summary>Times must be finite and not negative.</summary>
    public static Study Build(StudyDraft draft, Work work)
    {
        if (draft.Rows == 0)
        {
            throw new RecurrentException(ErrorId.NoSubjects, "No subject is left in the data. Check the rows, and any -Entry, -AsOf or -Horizon.");
        }

        work.Report("Sorting the rows", -1);
        return new StudyBuilder(draft).Assemble(work);
    }

    /// <summary>The subjects in order of id, and the rows grouped by them: subject i has order[first[i]..first[i + 1]].</summary>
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
        bool IsNew(int row) => starts is not null && starts[row] != 0 && (row == 0 || starts[row] != draft.Stop[row - 1]);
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

        return new Study(new Cohort(draft.Ids, idCodes, columns), grid, firstRow, start, stop, isEvent, cause, draft.Causes, draft.TimeUnit);
    }

    private int Compare(int a, int b) =>
        draftStart[a] != draftStart[b] ? draftStart[a] - draftStart[b]
        : draftStop[a] != draftStop[b] ? draftStop[a] - draftStop[b]
        : draft.IsEvent[a] != draft.IsEvent[b] ? (draft.IsEvent[a] ? -1 : 1)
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
                Append(from, to, draft.IsEvent[row], row);
                MoveEventForward(firstRow);
                terminal = draft.Cause[row] >= 0 ? row : terminal;
            }
            else if (from == to && draft.Cause[row] < 0)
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

    // A row of length 0 inside an interval is an event within it.
    private void SplitLastRow(int row, int firstRow)
    {
        int last = --rows, time = draftStop[row];
        (int from, int to, bool endsInEvent, int outer) = (start[last], stop[last], isEvent[last], source[last]);
        if (from < time)
        {
            Append(from, time, false, outer);
        }

        Append(time, time, draft.IsEvent[row], row);
        MoveEventForward(firstRow);
        Append(time, to, endsInEvent, outer);
    }

    // Among rows that stop at one time the events come first, however the file had them.
    private void MoveEventForward(int firstRow)
    {
        for (int row = rows - 1; row > firstRow && stop[row - 1] == stop[row] && isEvent[row] && !isEvent[row - 1]; row--)
        {
            (isEvent[row - 1], isEvent[row]) = (true, false);
        }
    }

    private void Append(int from, int to, bool endsInEvent, int row)
    {
        if (rows == start.Length)
        {
            int size = rows + rows / 4 + 4;
            Array.Resize(ref start, size);
            Array.Resize(ref stop, size);
            Array.Resize(ref isEvent, size);
            Array.Resize(ref source, size);
        }

        (start[rows], stop[rows], isEvent[rows], source[rows]) = (from, to, endsInEvent, row);
        rows++;
    }

    private void Fault(int row, ErrorId id, int other = -1) => faults.Add(row, id, () =>
        $"{draft.Locate(row)}: subject {Words.Quote(draft.Ids[draft.Subject[row]].ToString())} " + id switch
        {
            ErrorId.BackwardInterval => $"has the interval {Span(row)}, which runs backward. Its stop must not be before its start.",
            ErrorId.RepeatedInterval => $"repeats the interval {Span(row)} of {draft.Locate(other)}. Remove one; a second event at one time takes a row of length 0.",
            ErrorId.OverlappingIntervals => $"has the interval {Span(row)}, which overlaps {Span(other)} of {draft.Locate(other)}. Each must start at or after the stop before it.",
            _ => $"has a row at time {Words.Number(grid[draftStop[row]])}, after its terminal event at {Words.Number(grid[draftStop[other]])} ({draft.Locate(other)}). " +
                "A terminal event ends follow-up, so mark only the last row as one; if that code means something else, say so with -EventCode or -CensorCode.",
        });

    private string Span(int row) => $"({Words.Number(grid[draftStart[row]])}, {Words.Number(grid[draftStop[row]])}]";
}
