using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Studies;

/// <summary>Subjects' ids and columns, without their histories.</summary>
internal sealed class Cohort(TextPool ids, int[] idCodes, IReadOnlyList<SubjectColumn> columns)
{
    private const int MaxGroups = 1000;

    public int Count => idCodes.Length;

    public TextPool Ids => ids;

    public int[] IdCodes => idCodes;

    public IReadOnlyList<SubjectColumn> Columns => columns;

    public IEnumerable<Column> FixedColumns => columns.Where(column => column.IsFixed).Select(column => column.BySubject);

    public string Id(int subject) => ids[idCodes[subject]].ToString();

    public SubjectColumn? Find(string name) =>
        ColumnNames.IndexOf([.. columns.Select(column => column.Name)], name) is >= 0 and int index ? columns[index] : null;

    public SubjectColumn Require(string name) => Find(name) ?? throw ColumnNames.Unknown(name, "The data", columns.Select(column => column.Name));

    /// <summary>The column's one value a subject, or an error that ends in <paramref name="remedy"/> if it changes.</summary>
    public Column RequireFixed(string name, string remedy, List<string> warnings)
    {
        SubjectColumn column = Require(name);
        if (!column.IsFixed)
        {
            throw new RecurrentException(ErrorId.ChangingCovariate,
                $"The column {Words.Quote(column.Name)} changes within subject {Words.Quote(Id(column.FirstChanging))}. {remedy}");
        }

        if (column.PartlyKnown > 0)
        {
            warnings.Add($"{Words.Quote(column.Name)} is empty on some rows of {Words.Count(column.PartlyKnown, "subject")}; their other rows' value was used.");
        }

        return column.BySubject;
    }

    /// <summary>The subjects at each level of a column, or all as one group with no level.</summary>
    public (string? Level, int[] Subjects)[] Groups(string? by, List<string> warnings)
    {
        if (by is null)
        {
            return [(null, [.. Enumerable.Range(0, Count)])];
        }

        Column column = RequireFixed(by, "-By takes a column with one value a subject.", warnings);
        (string[] levels, int[] places) = ColumnLevels.Read(column, warnings);
        if (levels.Length is 0 or > MaxGroups)
        {
            throw new RecurrentException(levels.Length == 0 ? ErrorId.NoSubjects : ErrorId.LimitExceeded,
                $"-By {Words.Quote(column.Name)} makes {Words.Count(levels.Length, "group")}; it must make from 1 to {Words.Whole(MaxGroups)}. Choose a column with a few distinct values.");
        }

        ILookup<int, int> subjects = Enumerable.Range(0, Count).ToLookup(subject => places[subject]);
        if (subjects.Contains(-1))
        {
            warnings.Add($"Left out {Words.Count(subjects[-1].Count(), "subject")} with a missing value in {Words.Quote(column.Name)}.");
        }

        return [.. levels.Select((level, place) => ((string?)level, subjects[place].ToArray()))];
    }

    /// <summary>Some of the subjects, with their fixed columns.</summary>
    public Cohort Keep(int[] subjects) =>
        new(ids, Vectors.Gather(idCodes, subjects), [.. FixedColumns.Select(column => new SubjectColumn(column.Gather(subjects)))]);
}
