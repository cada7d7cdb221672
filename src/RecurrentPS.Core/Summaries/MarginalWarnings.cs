using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Summaries;

/// <summary>Where the marginal curves, and all that is built on them, may not mean what they seem to.</summary>
internal static class MarginalWarnings
{
    /// <summary>For the curves of one group up to a time.</summary>
    public static IEnumerable<string> Of(
        Histories study, RiskTable table, RiskCounts atRisk, string? group, double lastTime)
    {
        string where = group is null ? "" : $" in the group {Words.Quote(group)}";
        if (study.Subjects == 1)
        {
            yield return $"There is only one subject{where}, so its curves have no standard error or interval.";
        }

        if (OfGaps(study) is { } gaps)
        {
            yield return gaps;
        }

        Histories histories = table.Histories;
        if (Array.IndexOf(table.Survival, 0) is >= 0 and int step && step < histories.LastStep)
        {
            yield return
                $"Everyone at risk at time {Words.Number(histories.Grid[step])} had a terminal event then, so the " +
                "curves stay flat after it, though other subjects enter later. Use -Entry on the import to begin " +
                "where more subjects are at risk.";
        }

        if (study.SubjectsWithGaps > 0 && atRisk.EmptyStretches(lastTime) is [var (from, to), .. var others])
        {
            string stretches = others.Count == 1 ? "stretch" : "stretches";
            string more = others.Count == 0 ? "" : $", and in {Words.Whole(others.Count)} more such {stretches}";
            yield return
                $"Nobody is at risk{where} from time {Words.Number(from)} to {Words.Number(to)}{more}. " +
                "Events then are not counted, so the mean comes out too low from there on.";
        }
    }

    /// <summary>A gap also hides its subject's terminal event. Null where that cannot matter.</summary>
    public static string? OfGaps(Histories data) => data.SubjectsWithBreaks == 0 || data.TerminalEvents == 0 ? null :
        "The data has terminal events, and gaps between the rows of some subjects. A gap counts as unwatched, for " +
        "the terminal event too. If the gaps are stays in hospital or repairs, in which a terminal event would have " +
        "been seen, survival and the mean come out too low: import with -GapKind Episode.";
}
