namespace RecurrentPS.Core.Studies;

/// <summary>
/// A study's recurrent events, sorted by subject and time. Subject i has those from First[i] to just before First[i +
/// 1].
/// </summary>
/// <param name="First">Each subject's first event, and at the end the number of events.</param>
/// <param name="Step">When each happened.</param>
/// <param name="Row">The study's row that ends in it. A row ends in at most one.</param>
internal sealed record EventTable(int[] First, int[] Step, int[] Row)
{
    /// <summary>What is known of each event, such as its kind or cost.</summary>
    public IReadOnlyList<EventColumn> Columns { get; init; } = [];

    public int Count => Step.Length;

    /// <summary>The event that ends one of a subject's rows, or -1.</summary>
    public int AtRow(int subject, int row)
    {
        int found = Array.BinarySearch(Row, First[subject], First[subject + 1] - First[subject], row);
        return Math.Max(found, -1);
    }
}
