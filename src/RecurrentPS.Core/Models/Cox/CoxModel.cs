using RecurrentPS.Core.Estimators;

namespace RecurrentPS.Core.Models.Cox;

/// <summary>The one Cox model: proportional hazards on risk intervals. The columns are the covariates by interval.</summary>
internal sealed class CoxModel(RiskIntervals intervals, double[][] columns, Ties ties)
{
    public RiskIntervals Intervals => intervals;

    public CoxLayout Layout { get; } = new(intervals, columns, ties);

    /// <summary>The partial likelihood. Both weights are by subject: one for its time at risk, and one for its events.</summary>
    public CoxSums Weigh(double[] riskWeights, double[] eventWeights)
    {
        double[] ofRisk = intervals.FromSubjects(riskWeights);
        return new CoxSums(Layout, ofRisk, eventWeights == riskWeights ? ofRisk : intervals.FromSubjects(eventWeights));
    }

    public CoxSolution Solve(Run run, ParameterBlock block, double[] riskWeights, double[] eventWeights)
    {
        CoxSums sums = Weigh(riskWeights, eventWeights);
        double[] coefficients = run.Solve(point => sums.Evaluate(point, run.Work), block);
        return new CoxSolution(this, block.Problem, coefficients, riskWeights, eventWeights);
    }
}
