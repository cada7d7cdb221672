using RecurrentPS.Core;
using RecurrentPS.IO.Import.Cells;

namespace RecurrentPS.IO.Import.Tables;

/// <summary>One import's options, and all that it has to tell: faults, warnings, and what it detected.</summary>
internal sealed class ImportContext(ImportOptions options, Work work, Action<string>? verbose = null)
{
    public ImportOptions Options => options;

    public Work Work => work;

    public Faults Faults { get; } = new();

    public List<string> Warnings { get; } = [];

    public DateText Dates { get; } = new(options.DateFormats, options.Culture);

    /// <summary>How many bytes of lines a thread parses at a time: few enough for its cache. 0 is none.</summary>
    public int BlockBytes { get; init; } = 1 << 18;

    /// <summary>Whether anyone listens to what was detected, which takes time to put in words.</summary>
    public bool IsVerbose => verbose is not null;

    public void Tell(string detected) => verbose?.Invoke(detected);

    /// <summary>Warns only if the count is above 0. The message takes the count with its noun.</summary>
    public void WarnOf(long count, string noun, Func<string, string> message)
    {
        if (count > 0)
        {
            Warnings.Add(message(Words.Count(count, noun)));
        }
    }
}
