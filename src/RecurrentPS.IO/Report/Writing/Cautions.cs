namespace RecurrentPS.IO.Report.Writing;

/// <summary>The warnings of everything that went into a report. Each stands once, after all that gave it.</summary>
internal sealed class Cautions
{
    private readonly List<(string Source, string Warning)> entries = [];

    public void Add(string source, IEnumerable<string> warnings) =>
        entries.AddRange(warnings.Select(warning => (source, warning)));

    public string[] ToLines() =>
    [
        .. entries.Distinct()
            .GroupBy(entry => entry.Warning, entry => entry.Source)
            .Select(sources => $"{string.Join(", ", sources)}: {sources.Key}"),
    ];
}
