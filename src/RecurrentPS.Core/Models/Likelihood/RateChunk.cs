using System.Numerics;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Models.Likelihood;

/// <summary>
/// A <see cref="CumulativeRate"/> and its derivatives for a run of subjects that is short enough to stay in the cache.
/// </summary>
internal sealed class RateChunk(CumulativeRate rate)
{
    public const int Size = 256;

    // By piece: what each coefficient multiplies, the piece's value, and its subject's place in the chunk.
    private double[][] columns = [];
    private double[] values = [];
    private int[] owners = [];
    private int pieces;

    /// <summary>As [coefficient][subject of the chunk]. That of the intercept is the cumulative rate itself.</summary>
    public double[][] Gradient { get; } = Vectors.Zeros(rate.Parameters, Size);

    /// <summary>A subject of weight 0 gets 0, even if its rate overflows.</summary>
    public void Load(int from, int count, double[] coefficients, double[]? weights)
    {
        int first = rate.First[from];
        pieces = rate.First[from + count] - first;
        if (pieces + Vector<double>.Count > values.Length)
        {
            values = new double[pieces + pieces / 4 + Vector<double>.Count];
            owners = new int[values.Length];
            columns = Vectors.Zeros(rate.Parameters, values.Length);
            Array.Fill(columns[0], 1);
        }

        Gather(first);
        Exponentiate(coefficients);
        Total(from, count, weights);
        for (int k = 1; k < Gradient.Length; k++)
        {
            SumBySubject(columns[k], Gradient[k]);
        }
    }

    /// <summary>
    /// Takes Σ factor × the cumulative rate's second derivatives off the lower triangle of a block of the information.
    /// It uses the chunk up.
    /// </summary>
    [MethodImpl(Hot.Kernel)]
    public void SubtractCurvature(double[] factors, double[][] information, int offset)
    {
        for (int piece = 0; piece < pieces; piece++)
        {
            values[piece] *= factors[owners[piece]];
        }

        for (int a = 0; a < columns.Length; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                information[offset + a][offset + b] -= LaneMath.Dot(values, columns[a], columns[b], pieces);
            }
        }
    }

    [MethodImpl(Hot.Kernel)]
    private void Gather(int first)
    {
        ReadOnlySpan<int> rows = rate.Rows.AsSpan(first, pieces);
        for (int k = 0; k < rate.Columns.Length; k++)
        {
            double[] source = rate.Columns[k];
            double[] target = columns[1 + k];
            for (int piece = 0; piece < rows.Length; piece++)
            {
                target[piece] = source[rows[piece]];
            }
        }

        ReadOnlySpan<Piece> own = rate.Pieces.AsSpan(first, pieces);
        for (int slot = 0, k = 1 + rate.Columns.Length; k < columns.Length; slot++, k++)
        {
            double[] target = columns[k];
            for (int piece = 0; piece < own.Length; piece++)
            {
                target[piece] = own[piece].Slot == slot ? own[piece].Value : 0;
            }
        }
    }

    // The arrays have room for the last vector to overhang.
    [MethodImpl(Hot.Kernel)]
    private void Exponentiate(double[] coefficients)
    {
        for (int piece = 0; piece < pieces; piece += Vector<double>.Count)
        {
            var index = new Vector<double>(coefficients[0]);
            for (int k = 1; k < coefficients.Length; k++)
            {
                index += new Vector<double>(columns[k], piece) * coefficients[k];
            }

            LaneMath.Exp(index).CopyTo(values, piece);
        }
    }

    [MethodImpl(Hot.Kernel)]
    private void Total(int from, int count, double[]? weights)
    {
        int[] starts = rate.First;
        ReadOnlySpan<Piece> own = rate.Pieces.AsSpan(starts[from], pieces);
        (double[] value, int[] owner, double[] totals) = (values, owners, Gradient[0]);
        for (int subject = 0, piece = 0; subject < count; subject++)
        {
            bool counts = weights is null || weights[from + subject] != 0;
            double total = 0;
            for (int end = starts[from + subject + 1] - starts[from]; piece < end; piece++)
            {
                total += value[piece] = counts ? value[piece] * own[piece].Weight : 0;
                owner[piece] = subject;
            }

            totals[subject] = total;
        }
    }

    [MethodImpl(Hot.Kernel)]
    private void SumBySubject(double[] column, double[] sums)
    {
        Array.Clear(sums);
        (double[] value, int[] owner) = (values, owners);
        for (int piece = 0; piece < pieces; piece++)
        {
            sums[owner[piece]] += value[piece] * column[piece];
        }
    }
}
