using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Models.Cox;

/// <summary>
/// Cox's partial likelihood under weights. Exposures and residuals hold at the last point evaluated.
/// </summary>
internal sealed class CoxSums
{
    private const double FarStep = 1e-4;

    private readonly CoxLayout layout;
    private readonly CoxWeights weights;
    private readonly CoxRisks risks;
    private readonly EfronCorrection? efron;

    // Each term's sum over the events.
    private readonly double[] eventTotals;

    // By epoch: its events over its total risk, N / S.
    private readonly double[] hazards;

    // At epoch + stratum: a running total of such figures up to just before the epoch. Each stratum starts from 0,
    // since its hazards can be too small to leave a trace in the total of another's.
    private readonly RunningSum[] totalBefore;

    // Where the dead stay at risk: the hazard that they have still to meet after each time of censoring.
    private double[] hazardToCome = [];

    // The point at which the tables stand, unless they lack Efron's correction.
    private (double[] Point, Evaluation Evaluation)? last;

    private double[]? epochScratch;
    private double[]? placeScratch;

    public CoxSums(CoxLayout layout, CoxWeights weights, Ties ties)
    {
        this.layout = layout;
        this.weights = weights;
        totalBefore = new RunningSum[layout.Epochs + layout.FirstEpochOfStratum.Length];
        risks = new CoxRisks(layout, weights, scratch: totalBefore);
        efron = ties == Ties.Efron && layout.Tied is { } tied ? new EfronCorrection(layout, tied, risks) : null;
        hazards = new double[layout.Epochs];
        Exposures = new double[layout.Places];
        eventTotals = SumOverEvents(Exposures);
    }

    /// <summary>Each place's risk times the hazard that it met: the events expected of it.</summary>
    public double[] Exposures { get; }

    /// <summary>The last point evaluated, unless that was from afar.</summary>
    public double[]? Point => last?.Point;

    public Evaluation Evaluate(double[] coefficients, Work work)
    {
        if (last is (double[] point, Evaluation known) && point.AsSpan().SequenceEqual(coefficients))
        {
            return known;
        }

        Evaluation evaluation = Evaluate(coefficients, efron, work);
        last = ([.. coefficients], evaluation);
        return evaluation;
    }

    /// <summary>
    /// For a solver on its way from far off, where Efron's correction is dear and hardly turns the step. It leaves the
    /// correction out, unless the step is then so short that the solver might take it for the last.
    /// </summary>
    public Evaluation EvaluateFromAfar(double[] coefficients, Work work)
    {
        if (efron is null || layout.IsSmall)
        {
            return Evaluate(coefficients, work);
        }

        Evaluation rough = Evaluate(coefficients, null, work);
        double[] step = Cholesky.Of(rough.Information)?.Solve(rough.Score) ?? [];
        return Vectors.Largest(step) > FarStep ? rough : Evaluate(coefficients, work);
    }

    /// <summary>
    /// Each subject's part of a term's score: its covariate less the risk set's mean, summed over its events, less the
    /// same summed over the events expected of it. See <see cref="CoxSolution.Influence"/> for the last parameter.
    /// </summary>
    public double[] Residuals(int term, Work work, Action<double[]>? addThroughRisk = null)
    {
        double[] hazardMeans = epochScratch ??= new double[layout.Epochs];
        double[] byPlace = placeScratch ??= new double[layout.Places];
        MultiplyHazards(risks.Means[term], hazardMeans);
        double[]? spared = efron?.CorrectProducts(term, hazardMeans);
        double[] meanToCome = Expose(hazardMeans, spared, byPlace, work);
        work.ForRanges(layout.Places, "Fitting", (from, until) => SubtractExpected(term, byPlace, from, until));

        var residuals = new double[weights.Subjects];
        if (addThroughRisk is not null)
        {
            addThroughRisk(layout.AddBySubject(byPlace, residuals));
            Array.Clear(byPlace);
        }

        work.ForRanges(layout.Places, "Fitting", (from, until) => AddEvents(term, byPlace, from, until));
        weights.Dead?.AddThroughWeights(term, hazardToCome, meanToCome, residuals);
        return layout.AddBySubject(byPlace, residuals);
    }

    private Evaluation Evaluate(double[] coefficients, EfronCorrection? correction, Work work)
    {
        last = null;
        risks.At(coefficients, work);
        double logTotals = work.ForRanges(layout.Epochs, "Fitting", FindHazards).Sum();
        logTotals += correction?.Correct(hazards, work) ?? 0;
        hazardToCome = Expose(hazards, correction?.Spared, Exposures, work);

        // The score is the covariates seen at events less those expected. The information is their variance within the
        // risk sets: the expected products, less the products of the sets' means.
        var expected = WeightedMoments.Of(Exposures, layout.Columns, work);
        double[][] ofMeans = WeightedMoments.Of(weights.OfEpochs, risks.Means, work).Products;
        double[][]? ofTurns = correction?.SpreadOfMeans(work);
        double[] score = [.. eventTotals];
        Vectors.AddScaled(score, -1, expected.Sums);
        double Information(int a, int b) => expected.Products[a][b] - ofMeans[a][b] - (ofTurns?[a][b] ?? 0);
        return new Evaluation(
            Vectors.Dot(eventTotals, coefficients) - logTotals,
            score,
            Matrices.Symmetric(score.Length, Information),
            Matrices.Diagonal(expected.Products));
    }

