using RecurrentPS.Binding;
using RecurrentPS.IO.Plots;
using RecurrentPS.Plumbing;

namespace RecurrentPS.Commands;

/// <summary>Draws data, fits or pseudo-observations as an SVG file.</summary>
/// <remarks>
/// <para>Events draws a line for each subject, with its events and its end; it is the default for data. Curve draws the curves of data or the
/// baselines of a fit, with bands and numbers at risk. Forest draws ratios with their intervals, for one fit or several; it is the default for
/// fits. Pseudo draws pseudo-observations against follow-up; it is the default for their rows.</para>
/// <para>A large study is thinned so that the plot stays legible and small, and a note under the plot says how.</para>
/// </remarks>
/// <example><code>Get-RecurrentSample Bladder | Export-RecurrentPlot curves.svg -Kind Curve -By treatment</code>Draws each arm's mean number of recurrences and its survival.</example>
/// <example><code>Get-RecurrentSample Bladder | Invoke-Huang2004 treatment, number, size | Export-RecurrentPlot ratios.svg</code>Draws a forest plot.</example>
[Cmdlet(VerbsData.Export, "RecurrentPlot", DefaultParameterSetName = nameof(Path), SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportRecurrentPlotCommand : FileWriterCmdlet
{
    private PseudoRows? rows;

    /// <summary>Data, one or more fits, or the rows of Get-PseudoObservation.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("Data", "Fit")]
    public PSObject? InputObject { get; set; }

    /// <summary>What to draw. The default depends on the input.</summary>
    [Parameter]
    [ValidateSet("Events", "Curve", "Forest", "Pseudo")]
    public string? Kind { get; set; }

    /// <summary>A column whose levels each get a colour. The eight largest groups are drawn.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? By { get; set; }

    /// <summary>An event column whose mean so far is drawn, in place of the mean number of events.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Cost { get; set; }

    /// <summary>The width in pixels. The height follows from the content.</summary>
    [Parameter]
    [ValidateRange(320, 4000)]
    public int Width { get; set; } = Plot.DefaultWidth;

    private protected override bool HasInput => base.HasInput || rows is not null;

    private protected override void Process() => Gather(InputObject, row => (rows ??= new PseudoRows(Work)).Add(row));

    private protected override string Render()
    {
        var input = new PlotInput(Studies, Fits, rows?.Plot(By), By, ConfidenceLevel, Work) { Cost = Cost };
        return PlotKind.PlotOf(input, Kind).ToSvg(Width, Title);
    }
}
