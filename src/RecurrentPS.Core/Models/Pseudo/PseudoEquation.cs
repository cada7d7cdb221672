using System.Numerics.Tensors;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Summaries;

namespace RecurrentPS.Core.Models.Pseudo;

/// <summary>
/// One estimand's regression: least squares through the link, which is the estimating equation with independence and constant variance.
/// Its parameters are an intercept, one for each later time, and the covariates.
/// </summary>
/// <param name="block">The values.</param>
/// <param name="columns">A column of ones, then the design.</param>
/// <param name="weights">One a subject.</param>
internal sealed class PseudoEquation(PseudoBlock block, double[][] columns, double[] weights)
{
    private readonly int times = block.Times.Length;
    private readonly int count = block.Times.Length + columns.Length - 1;

    public string Subject => Words.Quote(block.Estimand.Name);

    /// <summary>No covariate effects, and each time's mean value.</summary>
    public double[] Guess()
    {
        var guess = new double[count];
        for (int time = 0; time < times; time++)
        {
            double sum = 0, total = 0;
            for (int subject = 0; subject < weights.Length; subject++)
            {
                double value = block.Values[time][subject];
                (sum, total) = double.IsNaN(value) ? (sum, total) : (sum + weights[subject] * value, total + weights[subject]);
            }

            double mean = total > 0 ? sum / total : 0, survival = Math.Clamp(block.Estimand.Kind == EstimandKind.Survival ? mean : 1 - mean, 1e-3, 1 - 1e-6);
            guess[time] = Math.Log(block.Estimand.Kind == EstimandKind.Mean ? Math.Max(mean, 1e-6) : -Math.Log(survival)) - (time > 0 ? guess[0] : 0);
        }

        return guess;
    }

    /// <summary>The residuals are large, so Gauss–Newton alone would crawl: use the true curvature wherever it is positive.</summary>
    public Evaluation Evaluate(double[] point, Work work)
    {
        Evaluation exact = Sum(point, exactCurvature: true, null, work);
        return Cholesky.FirstDependent(exact.Information) < 0 ? exact : Sum(point, exactCurvature: false, null, work);
    }

    /// <summary>A probability reaches 0 or 1 so abruptly that the steps can die out on the way to infinity. The fit is then flat in some direction.</summary>
    public bool IsSaturated(double[] root, Work work) =>
        Vectors.Largest(root) > 10 && Cholesky.FirstDependent(Sum(root, exactCurvature: false, null, work).Information) >= 0;

    /// <summary>The sandwich's (Σ G Gᵀ)⁻¹ Σ_t G (value − fitted).</summary>
    public double[][] Influence(double[] point, Work work)
    {
        double[][] slopes = Vectors.Zeros(times, weights.Length);
        double[][] inverse = Newton.Invert(Sum(point, exactCurvature: false, slopes, work).Information, Subject);
        double[] total = Vectors.Combine(Vectors.Filled(times, 1), slopes, weights.Length);
        return Matrices.Multiply(inverse, [total, .. slopes[1..], .. columns[1..].Select(column => Vectors.Product(column, total))]);
    }

    private Evaluation Sum(double[] point, bool exactCurvature, double[][]? slopes, Work work)
    {
        (double objective, double[] score, double[][] information) = (0, new double[count], Vectors.Zeros(count, count));
        for (int time = 0; time < times; time++)
        {
            double[] values = block.Values[time], own = [point[0] + (time > 0 ? point[time] : 0), .. point[times..]];
            double[]? kept = slopes?[time];
            Evaluation part = LinearIndex.Evaluate(columns, weights.Length, own, (offset, index, slope, curvature) =>
            {
                double sum = Chunk(values.AsSpan(offset, index.Length), weights.AsSpan(offset, index.Length), index, slope, curvature, exactCurvature);
                if (kept is not null)
                {
                    slope.CopyTo(kept.AsSpan(offset));
                }

                return sum;
            }, work);

            // This time's own intercept is the sum of two parameters.
            (int Own, int Whole)[] places = [(0, 0), .. Enumerable.Range(1, own.Length - 1).Select(k => (k, times + k - 1))];
            places = time > 0 ? [.. places, (0, time)] : places;
            objective += part.Objective!.Value;
            foreach ((int a, int row) in places)
            {
                score[row] += part.Score[a];
                Array.ForEach(places, place => information[row][place.Whole] += part.Information[a][place.Own]);
            }
        }

        return new Evaluation(objective, score, information);
    }

    [MethodImpl(Hot.Kernel)]
    private double Chunk(ReadOnlySpan<double> values, ReadOnlySpan<double> weight, ReadOnlySpan<double> index, Span<double> slope, Span<double> curvature, bool exact)
    {
        EstimandKind kind = block.Estimand.Kind;
        Span<double> rate = slope, survival = curvature;
        TensorPrimitives.Exp(index, rate);
        if (kind != EstimandKind.Mean)
        {
            TensorPrimitives.Negate<double>(rate, survival);
            TensorPrimitives.Exp<double>(survival, survival);
        }

        double objective = 0;
        for (int i = 0; i < index.Length; i++)
        {
            // The first and second derivatives of the fitted mean or probability. Survival is fitted as 1 − Survival.
            double first = kind == EstimandKind.Mean ? rate[i] : rate[i] * survival[i], second = kind == EstimandKind.Mean ? first : first * (1 - rate[i]);
            double residual = kind == EstimandKind.Mean ? values[i] - rate[i] : kind == EstimandKind.Survival ? survival[i] - values[i] : values[i] - 1 + survival[i];
            bool absent = double.IsNaN(values[i]) || weight[i] == 0;
            slope[i] = absent ? 0 : weight[i] * first * residual;
            curvature[i] = absent ? 0 : weight[i] * (first * first - (exact ? second * residual : 0));
            objective -= absent ? 0 : weight[i] * residual * residual / 2;
        }

        return objective;
    }
}
