using RecurrentPS.Core.Models.Cox;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Models.Trials;

/// <summary>The clock on which the events of one number are compared.</summary>
internal enum EventClock
{
    /// <summary>The time since the subject's last event, or since its end where it has one.</summary>
    Gap,

    /// <summary>The time since the origin.</summary>
    Total,
}

/// <summary>A risk interval for each row at risk, with the number of the event that it waits for.</summary>
internal sealed class EventNumberRows
{
    private readonly Study study;
    private readonly int[] eventInterval;

    // By interval.
    private readonly int[] from;
    private readonly int[] subjects;
    private readonly int[] sourceRows;
    private readonly int[] restarts;
    private readonly int[] eventsBefore;

    private EventNumberRows(Study study)
    {
        this.study = study;
        eventInterval = new int[study.Events];
        from = new int[study.Rows];
        subjects = new int[study.Rows];
        sourceRows = new int[study.Rows];
        restarts = new int[study.Rows];
        eventsBefore = new int[study.Rows];

        int count = ListIntervals();
        Array.Resize(ref from, count);
        Array.Resize(ref subjects, count);
        Array.Resize(ref sourceRows, count);
        Array.Resize(ref restarts, count);
        Array.Resize(ref eventsBefore, count);
    }

    /// <summary>
    /// Each of the subjects' strata is divided by event number, up to the last that it has or that is kept apart.
    /// Returns the rows, and where each stratum's first event stands among the divided strata.
    /// </summary>
    public static (RiskRows Rows, int[] FirstOfStratum) Of(
        Study study, Strata strata, int mostNumbers, EventClock scale, Work work) =>
        new EventNumberRows(study).Divide(strata, mostNumbers, scale, work);

    [MethodImpl(Hot.Kernel)]
    private (RiskRows Rows, int[] FirstOfStratum) Divide(Strata strata, int mostNumbers, EventClock scale, Work work)
    {
        var first = new int[strata.Count + 1];
        for (int interval = 0; interval < from.Length; interval++)
        {
            ref int numbers = ref first[strata.OfSubject[subjects[interval]] + 1];
            numbers = Math.Max(numbers, Math.Min(eventsBefore[interval] + 1, mostNumbers));
        }

        for (int stratum = 1; stratum < first.Length; stratum++)
        {
            first[stratum] += first[stratum - 1];
        }

        RiskRows rows = scale == EventClock.Gap ? OnGapClock(work) : OnStudyClock();

        // The counts of events are no longer needed, and their array takes the strata.
        int[] divided = eventsBefore;
        for (int interval = 0; interval < divided.Length; interval++)
        {
            int stratum = strata.OfSubject[subjects[interval]];
            divided[interval] = first[stratum] + Math.Min(divided[interval], mostNumbers - 1);
        }

        return (rows with { Intervals = rows.Intervals with { Subject = subjects, Stratum = divided } }, first);
    }

    // Returns their number.
    [MethodImpl(Hot.Kernel)]
    private int ListIntervals()
    {
        int count = 0;
        for (int subject = 0; subject < study.Subjects; subject++)
        {
            int covered = -1;
            int restart = 0;
            int firstEvent = study.FirstEvent[subject];
            int e = firstEvent;
            for (int row = study.FirstRow[subject]; row < study.FirstRow[subject + 1]; row++)
            {
                int firstStep = Math.Max(covered + 1, Spells.FirstStep(study, subject, row, outsideEpisodes: true));
                if (firstStep <= study.Stop[row])
                {
                    from[count] = firstStep;
                    subjects[count] = subject;
                    sourceRows[count] = row;
                    restarts[count] = restart;
                    eventsBefore[count++] = e - firstEvent;
                    covered = study.Stop[row];
                }
                else if (study.IsInEpisode(row) && e > firstEvent && study.Start[row] == restart)
                {
                    restart = study.Stop[row];
                }

                // A further event at the same time has no interval of its own, and so shares the stratum of the first.
                if (e < study.FirstEvent[subject + 1] && study.EventTable.Row[e] == row)
                {
                    eventInterval[e++] = count - 1;
                    restart = study.Stop[row];
                }
            }
        }

        return count;
    }

    private RiskRows OnStudyClock()
    {
        int[] to = Vectors.Gather(study.Stop, sourceRows);
        var intervals = new RiskIntervals(study.Grid.Count, from, to, eventInterval, study.EventStep);
        return new RiskRows(study, intervals, sourceRows);
    }

    [MethodImpl(Hot.Kernel)]
    private RiskRows OnGapClock(Work work)
    {
        // The times are each interval's stop, and then the start of each interval that does not start the clock.
        List<int> late = [];
        for (int interval = 0; interval < from.Length; interval++)
        {
            if (!StartsClock(interval))
            {
                late.Add(interval);
            }
        }

        double[] times = GC.AllocateUninitializedArray<double>(from.Length + late.Count);
        work.ForRanges(from.Length, "Sorting", (first, until) => FindStops(times, first, until));
        for (int k = 0; k < late.Count; k++)
        {
            times[from.Length + k] = SinceRestart(late[k], study.Start);
        }

        (TimeGrid clock, int[] steps) = TimeGrid.OfDifferences(times, study.LastTime, work);
        int[] to = late.Count == 0 ? steps : steps[..from.Length];
        Array.Clear(from);
        for (int k = 0; k < late.Count; k++)
        {
            from[late[k]] = Math.Min(steps[from.Length + k] + 1, to[late[k]]);
        }

        var intervals = new RiskIntervals(clock.Count, from, to, eventInterval, Vectors.Gather(to, eventInterval));
        return new RiskRows(study, intervals, sourceRows) { Clock = clock, Restart = restarts };
    }

    [MethodImpl(Hot.Kernel)]
    private void FindStops(double[] times, int first, int until)
    {
        for (int interval = first; interval < until; interval++)
        {
            times[interval] = SinceRestart(interval, study.Stop);
        }
    }

    // As on the study's clock, whoever starts at 0 is at risk at 0.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool StartsClock(int interval)
    {
        bool continues = interval > 0
            && subjects[interval - 1] == subjects[interval]
            && eventsBefore[interval - 1] == eventsBefore[interval];
        return !continues && study.Start[sourceRows[interval]] == restarts[interval];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SinceRestart(int interval, int[] stepOfRow) =>
        study.Grid[stepOfRow[sourceRows[interval]]] - study.Grid[restarts[interval]];
}
