namespace RecurrentPS.Core.Studies;

/// <summary>The times of -Break, which cut the time since the origin into bands.</summary>
internal static class Breaks
{
    public static double[] InOrder(IReadOnlyList<double> breaks)
    {
        double[] sorted = [.. breaks];
        Array.Sort(sorted);
        for (int k = 0; k < sorted.Length; k++)
        {
            if (!(sorted[k] > 0 && double.IsFinite(sorted[k])))
            {
                throw new RecurrentException(ErrorId.BadBreak,
                    $"-Break has {Words.Number(sorted[k])}. Each break is a time since the origin, so it must be " +
                    "positive and finite. The first band starts at 0 by itself.");
            }

            if (k > 0 && !TimeGrid.IsBefore(sorted[k - 1], sorted[k]))
            {
                throw new RecurrentException(ErrorId.BadBreak,
                    $"-Break repeats {Words.Number(sorted[k])}. Give each time once.");
            }
        }

        return sorted;
    }
}
