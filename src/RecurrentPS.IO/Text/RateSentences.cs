using RecurrentPS.Core;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Summaries.Rates;

namespace RecurrentPS.IO.Text;

/// <summary>What tables of rates show, in sentences.</summary>
internal static class RateSentences
{
    /// <summary>Takes a table of one row.</summary>
    public static string Overall(RateTable table, int subjects)
    {
        RateRow row = table.Rows[0];
        var wald = new Wald(table.Options.Level);
        string who = subjects == 1 ? "The one subject" : $"The {Words.Count(subjects, "subject")}";
        if (row.Totals.Events == 0)
        {
            return $"{who} had no events in {Facts.Span(row.Totals.TimeAtRisk, table.TimeUnit)} at risk. " +
                $"The rate may still be as high as {Facts.Readable(row.Rate.Upper)} {RateText.Per(table)} " +
                $"(the end of its {wald.Percent} interval).";
        }

        Interval between = row.TimeBetween;
        string range = double.IsFinite(between.Upper)
            ? $"{Facts.Readable(between.Lower)} to {Facts.Readable(between.Upper)}"
            : $"at least {Facts.Readable(between.Lower)}";
        return $"{who} had {Words.Count(row.Totals.Events, "event")}. " +
            $"On average {(subjects == 1 ? "it" : "a subject")} has {RateOf(row, table)}, " +
            $"or one every {Facts.WithUnit(Facts.Readable(between.Estimate), table.TimeUnit)} ({range}).";
    }

    public static string Availability(RateRow row) =>
        $"Availability was {RateText.Availability(row.Availability)}: " +
        "that share of the time followed was spent outside downtime.";

    /// <summary>Takes a table by one event column. Null where no kind has more events than all others.</summary>
    public static string? Commonest(RateTable table)
    {
        RateRow top = table.Rows.MaxBy(row => row.Totals.Events)!;
        bool isAlone = table.Rows.Count(row => row.Totals.Events == top.Totals.Events) == 1;
        int events = table.Rows.Sum(row => row.Totals.Events);
        return !isAlone || table.Rows.Count == 1 ? null
            : $"The commonest {table.Columns[0]} is {top.Group.Label}, with {Words.Whole(top.Totals.Events)} " +
                $"of the {Words.Count(events, "event")}. Of that kind, a subject has {RateOf(top, table)}.";
    }

    private static string RateOf(RateRow row, RateTable table) =>
        $"{Facts.Readable(row.Rate.Estimate)} events {RateText.Per(table)} at risk " +
        $"({Facts.IntervalIs(row.Rate.Lower, row.Rate.Upper, new Wald(table.Options.Level))})";
}
