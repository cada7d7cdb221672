using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Studies;

/// <summary>
/// New studies in which no time changes: fewer subjects, fewer events, or more columns. Nothing is sorted again, and
/// the ids, the columns' values and the calendar stay the parent's.
/// </summary>
internal static class StudySubsets
{
    /// <summary>Some of the subjects, given in ascending order.</summary>
    public static Study Keep(this Study study, int[] subjects, Work work)
    {
        if (subjects.Length == study.Subjects)
        {
            return study;
        }

        work.ThrowIfStopped();
        StudyBuilder.RequireSubjects(subjects.Length);
        (int[] firstRow, int[] rows) = Ranges(study.FirstRow, subjects);
        (int[] firstEvent, int[] events) = Ranges(study.FirstEvent, subjects);
        int[] starts = Vectors.Gather(study.Start, rows);
        int[] stops = Vectors.Gather(study.Stop, rows);

        // A small group gets a small grid, since a curve's work grows with its steps.
        var used = new StepSet(study.Grid.Count);
        used.Add(0);
        for (int row = 0; row < rows.Length; row++)
        {
            used.Add(starts[row]);
            used.Add(stops[row]);
        }

        TimeGrid grid = study.Grid.Keep(used.Seal());
        starts = used.CountBelow(starts);
        stops = used.CountBelow(stops);
        int[] eventRows = EventRows(study, subjects, firstRow, firstEvent, events);
        var table = new EventTable(firstEvent, Vectors.Gather(stops, eventRows), eventRows)
        {
            Columns = [.. study.EventTable.Columns.Select(column => column.Gather(events))],
        };
        Cohort cohort = KeepCohort(study.Cohort, subjects, firstRow, rows);
        int[] causes = Vectors.Gather(study.Cause, subjects);
        return new Study(cohort, grid, firstRow, starts, stops, table, causes, study.Causes, study.TimeUnit)
        {
            InEpisode = study.InEpisode is null ? null : Vectors.Gather(study.InEpisode, rows),
            Calendar = study.Calendar,
        }.DerivedFrom(study);
    }

    /// <summary>
    /// Only the marked events. The rows are the parent's, so time at risk and downtime stay as they were.
    /// </summary>
    public static Study KeepEvents(this Study study, bool[] isKept)
    {
        var first = new int[study.Subjects + 1];
        var events = new int[isKept.AsSpan().Count(true)];
        int count = 0;
        for (int subject = 0; subject < study.Subjects; subject++)
        {
            for (int e = study.FirstEvent[subject]; e < study.FirstEvent[subject + 1]; e++)
            {
                if (isKept[e])
                {
                    events[count++] = e;
                }
            }

            first[subject + 1] = count;
        }

        EventTable all = study.EventTable;
        var table = new EventTable(first, Vectors.Gather(all.Step, events), Vectors.Gather(all.Row, events))
        {
            Columns = [.. all.Columns.Select(column => column.Gather(events))],
        };
        return With(study, study.Cohort, table);
    }

    /// <summary>
    /// Drops each event that comes at most this long after the subject's event before it, dropped or not.
    /// </summary>
    public static Study MergeWithin(this Study study, double span)
    {
        var isKept = new bool[study.Events];
        for (int subject = 0; subject < study.Subjects; subject++)
        {
            double reach = double.NaN;
            for (int e = study.FirstEvent[subject]; e < study.FirstEvent[subject + 1]; e++)
            {
                double time = study.Grid[study.EventStep[e]];
                isKept[e] = e == study.FirstEvent[subject] || TimeGrid.IsBefore(reach, time);
                reach = time + span;
            }
        }

        return study.KeepEvents(isKept);
    }

    /// <summary>With a column that has one cell a subject: in place of the one of its name, or else last.</summary>
    public static Study WithColumn(this Study study, Column column)
    {
        Cohort cohort = study.Cohort;
        bool IsNamesake(string name) => name.Equals(column.Name, StringComparison.OrdinalIgnoreCase);
        List<SubjectColumn> columns = [.. cohort.Columns];
        int place = columns.FindIndex(other => IsNamesake(other.Name));
        columns.Insert(place < 0 ? columns.Count : place, new SubjectColumn(column));
        if (place >= 0)
        {
            columns.RemoveAt(place + 1);
        }

        ColumnNotes notes = cohort.Notes with
        {
            OfListedOnly = Array.FindAll(cohort.Notes.OfListedOnly, name => !IsNamesake(name)),
        };
        return With(study, new Cohort(cohort.Ids, cohort.IdCodes, columns) { Notes = notes }, study.EventTable);
    }

    /// <summary>
    /// The items of some subjects, where subject i has first[i]..first[i + 1], and where each one's now begin.
    /// </summary>
    public static (int[] First, int[] Items) Ranges(int[] first, int[] subjects)
    {
        var begins = new int[subjects.Length + 1];
        for (int k = 0; k < subjects.Length; k++)
        {
            begins[k + 1] = begins[k] + first[subjects[k] + 1] - first[subjects[k]];
        }

        int[] items = GC.AllocateUninitializedArray<int>(begins[^1]);
        for (int k = 0; k < subjects.Length; k++)
        {
            int shift = first[subjects[k]] - begins[k];
            for (int place = begins[k]; place < begins[k + 1]; place++)
            {
                items[place] = place + shift;
            }
        }

        return (begins, items);
    }

    /// <summary>Where the kept events' rows now stand, given the <see cref="Ranges"/> of rows and of events.</summary>
    public static int[] EventRows(Study study, int[] subjects, int[] firstRow, int[] firstEvent, int[] events)
    {
        int[] eventRows = Vectors.Gather(study.EventTable.Row, events);
        for (int k = 0; k < subjects.Length; k++)
        {
            int shift = study.FirstRow[subjects[k]] - firstRow[k];
            for (int e = firstEvent[k]; e < firstEvent[k + 1]; e++)
            {
                eventRows[e] -= shift;
            }
        }

        return eventRows;
    }

    private static Study With(Study study, Cohort cohort, EventTable events) => new Study(
        cohort, study.Grid, study.FirstRow, study.Start, study.Stop, events, study.Cause, study.Causes, study.TimeUnit)
    {
        InEpisode = study.InEpisode,
        Calendar = study.Calendar,
    }.DerivedFrom(study);

    // A column that changed may hold still among the subjects that are left.
    private static Cohort KeepCohort(Cohort cohort, int[] subjects, int[] firstRow, int[] rows)
    {
        SubjectColumn Kept(SubjectColumn column) => column.ByRow is null
            ? new SubjectColumn(column.BySubject.Gather(subjects))
            : SubjectColumn.FromRows(column.ByRow, firstRow, rows);
        return new Cohort(cohort.Ids, Vectors.Gather(cohort.IdCodes, subjects), [.. cohort.Columns.Select(Kept)])
        {
            Notes = cohort.Notes,
        };
    }
}
