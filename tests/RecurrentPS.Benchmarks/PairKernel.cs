using BenchmarkDotNet.Attributes;

namespace RecurrentPS.Benchmarks;

/// <summary>One pass of Huang 2010's pair sum, beside a scalar loop that also needs no exp.</summary>
public class PairKernel
{
    private const double Beta = 0.25;

    private readonly Study study = StudyFiles.Histories("Huang2010", 2000);
    private readonly Spells spells;
    private readonly double[] values;
    private readonly EventPairs pairs;

    public PairKernel()
    {
        var frame = new ModelFrame(study, new CovariateOptions { Varying = ["exposed"] }, StudyFiles.OneThread);
        (spells, DesignMatrix design) = CovariatePaths.Of(frame, mustVary: true, StudyFiles.OneThread);
        (values, pairs) = (design.Columns[0], new EventPairs(spells, design.Columns));
    }

    [GlobalSetup]
    public void CheckAgreement() => Agreement.Require(Scalar(), Vectorised());

    [Benchmark(Baseline = true)]
    public double Scalar()
    {
        double[] risk = Array.ConvertAll(values, value => Math.Exp(Beta * value));
        int[] own = spells.OfEachEvent();
        double score = 0, information = 0;
        for (int i = 0; i < study.Subjects; i++)
        {
            for (int j = i + 1; j < study.Subjects; j++)
            {
                int end = Math.Min(study.End[i], study.End[j]), jAtU = spells.First[j];
                for (int u = study.FirstEvent[i]; u < study.FirstEvent[i + 1] && study.EventStep[u] <= end; u++)
                {
                    jAtU = SpellAt(jAtU, study.EventStep[u]);
                    int iAtV = spells.First[i];
                    for (int v = study.FirstEvent[j]; v < study.FirstEvent[j + 1] && study.EventStep[v] <= end; v++)
                    {
                        iAtV = SpellAt(iAtV, study.EventStep[v]);
                        double rho = values[iAtV] + values[jAtU] - values[own[u]] - values[own[v]];
                        double swapped = risk[iAtV] * risk[jAtU];
                        double chance = swapped / (swapped + risk[own[u]] * risk[own[v]]);
                        score -= rho * chance;
                        information += rho * rho * chance * (1 - chance);
                    }
                }
            }
        }

        return score / information;
    }

    [Benchmark]
    public double Vectorised() => Step(threads: 1);

    [Benchmark]
    public double VectorisedOnTwoThreads() => Step(threads: 2);

    private double Step(int threads)
    {
        double[] weights = Vectors.Filled(study.Subjects, 1);
        Evaluation sums = pairs.Sum([Beta], weights, bySubject: false, new Work(threads)).Evaluation;
        return sums.Score[0] / sums.Information[0][0];
    }

    private int SpellAt(int spell, int step)
    {
        while (spells.To[spell] < step)
        {
            spell++;
        }

        return spell;
    }
}
