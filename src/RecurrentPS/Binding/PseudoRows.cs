using RecurrentPS.Core;
using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Models.Pseudo;
using RecurrentPS.Core.Studies;
using RecurrentPS.IO.Import;
using RecurrentPS.IO.Import.Layouts;
using RecurrentPS.IO.Plots;
using RecurrentPS.Rows;

namespace RecurrentPS.Binding;

/// <summary>Gathers pseudo-observation rows for a plot, with the follow-up that they remember or hold as a column.</summary>
internal sealed class PseudoRows(Work work)
{
    private readonly ModelRows rows = new(new ImportOptions(), work);
    private readonly Dictionary<string, PseudoValue> remembered = [];

    public void Add(object row)
    {
        rows.Add(row, "data, fits or pseudo-observation rows");
        if (row is PSObject { Properties: var properties } && properties["Value"] is PseudoValue value)
        {
            remembered[Inputs.Text(properties["Id"]?.Value)] = value;
        }
    }

    public PseudoPlot Plot(string? by)
    {
        (Cohort cohort, PseudoBlock[] blocks) = PlainRows.PseudoObservations(rows.Table);
        Column? column = cohort.Find("FollowUp")?.BySubject;
        double[] followUp = [.. Enumerable.Range(0, cohort.Count).Select(subject =>
            remembered.GetValueOrDefault(cohort.Id(subject))?.FollowUp ?? column?.Box(subject) as double? ?? double.NaN)];
        return new PseudoPlot(cohort, blocks, followUp.All(time => time >= 0) ? followUp : null, remembered.Values.FirstOrDefault()?.TimeUnit, by);
    }
}
