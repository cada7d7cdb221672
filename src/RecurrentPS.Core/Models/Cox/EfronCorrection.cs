using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Models.Cox;

/// <summary>
/// Turns Breslow's hazards and means into Efron's. A tie's d events happen in d turns, and by turn k the tied places
/// have lost k/d of their risk. If they hold the share ρ of the set's risk, its mean covariates have by then moved by
/// c = k / (d − kρ) times a drift that is the same for all turns. So only c and its square are summed over the turns,
/// whatever the number of terms.
/// </summary>
internal sealed class EfronCorrection
{
    private const double SmallestProduct = 1e-100;

    private readonly CoxLayout layout;
    private readonly TiedEvents tied;
    private readonly CoxRisks risks;

    // All by tie.
    private readonly int[] turns;
    private readonly double[] shares;
    private readonly double[][] drifts;
    private readonly double[] weightedSpreads;
    private readonly double[] spared;
    private readonly double[] sparedMeans;

    public EfronCorrection(CoxLayout layout, TiedEvents tied, CoxRisks risks)
    {
        this.layout = layout;
        this.tied = tied;
        this.risks = risks;
        int ties = tied.EpochOfTie.Length;
        turns = CountTurns();
        shares = new double[ties];
        drifts = Vectors.Zeros(layout.Columns.Length, ties);
        weightedSpreads = new double[ties];
        spared = new double[ties];
        sparedMeans = new double[ties];
    }

    /// <summary>The part of each tie's hazard that its own places do not meet, having left.</summary>
    public double[] Spared => spared;

    /// <summary>
    /// Makes the ties' hazards their sums over the turns, and the risk sets' means their averages. Returns what the
    /// shrinking risk sets add to Σ N log S.
    /// </summary>
    public double Correct(double[] hazards, Work work)
    {
        layout.ForEach(drifts.Length + 1, work, SumTiedRisks);
        return work.ForRanges(turns.Length, "Fitting", (from, until) => TakeTurns(hazards, from, until)).Sum();
    }

    /// <summary>What the means' movement over the turns adds to Σ N M Mᵀ.</summary>
    public double[][] SpreadOfMeans(Work work) => WeightedMoments.Of(weightedSpreads, drifts, work).Products;

    /// <summary>
    /// Corrects each hazard times a term's mean, since both rise or fall over the turns together. Returns the part of
    /// that product which the tied places are spared.
    /// </summary>
    [MethodImpl(Hot.Kernel)]
    public double[] CorrectProducts(int term, double[] hazardMeans)
    {
        for (int tie = 0; tie < turns.Length; tie++)
        {
            int epoch = tied.EpochOfTie[tie];
            double together = turns[tie] > 1 ? weightedSpreads[tie] / risks.Totals[epoch] * drifts[term][tie] : 0;
            hazardMeans[epoch] += shares[tie] * together;
            sparedMeans[tie] = spared[tie] * risks.Means[term][epoch] + together;
        }

        return sparedMeans;
    }

    /// <summary>Takes from the hazard that some places met what they were spared in their own ties.</summary>
    [MethodImpl(Hot.Kernel)]
    public void Spare(double[] byTie, double[] byPlace, int from, int until)
    {
        ReadOnlySpan<int> all = tied.Places.Span;
        Range own = Vectors.CountBelow(all, from)..Vectors.CountBelow(all, until);
        ReadOnlySpan<int> places = all[own];
        ReadOnlySpan<int> ties = tied.Ties.Span[own][..places.Length];
        for (int k = 0; k < places.Length; k++)
        {
            byPlace[places[k]] -= byTie[ties[k]];
        }
    }

    // An event with no weight takes no turn.
    [MethodImpl(Hot.Kernel)]
    private int[] CountTurns()
    {
        double[] events = risks.Weights.OfEpochs;
        if (risks.Weights.OfEvents is { } ofEvents)
        {
            events = new double[layout.Epochs];
            for (int e = 0; e < ofEvents.Length; e++)
            {
                events[layout.EventEpoch[e]] += ofEvents[e] > 0 ? 1 : 0;
            }
        }

        return Array.ConvertAll(tied.EpochOfTie, epoch => (int)events[epoch]);
    }

    // The tables hold these sums until the turns are taken.
    [MethodImpl(Hot.Kernel)]
    private void SumTiedRisks(int sum)
    {
        double[] table = sum == 0 ? shares : drifts[sum - 1];
        (double[] byPlace, double[]? column) = (risks.ByPlace, risks.ColumnOf(sum));
        ReadOnlySpan<int> places = tied.Places.Span;
        ReadOnlySpan<int> ties = tied.Ties.Span[..places.Length];
        Array.Clear(table);
        for (int k = 0; k < places.Length; k++)
        {
            table[ties[k]] += CoxRisks.Part(byPlace, column, places[k]);
        }
    }

    [MethodImpl(Hot.Kernel)]
    private double TakeTurns(double[] hazards, int from, int until)
    {
        (double[] totals, double[] events, double[][] means) = (risks.Totals, risks.Weights.OfEpochs, risks.Means);
        var logs = new LogSum();
        for (int tie = from; tie < until; tie++)
        {
            int epoch = tied.EpochOfTie[tie];
            if (turns[tie] < 2)
            {
                shares[tie] = 0;
                continue;
            }

            double inverse = 1 / totals[epoch];
            double share = shares[tie] *= inverse;
            (double move, double spread) = AverageOverTurns(turns[tie], share, events[epoch] / turns[tie], ref logs);
            for (int term = 0; term < means.Length; term++)
            {
                ref double mean = ref means[term][epoch];
                double drift = share * mean - inverse * drifts[term][tie];
                drifts[term][tie] = drift;
                mean += move * drift;
            }

            weightedSpreads[tie] = events[epoch] * spread;
            spared[tie] = hazards[epoch] * move;
            hazards[epoch] += share * spared[tie];
        }

        return logs.Value;
    }

    // The mean and the variance of c. It also adds, for each turn, the logarithm of the share of the risk that is left.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Move, double Spread) AverageOverTurns(
        int turns, double share, double weight, ref LogSum logs)
    {
        double each = 1.0 / turns;
        double moves = 0;
        double squares = 0;
        double product = 1;
        for (double turn = 1; turn < turns; turn++)
        {
            double gone = turn * each;
            double left = 1 - gone * share;
            double move = gone / left;
            moves += move;
            squares += move * move;
            product *= left;
            if (product < SmallestProduct)
            {
                logs.Add(product, weight);
                product = 1;
            }
        }

        logs.Add(product, weight);
        double mean = moves * each;
        return (mean, squares * each - mean * mean);
    }
}
