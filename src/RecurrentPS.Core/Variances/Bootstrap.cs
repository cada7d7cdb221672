using MathNet.Numerics.Random;
using RecurrentPS.Core.Estimators;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Variances;

/// <summary>The spread of the estimator under multinomial subject weights. Each replicate has its own seed.</summary>
internal sealed class Bootstrap : Variance
{
    private readonly int replicates;
    private readonly int seed;
    private readonly Refits refits;

    public Bootstrap(VarianceInput input, int replicates, int seed)
    {
        (this.replicates, this.seed) = (replicates, seed);
        Estimator estimator = input.Estimator;
        int[] seeds = new Xoshiro256StarStar(seed, threadSafe: false).NextInt32s(replicates);
        int[] lone = Array.ConvertAll(input.LoneSubjects, estimator.PlaceInSample);
        double[] WeightsOf(int replicate) => Draw(seeds[replicate], estimator.SampleSize, lone);
        refits = new Refits("Bootstrap", replicates, WeightsOf, estimator.Solve, input);
        refits.Report("bootstrap replicate", ErrorId.BootstrapFailed, input.Warnings);
        Covariance = Matrices.Gram(refits.Deviations(estimator.Map.Count, 1 / Math.Sqrt(refits.Count - 1)));
    }

    public int Failed => refits.Failed;

    public override string Description =>
        $"Bootstrap standard errors from {Words.Count(replicates, "replicate")} ({Failed} failed, seed {seed})";

    public override double[][] Covariance { get; }

    public override IEnumerable<(string Name, object Value)> Properties =>
        [("Replicates", replicates), ("FailedReplicates", Failed), ("Seed", seed)];

    public override Uncertainty[]?[] OfCurves(CurveRequests requests, Work work) =>
        refits.OfCurves(requests, moments => new Uncertainty(Math.Sqrt(moments.Squares / (moments.Count - 1))), work);

    private static double[] Draw(int seed, int subjects, int[] lone)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        var weights = new double[subjects];
        for (int draw = 0; draw < subjects; draw++)
        {
            weights[(int)(random.NextDouble() * subjects)]++;
        }

        // A third of the replicates would lack such a subject and fail. What rests on it gets no standard error anyway.
        Array.ForEach(lone, subject => weights[subject] = 1);
        return weights;
    }
}
