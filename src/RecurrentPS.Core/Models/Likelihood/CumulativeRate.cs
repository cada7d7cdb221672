using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Models.Likelihood;

/// <summary>
/// Each subject's rate at frailty 1, integrated over its stretches of time: L or H. It is held as the baseline's
/// pieces, each with its row of the design. Subject i has those from First[i] to just before First[i + 1].
/// </summary>
internal sealed class CumulativeRate
{
    [MethodImpl(Hot.Kernel)]
    public CumulativeRate(int subjects, double[][] columns, Baseline baseline, Stretches stretches)
    {
        Columns = columns;
        Parameters = 1 + columns.Length + baseline.Terms.Length;
        First = new int[subjects + 1];
        var pieces = new Piece[subjects];
        var rows = new int[subjects];
        var own = new Piece[baseline.MostPieces];
        int count = 0;
        for (int subject = 0; subject < subjects; subject++)
        {
            foreach (Stretch stretch in stretches.Of(subject))
            {
                int found = baseline.Between(stretch.From, stretch.To, own);
                if (count + found > pieces.Length)
                {
                    Array.Resize(ref pieces, count + count / 2 + found);
                    Array.Resize(ref rows, pieces.Length);
                }

                for (int k = 0; k < found; k++)
                {
                    pieces[count] = own[k];
                    rows[count++] = stretch.Row;
                }
            }

            First[subject + 1] = count;
        }

        Pieces = pieces;
        Rows = rows;
    }

    /// <summary>The covariates, without the intercept.</summary>
    public double[][] Columns { get; }

    /// <summary>The intercept, the covariates' coefficients and the baseline's.</summary>
    public int Parameters { get; }

    public int[] First { get; }

    public Piece[] Pieces { get; }

    public int[] Rows { get; }

    public int Subjects => First.Length - 1;

    public ReadOnlySpan<Piece> All => Pieces.AsSpan(0, First[^1]);

    /// <summary>
    /// As [coefficient][subject], for so many of the first coefficients. The derivative in the intercept is the
    /// cumulative rate itself.
    /// </summary>
    public double[][] Derivatives(double[] coefficients, int wanted, double[]? weights = null)
    {
        double[][] result = Vectors.Zeros(wanted, Subjects);
        var chunk = new RateChunk(this);
        for (int from = 0; from < Subjects; from += RateChunk.Size)
        {
            int count = Math.Min(RateChunk.Size, Subjects - from);
            chunk.Load(from, count, coefficients, weights);
            for (int k = 0; k < wanted; k++)
            {
                Array.Copy(chunk.Gradient[k], 0, result[k], from, count);
            }
        }

        return result;
    }

    public double[] Totals(double[] coefficients, double[]? weights = null) => Derivatives(coefficients, 1, weights)[0];
}
