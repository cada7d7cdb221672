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

    public int Iterations { get; private set; }

    /// <summary>The form that it gives has no frailty where the data shows none.</summary>
    public Ascent Find(FrailtyForm wanted)
    {
        Ascent plain = Climb(FrailtyForm.None, LevelStart());
        if (plain.Failure is not null)
        {
            throw Explain(plain);
        }

        if (!wanted.IsPresent)
        {
            return plain;
        }

        var signs = new FrailtySigns(data, weights, plain.Point);
        Ascent? best = wanted.FixedPower is double power ? AtPower(power, plain, signs) : AtAnyPower(plain, signs);
        return best is null ? plain
            : best.Failure is null && Gain(best, plain) > 0 ? best
            : best.Failure is null || IsNoGain(best, plain) ? plain
            : throw Explain(best);
    }

    /// <summary>One run from a start that is near the answer.</summary>
    public Ascent Climb(FrailtyForm form, double[] start)
    {
        var ascent = new Ascent(data, form, weights, start, problemOf(form), work);
        Iterations += ascent.Iterations;
        return ascent;
    }

    private static double Gain(Ascent ascent, Ascent plain) => ascent.Height - plain.Height;

    // A run that lost its way among values of θ too small to change the likelihood.
    private static bool IsNoGain(Ascent ascent, Ascent plain) =>
        ascent.Form.Variance(ascent.Point) < 0.01 && Gain(ascent, plain) < 1e-3 + Rounding * Math.Abs(plain.Height);

    // Each intercept at its answer for no effects and a steady rate.
    private double[] LevelStart()
    {
        var start = new double[data.Count];
        foreach (Component part in data.Components)
        {
            double events = Vectors.Dot(weights, part.Counts);
            double[] coefficients = part.Coefficients(start);
            double time = Vectors.Dot(weights, part.Exposure.Totals(coefficients));
            if (part == data.Terminal && data.BeforeEntry is { } unseen)
            {
                time -= Vectors.Dot(weights, unseen.Totals(coefficients));
            }

            start[part.Offset] = events > 0 && time > 0 ? Math.Log(events / time) : throw Empty(part, events);
        }

        return start;
    }

    private RecurrentException Empty(Component part, double events) =>
        events > 0 ? new(ErrorId.NoTimeAtRisk, "The subjects in the fit have no time at risk, so there is no rate.")
        : part == data.Rate ? new(ErrorId.NoEvents, "The subjects in the fit have no events.")
        : new(ErrorId.NoTerminalEvents, "The subjects in the fit have no terminal events.");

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

    private RecurrentException Explain(Ascent failed)
    {
        // No ordinary data comes near these on the way to an answer.
        const double FarShape = 50;
        const double FarVariance = 1000;
        foreach (Component part in data.Components)
        {
            double shape = part.Shape(failed.Point);
            if (shape is > FarShape or < 1 / FarShape)
            {
                return InfiniteShape(part == data.Rate ? "events" : "terminal events", shape > 1);
            }
        }

        if (failed.Form.FixedPower is null && Math.Abs(failed.Point[^1]) > LikelihoodOptions.MostPower / 2)
        {
            return new RecurrentException(ErrorId.InfiniteCoefficient,
                "The power of the frailty, '(Power)', is infinite: the likelihood keeps rising as the frailty alone " +
                "decides who has a terminal event. This happens where those are few. Fix it, as with -Power 1.");
        }

        if (failed.Form.Variance(failed.Point) > FarVariance)
        {
            return new RecurrentException(ErrorId.InfiniteCoefficient,
                "The variance of the frailty, '(Variance)', is infinite: nearly all events belong to very few " +
                "subjects. Look at those with Get-RecurrentSubject, or use Invoke-AndersenGill.");
        }

        return failed.Form.FixedPower is null
            ? new RecurrentException(
                failed.Failure!.Id, $"{failed.Failure.Message} Or fix the power of the frailty, as with -Power 1.")
            : failed.Failure!;
    }

    private RecurrentException InfiniteShape(string events, bool isLarge)
    {
        string steady = data.Terminal is null ? "Invoke-NegativeBinomial" : "-Baseline Constant";
        string cause = isLarge
            ? $"infinite: the {events} all come at the very end of the time at risk"
            : $"0, so its logarithm is infinite: the rate of {events} falls faster with age than a power law can";
        return new RecurrentException(ErrorId.InfiniteShape,
            $"The shape of the power law is {cause}. Check -Origin and -End on the import, or use {steady}, " +
            "with -Break for a rate that changes.");
    }
}
