using RecurrentPS.Core;
using RecurrentPS.Core.Columns;
using RecurrentPS.IO.Import;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.Binding;

/// <summary>Makes a column of computed values, read as an import would read them from objects.</summary>
internal static class ValueColumn
{
    public static Column Of(string name, int count, Func<int, object?> valueOf, Work work)
    {
        var table = new Table(new ImportContext(new ImportOptions(), work), "The values");
        TextColumn column = table.Text(name);
        string activity = $"Computing {Words.Quote(name)}";
        for (int unit = 0; unit < count; unit++)
        {
            work.Report(activity, (double)unit / count);
            column.AddObject(valueOf(unit));
        }

        table.EndRow("value", 1, count);
        Column finished = table.Finish(column);
        return finished with { Codes = finished.Codes[..count] };
    }
}
