using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Studies;

/// <summary>
/// Valid histories, in columns sorted by subject and time. Nothing writes to the arrays after construction.
/// Subject i has the rows FirstRow[i]..FirstRow[i + 1], and likewise its events. Times are steps on <see cref="Grid"/>.
/// </summary>
internal sealed class Study
{
    public Study(Cohort cohort, TimeGrid grid, int[] firstRow, int[] start, int[] stop, bool[] isEvent, int[] cause, string[] causes, string? timeUnit)
    {
        (Cohort, Grid, FirstRow, Start, Stop, IsEvent, TimeUnit) = (cohort, grid, firstRow, start, stop, isEvent, timeUnit);
        (Causes, Cause) = OrderCauses(cause, causes);
        End = new int[Subjects];
        FirstEvent = new int[Subjects + 1];
        EventStep = new int[isEvent.AsSpan(0, Rows).Count(true)];
        int events = 0;
        for (int subject = 0; subject < Subjects; subject++)
        {
            int reached = 0;
            bool gap = false;
            for (int row = firstRow[subject]; row < firstRow[subject + 1]; reached = stop[row++])
            {
                gap |= start[row] > reached;
                if (isEvent[row])
                {
                    EventStep[events++] = stop[row];
                }
            }

            (End[subject], FirstEvent[subject + 1]) = (reached, events);
            LastStep = Math.Max(LastStep, reached);
            TerminalEvents += Cause[subject] >= 0 ? 1 : 0;
            SubjectsWithGaps += gap ? 1 : 0;
        }
    }

    public Cohort Cohort { get; }

    public TimeGrid Grid { get; }

    public int[] FirstRow { get; }

    public int[] Start { get; }

    public int[] Stop { get; }

    /// <summary>Whether a recurrent event happened at the row's stop.</summary>
    public bool[] IsEvent { get; }

    public int[] FirstEvent { get; }

    public int[] EventStep { get; }

    /// <summary>Each subject's end of follow-up, y.</summary>
    public int[] End { get; }

    /// <summary>Each subject's place in <see cref="Causes"/>, or -1 where follow-up ended without a terminal event.</summary>
    public int[] Cause { get; }

    public string[] Causes { get; }

    /// <summary>Such as "day", where it is known.</summary>
    public string? TimeUnit { get; }

    /// <summary>What the import left out, cut or assumed.</summary>
    public IReadOnlyList<string> Warnings { get; private set; } = [];

    public int Subjects => Cohort.Count;

    public int Rows => FirstRow[^1];

    public int Events => EventStep.Length;

    public int TerminalEvents { get; }

    /// <summary>Late entry counts as a gap.</summary>
    public int SubjectsWithGaps { get; }

    public int LastStep { get; }

    public double LastTime => Grid[LastStep];

    public Study WithWarnings(IReadOnlyList<string> warnings)
    {
        var copy = (Study)MemberwiseClone();
        copy.Warnings = warnings;
        return copy;
    }

    public double FollowUp(int subject) => Grid[End[subject]];

    public int EventCount(int subject) => FirstEvent[subject + 1] - FirstEvent[subject];

    public ReadOnlySpan<int> EventsOf(int subject) => EventStep.AsSpan(FirstEvent[subject], EventCount(subject));

    /// <summary>Whether the row has length 0 and yet holds an event or the terminal event.</summary>
    public bool IsSeenInstant(int subject, int row) => Start[row] == Stop[row] && (IsEvent[row] || (Stop[row] == End[subject] && Cause[subject] >= 0));

    public double TimeAtRisk()
    {
        var sum = default(RunningSum);
        for (int row = 0; row < Rows; row++)
        {
            sum.Add(Grid[Stop[row]] - Grid[Start[row]]);
        }

        return sum.Value;
    }

    public void RequireEvents()
    {
        if (Events == 0)
        {
            throw new RecurrentException(ErrorId.NoEvents,
                "The data has no events, so there is no rate to fit. If it should have some, check -Status and -EventCode on the import.");
        }
    }

    public void RequireTerminalEvents(string purpose)
    {
        if (TerminalEvents == 0)
        {
            throw new RecurrentException(ErrorId.NoTerminalEvents,
                $"The data has no terminal events, which {purpose}. If it should have some, check -Terminal and -TerminalCode on the import.");
        }
    }

    private static (string[] Names, int[] Codes) OrderCauses(int[] codes, string[] names)
    {
        int[] used = [.. codes.Where(code => code >= 0).Distinct()];
        Array.Sort(used, (a, b) => IdOrder.Compare(names[a].ToUpperInvariant(), names[b].ToUpperInvariant()));
        var places = new int[names.Length];
        for (int place = 0; place < used.Length; place++)
        {
            places[used[place]] = place;
        }

        return (Vectors.Gather(names, used), Array.ConvertAll(codes, code => code < 0 ? -1 : places[code]));
    }
}
