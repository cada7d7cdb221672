using System.Numerics;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Models.Frailty;

/// <summary>
/// Sums the pairs of a block of earlier events v (of subjects j) with every later event u (of subject i), as u sweeps
/// forward in time. A pair's contrast is what swapping its two times would change: ρ = (X_j(u) − X_j(v)) + (X_i(v) −
/// X_i(u)). The first half, the drift, is kept for each v, and changes only when j's spell does. The second is one
/// number over each of i's spells, which are runs of the block. So the loops over v are plain vector loops, with no
/// exp.
/// </summary>
internal sealed class PairBlock
{
    public const int Size = 512;

    private readonly EventPairs pairs;
    private readonly double[] risk;
    private readonly double[] subjectWeights;
    private readonly int terms;

    // By earlier event. A run's last vector may spill into the next run, which is written after it, or into the
    // padding.
    private readonly double[][] drift;
    private readonly double[] driftOdds = Padded();
    private readonly double[] weight = Padded();
    private readonly double[][] rho;
    private readonly double[] odds = Padded();
    private readonly double[] chance = Padded();
    private readonly double[] variance = Padded();
    private readonly double[][] scoreOfEarlier;
    private readonly int[] currentSpell = new int[Size];
    private readonly PriorityQueue<int, int> changes = new(Size);

    private readonly Vector<double>[] score;
    private readonly Vector<double>[] information;

    public PairBlock(EventPairs pairs, double[] risk, double[] subjectWeights, bool bySubject)
    {
        (this.pairs, this.risk, this.subjectWeights, terms) = (pairs, risk, subjectWeights, pairs.Columns.Length);
        (drift, rho) = (Vectors.Zeros(terms, odds.Length), Vectors.Zeros(terms, odds.Length));
        scoreOfEarlier = Vectors.Zeros(bySubject ? terms : 0, odds.Length);
        BySubject = Vectors.Zeros(terms, bySubject ? subjectWeights.Length : 0);
        (score, information) = (new Vector<double>[terms], new Vector<double>[terms * terms]);
    }

    public double[][] BySubject { get; }

    public double Score(int term) => -Vector.Sum(score[term]);

    /// <summary>Only the lower triangle is kept, so <paramref name="b"/> may not exceed <paramref name="a"/>.</summary>
    public double Information(int a, int b) => Vector.Sum(information[a * terms + b]);

    /// <summary>Adds the block that begins at this rank.</summary>
    [MethodImpl(Hot.Kernel)]
    public void Add(int first, Work work)
    {
        int size = Math.Min(Size, pairs.Count - first), held = 0;
        Array.Clear(weight);
        changes.Clear();
        for (int u = first; u < pairs.Count && (held < size || changes.Count > 0); u++)
        {
            work.ThrowIfStopped();
            while (changes.TryPeek(out int v, out int rank) && rank <= u)
            {
                changes.Dequeue();
                Follow(first, v, u);
            }

            double laterWeight = WeightOf(u);
            if (laterWeight > 0 && held > 0)
            {
                Contrast(first, held, u);
                Accumulate(held, laterWeight, pairs.Subject[u]);
            }

            if (held < size)
            {
                (currentSpell[held], weight[held]) = (pairs.Spell[u], laterWeight);
                Follow(first, held++, u);
            }
        }

        for (int term = 0; term < scoreOfEarlier.Length; term++)
        {
            for (int v = 0; v < size; v++)
            {
                BySubject[term][pairs.Subject[first + v]] -= scoreOfEarlier[term][v];
            }

            Array.Clear(scoreOfEarlier[term]);
        }
    }

    private static double[] Padded() => new double[Size + Vector<double>.Count];

    private double WeightOf(int rank) => pairs.Multiplicity[rank] * subjectWeights[pairs.Subject[rank]];

    // Moves the subject of the earlier event v on to its spell at the later event u, or drops v once it has left.
    [MethodImpl(Hot.Kernel)]
    private void Follow(int first, int v, int u)
    {
        int own = pairs.Spell[first + v];
        int end = pairs.Spells.First[pairs.Subject[first + v] + 1];
        int spell = currentSpell[v];
        while (spell < end && pairs.EndRank[spell] <= u)
        {
            spell++;
        }

        if (spell == end || weight[v] == 0)
        {
            (weight[v], driftOdds[v]) = (0, 0);
            return;
        }

        (currentSpell[v], driftOdds[v]) = (spell, risk[spell] / risk[own]);
        for (int term = 0; term < terms; term++)
        {
            drift[term][v] = pairs.Columns[term][spell] - pairs.Columns[term][own];
        }

        changes.Enqueue(v, pairs.EndRank[spell]);
    }

