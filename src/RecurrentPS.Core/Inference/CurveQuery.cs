using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Inference;

/// <summary>A curve at some times. <paramref name="AtRisk"/> is null where nobody is followed over time.</summary>
internal sealed record CurvePoints(string Name, string? Group, double[] Times, Interval[] Values, int[]? AtRisk = null);

/// <summary>Where curves are wanted, and what must be said about the answer.</summary>
/// <param name="times">Null for each curve's jumps.</param>
/// <param name="maxPoints">The most jumps to give.</param>
internal sealed class CurveQuery(double[]? times, int maxPoints = 1000)
{
    private readonly List<string> thinned = [];
    private readonly List<(double Time, double First, double Last)> outside = [];
    private readonly List<string> notes = [];

    public double[]? Times { get; } = times is null || Array.TrueForAll(times, time => time >= 0 && double.IsFinite(time))
        ? times
        : throw new RecurrentException(ErrorId.NegativeTime,
            $"-Time has {Words.Number(Array.Find(times, time => !(time >= 0 && double.IsFinite(time))))}. Times count from each subject's origin, so each must be 0 or more, and finite.");

    public int MaxPoints => maxPoints;

    public bool Thinned => thinned.Count > 0;

    /// <summary>The warnings that are not about the choice of times.</summary>
    public IEnumerable<string> Notes => notes.Distinct();

    public IEnumerable<string> Warnings
    {
        get
        {
            if (Thinned)
            {
                yield return $"Thinned to {Words.Count(maxPoints, "point")}: {string.Join(", ", thinned.Distinct().Take(5))}. Raise -MaxPoint, or choose times with -Time.";
            }

            if (outside is [var (time, first, last), ..])
            {
                string where = time > last ? $"past the last follow-up, at {Words.Number(last)}" : $"before the first inspection, at {Words.Number(first)}";
                yield return $"No estimate exists for {Words.Count(outside.Select(point => point.Time).Distinct().Count(), "time")}: {Words.Number(time)} is {where}.";
            }

            foreach (string note in Notes)
            {
                yield return note;
            }
        }
    }

    public void Warn(string note) => notes.Add(note);

    public double[] TimesFor(string name, ICurve curve)
    {
        (double first, double last) = curve.Range;
        if (Times is not null)
        {
            outside.AddRange(Times.Where(time => !Covers(curve, time)).Select(time => (time, first, last)));
            return Times;
        }

        double[] jumps = curve.Jumps();
        if (jumps.Length <= maxPoints)
        {
            // A curve that never moves still gets a row, which says so.
            return jumps.Length == 0 ? [last] : jumps;
        }

        thinned.Add($"{name} from {Words.Count(jumps.Length, "jump")}");
        return [.. Enumerable.Range(0, maxPoints).Select(point => jumps[^(1 + (int)((long)(maxPoints - 1 - point) * (jumps.Length - 1) / Math.Max(1, maxPoints - 1)))])];
    }

    public static bool Covers(ICurve curve, double time) => !TimeGrid.IsBefore(time, curve.Range.First) && !TimeGrid.IsBefore(curve.Range.Last, time);
}