    [MethodImpl(Hot.Kernel)]
    private double[] SumOverEvents(double[] eventsByPlace)
    {
        (int[] eventPlace, double[]? ofEvents) = (layout.EventPlace, weights.OfEvents);
        for (int e = 0; e < eventPlace.Length; e++)
        {
            eventsByPlace[eventPlace[e]] += ofEvents?[e] ?? 1;
        }

        return Matrices.Apply(layout.Columns, eventsByPlace);
    }

    // Returns Σ N log S.
    [MethodImpl(Hot.Kernel)]
    private double FindHazards(int from, int until)
    {
        (double[] events, double[] totals) = (weights.OfEpochs, risks.Totals);
        var logs = new LogSum();
        for (int epoch = from; epoch < until; epoch++)
        {
            if (events[epoch] > 0)
            {
                hazards[epoch] = events[epoch] / totals[epoch];
                logs.Add(totals[epoch], events[epoch]);
            }
        }

        return logs.Value;
    }

    // Each place's risk times the sum of some figure over its epochs. Returns what the dead have still to meet of it.
    [MethodImpl(Hot.Kernel)]
    private double[] Expose(double[] byEpoch, double[]? spared, double[] byPlace, Work work)
    {
        (RunningSum[] before, int[] strata) = (totalBefore, layout.FirstEpochOfStratum);
        for (int stratum = 0; stratum + 1 < strata.Length; stratum++)
        {
            RunningSum total = before[strata[stratum] + stratum] = default;
            for (int epoch = strata[stratum]; epoch < strata[stratum + 1]; epoch++)
            {
                total.Add(byEpoch[epoch]);
                before[epoch + 1 + stratum] = total;
            }
        }

        work.ForRanges(layout.Places, "Fitting", (from, until) => ExposeRange(spared, byPlace, from, until));
        return weights.Dead?.Expose(before, risks.ByPlace, byPlace) ?? [];
    }

    [MethodImpl(Hot.Kernel)]
    private void ExposeRange(double[]? spared, double[] byPlace, int from, int until)
    {
        (int[] firstEpoch, int[] endEpoch, RunningSum[] before) = (layout.FirstEpoch, layout.EndEpoch, totalBefore);
        int[] strata = layout.FirstEpochOfStratum;
        for (int place = from, stratum = 0; place < until; place++)
        {
            if (strata[stratum + 1] < endEpoch[place])
            {
                stratum = Vectors.CountBelow(strata, endEpoch[place]) - 1;
            }

            byPlace[place] = before[endEpoch[place] + stratum].Since(before[firstEpoch[place] + stratum]);
        }

        if (spared is not null)
        {
            efron!.Spare(spared, byPlace, from, until);
        }

        // A place that meets no event stays at 0, even if its risk overflows.
        double[] risk = risks.ByPlace;
        for (int place = Math.Max(from, layout.FirstActive); place < until; place++)
        {
            byPlace[place] *= risk[place];
        }
    }

    [MethodImpl(Hot.Kernel)]
    private void MultiplyHazards(double[] means, double[] products)
    {
        for (int epoch = 0; epoch < products.Length; epoch++)
        {
            products[epoch] = hazards[epoch] * means[epoch];
        }
    }

    [MethodImpl(Hot.Kernel)]
    private void SubtractExpected(int term, double[] byPlace, int from, int until)
    {
        (double[] column, double[] exposures) = (layout.Columns[term], Exposures);
        for (int place = from; place < until; place++)
        {
            byPlace[place] -= exposures[place] * column[place];
        }
    }

    [MethodImpl(Hot.Kernel)]
    private void AddEvents(int term, double[] byPlace, int from, int until)
    {
        (int[] eventPlace, int[] eventEpoch) = (layout.EventPlace, layout.EventEpoch);
        (double[] column, double[] means) = (layout.Columns[term], risks.Means[term]);
        double[]? ofEvents = weights.OfEvents;
        int end = Vectors.CountBelow(eventPlace, until);
        for (int e = Vectors.CountBelow(eventPlace, from); e < end; e++)
        {
            int place = eventPlace[e];
            byPlace[place] += (ofEvents?[e] ?? 1) * (column[place] - means[eventEpoch[e]]);
        }
    }
}
