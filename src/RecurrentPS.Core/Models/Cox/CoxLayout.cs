using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Models.Cox;

/// <summary>
/// Who is at risk at which events. Event times between which nobody enters or leaves share their risk set, and form one
/// epoch. Intervals take places in order of leaving, so that an iteration runs through memory in order.
/// </summary>
internal sealed class CoxLayout
{
    private const int FewPlaces = 50_000;

    private readonly RiskIntervals intervals;
    private readonly StepSet epochStarts;

    /// <param name="intervals">The rows of the model.</param>
    /// <param name="subjectColumns">The fixed covariates, by subject.</param>
    /// <param name="intervalColumns">The time-varying ones, by interval.</param>
    /// <param name="ties">Under Efron's, each time with several events is an epoch of its own.</param>
    /// <param name="work">Threads and stopping.</param>
    public CoxLayout(
        RiskIntervals intervals, double[][] subjectColumns, double[][] intervalColumns, Ties ties, Work work)
    {
        this.intervals = intervals;
        var axis = new EventAxis(intervals);
        StepSet tiedTimes = ties == Ties.Efron ? FindTiedTimes(axis) : new StepSet(0);
        int[] tied = tiedTimes.Seal();
        epochStarts = FindEpochStarts(axis, tied);
        Epochs = epochStarts.Count();
        FirstEpochOfStratum = epochStarts.CountBelow(axis.FirstTime);
        work.ThrowIfStopped();

        // From here on the axis holds epochs in place of times.
        TurnIntoEpochs(axis);
        var byEnd = CountingSort.Of(axis.Until, Epochs + 1);
        int[] order = byEnd.Order();
        PlaceOf = byEnd.PlaceOf;
        FirstActive = byEnd.First[1];
        EndEpoch = byEnd.SortedKeys(axis.Until);
        Subject = intervals.Subject is null ? order : Vectors.Gather(intervals.Subject, order);

        int fixedTerms = subjectColumns.Length;
        Columns = new double[fixedTerms + intervalColumns.Length][];
        Action Gathering(int term) => () => Columns[term] = term < fixedTerms
            ? Vectors.Gather(subjectColumns[term], Subject)
            : Vectors.Gather(intervalColumns[term - fixedTerms], order);
        Action[] passes =
        [
            () => ListEvents(axis.OfEvent, tied),
            () => ListEntries(axis.From, order, byEnd.First),
            .. Enumerable.Range(0, Columns.Length).Select(Gathering),
        ];
        ForEach(passes.Length, work, pass => passes[pass]());
    }

    public int Places => PlaceOf.Length;

    /// <summary>Whether a pass over the places takes too little time to be worth saving or sharing.</summary>
    public bool IsSmall => Places < FewPlaces;

    /// <summary>Each interval's place.</summary>
    public int[] PlaceOf { get; }

    /// <summary>The places before this one meet no event, and have 0 for both of their epochs.</summary>
    public int FirstActive { get; }

    /// <summary>Each place's subject.</summary>
    public int[] Subject { get; }

    /// <summary>Covariates by place.</summary>
    public double[][] Columns { get; }

    public int Epochs { get; }

    /// <summary>It ends with the number of epochs.</summary>
    public int[] FirstEpochOfStratum { get; }

    /// <summary>A place is at risk from this epoch to just before its <see cref="EndEpoch"/>.</summary>
    public int[] FirstEpoch { get; private set; } = [];

    public int[] EndEpoch { get; }

    /// <summary>Those that enter after their stratum's first epoch.</summary>
    public int[] LatePlaces { get; private set; } = [];

    /// <summary>Each event's place. Events are in order of place, and then of time.</summary>
    public int[] EventPlace { get; private set; } = [];

    public int[] EventEpoch { get; private set; } = [];

    /// <summary>Null where no event needs Efron's correction.</summary>
    public TiedEvents? Tied { get; private set; }

    /// <summary>The epoch of a time of the <see cref="EventAxis"/>.</summary>
    public int EpochOf(int time) => epochStarts.CountBelow(time + 1) - 1;

