using RecurrentPS.Core;
using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Layouts;

/// <summary>The rows of an import as times from each subject's origin. Rows can be left out and added before they become a draft.</summary>
internal sealed class Timeline(Table table, TextPool ids, int[] subject, double[]? start, double[] stop, bool[] isEvent, int[] cause)
{
    private readonly List<(int Id, double Time, int Cause, int Cell)> closings = [];
    private bool[]? leftOut;

    public Table Table => table;

    public TextPool Ids => ids;

    public int[] Subject => subject;

    public double[]? Start => start;

    public double[] Stop => stop;

    public bool[] IsEvent => isEvent;

    public int[] Cause => cause;

    public bool IsKept(int row) => leftOut?[row] != true;

    public bool Happened(int row) => isEvent[row] || cause[row] >= 0;

    public string Who(int id) => $"subject {Words.Quote(ids[id].ToString())}";

    public void LeaveOut(int row) => (leftOut ??= new bool[table.Rows])[row] = true;

    /// <summary>Adds the row that ends a subject's follow-up. It takes its other columns from the row <paramref name="cell"/>.</summary>
    public void Close(int id, double time, int terminalCause, int cell) => closings.Add((id, time, terminalCause, cell));

    /// <summary>Each subject's latest row, or -1. At one time, a row that ends follow-up counts as later than an event.</summary>
    public int[] LastRows()
    {
        int[] last = [.. Enumerable.Repeat(-1, ids.Count)];
        for (int row = 0; row < table.Rows; row++)
        {
            int known = IsKept(row) ? last[subject[row]] : row;
            if (known < 0 || TimeGrid.IsBefore(stop[known], stop[row]) || (!TimeGrid.IsBefore(stop[row], stop[known]) && known != row && cause[known] < 0 && (!isEvent[row] || cause[row] >= 0)))
            {
                last[subject[row]] = row;
            }
        }

        return last;
    }

    public StudyDraft ToDraft(string[] causes, string? timeUnit, Column[] rowColumns, Column[] idColumns, Func<int, string> locateEnd)
    {
        int[]? kept = leftOut is null && closings.Count == 0 ? null : [.. Enumerable.Range(0, table.Rows).Where(IsKept)];
        T[] Rows<T>(T[] values, Func<(int Id, double Time, int Cause, int Cell), T> closing) => kept is null ? values : [.. Vectors.Gather(values, kept), .. closings.Select(closing)];
        return new StudyDraft
        {
            Ids = ids.Seal(),
            Rows = (kept?.Length ?? table.Rows) + closings.Count,
            Subject = Rows(subject, row => row.Id),
            Start = start is null ? null : Rows(start, row => row.Time),
            Stop = Rows(stop, row => row.Time),
            Events = DraftEvents.AtMarks(Rows(isEvent, _ => false)),
            Cause = Rows(cause, row => row.Cause),
            Cell = kept is null ? null : [.. kept, .. closings.Select(row => row.Cell)],
            Causes = causes,
            RowColumns = rowColumns,
            IdColumns = idColumns,
            TimeUnit = timeUnit,
            Locate = row => kept is null ? table.Locate(row) : row < kept.Length ? table.Locate(kept[row]) : locateEnd(closings[row - kept.Length].Id),
        };
    }
}
