using RecurrentPS.Core.Design;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Inference;

/// <summary>A fit's baselines and predictions, with standard errors by the delta method or the bootstrap.</summary>
internal sealed class FitCurves(Fit fit, CurveQuery query, Wald wald, Work work)
{
    private readonly Dictionary<int, ICurve> curves = [];

    public CurvePoints[] Baselines()
    {
        Request[] requests = [.. fit.Estimator.Baselines.Select(quantity => new Request(quantity, query.TimesFor(quantity.Name, CurveOf(quantity)!)))];
        if (requests.Length == 0)
        {
            throw new RecurrentException(ErrorId.NoCurve,
                $"A {fit.Estimator.Name.Short} fit has no baseline curve. Use Get-RecurrentPrediction for its fitted values, or Get-RecurrentCurve on the data.");
        }

        CurvePoints[] points = Evaluate(requests);
        if (fit.Estimator.Study is not { } study)
        {
            return points;
        }

        var atRisk = new RiskCounts(study, fit.Estimator.OutsideEpisodes);
        return Array.ConvertAll(points, curve => curve with { AtRisk = atRisk.At(curve.Times) });
    }

    /// <summary>The curves predicted for each profile of covariates.</summary>
    public CurvePoints[][] Predictions(IReadOnlyList<Func<Variable, double>> profiles)
    {
        double[] times = fit.Estimator.FittedTimes is { } fitted ? query.Times ?? fitted : query.TimesFor("the prediction", CurveOf(fit.Estimator.Baselines.First())!);
        Request[][] requests = [.. profiles.Select(profile => fit.Estimator.Predict(profile, times).ToArray())];
        var points = new Queue<CurvePoints>(Evaluate([.. requests.SelectMany(group => group)]));
        return Array.ConvertAll(requests, group => Array.ConvertAll(group, _ => points.Dequeue()));
    }

    // Requests for one curve at the same times share the work, as the many profiles of a prediction do.
    private static T[] Shared<T>(Request[] requests, Func<int, double[], T> compute, Func<Request, T> withoutCurve)
    {
        List<(int Curve, double[] Times, T Result)> known = [];
        return Array.ConvertAll(requests, request =>
        {
            if (request.Quantity.Curve is not int curve)
            {
                return withoutCurve(request);
            }

            int place = known.FindIndex(entry => entry.Curve == curve && (entry.Times == request.Times || entry.Times.AsSpan().SequenceEqual(request.Times)));
            if (place < 0)
            {
                known.Add((curve, request.Times, compute(curve, request.Times)));
            }

            return known[place < 0 ? ^1 : place].Result;
        });
    }

    private static (double Value, double ByIndex, double ByCurve)[][] Values(Request[] requests, double[] parameters, Func<int, ICurve> curveOf, Work work)
    {
        double[][] heights = Shared(requests, (curve, times) => curveOf(curve).ValuesAt(times, work), request => Vectors.Filled(request.Times.Length, 1));
        return [.. requests.Select((request, k) =>
        {
            double index = Vectors.Dot(request.Quantity.Loading, parameters);
            return Array.ConvertAll(heights[k], height => request.Quantity.Evaluate(index, height));
        })];
    }

    private ICurve? CurveOf(Quantity quantity) => quantity.Curve is int index ? CurveOf(index) : null;

    private ICurve CurveOf(int index) => curves.TryGetValue(index, out ICurve? curve) ? curve : curves[index] = fit.Solution.Curve(index);

    private CurvePoints[] Evaluate(Request[] requests)
    {
        (double Value, double ByIndex, double ByCurve)[][] values = Values(requests, fit.Solution.Parameters, CurveOf, work);
        double[][] stdErrors = fit.Bootstrap is { } bootstrap ? ByBootstrap(requests, bootstrap) : ByDeltaMethod(requests, values);
        return [.. requests.Select((request, k) =>
        {
            Quantity quantity = request.Quantity;
            ICurve? curve = CurveOf(quantity);
            if (request.Times.Where((time, point) => double.IsNaN(values[k][point].Value) && (curve is null || CurveQuery.Covers(curve, time))).Any())
            {
                query.Warn(quantity.Link == Link.Log
                    ? $"{quantity.Name} is too large or too small to show, because its covariates lie far from any in the data; a baseline has them at 0. Use Get-RecurrentPrediction with typical values."
                    : $"{quantity.Name} has no estimate at some times, because all inspections near them have the same status.");
            }

            Interval[] intervals = [.. values[k].Select((value, point) => quantity.Around(value.Value, double.IsNaN(value.Value) ? double.NaN : stdErrors[k][point], wald))];
            return new CurvePoints(quantity.Name, null, request.Times, intervals);
        })];
    }

    private double[][] ByDeltaMethod(Request[] requests, (double Value, double ByIndex, double ByCurve)[][] values)
    {
        if (fit is not { Influence: { } influence, ParameterCovariance: { } covariance })
        {
            return Array.ConvertAll(requests, request => Vectors.Filled(request.Times.Length, double.NaN));
        }

        Spread[]?[] spreads = Shared(requests, (curve, times) => CurveOf(curve).SpreadAt(times, influence, covariance, work),
            request => Array.ConvertAll(request.Times, _ => new Spread(0, new double[covariance.Length])));
        return [.. requests.Select((request, k) =>
        {
            if (spreads[k] is not { } spread)
            {
                query.Warn($"{request.Quantity.Name} has a standard error only under the bootstrap. Fit with -Variance Bootstrap to get one.");
                return Vectors.Filled(request.Times.Length, double.NaN);
            }

            double[] loading = request.Quantity.Loading;
            double ofIndex = Matrices.Quadratic(covariance, loading);
            return values[k].Select((value, point) => Math.Sqrt(Math.Max(0,
                value.ByIndex * value.ByIndex * ofIndex +
                2 * value.ByIndex * value.ByCurve * Vectors.Dot(loading, spread[point].WithParameters) +
                value.ByCurve * value.ByCurve * spread[point].Variance))).ToArray();
        })];
    }

    private double[][] ByBootstrap(Request[] requests, Bootstrap bootstrap)
    {
        var stdErrors = new Queue<double>(bootstrap.StdErrors(
            requests.Sum(request => request.Times.Length),
            (parameters, solution, alone) => [.. Values(requests, parameters, index => solution.Value.Curve(index), alone).SelectMany(row => row).Select(value => value.Value)],
            work));
        return Array.ConvertAll(requests, request => Array.ConvertAll(request.Times, _ => stdErrors.Dequeue()));
    }
}
