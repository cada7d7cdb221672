using RecurrentPS.Core.Curves;
using RecurrentPS.Core.Design;
using RecurrentPS.Core.Estimators;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;
using RecurrentPS.Core.Variances;

namespace RecurrentPS.Core.Inference;

/// <summary>A fit's baselines and predictions, with intervals.</summary>
internal sealed class FitCurves(Fit fit, CurveQuery query, Wald wald, Work work)
{
    // A standard error below this share of its estimate is rounding.
    private const double Rounding = 1e-7;

    private readonly Dictionary<int, ICurve> curves = [];

    public CurvePoints[] Baselines()
    {
        Request AtItsTimes(Quantity quantity) => new(quantity, query.TimesFor(quantity.Name, CurveOf(quantity)!));
        Request[] requests = [.. fit.Estimator.Baselines.Select(AtItsTimes)];
        if (requests.Length == 0)
        {
            throw new RecurrentException(ErrorId.NoCurve,
                $"A {fit.Estimator.Name.Short} fit has no baseline curve. " +
                "Use Get-RecurrentPrediction for its fitted values, or Get-RecurrentCurve on the data.");
        }

        string? carrier = fit.Support.Carrier(Support.Origin);
        CurvePoints[] points =
            Evaluate(requests, [.. requests.Select(request => request.Quantity.HasCovariates ? carrier : null)]);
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
        double[] times = fit.Estimator.FittedTimes is { } fitted
            ? query.Times ?? fitted
            : query.TimesFor("the prediction", CurveOf(fit.Estimator.Baselines.First())!);
        Request[][] requests = [.. profiles.Select(profile => fit.Estimator.Predict(profile, times).ToArray())];
        IEnumerable<string?> CarrierOfEach(Func<Variable, double> profile, int k) =>
            Enumerable.Repeat(fit.Support.Carrier(profile), requests[k].Length);
        string?[] carriers = [.. profiles.SelectMany(CarrierOfEach)];
        var points = new Queue<CurvePoints>(Evaluate([.. requests.SelectMany(group => group)], carriers));
        return Array.ConvertAll(requests, group => Array.ConvertAll(group, _ => points.Dequeue()));
    }

    private ICurve? CurveOf(Quantity quantity) => quantity.Curve is int index ? CurveOf(index) : null;

    private ICurve CurveOf(int index) =>
        curves.TryGetValue(index, out ICurve? curve) ? curve : curves[index] = fit.Solution.Curve(index);

    // A request's carrier is the one subject that it rests on, if there is one.
    private CurvePoints[] Evaluate(Request[] requests, string?[] carriers)
    {
        var evaluated = new CurveRequests(requests, fit.Solution.Parameters, CurveOf, work);
        Uncertainty[]?[] errors = fit.Variance.OfCurves(evaluated, work);
        return [.. requests.Select((request, k) =>
        {
            Quantity quantity = request.Quantity;
            double[] values = Array.ConvertAll(evaluated.Values[k], value => value.Value);
            WarnOfHoles(request, values);
            Uncertainty[]? supported = Supported(quantity, errors[k], carriers[k]);
            Interval[] intervals = [.. values.Select((value, point) =>
                quantity.Around(value, Credible(quantity, value, supported?[point] ?? Uncertainty.Unknown), wald))];
            return new CurvePoints(quantity.Kind, null, request.Times, intervals);
        })];
    }

    private Uncertainty[]? Supported(Quantity quantity, Uncertainty[]? errors, string? carrier)
    {
        carrier = fit.Support.HasOneSubject ? fit.Estimator.Cohort.Id(0) : carrier;
        if (carrier is not null)
        {
            query.Warn($"{quantity.Name} has no standard error where it rests on one subject, {Words.Quote(carrier)}.");
            return null;
        }

        if (errors is null)
        {
            query.Warn(
                $"{quantity.Name} has a standard error only from refits. " +
                "Fit with -Variance Bootstrap or Jackknife to get one.");
        }

        return errors;
    }

    // A mean above 0 that the coefficients scale has an error of 0 only where all its subjects are alike.
    private Uncertainty Credible(Quantity quantity, double value, Uncertainty error)
    {
        if (quantity is { Link: Link.Log, HasCovariates: true } && error.StdError < Rounding * value)
        {
            query.Warn($"{quantity.Name} has no standard error where the subjects show no spread around it.");
            return Uncertainty.Unknown;
        }

        return double.IsNaN(value) ? Uncertainty.Unknown : error;
    }

    private void WarnOfHoles(Request request, double[] values)
    {
        ICurve? curve = CurveOf(request.Quantity);
        bool IsCovered(double time) => curve is null || CurveQuery.Covers(curve, time);
        bool IsHole(double time, int point) => double.IsNaN(values[point]) && IsCovered(time);
        if (request.Times.Where(IsHole).Any())
        {
            query.Warn(curve?.ReasonForHoles is { } reason
                ? $"{request.Quantity.Name} has no estimate at some times, because {reason}."
                : $"{request.Quantity.Name} is too large or too small to show, because its covariates lie far from " +
                    "any in the data; a baseline has them at 0. Use Get-RecurrentPrediction with typical values.");
        }
    }
}
