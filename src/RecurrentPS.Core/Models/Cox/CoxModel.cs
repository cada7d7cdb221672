using RecurrentPS.Core.Estimators;

namespace RecurrentPS.Core.Models.Cox;

/// <summary>The one Cox model: proportional hazards on risk intervals. See docs/methods/cox.md.</summary>
internal sealed record CoxModel
{
    /// <param name="intervals">The rows.</param>
    /// <param name="columns">The fixed covariates, by subject.</param>
    /// <param name="ties">How events at one time are treated.</param>
    /// <param name="work">Threads and stopping.</param>
    /// <param name="varying">The time-varying covariates, by interval. Their terms come last.</param>
    public CoxModel(RiskIntervals intervals, double[][] columns, Ties ties, Work work, double[][]? varying = null)
    {
        Intervals = intervals;
        Layout = new CoxLayout(intervals, columns, varying ?? [], ties, work);
        Ties = ties;
    }

    public RiskIntervals Intervals { get; }

    public CoxLayout Layout { get; }

    /// <summary>Where it is given, the dead stay at risk until they would have been censored.</summary>
    public CensoringTimes? Censoring { get; init; }

    private Ties Ties { get; init; }

    /// <summary>The same model with Breslow's ties, which shares this one's tables.</summary>
    public CoxModel WithBreslowTies() => this with { Ties = Ties.Breslow };

    /// <summary>
    /// The partial likelihood. Both weights are by subject: one for its time at risk, and one for its events.
    /// </summary>
    public CoxSums Weigh(double[] riskWeights, double[] eventWeights) =>
        new(Layout, WeightsOf(riskWeights, eventWeights), Ties);

    public CoxWeights WeightsOf(double[] riskWeights, double[] eventWeights) =>
        new(Layout, riskWeights, CoxWeights.ByEvent(Layout, eventWeights))
        {
            Dead = Censoring is null ? null : new DeadAtRisk(Censoring, riskWeights, Layout.Columns.Length),
        };

    public CoxSolution Solve(Run run, ParameterBlock block, double[] riskWeights, double[] eventWeights) =>
        new(this, run, block, riskWeights, eventWeights);
}
