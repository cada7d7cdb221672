using RecurrentPS.Binding;
using RecurrentPS.Rows;

namespace RecurrentPS.Commands;

/// <summary>Gets one row for each event.</summary>
/// <remarks>
/// <para>The rows have Id, Number, Time, Date, Duration and SinceLast, then the event's own columns and its subject's.
/// Number counts a subject's events from 1. Date is empty unless the times came as dates. Duration is the length of the
/// episode that follows, and is empty for data without episodes. SinceLast is the time from the subject's event before,
/// and is empty for its first.</para>
/// <para>Where events were merged, or one row stood for several, a last column such as Minutes_Cost holds what each
/// event adds to a total of Minutes.</para>
/// </remarks>
/// <example><code>Get-RecurrentSample Cgd | Get-RecurrentEvent | Where-Object Number -gt 1 | Sort-Object SinceLast |
///     Select-Object -First 5</code>
/// Lists the five infections that came soonest after another.</example>
[Cmdlet(VerbsCommon.Get, "RecurrentEvent")]
[OutputType(StudyRows.EventType)]
public sealed class GetRecurrentEventCommand : RowsCmdlet
{
    /// <summary>The data.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("Data")]
    public PSObject? InputObject { get; set; }

    private protected override PSObject? Input => InputObject;

    private protected override IEnumerable<object> RowsOf(object input)
    {
        var rows = StudyRows.OfEvents(Inputs.Data(input));
        return Enumerable.Range(0, rows.Count).Select(rows.Row);
    }
}
