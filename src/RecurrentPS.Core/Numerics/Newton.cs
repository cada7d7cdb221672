namespace RecurrentPS.Core.Numerics;

/// <summary>Newton's method with step halving, for coefficients of covariates scaled to about ±1.</summary>
internal static class Newton
{
    public const string Intercept = "(Intercept)";

    private const int MaxIterations = 100;
    private const int MaxHalvings = 40;

    // A step this small leaves an error near its square, well under 1e-10.
    private const double FinalStep = 1e-7;

    public static (double[] Root, int Iterations) Solve(
        Func<double[], Evaluation> evaluate, double[] start, IReadOnlyList<string> terms, string subject, Work work)
    {
        if (start.Length == 0)
        {
            return (start, 0);
        }

        double[] point = [.. start];
        Evaluation first = evaluate(point), current = first;
        RequireEstimable(first, terms, subject);
        Cholesky factor = Cholesky.Of(first.Information)!;
        double scale = Matrices.Diagonal(first.Information).Max(), reach = 2;
        double[] step = [];
        for (int iteration = 1; iteration <= MaxIterations; iteration++)
        {
            work.Report($"Fitting {subject}, iteration {iteration}", -1);
            step = factor.Solve(current.Score);

            // Each against its own size: an outlier makes one scaled coefficient huge, which must not excuse the others.
            double change = Vectors.Largest([.. step.Zip(point, (move, value) => move / Math.Max(1, Math.Abs(value)))]);
            if (change <= FinalStep)
            {
                Vectors.AddScaled(point, 1, step);
                return (point, iteration);
            }

            // On the way to infinity the steps stay long while their gain and the curvature vanish.
            if (change > 1e-3 && Vectors.Dot(step, current.Score) < 1e-12 * scale && Flattening(first, current, step) < 1e-6)
            {
                throw Infinite(step, terms, subject);
            }

            double length = Math.Min(1, reach / Vectors.Largest(step));
            reach *= length < 1 ? 2 : 1;
            if (Advance(evaluate, point, current, step, length, work) is not { } next)
            {
                break;
            }

            (point, current, factor) = next;
        }

        throw Flattening(first, current, step) < 1e-4
            ? Infinite(step, terms, subject)
            : new RecurrentException(ErrorId.NoConvergence,
                $"The fit of {subject} did not converge: {Words.List(Moving(step, terms))} kept changing. " +
                "Look for extreme values or rare levels there, or fit fewer covariates.");
    }

    public static double[][] Invert(double[][] information, string subject) =>
        Cholesky.Of(information)?.Inverse() ?? throw new RecurrentException(ErrorId.SingularCovariance,
            $"The standard errors of {subject} do not exist for this data. Fit fewer covariates, or use -Variance None.");

    public static RecurrentException Infinite(double[] direction, IReadOnlyList<string> terms, string subject) =>
        new(ErrorId.InfiniteCoefficient,
            $"The coefficient of {Words.List(Moving(direction, terms))} is infinite in the fit of {subject}. This happens when a group has " +
            "no events, or a covariate sorts the outcomes perfectly. Merge rare levels, or leave the covariate out.");

    private static (double[], Evaluation, Cholesky)? Advance(
        Func<double[], Evaluation> evaluate, double[] point, Evaluation current, double[] step, double length, Work work)
    {
        double slope = Vectors.Dot(step, current.Score);
        for (int halving = 0; halving < MaxHalvings; halving++, length /= 2)
        {
            work.ThrowIfStopped();
            double[] trial = [.. point];
            Vectors.AddScaled(trial, length, step);
            Evaluation next = evaluate(trial);
            bool noWorse = current.Objective is { } before
                ? next.Objective >= before - 1e-11 * Math.Abs(before) || Vectors.Largest(step) < 1e-4
                : Vectors.Dot(step, next.Score) >= -0.5 * slope;
            if (noWorse && double.IsFinite(Vectors.Largest(next.Score)) && Cholesky.Of(next.Information) is { } factor)
            {
                return (trial, next, factor);
            }
        }

        return null;
    }

    private static void RequireEstimable(Evaluation first, IReadOnlyList<string> terms, string subject)
    {
        int dependent = Cholesky.FirstDependent(first.Information, first.Magnitude);
        if (dependent >= 0)
        {
            throw new RecurrentException(ErrorId.CollinearCovariate,
                $"The term {Words.Quote(terms[dependent])} cannot be estimated in the fit of {subject}: among the subjects that are compared " +
                "with each other it is constant, or collinear with the terms before it. Leave it out.");
        }
    }

    private static double Flattening(Evaluation first, Evaluation current, double[] step) =>
        Matrices.Quadratic(current.Information, step) / Matrices.Quadratic(first.Information, step);

    private static IEnumerable<string> Moving(double[] step, IReadOnlyList<string> terms)
    {
        int[] slopes = [.. Enumerable.Range(0, step.Length).Where(k => terms[k] != Intercept)];
        double largest = Vectors.Largest(Vectors.Gather(step, slopes));
        return largest > 1e-3 * Vectors.Largest(step) ? slopes.Where(k => Math.Abs(step[k]) > 0.1 * largest).Select(k => terms[k]) : [terms[0]];
    }
}
