using RecurrentPS.Core;
using RecurrentPS.IO.Import.Cells;

namespace RecurrentPS.IO.Import.Layouts;

internal enum Outcome : byte
{
    Unknown,
    Censored,
    Event,
    Terminal,
}

/// <summary>What each status means. A list that the user gave replaces its own default, and wins over the other defaults.</summary>
internal sealed class StatusCodes
{
    private readonly ImportOptions options;
    private readonly Dictionary<string, Outcome> given = [];

    public StatusCodes(ImportOptions options)
    {
        this.options = options;
        foreach ((string[]? codes, Outcome outcome) in new[] { (options.CensorCodes, Outcome.Censored), (options.EventCodes, Outcome.Event), (options.TerminalCodes, Outcome.Terminal) })
        {
            foreach (string code in codes ?? [])
            {
                if (!given.TryAdd(Key(code), outcome) && given[Key(code)] != outcome)
                {
                    throw new RecurrentException(ErrorId.InvalidArgument, $"The code {Words.Quote(code)} is in two of -EventCode, -TerminalCode and -CensorCode. Put it in one.");
                }
            }
        }
    }

    /// <summary>One spelling for all that mean the same: 1, 1.0, TRUE and yes. Every missing cell is the empty code.</summary>
    public static string Key(ReadOnlySpan<char> code)
    {
        code = Cell.Trim(code);
        return Cell.IsMissing(code) ? ""
            : NumberText.Read(code, out double number) != NumberForm.NotANumber ? Words.Number(number + 0.0)
            : Cell.Compose(code).ToString().ToUpperInvariant() switch { "TRUE" or "YES" => "1", "FALSE" or "NO" => "0", var word => word };
    }

    public Outcome OfStatus(string key) => given.TryGetValue(key, out Outcome outcome) ? outcome : key switch
    {
        "0" when options.CensorCodes is null => Outcome.Censored,
        "1" when options.EventCodes is null => Outcome.Event,
        _ when options.TerminalCodes is null && int.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out int code) && code >= 2 => Outcome.Terminal,
        _ => Outcome.Unknown,
    };

    /// <summary>For a yes/no column. Other words count as the lists say, and so do yes and no if there is no status for the lists to describe.</summary>
    public Outcome OfFlag(string key, bool hasStatus) => key switch
    {
        _ when !hasStatus && given.GetValueOrDefault(key) is (Outcome.Censored or Outcome.Terminal) and var listed => listed,
        "1" or "Y" => hasStatus || options.TerminalCodes is null ? Outcome.Terminal : Outcome.Unknown,
        "0" or "N" or "" => Outcome.Censored,
        _ => given.GetValueOrDefault(key) is var outcome && outcome != Outcome.Event ? outcome : Outcome.Unknown,
    };
}
