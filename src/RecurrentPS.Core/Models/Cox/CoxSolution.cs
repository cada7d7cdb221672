using RecurrentPS.Core.Curves;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Models.Cox;

/// <summary>
/// A Cox model's coefficients under one set of weights. Its tables are built again when they are needed, since every fit
/// would otherwise hold their memory.
/// </summary>
internal sealed class CoxSolution(CoxModel model, Problem problem, double[] coefficients, double[] riskWeights, double[] eventWeights)
{
    public double[] Coefficients => coefficients;

    /// <summary>The inverse information times each subject's score residuals, as [term][subject].</summary>
    /// <param name="work">Progress and stopping.</param>
    /// <param name="addThroughRisk">
    /// For risk weights that are themselves estimated. It takes the part of one term's residuals that comes from the time at
    /// risk, by subject, and adds to it what passes through that estimate.
    /// </param>
    public double[][] Influence(Work work, Action<double[]>? addThroughRisk = null)
    {
        CoxSums sums = model.Weigh(riskWeights, eventWeights);
        double[][] inverse = problem.Invert(sums.Evaluate(coefficients, work).Information);
        var scores = new double[coefficients.Length][];
        for (int term = 0; term < scores.Length; term++)
        {
            work.ThrowIfStopped();
            (double[] ofRisk, double[] ofEvents) = sums.Residuals(term);
            scores[term] = BySubject(ofRisk);
            addThroughRisk?.Invoke(scores[term]);
            Vectors.AddScaled(scores[term], 1, BySubject(ofEvents));
        }

        return Matrices.Multiply(inverse, scores);
    }

    /// <summary>The events expected of each subject over its time at risk.</summary>
    public double[] Expected() => BySubject(model.Weigh(riskWeights, eventWeights).BreslowExposures(coefficients));

    /// <summary>The baseline, where the intervals are these spells.</summary>
    public StepCurve Baseline(Spells spells)
    {
        double[] weights = model.Intervals.FromSubjects(riskWeights);
        return new BreslowBaseline(spells, model.Layout, new CoxRisks(model.Layout, weights).At(coefficients), weights).Curve();
    }

    private double[] BySubject(double[] byInterval) => model.Intervals.SumBySubject(byInterval, riskWeights.Length);
}
