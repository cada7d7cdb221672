using RecurrentPS.Core.Estimators;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Variances;

internal enum VarianceMethod
{
    /// <summary>The model's default: its inverse information if it offers that, and otherwise the sandwich.</summary>
    Asymptotic,
    Robust,
    Bootstrap,
    Jackknife,
    None,
}

/// <summary>What the user asked of a fit's standard errors and intervals.</summary>
internal sealed record VarianceOptions(
    VarianceMethod Method = VarianceMethod.Asymptotic,
    int Replicates = 200,
    int Seed = 0,
    double Level = Wald.DefaultLevel)
{
    /// <summary>Whether <see cref="Replicates"/> and <see cref="Seed"/> have any effect.</summary>
    public bool DrawsAtRandom => Method == VarianceMethod.Bootstrap;

    /// <summary>A new variance is one more line here.</summary>
    public Variance Estimate(VarianceInput input) => Method switch
    {
        VarianceMethod.Asymptotic when input.Solution.InverseInformation(input.Work) is { } inverse =>
            new InverseInformation(input, inverse),
        VarianceMethod.Asymptotic or VarianceMethod.Robust => new Sandwich(input, Method.ToString()),
        VarianceMethod.Bootstrap => new Bootstrap(input, Replicates, Seed),
        VarianceMethod.Jackknife => new Jackknife(input),
        _ => new NoVariance(),
    };
}

/// <summary>What a variance is computed from.</summary>
/// <param name="Estimator">The model.</param>
/// <param name="Solution">Its answer for the whole sample.</param>
/// <param name="Influence">Each subject's pull on each parameter, as [parameter][subject].</param>
/// <param name="LoneSubjects">Those that no refit can do without.</param>
/// <param name="Warnings">Takes what must be said of the variance.</param>
/// <param name="Work">Threads, progress and stopping.</param>
internal sealed record VarianceInput(
    Estimator Estimator, Solution Solution, double[][] Influence, int[] LoneSubjects, List<string> Warnings, Work Work);
