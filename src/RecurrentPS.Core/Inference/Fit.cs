using RecurrentPS.Core.Design;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Inference;

/// <summary>A coefficient with its interval, on the log scale.</summary>
internal sealed record CoefficientEstimate(Coefficient Coefficient, Interval Interval)
{
    public double Z => Interval.StdError > 0 ? Interval.Estimate / Interval.StdError : double.NaN;

    public double PValue => double.IsNaN(Z) ? double.NaN : Wald.PValue(Z);

    public Interval Ratio => new(Exp(Interval.Estimate), double.NaN, Exp(Interval.Lower), Exp(Interval.Upper));

    private static double Exp(double value) => Math.Abs(value) < 700 ? Math.Exp(value) : double.NaN;
}

/// <summary>The one fit of every model: its estimates and their covariance.</summary>
internal sealed class Fit
{
    private readonly double[][] transform;

    public Fit(Estimator estimator, VarianceOptions options, Work work)
    {
        (Estimator, Options, transform) = (estimator, options, estimator.Map.Transform);
        var run = new Run(Vectors.Filled(estimator.Weights, 1), work);
        Solution = estimator.Solve(run);
        Iterations = run.Iterations;
        Estimates = Matrices.Apply(transform, Solution.Parameters);
        List<string> warnings = [.. estimator.Warnings, .. run.Warnings];
        if (options.Method != VarianceMethod.None)
        {
            Influence = Solution.Influence(work);
            WarnOfDominantSubjects(warnings, work);
            Bootstrap = options.Method == VarianceMethod.Bootstrap
                ? new Bootstrap(estimator, Solution.Parameters, options.Replicates, options.Seed, warnings, work)
                : null;
            ParameterCovariance = Bootstrap?.Covariance() ?? Matrices.Gram(Influence);
            Covariance = Matrices.Sandwich(transform, ParameterCovariance);
        }

        Warnings = warnings;
    }

    public Estimator Estimator { get; }

    public VarianceOptions Options { get; }

    public Solution Solution { get; }

    public int Iterations { get; }

    public IReadOnlyList<string> Warnings { get; }

    public IReadOnlyList<Coefficient> Coefficients => Estimator.Map.Coefficients;

    public double[] Estimates { get; }

    /// <summary>Of the coefficients. Null, like the two below, under <see cref="VarianceMethod.None"/>.</summary>
    public double[][]? Covariance { get; }

    public double[][]? ParameterCovariance { get; }

    public double[][]? Influence { get; }

    public Bootstrap? Bootstrap { get; }

    public Wald WaldAt(double? level) => new(level ?? Options.Level);

    public CoefficientEstimate[] Table(Wald wald) =>
        [.. Coefficients.Select((coefficient, k) => new CoefficientEstimate(coefficient, wald.Plain(Estimates[k], Math.Sqrt(Covariance?[k][k] ?? double.NaN))))];

    public double[][] RequireCovariance() => Covariance ?? throw new RecurrentException(ErrorId.NoVariance,
        "This fit was made with -Variance None, so it has no covariance. Fit it again with -Variance Asymptotic or Bootstrap.");

    /// <summary>Each subject's largest |U| / standard error over all coefficients but the intercepts, or null where there are none.</summary>
    public double[]? SubjectInfluence(Work work)
    {
        double[]? largest = null;
        foreach ((Coefficient _, double[] shares) in Shares(work))
        {
            largest = largest is null ? shares : [.. largest.Zip(shares, Math.Max)];
        }

        return largest;
    }

    private IEnumerable<(Coefficient Coefficient, double[] Shares)> Shares(Work work)
    {
        double[][] influence = Influence ?? Solution.Influence(work);
        foreach (int k in Enumerable.Range(0, Coefficients.Count).Where(k => Coefficients[k].Term != Term.Intercept))
        {
            double[] shares = Vectors.Combine(transform[k], influence, Estimator.Cohort.Count);
            double stdError = Math.Sqrt(Vectors.Dot(shares, shares));
            for (int subject = 0; subject < shares.Length; subject++)
            {
                shares[subject] = stdError > 0 ? Math.Abs(shares[subject]) / stdError : 0;
            }

            yield return (Coefficients[k], shares);
        }
    }

    private void WarnOfDominantSubjects(List<string> warnings, Work work)
    {
        var dominated = Shares(work)
            .Select(pair => (pair.Coefficient, pair.Shares, Subject: Array.FindIndex(pair.Shares, share => share * share > 0.5 + 1e-9)))
            .Where(found => found.Subject >= 0)
            .Select(found => (found.Subject, found.Coefficient.Name, Share: Math.Pow(found.Shares[found.Subject], 2)));
        foreach (var group in dominated.GroupBy(found => found.Subject))
        {
            string shares = string.Join(" and ", group.Select(found => $"{(int)Math.Round(100 * found.Share)}% of the variance of {Words.Quote(found.Name)}"));
            warnings.Add($"Subject {Words.Quote(Estimator.Cohort.Id(group.Key))} holds {shares}, so the result leans on that one subject. Check its rows, and compare a fit without it.");
        }
    }
}
