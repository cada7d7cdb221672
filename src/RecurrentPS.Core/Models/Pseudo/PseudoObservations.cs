using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Studies;
using RecurrentPS.Core.Summaries;

namespace RecurrentPS.Core.Models.Pseudo;

/// <summary>One estimand's pseudo-observations as [time][subject]. NaN marks a row that the user filtered out.</summary>
internal sealed record PseudoBlock(Estimand Estimand, double[] Times, double[][] Values)
{
    /// <summary>Says in words what <see cref="ConstantTime"/> found.</summary>
    public string Sameness() => $"All values of {Words.Quote(Estimand.Name)} at time {Words.Number(ConstantTime() ?? double.NaN)} are equal";

    /// <summary>The first time at which the values of all subjects are equal, or null.</summary>
    public double? ConstantTime()
    {
        for (int time = 0; time < Times.Length; time++)
        {
            double low = double.PositiveInfinity, high = double.NegativeInfinity;
            foreach (double value in Values[time])
            {
                (low, high) = double.IsNaN(value) ? (low, high) : (Math.Min(low, value), Math.Max(high, value));
            }

            if (high - low <= 1e-12)
            {
                return Times[time];
            }
        }

        return null;
    }
}

/// <summary>A checked request for a study's pseudo-observations, which can be computed under any weights.</summary>
internal sealed class PseudoObservations
{
    private readonly Spells spells;
    private readonly MeanEstimator estimator;

    public PseudoObservations(Study study, double[] times, IEnumerable<string> estimands, MeanEstimator estimator)
    {
        Times = [.. new CurveQuery(times).Times!.Order()];
        for (int k = 1; k < Times.Length; k++)
        {
            if (!TimeGrid.IsBefore(Times[k - 1], Times[k]))
            {
                throw new RecurrentException(ErrorId.RepeatedTime, $"-Time repeats {Words.Number(Times[k])}. Give each time once.");
            }
        }

        if (TimeGrid.IsBefore(study.LastTime, Times[^1]))
        {
            throw new RecurrentException(ErrorId.TimePastFollowUp,
                $"-Time {Words.Number(Times[^1])} is past the last follow-up, at {Words.Number(study.LastTime)}. Choose times up to that, where many subjects are still followed.");
        }

        // The other two estimators depend on which events share a time.
        (Study, Estimands, this.estimator) = (study, Estimand.Choose(study, estimands), estimator);
        spells = Spells.Followed(estimator == MeanEstimator.Standard ? CoarseHistories.Of(study, Times) : study);
    }

    public Study Study { get; }

    public double[] Times { get; }

    public Estimand[] Estimands { get; }

    /// <summary>The weights must be whole numbers, or null for 1.</summary>
    public PseudoBlock[] Compute(double[]? weights, Work work)
    {
        var table = new RiskTable(spells, weights);
        int[] steps = Array.ConvertAll(Times, spells.Histories.Grid.StepAt);
        return Array.ConvertAll(Estimands, estimand =>
        {
            work.ThrowIfStopped();
            var jackknife = new LeaveOneOut(table, estimand, estimator, steps[^1]);
            return new PseudoBlock(estimand, Times, Array.ConvertAll(steps, step => jackknife.At(step, work)));
        });
    }
}
