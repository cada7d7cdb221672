using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Inference;

/// <summary>A right-continuous step function with one value for each step of a study's grid.</summary>
internal sealed class StepCurve(Study study, double[] values, Func<CurveInfluence> influence, double valueBefore = 0) : ICurve
{
    public (double First, double Last) Range => (0, study.LastTime);

    public CurveInfluence Influence() => influence();

    public double[] Jumps()
    {
        List<double> times = [];
        for (int step = 0; step <= study.LastStep; step++)
        {
            if (values[step] != (step == 0 ? valueBefore : values[step - 1]))
            {
                times.Add(study.Grid[step]);
            }
        }

        return [.. times];
    }

    public double[] ValuesAt(double[] times, Work work) =>
        Array.ConvertAll(times, time => TimeGrid.IsBefore(study.LastTime, time) ? double.NaN : values[study.Grid.StepAt(time)]);

    public Spread[] SpreadAt(double[] times, double[][] influence, double[][] covariance, Work work)
    {
        int[] steps = Array.ConvertAll(times, study.Grid.StepAt), distinct = [.. steps.Distinct().Order()];
        Spread[] spreads = PieceMoments.Spreads(Influence(), study.Subjects, distinct, influence, covariance, work);
        return Array.ConvertAll(steps, step => spreads[Array.BinarySearch(distinct, step)]);
    }
}
