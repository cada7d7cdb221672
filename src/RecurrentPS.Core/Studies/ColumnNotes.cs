using RecurrentPS.Core.Columns;

namespace RecurrentPS.Core.Studies;

/// <summary>
/// What an import knows of the columns that cannot describe every subject, so that an error can say why.
/// </summary>
internal sealed record ColumnNotes
{
    public static ColumnNotes None { get; } = new();

    /// <summary>The events' own columns.</summary>
    public string[] OfEvents { get; init; } = [];

    /// <summary>A log's columns that were not kept.</summary>
    public string[] Dropped { get; init; } = [];

    /// <summary>The subjects' columns that those added by -SubjectCount do not have.</summary>
    public string[] OfListedOnly { get; init; } = [];

    /// <summary>The first code among the ids of the subjects that -SubjectCount added.</summary>
    public int FirstUnlistedId { get; init; } = int.MaxValue;

    /// <summary>What to add to the error that a name is unknown, with a space before it; or nothing.</summary>
    public string Explain(string name)
    {
        if (ColumnNames.IndexOf(OfEvents, name) >= 0)
        {
            return $" {Words.Quote(name)} describes events, and not subjects. " +
                "To study one kind of event, keep it with Select-RecurrentData -EventWhere.";
        }

        return ColumnNames.IndexOf(Dropped, name) < 0
            ? ""
            : $" The log has {Words.Quote(name)}, but its columns are kept only if the import's -EventColumn " +
                "names them.";
    }
}
