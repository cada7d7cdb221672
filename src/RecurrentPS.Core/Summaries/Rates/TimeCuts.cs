using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Summaries.Rates;

/// <summary>Cuts every subject's time into the same numbered slices. Each runs up to the next one's start.</summary>
internal abstract class TimeCuts
{
    public abstract int Count { get; }

    /// <summary>The subject's own time at which a slice starts.</summary>
    public abstract double Start(int subject, int slice);

    /// <summary>The length of a slice, which is the same for every subject. The last need not have one.</summary>
    public abstract double Length(int slice);

    /// <summary>The slice to which an event at this time belongs.</summary>
    public abstract int OfEvent(int subject, double time);

    /// <summary>The slice that holds the instant just after a time.</summary>
    public int After(int subject, double time)
    {
        int slice = Near(subject, time);
        while (slice > 0 && TimeGrid.IsBefore(time, Start(subject, slice)))
        {
            slice--;
        }

        while (slice + 1 < Count && !TimeGrid.IsBefore(time, Start(subject, slice + 1)))
        {
            slice++;
        }

        return slice;
    }

    /// <summary>The slice that holds the instant just before a time.</summary>
    public int Before(int subject, double time)
    {
        int slice = After(subject, time);
        return slice > 0 && !TimeGrid.IsBefore(Start(subject, slice), time) ? slice - 1 : slice;
    }

    /// <summary>The last of some rising starts that is not past a value, or the first.</summary>
    protected static int Search(double[] starts, int count, double value)
    {
        int found = Array.BinarySearch(starts, 0, count, value);
        return found >= 0 ? found : Math.Max(0, ~found - 1);
    }

    /// <summary>A slice at or next to the time: rounding may put it on the wrong side of a start.</summary>
    protected abstract int Near(int subject, double time);
}
