using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Variances;

/// <summary>Estimates only.</summary>
internal sealed class NoVariance : Variance
{
    public override string Description => "No standard errors";

    public override double[][]? Covariance => null;

    public override bool MeasuresSpread => false;

    public override Uncertainty[]?[] OfCurves(CurveRequests requests, Work work) =>
        Array.ConvertAll(requests.Requests, request => Array.ConvertAll(request.Times, _ => Uncertainty.Unknown));
}
