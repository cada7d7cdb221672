using RecurrentPS.Binding;
using RecurrentPS.Core.Design;
using RecurrentPS.Core.Estimators;
using RecurrentPS.ScriptBlocks;

namespace RecurrentPS.Commands;

/// <summary>A model that gives one fit for each data object.</summary>
public abstract class DataModelCmdlet : ModelCmdlet
{
    /// <summary>The data, from Import-RecurrentData. Several data objects give several fits.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("Data")]
    public PSObject? InputObject { get; set; }

    private protected virtual object[] VaryingCovariates => [];

    private protected abstract Estimator Bind(ModelFrame frame);

    private protected sealed override void Process()
    {
        foreach (object input in Inputs.Each(InputObject))
        {
            WriteFit(Bind(new ModelFrame(Inputs.Data(input), TimeVaryingArgument.AddTo(Covariates, VaryingCovariates), Work)));
        }
    }
}
