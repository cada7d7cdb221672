using RecurrentPS.Core;
using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Design;
using RecurrentPS.IO.Import.Layouts;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.Binding;

/// <summary>Reads -At into one value for each of a fit's variables: a number, or the place of a level.</summary>
internal static class PredictionProfiles
{
    private static readonly string[] OurColumns =
    [
        "Id", "FollowUp", "Events", "Terminal", "Expected", "Frailty", "Residual", "Influence", "Start", "Stop", "Status", "Cause",
        "Time", "Estimand", "Value", "Curve", "Estimate", "StdError", "Lower", "Upper",
    ];

    public static Dictionary<string, double>[] Read(IReadOnlyList<Variable> variables, object[] at, ImportContext context)
    {
        // In our own rows, a covariate that clashed with one of our columns has the suffix _1, and the bare name is ours.
        string[] names = [.. variables.Select(variable => variable.Name)];
        string[] Spellings(string name) => OurColumns.Contains(name, StringComparer.OrdinalIgnoreCase) && ColumnNames.IndexOf(names, $"{name}_1") < 0 ? [$"{name}_1", name] : [name];
        var rows = new ObjectRows(new Table(context, "-At"), "-At row", [.. names.SelectMany(Spellings)]);
        object[] items = [.. at.SelectMany(Inputs.Each)];
        var reader = new ObjectReader(rows, "hashtables or rows of covariates in -At");
        Array.ForEach(items, reader.Add);
        Table table = rows.Table;
        Column?[] columns = Array.ConvertAll(names, name =>
            Spellings(name).Select(spelling => Roles.Find(table.Names, spelling)).OfType<string>().Select(found => table.Finish(table.Text(found))).FirstOrDefault());
        return [.. Enumerable.Range(0, Math.Max(1, items.Length)).Select(row => variables.Select((variable, k) =>
            KeyValuePair.Create(variable.Name, table.Rows == items.Length && columns[k] is { } column && column.Codes[row] >= 0
                ? ValueOf(variable, column.Values, column.Codes[row])
                : throw Missing(variables, variable, items.Length > 1 && table.Rows == items.Length ? $"Row {row + 1} of -At" : "-At"))).ToDictionary())];
    }

    /// <summary>A value as a row shows it.</summary>
    public static object Show(Variable variable, double value) => variable.Levels is { } levels ? levels[(int)value] : value;

    private static double ValueOf(Variable variable, CellValues values, int code) =>
        variable.Levels is not null ? variable.PlaceOf(values.Text(code), "-At")
        : values.Doubt is (ErrorId id, string message) ? throw new RecurrentException(id, message)
        : double.IsFinite(values.Number(code)) ? values.Number(code)
        : throw new RecurrentException(ErrorId.BadNumber, $"-At gives {Words.Quote(values.Text(code))} for {Words.Quote(variable.Name)}, which must be a number.");

    private static RecurrentException Missing(IReadOnlyList<Variable> variables, Variable absent, string where) => new(ErrorId.MissingCovariate,
        $"{where} has no value for {Words.Quote(absent.Name)}. A prediction needs every covariate of the fit: " +
        string.Join("; ", variables.Select(variable => $"{Words.Quote(variable.Name)} ({(variable.Levels is null ? "a number" : $"one of {Words.List(variable.Levels)}")})")) + ".");
}
