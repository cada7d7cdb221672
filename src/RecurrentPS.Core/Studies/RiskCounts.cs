namespace RecurrentPS.Core.Studies;

/// <summary>How many subjects are at risk at any time, whether or not it is on the grid.</summary>
internal sealed class RiskCounts
{
    private readonly TimeGrid grid;
    private readonly int[] atStep;

    // Those at risk at a step only for the instant of a row of length 0, and so not just before it.
    private readonly Dictionary<int, int> instants = [];

    public RiskCounts(Histories histories)
    {
        grid = histories.Grid;
        atStep = new int[grid.Count + 1];
        var spells = Spells.AtRisk(histories);
        for (int spell = 0; spell < spells.Count; spell++)
        {
            atStep[spells.From[spell]]++;
            atStep[spells.To[spell] + 1]--;
        }

        for (int step = 1; step < atStep.Length; step++)
        {
            atStep[step] += atStep[step - 1];
        }

        for (int subject = 0; subject < histories.Subjects && histories.SubjectsWithGaps > 0; subject++)
        {
            int covered = 0;
            for (int row = histories.FirstRow[subject]; row < histories.FirstRow[subject + 1]; row++)
            {
                int stop = histories.Stop[row];
                bool instant = histories.IsSeenInstant(subject, row);
                if (instant && stop > covered)
                {
                    instants[stop] = instants.GetValueOrDefault(stop) + 1;
                }

                covered = instant || histories.Start[row] < stop ? stop : covered;
            }
        }
    }

    public int[] At(double[] times) => Array.ConvertAll(times, time =>
    {
        int step = grid.StepFrom(time);
        return atStep[step] - (step < grid.Count && TimeGrid.IsBefore(time, grid[step]) ? instants.GetValueOrDefault(step) : 0);
    });
}
