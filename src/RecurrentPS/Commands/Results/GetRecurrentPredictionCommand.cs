using RecurrentPS.Binding;
using RecurrentPS.Core.Curves;
using RecurrentPS.Core.Design;
using RecurrentPS.Core.Inference;
using RecurrentPS.IO.Import;
using RecurrentPS.IO.Import.Tables;
using RecurrentPS.Rows;

namespace RecurrentPS.Commands;

/// <summary>Predicts from a fit for subjects with given covariates, with intervals.</summary>
/// <remarks>
/// <para>The rate models give MeanIfSurviving: the mean number of events by each time, for a subject that is followed that long. It ignores
/// terminal events, and holds time-varying covariates at the values given. The events expected between two times are the difference of
/// two rows. A pseudo-regression gives each of its estimands at the times that it was fitted at. Current status gives Probability, with
/// an interval only under the bootstrap or the jackknife.</para>
/// <para>An interval says how well the mean is known. One subject's own count varies far more.</para>
/// </remarks>
/// <example><code>$fit = Get-RecurrentSample Bladder | Invoke-Wang2001 treatment, number
/// $fit | Get-RecurrentPrediction -At @{ treatment = 'thiotepa'; number = 3 }, @{ treatment = 'placebo'; number = 3 } -Time 12, 36</code>
/// Gives the recurrences to expect by one year and by three, in each arm.</example>
[Cmdlet(VerbsCommon.Get, "RecurrentPrediction")]
[OutputType(RowType)]
public sealed class GetRecurrentPredictionCommand : CurvesCmdlet
{
    private const string RowType = "RecurrentPS.Prediction";

    /// <summary>A fit of any model.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("Fit")]
    public PSObject? InputObject { get; set; }

    /// <summary>Hashtables or rows, each with a value for every covariate of the fit. Their other columns are not read.</summary>
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public object[] At { get; set; } = [];

    /// <summary>For rows of text in -At, the culture that wrote their numbers, such as de-DE. It is needed only where no cell shows the decimal mark.</summary>
    [Parameter]
    public object? Culture { get; set; }

    private protected override PSObject? Input => InputObject;

    private protected override IEnumerable<object> RowsOf(object input, CurveQuery query)
    {
        Fit fit = Inputs.Fit(input);
        IReadOnlyList<Variable> variables = fit.Estimator.Map.Variables;
        Dictionary<string, double>[] profiles = PredictionProfiles.Read(variables, At, new ImportContext(new ImportOptions { Culture = ImportArguments.Culture(Culture) }, Work));
        CurvePoints[][] predictions = new FitCurves(fit, query, fit.WaldAt(ConfidenceLevel), Work)
            .Predictions([.. profiles.Select(profile => (Func<Variable, double>)(variable => profile[variable.Name]))]);
        var shape = new RowShape(RowType, [], variables.Select(variable => variable.Name), "Curve", "Time", "Estimate", "StdError", "Lower", "Upper");
        return predictions.SelectMany((curves, k) => curves.SelectMany(curve => curve.Values.Select((value, point) => shape.Row(
        [
            .. variables.Select(variable => PredictionProfiles.Show(variable, profiles[k][variable.Name])), curve.Name, curve.Times[point],
            RowShape.Figure(value.Estimate), RowShape.Figure(value.StdError), RowShape.Figure(value.Lower), RowShape.Figure(value.Upper),
        ]))));
    }
}
