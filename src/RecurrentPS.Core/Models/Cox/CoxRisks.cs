using System.Numerics.Tensors;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Models.Cox;

/// <summary>Each interval's risk r = weight × exp(xβ), and the sums S and S M over each epoch's risk set, at the last β given.</summary>
internal sealed class CoxRisks
{
    // A risk sum this far below one that it was subtracted from has lost too many digits.
    private const double Cancelled = 1e-6;

    private readonly CoxLayout layout;
    private readonly double[] weights;
    private readonly double[][] columns;
    private readonly int width;

    // Side by side for each epoch: a sum, then that sum times each covariate. The first table has a spare row before the first epoch.
    private readonly double[] sums;
    private readonly double[] tiedSums;

    /// <summary>The weights are by interval.</summary>
    public CoxRisks(CoxLayout layout, double[] weights)
    {
        (this.layout, this.weights, columns, width) = (layout, Vectors.Gather(weights, layout.Order), layout.Columns, layout.Columns.Length + 1);
        (ByPlace, sums, tiedSums) = (new double[weights.Length], new double[(layout.Epochs + 1) * width], new double[layout.Ties.Length > 0 ? layout.Epochs * width : 0]);
    }

    /// <summary>r, or 0 for a interval that meets no event.</summary>
    public double[] ByPlace { get; }

    public double OfInterval(int interval) => ByPlace[layout.PlaceOf[interval]];

    /// <summary>S for <paramref name="k"/> = 0, and otherwise S M of term k − 1, once a share of the tied intervals' risk has gone.</summary>
    public double Sum(int epoch, int k = 0, double gone = 0) => sums[epoch * width + width + k] - (gone > 0 ? gone * tiedSums[epoch * width + k] : 0);

    [MethodImpl(Hot.Kernel)]
    public CoxRisks At(double[] coefficients)
    {
        double[] risk = ByPlace;
        Array.Clear(risk);
        for (int k = 0; k < columns.Length; k++)
        {
            Vectors.AddScaled(risk, coefficients[k], columns[k]);
        }

        TensorPrimitives.Exp<double>(risk, risk);
        Array.Clear(sums);
        (int[] firstEpoch, int[] endEpoch) = (layout.FirstEpoch, layout.EndEpoch);
        for (int place = 0; place < risk.Length; place++)
        {
            // An interval that meets no event, or has no weight, must leave no trace, even if its exp(xβ) overflows.
            risk[place] = firstEpoch[place] == endEpoch[place] || weights[place] == 0 ? 0 : weights[place] * risk[place];
            Add(sums, endEpoch[place], place, risk[place]);
            if (firstEpoch[place] > 0)
            {
                Add(sums, firstEpoch[place], place, -risk[place]);
            }
        }

        // From the last epoch back, so that nothing is subtracted where nobody enters late.
        for (int cell = sums.Length - width - 1; cell >= width; cell--)
        {
            sums[cell] += sums[cell + width];
        }

        if (layout.AnyEntersLate && HasCancelled())
        {
            SumWithCompensation();
        }

        Array.Clear(tiedSums);
        foreach ((int place, int epoch, bool leaves) in layout.Ties)
        {
            Add(tiedSums, epoch, place, leaves ? risk[place] : 0);
        }

        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(double[] table, int row, int place, double risk)
    {
        table[row * width] += risk;
        for (int k = 0; k < columns.Length; k++)
        {
            table[row * width + 1 + k] += risk * columns[k][place];
        }
    }

    private bool HasCancelled()
    {
        double largest = 0;
        for (int epoch = layout.Epochs - 1; epoch >= 0; epoch--)
        {
            largest = Math.Max(largest, Sum(epoch));
            if (Sum(epoch) < Cancelled * largest)
            {
                return true;
            }
        }

        return false;
    }

    // For risks that grow by many powers of ten over time, as under a covariate that counts earlier events.
    private void SumWithCompensation()
    {
        var exact = new RunningSum[sums.Length];
        for (int place = 0; place < ByPlace.Length; place++)
        {
            for (int k = 0; k < width; k++)
            {
                double term = k == 0 ? ByPlace[place] : ByPlace[place] * columns[k - 1][place];
                exact[layout.EndEpoch[place] * width + k].Add(term);
                exact[layout.FirstEpoch[place] * width + k].Add(-term);
            }
        }

        for (int cell = exact.Length - width - 1; cell >= width; cell--)
        {
            sums[cell] = exact[cell].Add(exact[cell + width]);
        }
    }
}
