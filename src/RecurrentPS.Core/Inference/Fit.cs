using RecurrentPS.Core.Design;
using RecurrentPS.Core.Estimators;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Variances;

namespace RecurrentPS.Core.Inference;

/// <summary>The one fit of every model: its estimates and their covariance.</summary>
internal sealed class Fit
{
    private readonly double[][] transform;
    private readonly List<string> warnings;

    public Fit(Estimator estimator, VarianceOptions options, Work work)
    {
        (Estimator, Options, transform) = (estimator, options, estimator.Map.Transform);
        var run = new Run(Vectors.Filled(estimator.SampleSize, 1), work);
        Solution = estimator.Solve(run);
        Iterations = run.Iterations;
        Estimates = Matrices.Apply(transform, Solution.Parameters);
        warnings = [.. estimator.Warnings, .. run.Warnings];

        bool wantsErrors = options.Method != VarianceMethod.None;
        Influence = wantsErrors ? Solution.Influence(work) : null;
        LoneSubject[] lone = wantsErrors ? [.. estimator.FindLoneSubjects(work)] : [];
        int[] needed = [.. lone.Select(one => one.Subject).Distinct()];
        Variance = options.Estimate(new VarianceInput(estimator, Solution, Influence ?? [], needed, warnings, work));
        Support = new Support(estimator, Variance, lone);
        if (Variance.Covariance is { } ofParameters)
        {
            Covariance = Support.Covariance(transform, ofParameters, warnings);
            Support.WarnOfThinLevels(warnings);
        }

        if (Variance.MeasuresSpread)
        {
            WarnOfDominantSubjects(work);
        }
    }

    public Estimator Estimator { get; }

    public VarianceOptions Options { get; }

    public Solution Solution { get; }

    public Variance Variance { get; }

    public Support Support { get; }

    public int Iterations { get; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Each choice that moved the numbers, in one text.</summary>
    public string Settings => string.Join("; ", Estimator.Settings);

    /// <summary>How many of the subjects given are not in the fit.</summary>
    public int SubjectsLeftOut => Estimator.GivenSubjects - Estimator.Cohort.Count;

    /// <summary>Akaike's criterion, where the model has a likelihood.</summary>
    public double? Aic => 2 * Coefficients.Count - 2 * Solution.LogLikelihood;

    public IReadOnlyList<Coefficient> Coefficients => Estimator.Map.Coefficients;

    public double[] Estimates { get; }

    /// <summary>
    /// Of the coefficients, with NaN for those that have no standard error. Null where no errors were wanted.
    /// </summary>
    public double[][]? Covariance { get; }

    /// <summary>Each subject's pull on each parameter, as [parameter][subject]. Null likewise.</summary>
    public double[][]? Influence { get; }

    public Wald WaldAt(double? level) => new(level ?? Options.Level);

    public Uncertainty ErrorOf(int coefficient) => Covariance?[coefficient][coefficient] is > 0 and double variance
        ? new Uncertainty(Math.Sqrt(variance), Variance.DegreesOfFreedom(transform[coefficient]))
        : Uncertainty.Unknown;

    public CoefficientEstimate[] Table(Wald wald) => [.. Coefficients.Select((coefficient, k) =>
    {
        Uncertainty error = ErrorOf(k);
        return new CoefficientEstimate(coefficient, wald.Plain(Estimates[k], error), error.DegreesOfFreedom);
    })];

    public double[][] RequireCovariance() => Covariance ?? throw new RecurrentException(ErrorId.NoVariance,
        "This fit was made with -Variance None, so it has no covariance. Fit it again without that.");

    /// <summary>
    /// How far each subject moves any coefficient but the intercepts, in standard errors; null where there is none.
    /// </summary>
    public double[]? SubjectInfluence(Work work)
    {
        if (Estimator.Cohort.Count == 1)
        {
            return null;
        }

        double[]? largest = null;
        foreach ((Coefficient _, double[] pulls, double stdError) in Pulls(work))
        {
            largest ??= new double[pulls.Length];
            for (int subject = 0; subject < pulls.Length && stdError > 0; subject++)
            {
                largest[subject] = Math.Max(largest[subject], Math.Abs(pulls[subject]) / stdError);
            }
        }

        return largest;
    }

    // Each subject's influence on a coefficient, and the sandwich's standard error. The square of their ratio is the
    // subject's share of that variance. One array serves each coefficient in turn.
    private IEnumerable<(Coefficient Coefficient, double[] Pulls, double StdError)> Pulls(Work work)
    {
        double[][] influence = Influence ?? Solution.Influence(work);
        var pulls = new double[Estimator.Cohort.Count];
        for (int k = 0; k < Coefficients.Count; k++)
        {
            if (Coefficients[k].Role == ParameterRole.Intercept || Covariance?[k][k] is double.NaN)
            {
                continue;
            }

            Vectors.Combine(transform[k], influence, pulls);
            yield return (Coefficients[k], pulls, Math.Sqrt(Vectors.Dot(pulls, pulls)));
        }
    }

    private void WarnOfDominantSubjects(Work work)
    {
        List<(int Subject, string Share)> found = [];
        foreach ((Coefficient coefficient, double[] pulls, double stdError) in Pulls(work))
        {
            (double low, double high) = Vectors.Range(pulls);
            double furthest = high >= -low ? high : low;
            double share = Math.Pow(furthest / stdError, 2);
            if (stdError > 0 && share > 0.5 + 1e-9)
            {
                int subject = Array.IndexOf(pulls, furthest);
                int percent = (int)Math.Round(100 * share);
                found.Add((subject, $"{percent}% of the variance of {Words.Quote(coefficient.Name)}"));
            }
        }

        if (found.Count > 0)
        {
            WarnOfShares(found);
        }
    }

    private void WarnOfShares(List<(int Subject, string Share)> found)
    {
        foreach (IGrouping<int, string> shares in found.GroupBy(one => one.Subject, one => one.Share))
        {
            warnings.Add(
                $"Subject {Words.Quote(Estimator.Cohort.Id(shares.Key))} holds {string.Join(" and ", shares)}, " +
                "so the result leans on that one subject. Check its rows, and compare a fit without it.");
        }
    }
}
