using RecurrentPS.Core;
using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Models.CurrentStatus;
using RecurrentPS.Core.Models.Pseudo;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;
using RecurrentPS.Core.Summaries;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Layouts;

/// <summary>Tables that models take directly: pseudo-observation rows, and current-status inspections.</summary>
internal static class PlainRows
{
    public static (Cohort Cohort, PseudoBlock[] Blocks) PseudoObservations(Table table)
    {
        string Named(string name) => Roles.Find(table.Names, name)
            ?? throw Roles.Missing(table.Owner, Words.Quote(name), "Pseudo-observation rows need Id, Time, Estimand and Value, as Get-PseudoObservation writes them.", table.Names);
        string[] names = [Named("Id"), Named("Time"), Named("Estimand"), Named("Value")];
        (TextColumn ids, TextColumn labels) = (table.Required(names[0], "id"), table.Required(names[2], "estimand"));
        (double[] times, double[] values) = (Numbers(table, names[1], "time", mayBeNegative: false), Numbers(table, names[3], "value", mayBeNegative: true));
        Estimand?[] parsed = [.. Enumerable.Range(0, labels.Texts.Count).Select(code => Estimand.Parse(labels.Texts[code].ToString()))];
        foreach (int row in Enumerable.Range(0, table.Rows).Where(row => labels.Codes[row] >= 0 && parsed[labels.Codes[row]] is null))
        {
            table.Fault(row, labels.Name, ErrorId.UnknownEstimand, () => $"{Words.Quote(labels.TextAt(row))} is no estimand. It must be Mean, Survival or Incidence:<cause>.");
        }

        table.Context.Faults.ThrowIfAny();
        (int[] idCodes, int[] first, int[] order) = StudyBuilder.Group(ids.Texts, ids.Codes.Items.AsSpan(0, table.Rows));
        var subjectOfId = new int[ids.Texts.Count];
        for (int subject = 0; subject < idCodes.Length; subject++)
        {
            subjectOfId[idCodes[subject]] = subject;
        }

        (TimeGrid grid, int[] steps) = TimeGrid.Of([.. times.AsSpan(0, table.Rows), 0]);
        PseudoBlock ToBlock(IGrouping<string, int> rows)
        {
            int[] distinct = [.. rows.Select(row => steps[row]).Distinct().Order()];
            table.Context.Options.Limits.CheckRows((long)distinct.Length * idCodes.Length, "The table of subjects by times");
            double[][] cells = Array.ConvertAll(distinct, _ => Vectors.Filled(idCodes.Length, double.NaN));
            foreach (int row in rows)
            {
                ref double cell = ref cells[Array.BinarySearch(distinct, steps[row])][subjectOfId[ids.Codes[row]]];
                if (!double.IsNaN(cell))
                {
                    table.Fault(row, ErrorId.RepeatedRow, () => $"{table.Locate(row)}: subject {Words.Quote(ids.TextAt(row))} repeats time {Words.Number(times[row])} of " +
                        $"{Words.Quote(rows.Key)}. Give one row for each subject, time and estimand.");
                }

                cell = values[row];
            }

            return new PseudoBlock(Estimand.Parse(rows.Key)!, Array.ConvertAll(distinct, step => grid[step]), cells);
        }

        string[] estimands = Array.ConvertAll(parsed, estimand => estimand!.Name);
        PseudoBlock[] blocks = [.. Enumerable.Range(0, table.Rows).GroupBy(row => estimands[labels.Codes[row]], StringComparer.OrdinalIgnoreCase).Select(ToBlock)];
        table.Context.Faults.ThrowIfAny();
        table.Context.WarnOf(Enumerable.Range(0, idCodes.Length).Count(subject => blocks.Any(block => block.Values.Any(values => double.IsNaN(values[subject])))), "subject",
            subjects => $"Some times or estimands have no row for {subjects}. If you did not filter them out, the input is incomplete.");
        Array.Sort(blocks, (a, b) => Estimand.Compare(a.Estimand, b.Estimand));
        return (new Cohort(ids.Texts, idCodes, [.. table.Others(names).Select(column => SubjectColumn.FromRows(column, first, order))]), blocks);
    }

    /// <summary>A row's id is that of an id column, if there is one, and otherwise its number.</summary>
    public static Inspections Inspections(Table table)
    {
        ImportOptions options = table.Context.Options;
        string Named(string role, string? wanted) => Roles.Pick(table.Names, role, wanted, table.Owner, options)
            ?? throw Roles.Missing(table.Owner, $"the {role.ToLowerInvariant()}", $"Name it with -{role}.", table.Names);
        (string time, TextColumn status) = (Named(nameof(Roles.Time), options.Time), table.Required(Named(nameof(Roles.Status), options.Status), "status"));
        double[] times = Numbers(table, time, "time", mayBeNegative: false)[..table.Rows];
        string[] keys = [.. Enumerable.Range(0, status.Texts.Count).Select(code => StatusCodes.Key(status.Texts[code]))];
        foreach (int row in Enumerable.Range(0, table.Rows).Where(row => status.Codes[row] >= 0 && keys[status.Codes[row]] is not ("0" or "1")))
        {
            table.Fault(row, status.Name, ErrorId.UnknownStatus, () => $"the status {Words.Quote(status.TextAt(row))} is not 0 or 1. Use 1 (or yes, or true) where the event had happened, and 0 where not.");
        }

        table.Context.Faults.ThrowIfAny();
        int[] all = [.. Enumerable.Range(0, table.Rows)];
        string? idName = table.Names.Find(name => Roles.UsualRole(name) == nameof(Roles.Id));
        var ids = new TextPool();
        int[] idCodes = Array.ConvertAll(all, row => ids.Add(idName is not null && table.Text(idName).Codes[row] >= 0 ? table.Text(idName).TextAt(row) : $"{row + 1}"));
        table.Context.WarnOf(all.Length - ids.Count, "row", count => $"{count} repeat an id. The model takes every row as a subject of its own, inspected once.");
        var cohort = new Cohort(ids, idCodes, [.. table.Others(time, status.Name, idName).Select(column => new SubjectColumn(column.Gather(all)))]);
        return new Inspections(cohort, times, Array.ConvertAll(all, row => keys[status.Codes[row]] == "1" ? 1.0 : 0));
    }

    private static double[] Numbers(Table table, string name, string role, bool mayBeNegative)
    {
        TimeColumn column = table.Times(name).Require(role);
        foreach (int row in Enumerable.Range(0, table.Rows).Where(row => column.IsKnown(row) && (!column.IsNumber(row) || (column.Values[row] < 0 && !mayBeNegative))))
        {
            table.Fault(row, name, column.IsNumber(row) ? ErrorId.NegativeTime : ErrorId.BadNumber, () => column.IsNumber(row)
                ? $"the time {column.Show(row)} is negative. Times count from 0."
                : $"{column.Show(row)} is a date, and the {role} must be a number, such as days since installation.");
        }

        return column.Values.Items;
    }
}
