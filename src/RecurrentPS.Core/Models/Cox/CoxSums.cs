using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Models.Cox;

/// <summary>Cox's partial likelihood under weights: the sum of its blocks' parts.</summary>
internal sealed class CoxSums
{
    private const double FarStep = 1e-4;

    private readonly CoxModel model;
    private readonly int subjects;
    private readonly EventWeights[] blocks;
    private readonly CoxRisks risks;
    private readonly DeadAtRisk? dead;

    // Each term's sum over the events.
    private readonly double[] eventTotals;

    // One for each block that is worked out at a time.
    private readonly BlockSums?[] tables = new BlockSums[CoxModel.BlocksAtOnce];

    // The point at which the risks stand, unless its evaluation lacked Efron's correction.
    private (double[] Point, Evaluation Evaluation)? last;

    /// <param name="model">The rows and covariates.</param>
    /// <param name="riskWeights">By subject.</param>
    /// <param name="blocks">The weights of the events of each of the model's blocks.</param>
    public CoxSums(CoxModel model, double[] riskWeights, EventWeights[] blocks)
    {
        this.model = model;
        this.blocks = blocks;
        subjects = riskWeights.Length;
        risks = model.RisksUnder(riskWeights);
        dead = model.DeadUnder(riskWeights);

        // The risks are not yet found, so their array can count each unit's events.
        Array.Clear(risks.ByUnit);
        Array.ForEach(blocks, block => block.AddAt(block.Layout.EventUnit, risks.ByUnit));
        eventTotals = Matrices.Apply(risks.Columns, risks.ByUnit);
    }

    /// <summary>The last point evaluated, unless that was from afar.</summary>
    public double[]? Point => last?.Point;

    public Evaluation Evaluate(double[] coefficients, Work work)
    {
        if (KnownAt(coefficients) is { } known)
        {
            return known;
        }

        Evaluation evaluation = Evaluate(coefficients, corrects: true, work);
        last = ([.. coefficients], evaluation);
        return evaluation;
    }

    /// <summary>
    /// For a solver on its way from far off, where Efron's correction is dear and hardly turns the step. It leaves the
    /// correction out, unless the step is then so short that the solver might take it for the last.
    /// </summary>
    public Evaluation EvaluateFromAfar(double[] coefficients, Work work)
    {
        if (!model.HasCorrection || model.IsSmall)
        {
            return Evaluate(coefficients, work);
        }

        Evaluation rough = Evaluate(coefficients, corrects: false, work);
        double[] step = Cholesky.Of(rough.Information)?.Solve(rough.Score) ?? [];
        return Vectors.Largest(step) > FarStep ? rough : Evaluate(coefficients, work);
    }

    /// <summary>
    /// The same with each subject's part of the score, as [term][subject]. <see cref="CoxSolution.Influence"/> explains
    /// the action.
    /// </summary>
    public (Evaluation Evaluation, double[][] Residuals) EvaluateBySubject(
        double[] coefficients, Work work, Action<double[]>? addThroughRisk = null)
    {
        // The blocks now take turns to add to the same subjects, so one set of tables is enough.
        BlockSums own = TablesFor(0);
        Array.Clear(tables, 1, tables.Length - 1);

        Evaluation? known = KnownAt(coefficients);
        bool isLoaded = known is not null && blocks.Length == 1;
        MoveTo(coefficients, work, areRisksKnown: known is not null);
        if (known is not null)
        {
            own.FreeExposures();
        }

        var residuals = new ScoreResiduals(coefficients.Length, subjects, model.SubjectOfUnit);
        var parts = new BlockTotals[blocks.Length];
        for (int block = 0; block < blocks.Length; block++)
        {
            BlockSums loaded = isLoaded ? own : own.Load(blocks[block], corrects: true, work);
            if (known is null)
            {
                parts[block] = loaded.Sum(work);
            }

            if (addThroughRisk is null)
            {
                residuals.AddEvents(loaded, work);
            }

            residuals.AddTimeAtRisk(loaded, work);
        }

        // The action takes the time at risk alone, so the events had to wait for it.
        if (addThroughRisk is not null)
        {
            Array.ForEach(residuals.Values, addThroughRisk);
            Array.ForEach(blocks, block => residuals.AddEvents(own.Load(block, corrects: true, work), work));
        }

        return (known ?? Total(coefficients, parts), residuals.Values);
    }

    /// <summary>The events expected of each subject while at risk, by Breslow's hazard.</summary>
    public double[] Expected(double[] coefficients, Work work)
    {
        MoveTo(coefficients, work);
        var expected = new double[subjects];
        foreach (EventWeights block in blocks)
        {
            model.AddBySubject(TablesFor(0).Load(block, corrects: false, work).Exposures(work), expected);
        }

        return expected;
    }

    // No worker gets a block before its own number, and the first is usually the largest.
    private BlockSums TablesFor(int worker) =>
        tables[worker] ??= new BlockSums(risks, dead, blocks.AsSpan(worker), model.Ties);

    private Evaluation? KnownAt(double[] coefficients) =>
        last is (double[] point, Evaluation known) && point.AsSpan().SequenceEqual(coefficients) ? known : null;

    private void MoveTo(double[] coefficients, Work work, bool areRisksKnown = false)
    {
        last = null;
        if (!areRisksKnown)
        {
            risks.At(coefficients, work);
        }
    }

    private Evaluation Evaluate(double[] coefficients, bool corrects, Work work)
    {
        MoveTo(coefficients, work);
        var parts = new BlockTotals[blocks.Length];
        work.ForFewAtOnce(blocks.Length, tables.Length, "Fitting", (block, worker, share) =>
            parts[block] = TablesFor(worker).Load(blocks[block], corrects, share).Sum(share));
        return Total(coefficients, parts);
    }

    private Evaluation Total(double[] coefficients, BlockTotals[] parts)
    {
        // The score is the covariates seen at events less those expected. The information is their variance within the
        // risk sets: the expected products, less the products of the sets' means.
        double objective = Vectors.Dot(eventTotals, coefficients);
        double[] score = [.. eventTotals];
        foreach (BlockTotals part in parts)
        {
            objective -= part.LogTotals;
            Vectors.AddScaled(score, -1, part.Expected.Sums);
        }

        double[][] expected = Matrices.Sum(Array.ConvertAll(parts, part => part.Expected.Products));
        double[][] ofMeans = Matrices.Sum(Array.ConvertAll(parts, part => part.OfMeans));
        double[][] information = Matrices.Symmetric(score.Length, (a, b) => expected[a][b] - ofMeans[a][b]);
        return new Evaluation(objective, score, information, Matrices.Diagonal(expected));
    }
}
