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

    public CoxRisks At(double[] coefficients, Work work)
    {
        work.ForRanges(layout.Places, "Fitting", (from, until) => FindRisks(coefficients, from, until));

        // Sum 0 is that of the risks themselves, and sum k that of the risks times term k - 1.
        int sums = Means.Length + 1;
        layout.ForEach(sums, work, SumRiskSets);
        if (layout.LatePlaces.Length > 0 && HasCancelled())
        {
            for (int sum = 0; sum < sums; sum++)
            {
                SumWithCompensation(sum);
            }
        }

        work.ForRanges(layout.Epochs, "Fitting", DivideIntoMeans);
        return this;
    }

    /// <summary>The column by which a sum multiplies the risks.</summary>
    public double[]? ColumnOf(int sum) => sum == 0 ? null : layout.Columns[sum - 1];

    private double[] TableOf(int sum) => sum == 0 ? Totals : Means[sum - 1];

    [MethodImpl(Hot.Kernel)]
    private void FindRisks(double[] coefficients, int from, int until)
    {
        for (int offset = from; offset < until; offset += ChunkSize)
        {
            Span<double> chunk = ByPlace.AsSpan(offset, Math.Min(ChunkSize, until - offset));
            Vectors.Combine(coefficients, layout.Columns, chunk, offset);
            LaneMath.Exp(chunk);
        }

        if (weights.OfPlaces is { } ofPlaces)
        {
            for (int place = from; place < until; place++)
            {
                // A place with no weight must leave no trace, even if its exponential overflows.
                ByPlace[place] = ofPlaces[place] == 0 ? 0 : ofPlaces[place] * ByPlace[place];
            }
        }
    }

    // Each place is entered at its last epoch, and the table is added up from the end of each stratum back. So nothing
    // is subtracted but for those who enter late.
    [MethodImpl(Hot.Kernel)]
    private void SumRiskSets(int sum)
    {
        (double[] table, double[] risks, double[]? column) = (TableOf(sum), ByPlace, ColumnOf(sum));
        (int[] firstEpoch, int[] endEpoch) = (layout.FirstEpoch, layout.EndEpoch);
        Array.Clear(table);
        for (int place = layout.FirstActive; place < endEpoch.Length; place++)
        {
            table[endEpoch[place] - 1] += Part(risks, column, place);
        }

        foreach (int place in layout.LatePlaces)
        {
            table[firstEpoch[place] - 1] -= Part(risks, column, place);
        }

        weights.Dead?.Postpone(sum, risks, column, table);
        int[] strata = layout.FirstEpochOfStratum;
        for (int stratum = 0; stratum + 1 < strata.Length; stratum++)
        {
            double total = 0;
            for (int epoch = strata[stratum + 1] - 1; epoch >= strata[stratum]; epoch--)
            {
                table[epoch] = total += table[epoch];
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
                table[epoch] = total.Add(exact[epoch]);
            }
        }
    }

    [MethodImpl(Hot.Kernel)]
    private void DivideIntoMeans(int from, int until)
    {
        (double[] totals, double[] events, double[][] means) = (Totals, weights.OfEpochs, Means);
        for (int epoch = from; epoch < until; epoch++)
        {
            double inverse = events[epoch] > 0 ? 1 / totals[epoch] : 0;
            foreach (double[] mean in means)
            {
                mean[epoch] *= inverse;
            }
        }
    }
}
