using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Inference;

/// <summary>Wald's test that every coefficient in which a covariate takes part is 0.</summary>
internal sealed record JointTest(string Covariate, double ChiSquare, int DegreesOfFreedom, double PValue)
{
    /// <summary>No covariates means each of the fit's, and no components means all.</summary>
    public static JointTest[] Of(Fit fit, IReadOnlyList<string> covariates, IReadOnlyList<string> components)
    {
        double[][] covariance = fit.RequireCovariance();
        int[] places = InComponents(fit, components);
        string[] known = [.. places.Select(k => fit.Coefficients[k]).Where(coefficient => !coefficient.IsBaseline).Select(coefficient => coefficient.Term.Covariate).Distinct()];
        if (known.Length == 0)
        {
            throw new RecurrentException(ErrorId.NoCovariates, "The fit has no covariate to test. Fit it again with -Covariate.");
        }

        return [.. (covariates.Count > 0 ? covariates : known).Select(covariate =>
        {
            string[] names = [.. fit.Estimator.Map.Variables.Select(variable => variable.Name)];
            string[] parts = ColumnNames.IndexOf(names, covariate) >= 0 ? [covariate] : covariate.Split(':');
            parts = Array.ConvertAll(parts, part => ColumnNames.IndexOf(names, part) is >= 0 and int place ? names[place] : part);
            int[] tested = Array.FindAll(places, k => !fit.Coefficients[k].IsBaseline &&
                parts.All(part => fit.Coefficients[k].Term.Factors.Any(factor => factor.Variable.Name == part)));
            return tested.Length > 0 ? Test(string.Join(':', parts), tested, fit.Estimates, covariance) : throw new RecurrentException(ErrorId.UnknownCovariate,
                $"The fit has no covariate {Words.Quote(covariate)}. Its covariates are: {Words.List(known)}.");
        })];
    }

    private static int[] InComponents(Fit fit, IReadOnlyList<string> components)
    {
        // "Incidence" stands for every cause.
        static bool Matches(Coefficient coefficient, string name) =>
            coefficient.Component.Equals(name, StringComparison.OrdinalIgnoreCase) || coefficient.Component.StartsWith(name + ":", StringComparison.OrdinalIgnoreCase);
        if (components.FirstOrDefault(name => !fit.Coefficients.Any(coefficient => Matches(coefficient, name))) is { } unknown)
        {
            throw new RecurrentException(ErrorId.UnknownComponent,
                $"The fit has no component {Words.Quote(unknown)}. Its components are: {Words.List(fit.Coefficients.Select(coefficient => coefficient.Component).Distinct())}.");
        }

        return [.. Enumerable.Range(0, fit.Coefficients.Count).Where(k => components.Count == 0 || components.Any(name => Matches(fit.Coefficients[k], name)))];
    }

    private static JointTest Test(string covariate, int[] tested, double[] estimates, double[][] covariance)
    {
        double[][] block = Matrices.Symmetric(tested.Length, (a, b) => covariance[tested[a]][tested[b]]);
        if (Cholesky.FirstDependent(block) >= 0)
        {
            throw new RecurrentException(ErrorId.SingularCovariance,
                $"The {tested.Length} coefficients of {Words.Quote(covariate)} cannot be tested together, since some repeat the others, as Survival and the incidence " +
                "of an only cause do. Choose fewer with -Component, or under the bootstrap use more -Replicates.");
        }

        double[] values = Vectors.Gather(estimates, tested);
        double chiSquare = Vectors.Dot(values, Cholesky.Of(block)!.Solve(values));
        return new JointTest(covariate, chiSquare, tested.Length, Wald.PValue(chiSquare, tested.Length));
    }
}
