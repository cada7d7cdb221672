using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Models.Cox;

/// <summary>
/// The tables in which a block of strata is worked out. They serve one block after another, and all that they give
/// holds for the last one loaded.
/// </summary>
internal sealed class BlockSums
{
    // Below this many intervals and events, waking another thread costs more than it saves.
    private const int FewestToShare = 50_000;

    private readonly EfronCorrection? efron;

    // Only an evaluation needs these.
    private double[]? cumulativeHazards;
    private double[]? exposures;

    // Σ N log S.
    private double logTotals;

    /// <summary>It has room for each of the blocks.</summary>
    public BlockSums(CoxRisks risks, DeadAtRisk? dead, ReadOnlySpan<EventWeights> blocks, Ties ties)
    {
        int mostEpochs = 0;
        int mostTies = 0;
        foreach (EventWeights block in blocks)
        {
            mostEpochs = Math.Max(mostEpochs, block.Layout.Epochs);
            mostTies = Math.Max(mostTies, block.Turns.Length);
        }

        Events = blocks[0];
        Sets = new RiskSets(risks, dead, mostEpochs);
        Hazards = GC.AllocateUninitializedArray<double>(mostEpochs);
        efron = ties == Ties.Efron && mostTies > 0 ? new EfronCorrection(Sets, mostTies) : null;
    }

    public EventWeights Events { get; private set; }

    public RiskSets Sets { get; }

    /// <summary>By epoch: its events over its total risk, N / S.</summary>
    public double[] Hazards { get; }

    /// <summary>Null unless it was applied.</summary>
    public EfronCorrection? Correction { get; private set; }

    private CoxLayout Layout => Events.Layout;

    /// <summary>Finds a block's risk sets and hazards at the present risks, with or without Efron's correction.</summary>
    public BlockSums Load(EventWeights block, bool corrects, Work work)
    {
        Events = block;
        Correction = corrects && Layout.Tied is not null ? efron : null;
        int tables = Sets.Tables.Length;
        Work sharing = Layout.Unit.Length + Layout.EventUnit.Length < FewestToShare ? work.Alone() : work;
        sharing.For(Correction is null ? tables : 2 * tables, "Fitting", task =>
        {
            if (task < tables)
            {
                Sets.Fill(block, task);
            }
            else
            {
                Correction!.SumTiedRisks(Layout.Tied!, task - tables);
            }
        });

        logTotals = Vectors.Sum(work.ForRanges(Layout.Epochs, "Fitting", FindHazards));
        logTotals += Correction?.Correct(block, Hazards, work) ?? 0;
        return this;
    }

    public BlockTotals Sum(Work work)
    {
        double[][] ofMeans = TermProducts.Of(Events.OfEpochs, Sets.Tables, Layout.Epochs, work);
        if (Correction is not null)
        {
            ofMeans = Matrices.Sum([ofMeans, Correction.SpreadOfMeans(Layout.Tied!, work)]);
        }

        return new BlockTotals(logTotals, WeightedMoments.Of(Exposures(work), Sets.Risks.Columns, work), ofMeans);
    }

    /// <summary>Each unit's risk times the hazard that it met: the events expected of it.</summary>
    public double[] Exposures(Work work)
    {
        cumulativeHazards ??= GC.AllocateUninitializedArray<double>(Hazards.Length);
        exposures ??= GC.AllocateUninitializedArray<double>(Sets.Risks.ByUnit.Length);
        var totals = new RunningTotals<double>(Layout, Hazards, cumulativeHazards, Sets.HaveCancelled);
        work.ForRanges(exposures.Length, "Fitting", (from, until) =>
        {
            SumOverIntervals(totals, from, until);
            Correction?.Spare(Layout.Tied!, exposures, from, until);
            Span<double> met = exposures.AsSpan(from..until);
            Vectors.Weigh(met, Sets.Risks.ByUnit.AsSpan(from..until), met);
        });
        Sets.Dead?.AddExposures(cumulativeHazards, Sets.Risks.ByUnit, exposures);
        return exposures;
    }

    public void FreeExposures() => cumulativeHazards = exposures = null;

    // Returns Σ N log S.
    [MethodImpl(Hot.Loop)]
    private double FindHazards(int from, int until)
    {
        (double[] events, RiskSum[] sums, double[] hazards) = (Events.OfEpochs, Sets.Tables[0], Hazards);
        var logs = new LogSum();
        for (int epoch = from; epoch < until; epoch++)
        {
            hazards[epoch] = 0;
            if (events[epoch] > 0)
            {
                hazards[epoch] = events[epoch] / sums[epoch].Total;
                logs.Add(sums[epoch].Total, events[epoch]);
            }
        }

        return logs.Value;
    }

    [MethodImpl(Hot.Loop)]
    private void SumOverIntervals(RunningTotals<double> totals, int from, int until)
    {
        (int[] unit, double[] met) = (Layout.Unit, exposures!);
        (int first, int end) = Vectors.Between(unit, from, until);
        met.AsSpan(from..until).Clear();
        for (int interval = first; interval < end; interval++)
        {
            met[unit[interval]] += totals.Over(interval);
        }
    }
}

/// <summary>What a block adds to the partial likelihood.</summary>
/// <param name="LogTotals">Σ N log S.</param>
/// <param name="Expected">The covariates and their products, over the events expected.</param>
/// <param name="OfMeans">Σ N M Mᵀ.</param>
internal sealed record BlockTotals(double LogTotals, WeightedMoments Expected, double[][] OfMeans);
