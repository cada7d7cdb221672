using RecurrentPS.Core;
using RecurrentPS.Core.Studies;
using RecurrentPS.IO.Import.Layouts;
using RecurrentPS.IO.Import.Sources;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Importers;

/// <summary>Files or objects in, a study out. Give it the rows, and the roster if there is one, and then call <see cref="Finish"/>.</summary>
internal sealed class Importer
{
    private readonly ImportContext context;
    private readonly RosterLayout? rosterLayout;

    public Importer(ImportContext context, bool hasRoster)
    {
        (this.context, rosterLayout) = (context, hasRoster ? new RosterLayout(context) : null);
        Rows = new ObjectRows(new Table(context, hasRoster ? "The log" : "The input"), "input row", rosterLayout?.LogColumns);
        Roster = new ObjectRows(new Table(context, "The roster", rank: 1), "roster row");
        (Rows.Table.Partner, Roster.Table.Partner) = (Roster.Table, Rows.Table);
    }

    public ObjectRows Rows { get; }

    public ObjectRows Roster { get; }

    public void ReadFiles(IReadOnlyList<string> paths, params IReadOnlyList<string> rosterPaths)
    {
        FilePlan plan = rosterLayout is null
            ? HistoryLayout.Plan(context.Options)
            : rosterLayout.LogPlan with { Only = rosterLayout.LogColumns };
        TableFiles.Read(paths, Rows.Table, context.Options.Worksheet, plan);

        // A log may be empty: the roster then says that nothing happened.
        if (paths.Count > 0 && Rows.Table.Rows == 0 && rosterLayout is null)
        {
            throw SourceFile.Empty(string.Join(", ", paths.Select(Path.GetFileName)));
        }

        if (rosterLayout is not null)
        {
            TableFiles.Read(rosterPaths, Roster.Table, context.Options.RosterWorksheet, rosterLayout.RosterPlan);
        }
    }

    public Study Finish()
    {
        if ((rosterLayout is null ? Rows : Roster).Table is { Rows: 0 } empty)
        {
            throw new RecurrentException(ErrorId.NoInput, $"{empty.Owner} has no rows. Give a file, or objects such as those of Import-Csv.");
        }

        Study study = rosterLayout?.Read(Rows.Table, Roster.Table) ?? HistoryLayout.Read(Rows.Table);
        context.Tell($"Other columns: {Words.List(study.Cohort.Columns.Select(column => column.Name))}.");
        return study.AsGiven([.. context.Warnings.Distinct()]);
    }
}
