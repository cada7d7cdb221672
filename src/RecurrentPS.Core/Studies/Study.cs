using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Studies;

/// <summary>Valid histories at their true times, with the subjects' ids and columns.</summary>
internal sealed class Study : Histories
{
    private Study? source;

    public Study(
        Cohort cohort,
        TimeGrid grid,
        int[] firstRow,
        int[] start,
        int[] stop,
        EventTable events,
        int[] cause,
        string[] causes,
        string? timeUnit)
        : base(grid, firstRow, start, stop, events, cause, causes) => (Cohort, TimeUnit) = (cohort, timeUnit);

    public Cohort Cohort { get; }

    /// <summary>Such as "day", where it is known.</summary>
    public string? TimeUnit { get; }

    /// <summary>What the import left out, cut or assumed.</summary>
    public IReadOnlyList<string> Warnings { get; private set; } = [];

    /// <summary>The data that the user gave, from which this study was derived; or else the study itself.</summary>
    public Study Source => source ?? this;

    /// <summary>The study as data for the user to hold. It is its own source, so the steps behind it can be freed.</summary>
    public Study AsGiven(IReadOnlyList<string> warnings) => With(null, warnings);

    public Study DerivedFrom(Study parent) => With(parent.Source, parent.Warnings);

    public double TimeAtRisk()
    {
        var sum = default(RunningSum);
        for (int row = 0; row < Rows; row++)
        {
            sum.Add(Grid[Stop[row]] - Grid[Start[row]]);
        }

        return sum.Value;
    }

    public void RequireEvents()
    {
        if (Events == 0)
        {
            throw new RecurrentException(ErrorId.NoEvents,
                "The data has no events, so there is no rate to fit. If it should have some, check -Status and -EventCode on the import.");
        }
    }

    public void RequireTerminalEvents(string purpose)
    {
        if (TerminalEvents == 0)
        {
            throw new RecurrentException(ErrorId.NoTerminalEvents,
                $"The data has no terminal events, which {purpose}. If it should have some, check -Terminal and -TerminalCode on the import.");
        }
    }

    private Study With(Study? given, IReadOnlyList<string> warnings)
    {
        var copy = (Study)MemberwiseClone();
        copy.source = given;
        copy.Warnings = warnings;
        return copy;
    }
}
