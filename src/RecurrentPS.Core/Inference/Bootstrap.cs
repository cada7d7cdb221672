using MathNet.Numerics.Random;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Inference;

/// <summary>
/// The estimator under multinomial subject weights. Each replicate has its own seed, so threads change nothing.
/// Only parameters are kept: curves are computed again from the seeds when they are asked for.
/// </summary>
internal sealed class Bootstrap
{
    private const double MostFailed = 0.1;

    private readonly Estimator estimator;
    private readonly (int Seed, double[] Parameters)[] replicates;

    public Bootstrap(Estimator estimator, double[] estimate, int count, int seed, List<string> warnings, Work work)
    {
        this.estimator = estimator;
        int[] seeds = new Xoshiro256StarStar(seed, threadSafe: false).NextInt32s(count);
        var results = new double[]?[count];
        var failures = new RecurrentException?[count];
        work.For(count, "Bootstrap", replicate =>
        {
            try
            {
                results[replicate] = estimator.Solve(new Run(Draw(seeds[replicate]), work.Alone(), estimate)).Parameters;
            }
            catch (RecurrentException failure)
            {
                failures[replicate] = failure;
            }
        });
        replicates = [.. seeds.Zip(results).Where(pair => pair.Second is not null).Select(pair => (pair.First, pair.Second!))];
        Failed = count - replicates.Length;
        if (Array.Find(failures, failure => failure is not null) is { } first)
        {
            string summary = $"{Words.Whole(Failed)} of {Words.Count(count, "bootstrap replicate")} failed";
            warnings.Add(Failed <= MostFailed * count
                ? $"{summary} and were left out, so the standard errors may be too small. The first: {first.Message}"
                : throw new RecurrentException(ErrorId.BootstrapFailed,
                    $"{summary}, which is more than 10%. Use -Variance Asymptotic, or a simpler model. The first: {first.Message}", first));
        }
    }

    public int Failed { get; }

    public double[][] Covariance()
    {
        double[][] deviations = Matrices.Transpose([.. replicates.Select(replicate => replicate.Parameters)], estimator.Map.Count);
        foreach (double[] values in deviations)
        {
            double mean = values.Average();
            for (int replicate = 0; replicate < values.Length; replicate++)
            {
                values[replicate] = (values[replicate] - mean) / Math.Sqrt(values.Length - 1);
            }
        }

        return Matrices.Gram(deviations);
    }

    /// <summary>
    /// The standard deviation of each of the figures that <paramref name="measure"/> takes from a replicate's parameters and solution.
    /// It is NaN where the figure does not exist in more than 10% of them.
    /// </summary>
    public double[] StdErrors(int figures, Func<double[], Lazy<Solution>, Work, double[]> measure, Work work)
    {
        (double[] means, double[] squares, int[] counts) = (new double[figures], new double[figures], new int[figures]);
        int batch = Math.Max(work.Threads, 4_000_000 / Math.Max(1, figures));
        foreach ((int Seed, double[] Parameters)[] group in replicates.Chunk(batch))
        {
            var measured = new double[group.Length][];
            work.For(group.Length, "Bootstrap standard errors", k =>
            {
                Work alone = work.Alone();
                var solution = new Lazy<Solution>(() => estimator.Solve(new Run(Draw(group[k].Seed), alone, group[k].Parameters, isReplay: true)));
                measured[k] = measure(group[k].Parameters, solution, alone);
            });

            // Welford's update, in the order of the replicates.
            foreach (double[] values in measured)
            {
                for (int figure = 0; figure < figures; figure++)
                {
                    double change = values[figure] - means[figure];
                    if (double.IsFinite(change))
                    {
                        means[figure] += change / ++counts[figure];
                        squares[figure] += change * (values[figure] - means[figure]);
                    }
                }
            }
        }

        return [.. squares.Zip(counts, (sum, count) => count >= (1 - MostFailed) * replicates.Length ? Math.Sqrt(sum / (count - 1)) : double.NaN)];
    }

    private double[] Draw(int seed)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        var weights = new double[estimator.Weights];
        for (int draw = 0; draw < weights.Length; draw++)
        {
            weights[(int)(random.NextDouble() * weights.Length)]++;
        }

        return weights;
    }
}
