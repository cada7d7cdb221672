using RecurrentPS.Core.Estimators;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Inference;

/// <summary>
/// A coefficient with its interval, on the log scale. The degrees of freedom are NaN under the normal law.
/// </summary>
internal sealed record CoefficientEstimate(Coefficient Coefficient, Interval Interval, double DegreesOfFreedom)
{
    public double Z => Interval.StdError > 0 && Coefficient.Role != ParameterRole.Dispersion
        ? Interval.Estimate / Interval.StdError
        : double.NaN;

    public double PValue => Tails.TwoSided(Z, DegreesOfFreedom);

    public Interval Ratio => new(Exp(Interval.Estimate), double.NaN, Exp(Interval.Lower), Exp(Interval.Upper));

    private double Exp(double value) =>
        Math.Abs(value) < 700 && Coefficient.Role != ParameterRole.Association ? Math.Exp(value) : double.NaN;
}
