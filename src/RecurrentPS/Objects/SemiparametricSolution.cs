using RecurrentPS.Core.Solver;

namespace RecurrentPS;

/// <summary>
/// The root of semiparametric equations, or as an error's TargetObject, the last iterate of a solve that failed.
/// </summary>
public sealed class SemiparametricSolution
{
    internal SemiparametricSolution(Iterate last, TimeSpan elapsed, PSObject[]? path) =>
        (Theta, Lambda, Iterations, Elapsed, Path) = (last.Theta, last.Lambda, last.Iteration, elapsed, path);

    /// <summary>The parameters of interest.</summary>
    public double[] Theta { get; }

    /// <summary>The nuisance parameters.</summary>
    public double[] Lambda { get; }

    /// <summary>The number of iterations.</summary>
    public int Iterations { get; }

    /// <summary>How long they took.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>With -KeepPath, one row for each iteration.</summary>
    public PSObject[]? Path { get; }
}
