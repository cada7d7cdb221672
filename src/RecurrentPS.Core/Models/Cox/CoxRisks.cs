using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Models.Cox;

/// <summary>
/// Each place's risk, which is its weight times exp(xβ), and each epoch's total risk, S, and mean covariates, M. They
/// hold at the last coefficients given.
/// </summary>
/// <param name="layout">Who is at risk when.</param>
/// <param name="weights">How much each counts.</param>
/// <param name="scratch">A spare table with a cell for each epoch, which spares making one where it is needed.</param>
internal sealed class CoxRisks(CoxLayout layout, CoxWeights weights, RunningSum[]? scratch = null)
{
    // A total this far below one that it was subtracted from has lost too many digits.
    private const double Cancelled = 1e-6;

    // Small enough to stay in the cache.
    private const int ChunkSize = 1024;

    private RunningSum[]? exactSums = scratch;

    public CoxWeights Weights => weights;

    public double[] ByPlace { get; } = GC.AllocateUninitializedArray<double>(layout.Places);

    /// <summary>By epoch.</summary>
    public double[] Totals { get; } = new double[layout.Epochs];

    /// <summary>As [term][epoch]. They are 0 in an epoch whose events have no weight.</summary>
    public double[][] Means { get; } = Vectors.Zeros(layout.Columns.Length, layout.Epochs);

    /// <summary>A place's risk, times its covariate unless the column is null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Part(double[] risks, double[]? column, int place) =>
        column is null ? risks[place] : risks[place] * column[place];

    /// <summary>
    /// Each place is entered in a table at its last epoch, and the table is added up from the end of each stratum back.
    /// So nothing is subtracted but for those who enter late. Sum 0 is that of the risks themselves, and sum k that of
    /// the risks times term k − 1.
    /// </summary>
    public CoxRisks At(double[] coefficients, Work work)
    {
        work.ForRanges(layout.Places, "Fitting", (from, until) => Enter(coefficients, Snap(from), Snap(until)));
        AddUp(0);
        if (layout.LatePlaces.Length > 0 && HasCancelled())
        {
            for (int sum = 0; sum <= Means.Length; sum++)
            {
                SumWithCompensation(sum);
            }
        }
        else
        {
            layout.ForEach(Means.Length, work, term => AddUp(1 + term));
        }

        return this;
    }

    /// <summary>The column by which a sum multiplies the risks.</summary>
    public double[]? ColumnOf(int sum) => sum == 0 ? null : layout.Columns[sum - 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double MeanOf(double sum, double totalRisk, double events) => events > 0 ? sum / totalRisk : 0;

    private double[] TableOf(int sum) => sum == 0 ? Totals : Means[sum - 1];

    // The first place that leaves together with this one, so that no two ranges share a cell of the tables.
    private int Snap(int place) =>
        place < layout.Places ? Vectors.CountBelow(layout.EndEpoch, layout.EndEpoch[place]) : place;

    private int FirstCellFrom(int place) =>
        place == 0 ? 0 : place < layout.Places ? layout.EndEpoch[place] - 1 : layout.Epochs;

    // The time goes on fetching from memory, so each chunk serves all the sums while it is at hand.
    [MethodImpl(Hot.Kernel)]
    private void Enter(double[] coefficients, int from, int until)
    {
        (double[] risks, int[] endEpoch) = (ByPlace, layout.EndEpoch);
        for (int sum = 0; sum <= Means.Length; sum++)
        {
            TableOf(sum).AsSpan(FirstCellFrom(from)..FirstCellFrom(until)).Clear();
        }

        for (int first = from; first < until; first += ChunkSize)
        {
            int end = Math.Min(until, first + ChunkSize);
            FindRisks(coefficients, first, end);
            for (int sum = 0; sum <= Means.Length; sum++)
            {
                (double[] table, double[]? column) = (TableOf(sum), ColumnOf(sum));
                for (int place = Math.Max(first, layout.FirstActive); place < end; place++)
                {
                    table[endEpoch[place] - 1] += Part(risks, column, place);
                }
            }
        }
    }

    [MethodImpl(Hot.Kernel)]
    private void FindRisks(double[] coefficients, int from, int until)
    {
        Span<double> risks = ByPlace.AsSpan(from..until);
        Vectors.Combine(coefficients, layout.Columns, risks, from);
        LaneMath.Exp(risks);
        if (weights.OfPlaces is { } ofPlaces)
        {
            for (int place = from; place < until; place++)
            {
                // A place with no weight must leave no trace, even if its exponential overflows.
                ByPlace[place] = ofPlaces[place] == 0 ? 0 : ofPlaces[place] * ByPlace[place];
            }
        }
    }

    [MethodImpl(Hot.Kernel)]
    private void AddUp(int sum)
    {
        (double[] table, double[] risks, double[]? column) = (TableOf(sum), ByPlace, ColumnOf(sum));
        int[] firstEpoch = layout.FirstEpoch;
        foreach (int place in layout.LatePlaces)
        {
            table[firstEpoch[place] - 1] -= Part(risks, column, place);
        }

        weights.Dead?.Postpone(sum, risks, column, table);
        (int[] strata, double[] totals, double[] events) = (layout.FirstEpochOfStratum, Totals, weights.OfEpochs);
        for (int stratum = 0; stratum + 1 < strata.Length; stratum++)
        {
            double total = 0;
            for (int epoch = strata[stratum + 1] - 1; epoch >= strata[stratum]; epoch--)
            {
                total += table[epoch];
                table[epoch] = sum == 0 ? total : MeanOf(total, totals[epoch], events[epoch]);
            }
        }
    }

    [MethodImpl(Hot.Kernel)]
    private bool HasCancelled()
    {
        int[] strata = layout.FirstEpochOfStratum;
        for (int stratum = 0; stratum + 1 < strata.Length; stratum++)
        {
            double largest = 0;
            for (int epoch = strata[stratum + 1] - 1; epoch >= strata[stratum]; epoch--)
            {
                largest = Totals[epoch] > largest ? Totals[epoch] : largest;
                if (Totals[epoch] < Cancelled * largest && weights.OfEpochs[epoch] > 0)
                {
                    return true;
                }
            }
        }

        return false;
    }

    // For risks that grow by many powers of ten over time, as under a covariate that counts earlier events.
    [MethodImpl(Hot.Kernel)]
    private void SumWithCompensation(int sum)
    {
        (double[] table, double[]? column) = (TableOf(sum), ColumnOf(sum));
        RunningSum[] exact = exactSums ??= new RunningSum[layout.Epochs];
        Array.Clear(exact);
        for (int place = layout.FirstActive; place < layout.Places; place++)
        {
            exact[layout.EndEpoch[place] - 1].Add(Part(ByPlace, column, place));
        }

        foreach (int place in layout.LatePlaces)
        {
            exact[layout.FirstEpoch[place] - 1].Add(-Part(ByPlace, column, place));
        }

        int[] strata = layout.FirstEpochOfStratum;
        for (int stratum = 0; stratum + 1 < strata.Length; stratum++)
        {
            var total = default(RunningSum);
            for (int epoch = strata[stratum + 1] - 1; epoch >= strata[stratum]; epoch--)
            {
                total.Add(exact[epoch]);
                table[epoch] = sum == 0 ? total.Value : MeanOf(total.Value, Totals[epoch], weights.OfEpochs[epoch]);
            }
        }
    }
}
