using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Studies;

/// <summary>The grid of a draft's times, and the steps on it at which each row starts and stops.</summary>
/// <param name="Grid">The grid.</param>
/// <param name="Start">All 0 for a draft without starts.</param>
/// <param name="Stop">One for each row.</param>
internal sealed record DraftSteps(TimeGrid Grid, int[] Start, int[] Stop)
{
    public static DraftSteps Of(StudyDraft draft, Work work)
    {
        double[] newStarts = NewStarts(draft);
        DraftSteps placed = (draft.Rows > RepeatedNumbers.Worthwhile ? OfTied(draft, newStarts, work) : null)
            ?? OfAny(draft, newStarts, work);
        return placed with { Start = AllStarts(draft, placed.Start, placed.Stop) };
    }

    // A start that is 0 or the stop above it, as nearly all are, need not be sorted again. The operators do not
    // short-circuit, since the processor could not foresee which of the two it is.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsNew(double start, double stopAbove) => (start != 0) & (start != stopAbove);

    private static double[] NewStarts(StudyDraft draft)
    {
        List<double> found = [];
        (double[]? starts, double[] stops) = (draft.Start, draft.Stop);
        for (int row = 0; starts is not null && row < draft.Rows; row++)
        {
            if (IsNew(starts[row], row == 0 ? 0 : stops[row - 1]))
            {
                found.Add(starts[row]);
            }
        }

        return found.ToArray();
    }

    // Here and below, the result's starts are only the new ones.
    private static DraftSteps OfAny(StudyDraft draft, double[] newStarts, Work work)
    {
        if (newStarts.Length == 0)
        {
            (TimeGrid ofStops, int[] stops) = TimeGrid.Of(draft.Stop.AsSpan(0, draft.Rows), work);
            return new DraftSteps(ofStops, [], stops);
        }

        double[] times = GC.AllocateUninitializedArray<double>(draft.Rows + newStarts.Length);
        Array.Copy(draft.Stop, times, draft.Rows);
        newStarts.CopyTo(times, draft.Rows);
        (TimeGrid grid, int[] steps) = TimeGrid.Of(times, work);
        return new DraftSteps(grid, steps[draft.Rows..], steps[..draft.Rows]);
    }

    private static DraftSteps? OfTied(StudyDraft draft, double[] newStarts, Work work)
    {
        var times = new RepeatedNumbers();
        if (times.Add(draft.Stop, draft.Rows, work) is not { } stops
            || times.Add(newStarts, newStarts.Length, work) is not { } starts)
        {
            return null;
        }

        (TimeGrid grid, int[] steps) = TimeGrid.Of(times.Values(), work);
        times.Label([starts, stops], steps, work);
        return new DraftSteps(grid, starts, stops);
    }

    private static int[] AllStarts(StudyDraft draft, int[] newSteps, int[] stopSteps)
    {
        int[] steps = Lasting.Array<int>(draft.Rows);
        (double[]? starts, double[] stops) = (draft.Start, draft.Stop);
        if (starts is null)
        {
            Array.Clear(steps);
            return steps;
        }

        double stopAbove = 0;
        int stepAbove = 0;
        for (int row = 0, next = 0; row < steps.Length; row++)
        {
            int followsOn = starts[row] != 0 ? 1 : 0;
            steps[row] = IsNew(starts[row], stopAbove) ? newSteps[next++] : followsOn * stepAbove;
            stopAbove = stops[row];
            stepAbove = stopSteps[row];
        }

        return steps;
    }
}
