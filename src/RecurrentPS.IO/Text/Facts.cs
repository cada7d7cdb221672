using RecurrentPS.Core;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.IO.Text;

/// <summary>Rounded figures and short phrases, shared by the printed summaries, the plots and the report.</summary>
internal static class Facts
{
    /// <summary>To about this many significant digits, without an exponent at ordinary sizes. A figure that does not exist is empty.</summary>
    public static string Round(double value, int digits = 3) =>
        !double.IsFinite(value) ? ""
        : value == 0 ? "0"
        : Math.Abs(value) is < 1e-4 or >= 1e7 ? value.ToString($"0.{new string('0', digits - 2)}e0", CultureInfo.InvariantCulture)
        : value.ToString($"F{Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value)) + 1e-4))}", CultureInfo.InvariantCulture);

    /// <summary>A time or an amount, with no trailing zeros.</summary>
    public static string Amount(double value, int digits = 4) =>
        value.ToString(Math.Abs(value) is >= 1000 and < 1e12 ? "#,0" : $"G{digits}", CultureInfo.InvariantCulture);

    /// <summary>A length of time, such as "90 days".</summary>
    public static string Span(double length, string? unit, int digits = 4)
    {
        string amount = Amount(length, digits);
        string plural = amount == "1" ? "" : "s";
        return unit is null ? $"{amount} unit{plural} of time" : $"{amount} {unit}{plural}";
    }

    /// <summary>Such as "p = 0.031" or "p &lt; 0.001".</summary>
    public static string PValueIs(double value) => value < 0.001 ? "p < 0.001" : $"p = {PValue(value)}";

    public static string Ratio(Interval ratio) => Round(ratio.Estimate, RatioDigits(ratio));

    public static string Range(Interval ratio) =>
        double.IsFinite(ratio.Lower + ratio.Upper) ? $"{Round(ratio.Lower, RatioDigits(ratio))} to {Round(ratio.Upper, RatioDigits(ratio))}" : "";

    public static string PValue(double value) => double.IsNaN(value) ? "" : value < 0.001 ? "<0.001" : value.ToString("0.000", CultureInfo.InvariantCulture);

    public static string Counts(int subjects, int? events, int? terminalEvents) => string.Join(", ",
        new (int? Count, string Noun)[] { (subjects, "subject"), (events, "event"), (terminalEvents, "terminal event") }
            .Where(part => part.Count is not null).Select(part => Words.Count(part.Count!.Value, part.Noun)));

    /// <summary>What there is to say of a study, as labels and texts.</summary>
    public static IEnumerable<(string Label, string Text)> Of(Study study)
    {
        int[] counts = [.. Enumerable.Range(0, study.Subjects).Select(study.EventCount)], ends = [.. study.End];
        Array.Sort(ends);
        string unit = study.TimeUnit is null ? "" : $" {study.TimeUnit}s";
        double median = (study.Grid[ends[(ends.Length - 1) / 2]] + study.Grid[ends[ends.Length / 2]]) / 2;
        IEnumerable<string> causes = study.Causes.Take(8).Select((cause, k) => $"cause {Words.Printable(cause)}: {Words.Whole(study.Cause.AsSpan().Count(k))}");
        yield return ("Subjects", Words.Whole(study.Subjects) + (study.SubjectsWithGaps > 0 ? $" ({Words.Whole(study.SubjectsWithGaps)} with a gap or late entry)" : ""));
        yield return ("Events", $"{Words.Whole(study.Events)} (up to {Words.Whole(counts.Max())} a subject; {Words.Whole(counts.AsSpan().Count(0))} with none)");
        yield return ("Terminal events", Words.Whole(study.TerminalEvents) + (study.Causes.Length > 1 ? $" ({string.Join(", ", causes)}{(study.Causes.Length > 8 ? ", …" : "")})" : ""));
        yield return ("Follow-up", $"median {Amount(median)}, longest {Amount(study.LastTime)}, in all {Amount(study.TimeAtRisk())}{unit} at risk");
        if (study.HasEpisodes)
        {
            double downtime = study.Downtime();
            double followed = downtime + study.TimeAtRisk();
            string share = followed > 0 ? $" ({Amount(100 * downtime / followed, 3)}% of the time followed)" : "";
            yield return ("Downtime", $"{Amount(downtime)}{unit}{share}");
        }

        if (study.EventTable.Columns is [_, ..] ofEvents)
        {
            yield return ("Event columns", string.Join(", ", ofEvents.Select(column => Words.Printable(column.Name))));
        }

        yield return ("Columns", study.Cohort.Columns.Count == 0 ? "none"
            : string.Join(", ", study.Cohort.Columns.Take(60).Select(column => Words.Printable(column.Name) + (column.IsFixed ? "" : " (varies)"))) + (study.Cohort.Columns.Count > 60 ? ", …" : ""));
    }

    // Enough that a narrow interval, such as that for one more day of age, does not print as 1.00 to 1.00.
    private static int RatioDigits(Interval ratio) =>
        Math.Abs(double.IsFinite(ratio.Lower + ratio.Upper) ? ratio.Upper / ratio.Lower - 1 : ratio.Estimate - 1) is > 0 and < 0.1 and var width
            ? Math.Min(6, 2 - (int)Math.Floor(Math.Log10(width)))
            : 3;
}