    /// <summary>Values of the intervals' events, in the order of <see cref="EventPlace"/>.</summary>
    public double[] ArrangeEvents(double[] values) =>
        CountingSort.Of(Vectors.Gather(PlaceOf, intervals.EventInterval), Places).Arrange(values);

    /// <summary>Runs some passes over the places, side by side unless they are small.</summary>
    public void ForEach(int passes, Work work, Action<int> pass) =>
        (IsSmall ? work.Alone() : work).For(passes, "Fitting", pass);

    /// <summary>Adds each place's value to its subject's sum.</summary>
    [MethodImpl(Hot.Kernel)]
    public double[] AddBySubject(double[] byPlace, double[] sums)
    {
        int[] subject = Subject;
        for (int place = 0; place < subject.Length; place++)
        {
            sums[subject[place]] += byPlace[place];
        }

        return sums;
    }

    [MethodImpl(Hot.Kernel)]
    private static StepSet FindTiedTimes(EventAxis axis)
    {
        var seen = new StepSet(axis.Count);
        var tied = new StepSet(axis.Count);
        for (int e = 0; e < axis.OfEvent.Length && axis.Count < axis.OfEvent.Length; e++)
        {
            int time = axis.OfEvent[e];
            (seen.Contains(time) ? tied : seen).Add(time);
        }

        return tied;
    }

    // An epoch starts wherever someone enters, after anyone leaves, and on both sides of a tie.
    [MethodImpl(Hot.Kernel)]
    private static StepSet FindEpochStarts(EventAxis axis, int[] tiedTimes)
    {
        var starts = new StepSet(axis.Count);
        int last = axis.Count - 1;
        for (int interval = 0; interval < axis.From.Length; interval++)
        {
            int from = axis.From[interval];
            int until = axis.Until[interval];
            if (from < until)
            {
                starts.Add(from);
                starts.Add(until <= last ? until : from);
            }
        }

        foreach (int time in tiedTimes)
        {
            starts.Add(time);
            starts.Add(Math.Min(time + 1, last));
        }

        return starts;
    }

    [MethodImpl(Hot.Kernel)]
    private void TurnIntoEpochs(EventAxis axis)
    {
        (int[] from, int[] until, int[] ofEvent) = (axis.From, axis.Until, axis.OfEvent);
        for (int interval = 0; interval < from.Length; interval++)
        {
            bool isIdle = from[interval] >= until[interval];
            from[interval] = isIdle ? 0 : epochStarts.CountBelow(from[interval]);
            until[interval] = isIdle ? 0 : epochStarts.CountBelow(until[interval]);
        }

        for (int e = 0; e < ofEvent.Length; e++)
        {
            ofEvent[e] = epochStarts.CountBelow(ofEvent[e] + 1) - 1;
        }
    }

    private void ListEvents(int[] epochs, int[] tiedTimes)
    {
        int[] places = Vectors.Gather(PlaceOf, intervals.EventInterval);
        var byPlace = CountingSort.Of(places, Places);
        EventPlace = byPlace.SortedKeys(places);
        EventEpoch = byPlace.Arrange(epochs);
        Tied = tiedTimes.Length == 0 ? null : new TiedEvents(this, epochStarts.CountBelow(tiedTimes));
    }

    // The places of a stratum are next to each other, since they all end within its epochs.
    [MethodImpl(Hot.Kernel)]
    private void ListEntries(int[] firstEpochs, int[] order, int[] firstPlaceByEnd)
    {
        FirstEpoch = Vectors.Gather(firstEpochs, order);

        // The intervals' own array is no longer needed, and gathers the late ones.
        int[] late = firstEpochs;
        int count = 0;
        for (int stratum = 0; stratum + 1 < FirstEpochOfStratum.Length; stratum++)
        {
            int firstEpoch = FirstEpochOfStratum[stratum];
            int until = firstPlaceByEnd[FirstEpochOfStratum[stratum + 1] + 1];
            for (int place = firstPlaceByEnd[firstEpoch + 1]; place < until; place++)
            {
                if (FirstEpoch[place] > firstEpoch)
                {
                    late[count++] = place;
                }
            }
        }

        LatePlaces = late[..count];
    }
}
