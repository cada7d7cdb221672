using RecurrentPS.Core;
using RecurrentPS.Core.Studies;
using RecurrentPS.Core.Summaries.Rates;
using RecurrentPS.IO.Report.Analyses;
using RecurrentPS.IO.Report.Writing;
using RecurrentPS.IO.Text;

namespace RecurrentPS.IO.Report.Sections;

/// <summary>The rate and the mean time between events: in all, and by group, kind and calendar period.</summary>
internal sealed class HowOftenSection : StudySection
{
    protected override string Heading => "How often";

    protected override void Write(Analysis analysis, Chapter chapter, Page page)
    {
        var whole = new RateOptions { Cost = UsableCost(analysis) };
        (RateTable overall, CommandText pipeline) = analysis.Rates(whole);
        chapter.Find(RateSentences.Overall(overall, analysis.Study.Subjects));
        if (analysis.Study.HasEpisodes)
        {
            chapter.Find(RateSentences.Availability(overall.Rows[0]));
        }

        RateRows.Write(analysis, chapter, overall, pipeline, " in all");
        if (analysis.Study.Subjects - overall.Rows[0].Totals.Subjects is > 0 and int idle)
        {
            chapter.Explain($"The tables leave out {Words.Count(idle, "subject")} with no time at risk and no event.");
        }

        foreach (string column in analysis.Groupings)
        {
            WriteSplit(analysis, chapter, whole with { By = [column] }, column);
        }

        foreach (string column in analysis.Kinds)
        {
            RateTable? kinds = WriteSplit(analysis, chapter, whole with { By = [column] }, column);
            if (column == analysis.Kinds[0] && kinds is not null && RateSentences.Commonest(kinds) is { } found)
            {
                chapter.Summarise(found);
            }
        }

        chapter.Attempt("The table by calendar period", () => WriteCalendar(analysis, chapter, whole));
    }

    // Where a cost is missing, the section on costs says so, and the rates stand without.
    private static string? UsableCost(Analysis analysis)
    {
        try
        {
            string? cost = analysis.Request.Cost;
            return cost is not null && analysis.Study.Costs(cost).Length > 0 ? cost : null;
        }
        catch (RecurrentException)
        {
            return null;
        }
    }

    private static RateTable? WriteSplit(Analysis analysis, Chapter chapter, RateOptions options, string name)
    {
        RateTable? table = null;
        void WriteRows() => table = RateRows.Write(analysis, chapter, options, $" by {name}");
        chapter.Attempt($"The table by {name}", WriteRows);
        return table;
    }

    private static void WriteCalendar(Analysis analysis, Chapter chapter, RateOptions whole)
    {
        if (Splits.PeriodOf(analysis.Study) is { } period)
        {
            RateRows.Write(analysis, chapter, whole with { Period = period }, $" by {RateText.Name(period)}");
        }
    }
}
