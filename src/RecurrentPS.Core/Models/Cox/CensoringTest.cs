using RecurrentPS.Core.Design;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Models.Cox;

/// <summary>Asks whether censoring depends on a covariate, by the score test in a Cox model with censoring as its outcome.</summary>
internal static class CensoringTest
{
    /// <summary>Strict, so that ordinary studies stay quiet.</summary>
    public const double Level = 0.001;

    /// <summary>The first term of each covariate on which censoring before a time depends, within the strata.</summary>
    public static IEnumerable<Term> Dependent(Study study, DesignMatrix design, Strata strata, double before, Work work)
    {
        int[] censored = [.. Enumerable.Range(0, study.Subjects)
            .Where(subject => study.Cause[subject] < 0 && TimeGrid.IsBefore(study.FollowUp(subject), before))];
        if (censored.Length == 0 || design.Count == 0)
        {
            return [];
        }

        RiskIntervals intervals = RiskIntervals.OfSubjects(study.Grid.Count, FirstSteps(study), study.End, censored)
            with { Stratum = strata.Count > 1 ? strata.OfSubject : null };
        double[] ones = Vectors.Filled(study.Subjects, 1);
        Evaluation atZero = new CoxModel(intervals, design.Columns, Ties.Breslow).Weigh(ones, ones).Evaluate(new double[design.Count], work);
        return Enumerable.Range(0, design.Count)
            .GroupBy(term => design.Terms[term].Covariate, (_, terms) => terms.ToList())
            .Where(terms => PValue(atZero, terms) < Level)
            .Select(terms => design.Terms[terms[0]]);
    }

    private static int[] FirstSteps(Study study)
    {
        var steps = new int[study.Subjects];
        for (int subject = 0; subject < steps.Length && study.LateEntrants > 0; subject++)
        {
            int entry = study.Start[study.FirstRow[subject]];
            steps[subject] = entry == 0 ? 0 : Math.Min(entry + 1, study.End[subject]);
        }

        return steps;
    }

    // With every coefficient at 0, a covariate's own part of the score and information is that of a model with it alone.
    private static double PValue(Evaluation atZero, List<int> terms)
    {
        while (terms.Count > 0)
        {
            double[][] information = Matrices.Symmetric(terms.Count, (a, b) => atZero.Information[terms[a]][terms[b]]);
            int dependent = Cholesky.FirstDependent(information, Vectors.Gather(atZero.Magnitude!, [.. terms]));
            if (dependent < 0)
            {
                double[] score = Vectors.Gather(atZero.Score, [.. terms]);
                return Tails.AboveChiSquare(Vectors.Dot(score, Cholesky.Of(information)!.Solve(score)), terms.Count);
            }

            // The term does not vary within the risk sets, as where the strata hold it.
            terms = [.. terms.Where((_, place) => place != dependent)];
        }

        return 1;
    }
}
