using RecurrentPS.Core.Columns;

namespace RecurrentPS.Core.Studies;

/// <summary>Changes a row's times, or returns false to leave it out. What happened at its stop stays if the stop does.</summary>
internal delegate bool RowEdit(int subject, int row, ref double start, ref double stop);

/// <summary>The one way to derive a study from another: some of its subjects, with their rows edited.</summary>
internal sealed class StudyDerivation
{
    private readonly Study parent;

    // The rows so far, and the parent's row behind each.
    private readonly double[] starts;
    private readonly double[] stops;
    private readonly int[] ids;
    private readonly int[] causes;
    private readonly int[] parentRows;
    private int rows;

    // The events so far: the row that each ends, and the parent's event behind it.
    private readonly List<int> eventRows = [];
    private readonly List<int> parentEvents = [];

    private StudyDerivation(Study parent, int mostRows)
    {
        this.parent = parent;
        (starts, stops) = (new double[mostRows], new double[mostRows]);
        (ids, causes, parentRows) = (new int[mostRows], new int[mostRows], new int[mostRows]);
    }

    public static Study Derive(Study parent, int[] subjects, RowEdit edit, Work work)
    {
        int mostRows = subjects.Sum(subject => parent.FirstRow[subject + 1] - parent.FirstRow[subject]);
        var derivation = new StudyDerivation(parent, mostRows);
        var subjectOfId = new int[parent.Cohort.Ids.Count];
        foreach (int subject in subjects)
        {
            subjectOfId[parent.Cohort.IdCodes[subject]] = subject;
            derivation.Add(subject, edit);
        }

        return StudyBuilder.Build(derivation.Draft(subjectOfId), work).DerivedFrom(parent);
    }

    private void Add(int subject, RowEdit edit)
    {
        int firstRow = rows;
        for (int row = parent.FirstRow[subject]; row < parent.FirstRow[subject + 1]; row++)
        {
            double start = parent.Grid[parent.Start[row]];
            double stop = parent.Grid[parent.Stop[row]];
            if (!edit(subject, row, ref start, ref stop))
            {
                continue;
            }

            int parentEvent = parent.EventTable.AtRow(subject, row);
            if (parentEvent >= 0 && stop == parent.Grid[parent.Stop[row]])
            {
                eventRows.Add(rows);
                parentEvents.Add(parentEvent);
            }

            (starts[rows], stops[rows]) = (start, stop);
            (ids[rows], causes[rows], parentRows[rows]) = (parent.Cohort.IdCodes[subject], -1, row);
            rows++;
        }

        if (rows > firstRow && stops[rows - 1] == parent.FollowUp(subject))
        {
            causes[rows - 1] = parent.Cause[subject];
        }
    }

    private StudyDraft Draft(int[] subjectOfId)
    {
        IReadOnlyList<SubjectColumn> columns = parent.Cohort.Columns;
        int[] events = [.. parentEvents];
        return new StudyDraft
        {
            Ids = parent.Cohort.Ids,
            Rows = rows,
            Subject = ids,
            Start = starts,
            Stop = stops,
            Events = new DraftEvents([.. eventRows])
            {
                Columns = [.. parent.EventTable.Columns.Select(column => column.Gather(events))],
            },
            Cause = causes,
            Causes = parent.Causes,
            Cell = parentRows,
            RowColumns = [.. columns.Select(column => column.ByRow).OfType<Column>()],
            IdColumns =
                [.. columns.Where(column => column.ByRow is null).Select(column => column.BySubject.Gather(subjectOfId))],
            ColumnOrder = [.. columns.Select(column => column.Name)],
            TimeUnit = parent.TimeUnit,
        };
    }
}
