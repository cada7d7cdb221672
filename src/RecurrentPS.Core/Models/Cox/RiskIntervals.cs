using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Models.Cox;

/// <summary>
/// The rows of a Cox model. Interval k is at risk on the steps From[k] to To[k], both included. An interval's events are
/// next to each other, in order of time.
/// </summary>
/// <param name="Steps">How many steps the time axis has.</param>
/// <param name="From">By interval.</param>
/// <param name="To">By interval.</param>
/// <param name="EventInterval">The interval that holds each event.</param>
/// <param name="EventStep">When each event happened.</param>
internal sealed record RiskIntervals(int Steps, int[] From, int[] To, int[] EventInterval, int[] EventStep)
{
    /// <summary>Each interval's subject, whose weight it takes. Null where interval i is subject i.</summary>
    public int[]? Subject { get; init; }

    /// <summary>Each interval's stratum. Only intervals of one stratum are compared. Null where there is one.</summary>
    public int[]? Stratum { get; init; }

    public int Count => From.Length;

    /// <summary>One interval a subject, of which those listed end in an event.</summary>
    public static RiskIntervals OfSubjects(int steps, int[] from, int[] to, int[] ended) =>
        new(steps, from, to, ended, Vectors.Gather(to, ended));

    /// <summary>A value for each interval, from one for each subject.</summary>
    public double[] FromSubjects(double[] values) => Subject is null ? values : Vectors.Gather(values, Subject);

    public double[] SumBySubject(double[] values, int subjects)
    {
        if (Subject is null)
        {
            return values;
        }

        var sums = new double[subjects];
        for (int interval = 0; interval < values.Length; interval++)
        {
            sums[Subject[interval]] += values[interval];
        }

        return sums;
    }

    /// <summary>
    /// The same risk sets without strata: the new axis has each stratum's event times in turn, so intervals of two strata
    /// never meet. An interval that meets no event ends before it begins.
    /// </summary>
    public RiskIntervals EndToEnd()
    {
        if (Stratum is null)
        {
            return this;
        }

        long Key(int interval, int step) => (long)Stratum[interval] * Steps + step;
        long[] eventKeys = [.. EventInterval.Zip(EventStep, Key)];
        long[] axis = [.. eventKeys.Distinct().Order()];
        int[] from = [.. From.Select((step, interval) => Vectors.CountBelow(axis, Key(interval, step)))];
        int[] to = [.. To.Select((step, interval) => Vectors.CountBelow(axis, Key(interval, step) + 1) - 1)];
        int[] eventSteps = Array.ConvertAll(eventKeys, key => Vectors.CountBelow(axis, key));
        return this with { Steps = axis.Length, From = from, To = to, EventStep = eventSteps, Stratum = null };
    }
}
