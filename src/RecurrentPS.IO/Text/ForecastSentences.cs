using RecurrentPS.Core;
using RecurrentPS.Core.Forecasts;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.IO.Text;

/// <summary>A forecast and its backtest, in sentences.</summary>
internal static class ForecastSentences
{
    /// <summary>Takes the rows of one span and no groups: the events, and then any terminal events.</summary>
    public static string Ahead(ForecastRow[] rows, Study study, bool coversAll, Wald wald)
    {
        ForecastRow events = rows[0];
        string span = Facts.BareSpan(events.Ahead, study.TimeUnit);
        if (!double.IsFinite(events.Count.Estimate))
        {
            return $"The number of events in the next {span} is too large to compute.";
        }

        string when = events.Until is { } until ? $"In the {span} up to {Date(until)}" : $"In the next {span}";
        string state = study.Calendar is not null && !coversAll ? " in service"
            : study.TerminalEvents > 0 ? " without a terminal event"
            : "";
        string who = (events.Subjects == 1 ? "one subject" : Words.Count(events.Subjects, "subject")) + state;
        string ends = rows is [_, var terminal] ? $", and {Count(terminal.Count, "terminal events", wald)}" : "";
        return $"{when}, expect {Count(events.Count, "events", wald)} from the {who}{ends}.";
    }

    public static string Past(BacktestRow[] rows, Study study, double ahead)
    {
        bool[] outcomes = [.. rows.Select(row => row.Result?.Inside).OfType<bool>()];
        int hits = outcomes.Count(isInside => isInside);
        string span = Facts.Span(ahead, study.TimeUnit, 7);
        string tried = $"Tried on {Words.Count(outcomes.Length, "past span")} of {span}";
        return outcomes.Length == 0 ? "The history is too short to try this forecast on the past."
            : hits == outcomes.Length ? $"{tried}, such an interval held the true count every time."
            : $"{tried}, such an interval missed the true count {Times(outcomes.Length - hits)}, so use it with care.";
    }

    public static string Range(Interval count) =>
        double.IsFinite(count.Lower + count.Upper) ? $"{Facts.Amount(count.Lower)} to {Facts.Amount(count.Upper)}" : "";

    /// <summary>A moment on the shared clock, as a date where there is one.</summary>
    public static string Moment(Study study, double moment) =>
        study.Calendar?.DateOf(moment) is { } date ? Date(date) : Facts.Amount(moment, 5);

    private static string Date(DateTime date) => date.ToString(
        date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    private static string Times(int count) => count == 1 ? "once" : $"{count} times";

    private static string Count(Interval count, string noun, Wald wald)
    {
        string about = count.Estimate >= 10 ? Facts.Amount(Math.Round(count.Estimate)) : Facts.Round(count.Estimate, 2);
        return $"about {about} {noun}" + (Range(count) is [_, ..] range ? $" ({wald.Percent} interval {range})" : "");
    }
}