    // Fills in the contrast (ρ) and the odds of the swap, exp(ρβ), for the later event u against each earlier one held.
    [MethodImpl(Hot.Kernel)]
    private void Contrast(int first, int held, int u)
    {
        int own = pairs.Spell[u], spell = own, earliest = pairs.Spells.First[pairs.Subject[u]];
        for (int low = earliest; low < spell;)
        {
            int middle = (low + spell) / 2;
            (low, spell) = pairs.EndRank[middle] <= first ? (middle + 1, spell) : (low, middle);
        }

        for (int from = 0; from < held; spell++)
        {
            int until = Math.Min(held, pairs.EndRank[spell] - first), length = RoundUp(until - from);
            Span<Vector<double>> source = Vectors.Lanes(driftOdds.AsSpan(from, length));
            Span<Vector<double>> target = Vectors.Lanes(odds.AsSpan(from, length));
            var factor = new Vector<double>(risk[spell] / risk[own]);
            for (int lane = 0; lane < source.Length; lane++)
            {
                target[lane] = source[lane] * factor;
            }

            for (int term = 0; term < terms; term++)
            {
                source = Vectors.Lanes(drift[term].AsSpan(from, length));
                target = Vectors.Lanes(rho[term].AsSpan(from, length));
                var shift = new Vector<double>(pairs.Columns[term][spell] - pairs.Columns[term][own]);
                for (int lane = 0; lane < source.Length; lane++)
                {
                    target[lane] = source[lane] + shift;
                }
            }

            from = until;
        }
    }

    [MethodImpl(Hot.Kernel)]
    private void Accumulate(int held, double laterWeight, int laterSubject)
    {
        int length = RoundUp(held);
        Span<Vector<double>> oddsLanes = Vectors.Lanes(odds.AsSpan(0, length));
        Span<Vector<double>> weights = Vectors.Lanes(weight.AsSpan(0, length));
        Span<Vector<double>> chances = Vectors.Lanes(chance.AsSpan(0, length));
        Span<Vector<double>> variances = Vectors.Lanes(variance.AsSpan(0, length));
        for (int lane = 0; lane < oddsLanes.Length; lane++)
        {
            Vector<double> against = Vector<double>.One / (Vector<double>.One + oddsLanes[lane]);
            Vector<double> weighted = weights[lane] * oddsLanes[lane] * against;
            (chances[lane], variances[lane]) = (weighted, weighted * against);
        }

        for (int a = 0; a < terms; a++)
        {
            Span<Vector<double>> contrasts = Vectors.Lanes(rho[a].AsSpan(0, length));
            Vector<double> sum = default, squares = default;
            for (int lane = 0; lane < contrasts.Length; lane++)
            {
                sum += contrasts[lane] * chances[lane];
                squares += contrasts[lane] * contrasts[lane] * variances[lane];
            }

            score[a] += laterWeight * sum;
            information[a * terms + a] += laterWeight * squares;
            for (int b = 0; b < a; b++)
            {
                Span<Vector<double>> others = Vectors.Lanes(rho[b].AsSpan(0, length));
                Vector<double> products = default;
                for (int lane = 0; lane < contrasts.Length; lane++)
                {
                    products += contrasts[lane] * others[lane] * variances[lane];
                }

                information[a * terms + b] += laterWeight * products;
            }

            if (scoreOfEarlier.Length > 0)
            {
                BySubject[a][laterSubject] -= laterWeight * Vector.Sum(sum);
                Span<Vector<double>> earlier = Vectors.Lanes(scoreOfEarlier[a].AsSpan(0, length));
                for (int lane = 0; lane < contrasts.Length; lane++)
                {
                    earlier[lane] += laterWeight * contrasts[lane] * chances[lane];
                }
            }
        }
    }

    private static int RoundUp(int count) =>
        (count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
}
