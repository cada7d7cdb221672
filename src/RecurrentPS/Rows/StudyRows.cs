using RecurrentPS.Core;
using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Rows;

/// <summary>A study's subjects or events as rows, which are made only when they are asked for.</summary>
internal sealed class StudyRows
{
    public const string SubjectType = "RecurrentPS.Subject";
    public const string EventType = "RecurrentPS.Event";

    private readonly RowShape shape;

    private StudyRows(string typeName, RowField[] ours, RowField[] users)
    {
        shape = new RowShape(typeName, [.. ours.Select(field => field.Name)], users.Select(field => field.Name));
        Fields = [.. ours, .. users];
        OurFields = ours.Length;
    }

    public required int Count { get; init; }

    /// <summary>What a row is, for messages.</summary>
    public required string Noun { get; init; }

    /// <summary>Which subject or event a row is, for messages.</summary>
    public required Func<int, string> Describe { get; init; }

    /// <summary>Throws if a name is a column that cannot be used here, or no column; and says why.</summary>
    public required Action<string> RequireUsable { get; init; }

    /// <summary>Ours first, and then the user's.</summary>
    public RowField[] Fields { get; }

    public int OurFields { get; }

    /// <summary>The fields' names in a row, where a user's that clashes with another has a suffix.</summary>
    public IReadOnlyList<string> Names => shape.Names;

    public static StudyRows OfSubjects(Study study)
    {
        Cohort cohort = study.Cohort;
        Column TerminalFlags() =>
            Column.OfLevels("Terminal", Array.ConvertAll(study.Cause, cause => cause < 0 ? 0 : 1), "False", "True");
        RowField[] ours =
        [
            new("Id", cohort.Id, () => IdsOf(cohort)),
            RowField.OfFigures("FollowUp", study.Subjects, study.FollowUp),
            RowField.OfCounts("Events", study.Subjects, study.EventCount),
            new("Terminal", subject => study.Cause[subject] >= 0, TerminalFlags),
        ];
        const string Remedy = "Only a column with one value a subject can describe it; -EventWhere sees every column.";
        return new StudyRows(SubjectType, ours, [.. cohort.FixedColumns.Select(column => RowField.Of(column))])
        {
            Count = study.Subjects,
            Noun = "subject",
            Describe = subject => $"subject {Words.Quote(cohort.Id(subject))}",
            RequireUsable = name => cohort.RequireFixed(name, Remedy, []),
        };
    }

    public static StudyRows OfEvents(Study study)
    {
        Cohort cohort = study.Cohort;
        int[] subjects = study.SubjectOfEachEvent();
        var ends = new Lazy<int[]>(study.EventEnds);
        double Time(int e) => study.Grid[study.EventStep[e]];
        int Number(int e) => e - study.FirstEvent[subjects[e]] + 1;
        double Duration(int e) => study.HasEpisodes ? Between(Time(e), study.Grid[ends.Value[e]]) : double.NaN;
        double SinceLast(int e) => Number(e) > 1 ? Between(Time(e - 1), Time(e)) : double.NaN;
        RowField[] ours =
        [
            new("Id", e => cohort.Id(subjects[e]), () => IdsOf(cohort).Gather(subjects)),
            RowField.OfCounts("Number", study.Events, Number),
            RowField.OfFigures("Time", study.Events, Time),
            new("Date", e => study.Calendar?.DateAt(cohort.IdCodes[subjects[e]], Time(e))),
            RowField.OfFigures("Duration", study.Events, Duration),
            RowField.OfFigures("SinceLast", study.Events, SinceLast),
        ];

        // A subject's column that changes has the value of the event's own row.
        RowField OfSubject(SubjectColumn column) => column.IsFixed
            ? RowField.Of(column.BySubject, subjects)
            : RowField.Of(column.ByRow!, study.EventTable.Row);
        IReadOnlyList<EventColumn> own = study.EventTable.Columns;
        RowField[] users =
        [
            .. own.Select(column => RowField.Of(column.Cells)),
            .. cohort.Columns.Select(OfSubject),
            .. own.Select(column => column.Costs).OfType<Column>().Select(costs => RowField.Of(costs)),
        ];
        return new StudyRows(EventType, ours, users)
        {
            Count = study.Events,
            Noun = "event",
            Describe = e => $"the event of subject {Words.Quote(cohort.Id(subjects[e]))} at {Words.Number(Time(e))}",
            RequireUsable = name =>
            {
                if (ColumnNames.IndexOf([.. users.Select(field => field.Name)], name) < 0)
                {
                    study.RequireEventColumn(name);
                }
            },
        };
    }

    public PSObject Row(int unit) => shape.Row([.. Fields.Select(field => field.Value(unit))]);

    // Ids are text, even where they look like numbers.
    private static Column IdsOf(Cohort cohort) =>
        new("Id", cohort.IdCodes, new CellValues(cohort.Ids, Vectors.Filled(cohort.Ids.Count, double.NaN)));

    // From 0.1 to 0.3 is 0.2, so that a filter on the figure that the user sees finds it.
    private static double Between(double earlier, double later)
    {
        double plain = later - earlier;
        double typed = Math.Round(plain, 9);
        return Math.Abs(typed - plain) <= 4 * (Math.BitIncrement(later) - later) ? typed : plain;
    }
}
