using RecurrentPS.Core.Design;
using RecurrentPS.Core.Estimators;
using RecurrentPS.Core.Models.Likelihood;
using RecurrentPS.Hosting;
using RecurrentPS.Plumbing;

namespace RecurrentPS.Commands;

/// <summary>A model whose baseline has a form, and which can therefore forecast.</summary>
public abstract class LikelihoodCmdlet : DataModelCmdlet
{
    private protected LikelihoodCmdlet() => Rehearsal.StartLikelihood();

    /// <summary>Columns that change from row to row. They act on the event rate.</summary>
    [Parameter]
    [ValidateNotNull]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public object[] TimeVarying { get; set; } = [];

    private protected abstract LikelihoodOptions Options { get; }

    private protected sealed override object[] VaryingCovariates => TimeVarying;

    private protected sealed override Estimator Bind(ModelFrame frame) => new LikelihoodModel(frame, Options, Work);
}
