using RecurrentPS.Core;
using RecurrentPS.IO.Import;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.Binding;

/// <summary>
/// Gathers plain rows for a model or a plot. As with Export-Csv, the first custom object decides the columns of those after it,
/// because PowerShell finds a property by name several times faster than it lists them all.
/// </summary>
internal sealed class ModelRows(ImportOptions options, Work work)
{
    private readonly ObjectRows rows = new(new Table(new ImportContext(options, work), "The input"), "input row");
    private (string Name, TextColumn Column)[]? columns;

    public Table Table => rows.Table;

    /// <summary><paramref name="wanted"/> says what the cmdlet takes, in case the input is no row.</summary>
    public void Add(object input, string wanted)
    {
        if (input is not PSObject { BaseObject: PSCustomObject } row)
        {
            Inputs.AddRow(rows, input, wanted);
            return;
        }

        columns ??= [.. Inputs.Fields(row, wanted).Select(field => (field.Name, rows.ColumnFor(field.Name)!))];
        PSMemberInfoCollection<PSPropertyInfo> properties = row.Properties;
        foreach ((string name, TextColumn column) in columns)
        {
            rows.Set(column, Inputs.Read(properties[name]));
        }

        rows.EndRow(rows.IsEmptySoFar && Inputs.IsEmpty(row, wanted));
    }
}
