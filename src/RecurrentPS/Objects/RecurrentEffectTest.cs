using RecurrentPS.Core.Inference;

namespace RecurrentPS;

/// <summary>A joint test that a covariate has no effect.</summary>
public sealed class RecurrentEffectTest
{
    private readonly JointTest test;

    internal RecurrentEffectTest(JointTest test) => this.test = test;

    /// <summary>The covariate tested.</summary>
    public string Covariate => test.Covariate;

    /// <summary>Wald's statistic.</summary>
    public double ChiSquare => test.ChiSquare;

    /// <summary>The number of coefficients tested together.</summary>
    public int DegreesOfFreedom => test.DegreesOfFreedom;

    /// <summary>The chance of a statistic this large if all of them were 0.</summary>
    public double PValue => test.PValue;
}
