using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Models.Frailty;

/// <summary>F: the cumulative baseline rate, scaled to reach 1 at the end of the study. It needs no model for the frailty.</summary>
internal sealed class Shape
{
    // d / (R (R − d)) and 1 / R by step; both 0 where R = d.
    private readonly double[] spread;
    private readonly double[] inverseRisk;

    /// <param name="histories">Histories without gaps.</param>
    /// <param name="run">Gives the subject weights c, and takes the warnings.</param>
    /// <param name="eventWeights">a, one an event; null for 1.</param>
    [MethodImpl(Hot.Kernel)]
    public Shape(Histories histories, Run run, double[]? eventWeights = null)
    {
        (Histories, EventWeights) = (histories, eventWeights);
        int steps = histories.Grid.Count;
        double[] jumps = new double[steps], leaving = new double[steps], factors = new double[steps];

        // Whether R = d is decided by who is still followed after an earlier event, and never by comparing sums.
        double[] reachFrom = factors;
        for (int subject = 0; subject < histories.Subjects; subject++)
        {
            double weight = run.Weights[subject], total = 0;
            int first = histories.FirstEvent[subject], end = histories.FirstEvent[subject + 1];
            if (weight > 0 && end > first)
            {
                for (int e = first; e < end; e++)
                {
                    double share = weight * WeightOf(e);
                    jumps[histories.EventStep[e]] += share;
                    total += share;
                }

                leaving[histories.End[subject]] += total;
                reachFrom[histories.EventStep[first]] = Math.Max(reachFrom[histories.EventStep[first]], histories.End[subject]);
            }
        }

        run.Work.ThrowIfStopped();
        (spread, inverseRisk) = (jumps, leaving);
        var carried = default(RunningSum);
        int reach = -1, restart = -1, restarts = 0;
        for (int step = 0; step < steps; step++)
        {
            carried = reach < step ? default : carried;
            (double jump, double left, double before, bool isCarried) = (jumps[step], leaving[step], carried.Value, reach >= step);
            (restart, restarts) = jump > 0 && !isCarried ? (reach, restarts + 1) : (restart, restarts);
            reach = Math.Max(reach, (int)reachFrom[step]);
            double inverse = jump > 0 && isCarried ? 1 / (before + jump) : 0;
            (spread[step], inverseRisk[step], factors[step]) = (inverse > 0 ? jump * inverse / before : 0, inverse, jump > 0 ? before * inverse : 1);
            carried.Add(jump - left);
        }

        if (restarts > 1)
        {
            run.Warnings.Add($"The baseline is estimated as 0 until the first event after time {Words.Number(histories.Grid[restart])}, because nobody who had an earlier event was followed that long. " +
                "The fit then ignores the earlier events; a shorter -Horizon on the import may avoid that.");
        }

        Values = factors;
        double product = 1;
        for (int step = steps - 1; step >= 0; step--)
        {
            (Values[step], product) = (product, product * factors[step]);
        }
    }

    public Histories Histories { get; }

    public double[]? EventWeights { get; }

    public double[] Values { get; }

    /// <summary>F just before a step.</summary>
    public double Before(int step) => step == 0 ? 0 : Values[step - 1];

    public double WeightOf(int e) => EventWeights is null ? 1 : EventWeights[e];

    /// <summary>Turns V, given by step, into the two tables of <see cref="ShapeDerivative"/>.</summary>
    public void Tabulate(double[] head, double[] tail)
    {
        double sum = 0;
        for (int step = head.Length - 1; step >= 0; step--)
        {
            double v = head[step];
            (tail[step], head[step]) = (sum, sum - v * inverseRisk[step]);
            sum += v * spread[step];
        }
    }

    /// <summary>Σ a B[1 at t] x over all events, at each step t: how log F(t) moves when each event's weight grows by the share x.</summary>
    public double[] Sensitivity(Func<int, double> valueOfEvent)
    {
        double[] terms = new double[Values.Length], leaving = new double[Values.Length];
        for (int subject = 0; subject < Histories.Subjects; subject++)
        {
            for (int e = Histories.FirstEvent[subject]; e < Histories.FirstEvent[subject + 1]; e++)
            {
                double value = WeightOf(e) * valueOfEvent(e);
                terms[Histories.EventStep[e]] += value;
                leaving[Histories.End[subject]] += value;
            }
        }

        var carried = default(RunningSum);
        for (int step = 0; step < terms.Length; step++)
        {
            double jump = terms[step];
            terms[step] = 0;
            if (step > 0)
            {
                terms[step - 1] = spread[step] * carried.Value - inverseRisk[step] * jump;
            }

            carried.Add(jump - leaving[step]);
        }

        return Vectors.AccumulateBack(terms);
    }
}
