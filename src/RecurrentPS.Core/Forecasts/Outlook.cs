using RecurrentPS.Core.Models.Likelihood;

namespace RecurrentPS.Core.Forecasts;

/// <summary>What every subject's future starts from, under one set of parameters. Threads can share it.</summary>
internal sealed class Outlook
{
    public Outlook(LikelihoodSolution solution)
    {
        Solution = solution;
        LikelihoodData data = solution.Model.Data;
        Law = solution.Model.Form.At(solution.Fitted, data.MostEvents);
        Past = data.Rate.Exposure.Derivatives(data.Rate.Coefficients(solution.Fitted), data.Rate.Count);
    }

    public LikelihoodSolution Solution { get; }

    public FrailtyLaw Law { get; }

    /// <summary>The derivatives of each subject's L in the rate's coefficients. The first is L itself.</summary>
    public double[][] Past { get; }
}
