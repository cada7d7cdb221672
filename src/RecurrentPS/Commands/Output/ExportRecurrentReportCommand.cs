using RecurrentPS.Binding;
using RecurrentPS.IO.Report;
using RecurrentPS.Plumbing;

namespace RecurrentPS.Commands;

/// <summary>Writes one self-contained HTML page about data and fits, to send on.</summary>
/// <remarks>
/// <para>The page has the data's summary, the warnings, a plain sentence for each effect, the fits side by side, plots and tables. It uses no
/// network and no script, and reads on a phone and in print. It shows some subjects' ids, so share it as you would the data.</para>
/// </remarks>
/// <example><code>$data = Get-RecurrentSample Bladder
/// ($data | Invoke-Huang2004 treatment, number), ($data | Invoke-AndersenGill treatment, number) | Export-RecurrentReport bladder.html -Title 'Bladder trial'</code>
/// Compares two models on one page.</example>
[Cmdlet(VerbsData.Export, "RecurrentReport", DefaultParameterSetName = nameof(Path), SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportRecurrentReportCommand : FileWriterCmdlet
{
    /// <summary>Data, or one or more fits.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("Data", "Fit")]
    public PSObject? InputObject { get; set; }

    /// <summary>The column that groups the data's plots. By default it is the fits' first categorical covariate.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? By { get; set; }

    private protected override void Process() => Gather(InputObject, other => throw Inputs.Wrong(other, Inputs.DataOrFit));

    private protected override string Render() => new HtmlReport(Studies, Fits, By, ConfidenceLevel, Work).Render(Title ?? "Recurrent events");
}
