using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Models.Likelihood;

/// <summary>Events of one kind. Subject i has those from First[i] to just before First[i + 1].</summary>
/// <param name="First">By subject.</param>
/// <param name="Step">When each happened.</param>
/// <param name="Row">Each one's row of the design, or null where that is its subject.</param>
internal sealed record Occurrences(int[] First, int[] Step, int[]? Row = null);

/// <summary>
/// The recurrent or the terminal part of a model. Its parameters are an intercept, the covariates' coefficients and
/// the baseline's, with a shape as its logarithm. Its coefficients are the same, with the shape itself.
/// </summary>
internal sealed class Component
{
    /// <param name="offset">The place of its intercept among the model's parameters.</param>
    /// <param name="baseline">How its rate changes with age.</param>
    /// <param name="exposure">Its rate over each subject's time.</param>
    /// <param name="events">What happened in that time.</param>
    /// <param name="grid">The times of their steps.</param>
    /// <param name="earliest">The time at which to take the rate for an event at time 0.</param>
    public Component(
        int offset, Baseline baseline, CumulativeRate exposure, Occurrences events, TimeGrid grid, double earliest)
    {
        (Offset, Baseline, Exposure, Events) = (offset, baseline, exposure, events);
        EventSums = Vectors.Zeros(Count, exposure.Subjects);
        SumCovariates();
        if (baseline.Terms.Length > 0)
        {
            SumBaseline(grid, earliest);
        }
    }

    public int Offset { get; }

    public Baseline Baseline { get; }

    public CumulativeRate Exposure { get; }

    public Occurrences Events { get; }

    /// <summary>What each coefficient multiplies, summed over each subject's events, as [coefficient][subject].</summary>
    public double[][] EventSums { get; }

    /// <summary>Each subject's number of events, which is the sum for the intercept.</summary>
    public double[] Counts => EventSums[0];

    public int Count => Exposure.Parameters;

    /// <summary>The place of the baseline's first coefficient within the component.</summary>
    public int BaselineStart => 1 + Exposure.Columns.Length;

    /// <summary>The place of the log shape among the model's parameters, if there is one.</summary>
    public int? ShapePlace => Baseline.HasShape ? Offset + BaselineStart : null;

    /// <summary>b, which is 1 for a baseline without a shape.</summary>
    public double Shape(double[] parameters) => ShapePlace is int place ? Math.Exp(parameters[place]) : 1;

    public double[] Coefficients(double[] parameters)
    {
        var coefficients = new double[Count];
        Array.Copy(parameters, Offset, coefficients, 0, Count);
        if (Baseline.HasShape)
        {
            coefficients[BaselineStart] = Shape(parameters);
        }

        return coefficients;
    }

    /// <summary>Σ log λ over all events, on the user's time axis, given the weighted sums of the event sums.</summary>
    public double LogRates(double[] coefficients, double[] totals)
    {
        double sum = Vectors.Dot(coefficients, totals) - totals[0] * Baseline.LogScale;
        return Baseline.HasShape
            ? sum + totals[0] * Math.Log(coefficients[BaselineStart]) - totals[BaselineStart]
            : sum;
    }

    [MethodImpl(Hot.Kernel)]
    private void SumCovariates()
    {
        (int[] first, int[]? rows, double[] counts) = (Events.First, Events.Row, Counts);
        for (int subject = 0; subject < counts.Length; subject++)
        {
            counts[subject] = first[subject + 1] - first[subject];
        }

        for (int k = 0; k < Exposure.Columns.Length; k++)
        {
            (double[] column, double[] sums) = (Exposure.Columns[k], EventSums[1 + k]);
            for (int subject = 0; subject < sums.Length; subject++)
            {
                if (rows is null)
                {
                    sums[subject] = counts[subject] * column[subject];
                    continue;
                }

                for (int e = first[subject]; e < first[subject + 1]; e++)
                {
                    sums[subject] += column[rows[e]];
                }
            }
        }
    }

    [MethodImpl(Hot.Kernel)]
    private void SumBaseline(TimeGrid grid, double earliest)
    {
        (int[] first, int[] steps) = (Events.First, Events.Step);
        for (int subject = 0; subject < Exposure.Subjects; subject++)
        {
            for (int e = first[subject]; e < first[subject + 1]; e++)
            {
                Piece piece = Baseline.At(steps[e] == 0 ? earliest : grid[steps[e]]);
                if (piece.Slot >= 0)
                {
                    EventSums[BaselineStart + piece.Slot][subject] += piece.Value;
                }
            }
        }
    }
}
