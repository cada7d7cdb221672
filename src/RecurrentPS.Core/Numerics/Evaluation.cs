namespace RecurrentPS.Core.Numerics;

/// <summary>A function to maximise, at one point.</summary>
/// <param name="Objective">Null where it costs too much; the function must then be concave.</param>
/// <param name="Score">The gradient.</param>
/// <param name="Information">Minus the second derivatives.</param>
/// <param name="Magnitude">The size of the sums that each diagonal entry is a difference of, to tell it from
/// rounding.</param>
internal sealed record Evaluation(double? Objective, double[] Score, double[][] Information, double[]? Magnitude = null)
{
    /// <summary>
    /// For a function that is not concave everywhere: a positive curvature to step by where its own is not.
    /// </summary>
    public Func<double[][]>? ExpectedInformation { get; init; }
}
