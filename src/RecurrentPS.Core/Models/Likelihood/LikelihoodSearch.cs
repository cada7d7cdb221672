using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Models.Likelihood;

/// <summary>
/// Finds a likelihood's highest point in stages: without a frailty, then with a fixed power, then with the power free.
/// Each stage starts the next, and the first also tells whether that point lies at θ = 0.
/// </summary>
/// <param name="data">The study.</param>
/// <param name="weights">How many times each subject counts.</param>
/// <param name="problemOf">Names the parameters of each form, for errors.</param>
/// <param name="work">Threads, progress and stopping.</param>
internal sealed class LikelihoodSearch(
    LikelihoodData data, double[] weights, Func<FrailtyForm, Problem> problemOf, Work work)
{
    // A frailty that raises the log-likelihood by less is chance at the 5% level: half of χ² with one degree of
    // freedom, at 10% because θ cannot be negative.
    private const double ChanceGain = 1.353;
    private const double Rounding = 1e-9;

    // A study of at least this size is first fitted on one in so many of its subjects.
    private const int LeastForPilot = 40_000;
    private const int PilotShare = 16;

    public int Iterations { get; private set; }

    /// <summary>The maximum, which has no frailty where the data shows none; or an error that says why not.</summary>
    public Ascent Find(FrailtyForm wanted)
    {
        Ascent best = FromPilot(wanted) ?? Highest(wanted);
        return best.Failure is null ? best : throw Runaways.Explain(data, best);
    }

    /// <summary>The run that decides the matter, which may have failed.</summary>
    public Ascent Highest(FrailtyForm wanted)
    {
        Ascent plain = Climb(FrailtyForm.None, LevelStart());
        if (!wanted.IsPresent)
        {
            return plain;
        }

        if (plain.Failure is not null)
        {
            bool mayBeSelection = data.BeforeEntry is not null && Runaways.WithFarShape(data, plain) is not null;
            return mayBeSelection ? Rescue(wanted, plain) : plain;
        }

        var signs = new FrailtySigns(data, weights, plain.Point);
        Ascent? best = wanted.FixedPower is double power ? AtPower(power, plain, signs) : AtAnyPower(plain, signs);
        return best is null || IsNoGain(best, plain) ? plain : best;
    }

    /// <summary>One run from a start that is near the answer.</summary>
    public Ascent Climb(FrailtyForm form, double[] start)
    {
        var ascent = new Ascent(data, form, weights, start, problemOf(form), work);
        Iterations += ascent.Iterations;
        return ascent;
    }

    private static double Gain(Ascent ascent, Ascent plain) => ascent.Height - plain.Height;

    // A run that failed may only have lost its way among values of θ too small to change the likelihood.
    private static bool IsNoGain(Ascent ascent, Ascent plain) => ascent.Failure is null
        ? Gain(ascent, plain) <= 0
        : ascent.Form.Variance(ascent.Point) < 0.01 && Gain(ascent, plain) < 1e-3 + Rounding * Math.Abs(plain.Height);

    // The stages cost little on a sample, and leave the whole study only the last few steps. Null wherever that fails.
    private Ascent? FromPilot(FrailtyForm wanted)
    {
        if (data.Subjects < LeastForPilot)
        {
            return null;
        }

        var sample = new double[data.Subjects];
        for (int from = 0; from < sample.Length; from += PilotShare * RateChunk.Size)
        {
            Array.Copy(weights, from, sample, from, Math.Min(RateChunk.Size, sample.Length - from));
        }

        bool hasEvents = Array.TrueForAll(data.Components, part => Vectors.Dot(sample, part.Counts) > 0);
        Ascent? pilot = hasEvents ? new LikelihoodSearch(data, sample, problemOf, work).Highest(wanted) : null;
        return pilot is { Failure: null } && pilot.Form.Count == wanted.Count
            && Climb(pilot.Form, pilot.Point) is { Failure: null } whole
            ? whole
            : null;
    }

    // Each intercept at its answer for no effects and a steady rate.
    private double[] LevelStart()
    {
        var start = new double[data.Count];
        foreach (Component part in data.Components)
        {
            double events = Vectors.Dot(weights, part.Counts);
            double[] coefficients = part.Coefficients(start);
            double time = Vectors.Dot(weights, part.Exposure.Totals(coefficients, weights));
            if (part == data.Terminal && data.BeforeEntry is { } unseen)
            {
                time -= Vectors.Dot(weights, unseen.Totals(coefficients, weights));
            }

            start[part.Offset] = events > 0 ? Math.Log(events / time) : throw NoEventsIn(part);
        }

        return start;
    }

    private RecurrentException NoEventsIn(Component part) => part == data.Rate
        ? new(ErrorId.NoEvents, "The subjects in the fit have no events.")
        : new(ErrorId.NoTerminalEvents, "The subjects in the fit have no terminal events.");

    // Late entrants are the less frail the older they are. Without a frailty that can look like a rate that falls
    // faster than any power, though the joint model has a maximum.
    private Ascent Rescue(FrailtyForm wanted, Ascent plain)
    {
        Ascent found = Climb(wanted with { FixedPower = wanted.FixedPower ?? 1 }, [.. LevelStart(), 0]);
        if (found.Failure is null && wanted.FixedPower is null)
        {
            found = Climb(wanted, [.. found.Point, 1]);
        }

        return Gain(found, plain) > 0 ? found : plain;
    }

    private Ascent? AtPower(double power, Ascent plain, FrailtySigns signs) =>
        signs.Variance(power) is > 0 and double variance
            ? Climb(new FrailtyForm(true, power), [.. plain.Point, Math.Log(variance)])
            : null;

    // Null where the data shows no frailty whose power could be estimated.
    private Ascent? AtAnyPower(Ascent plain, FrailtySigns signs)
    {
        List<Ascent> starts = StartsAt([1, 0], plain, signs);
        if (starts.Count == 0)
        {
            starts = StartsAt([2, -1, 4, -3], plain, signs);
        }

        Ascent? failed = null;
        foreach (Ascent start in starts)
        {
            Ascent free = Climb(new FrailtyForm(true, null), [.. start.Point, start.Form.FixedPower!.Value]);
            if (free.Failure is null)
            {
                return free;
            }

            failed ??= free;
        }

        return starts.Count > 0 && Gain(starts[0], plain) > ChanceGain ? failed : null;
    }

    // The highest comes first.
    private List<Ascent> StartsAt(double[] powers, Ascent plain, FrailtySigns signs)
    {
        List<Ascent> starts = [];
        foreach (double power in powers)
        {
            if (AtPower(power, plain, signs) is { } start && Gain(start, plain) > 0)
            {
                starts.Insert(starts.Count > 0 && start.Height > starts[0].Height ? 0 : starts.Count, start);
            }
        }

        return starts;
    }
}
