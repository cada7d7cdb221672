using RecurrentPS.Binding;
using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Studies;
using RecurrentPS.IO.Import.Layouts;
using RecurrentPS.Rows;

namespace RecurrentPS.Commands;

/// <summary>Turns data back into rows, to filter, export or import again.</summary>
/// <remarks>
/// <para>The rows have Id, Start, Stop, Status, Cause and the other columns. Status is 0 (nothing happened), 1 (an event) or 2 (a terminal
/// event). An event and a terminal event at one time take a row of length 0. Import-RecurrentData reads the rows with no parameters; for
/// that, a column whose name it would take for one of these gets the suffix _1.</para>
/// </remarks>
/// <example><code>Get-RecurrentSample Bladder | Get-RecurrentInterval | Where-Object number -gt 1 | Import-RecurrentData</code>Keeps the patients who began with several tumours.</example>
[Cmdlet(VerbsCommon.Get, "RecurrentInterval")]
[OutputType(RowType)]
public sealed class GetRecurrentIntervalCommand : RowsCmdlet
{
    private const string RowType = "RecurrentPS.Interval";

    /// <summary>The data.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("Data")]
    public PSObject? InputObject { get; set; }

    private protected override PSObject? Input => InputObject;

    private protected override IEnumerable<object> RowsOf(object input)
    {
        Study study = Inputs.Data(input);
        SubjectColumn[] columns = [.. study.Cohort.Columns];
        string[] names = [.. columns.Select(column => column.Name)];
        var shape = new RowShape(RowType, ["Id", "Start", "Stop", "Status", "Cause"], ColumnNames.Beside(names.Where(name => Roles.UsualRole(name) is not (null or nameof(Roles.Time))), names));
        return study.Intervals().Select(row => shape.Row(
            [study.Cohort.Id(row.Subject), row.Start, row.Stop, row.Status, row.Cause, .. columns.Select(column => column.Box(row.Subject, row.Row))]));
    }
}
