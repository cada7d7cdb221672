using RecurrentPS.Core.Design;
using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Models.Pseudo;

/// <summary>Regression on pseudo-observations (Furberg, Andersen, Korn, Overgaard and Ravn, 2021): one model an estimand, with a joint covariance.</summary>
internal sealed class PseudoRegression : Estimator
{
    private readonly List<string> warnings = [];
    private readonly PseudoObservations? source;
    private readonly int[] kept;
    private readonly PseudoBlock[] blocks;
    private readonly DesignMatrix design;
    private readonly double[][] columns;
    private readonly int[] offsets;

    /// <summary>From data. Subjects who lack a covariate still shape the others' pseudo-observations, as they would through rows.</summary>
    public PseudoRegression(PseudoObservations source, CovariateOptions options, Work work)
        : this(source.Study.Cohort, () => source.Compute(null, work), options)
    {
        this.source = source;
        Study = source.Study.Keep(kept, work);
    }

    /// <summary>From values already computed, which the bootstrap cannot use.</summary>
    public PseudoRegression(Cohort cohort, Func<PseudoBlock[]> values, CovariateOptions options)
    {
        var formula = new Formula(cohort, options);
        (Weights, kept) = (cohort.Count, formula.CompleteSubjects(cohort, warnings));
        Cohort = kept.Length == cohort.Count ? cohort : cohort.Keep(kept);
        design = DesignMatrix.OfSubjects(formula, Cohort, warnings);
        columns = [Vectors.Filled(kept.Length, 1), .. design.Columns];
        blocks = Array.ConvertAll(values(), Kept);
        offsets = Array.ConvertAll(blocks, AddTerms);
        FittedTimes = [.. blocks.SelectMany(block => block.Times).Distinct().Order()];
    }

    public override ModelName Name { get; } = new("PseudoRegression", "Furberg and others (2021): regression on pseudo-observations");

    public override Cohort Cohort { get; }

    public override Study? Study { get; }

    public override IReadOnlyList<string> Warnings => warnings;

    public override int Weights { get; }

    public override double[] FittedTimes { get; }

    public override IEnumerable<Request> Predict(Func<Variable, double> profile, double[] times)
    {
        static int PlaceOf(double[] fitted, double time) => Array.FindIndex(fitted, known => !TimeGrid.IsBefore(known, time) && !TimeGrid.IsBefore(time, known));
        if (Array.FindIndex(times, time => PlaceOf(FittedTimes, time) < 0) is >= 0 and int unfitted)
        {
            throw new RecurrentException(ErrorId.UnfittedTime,
                $"A pseudo-regression predicts only at the times that it was fitted at: {string.Join(", ", FittedTimes.Select(Words.Number))}. " +
                $"Choose among those, or fit it again with {Words.Number(times[unfitted])} in -Time.");
        }

        double[] row = design.Encode(profile);
        return blocks.SelectMany((block, k) => times.Where(time => PlaceOf(block.Times, time) >= 0).Select(time =>
        {
            double[] loading = Map.Loading(offsets[k] + block.Times.Length, row);
            loading[offsets[k]] = loading[offsets[k] + PlaceOf(block.Times, time)] = 1;
            return new Request(new Quantity(block.Estimand.Name, null, loading, block.Estimand.Link), [time]);
        }));
    }

    public override Solution Solve(Run run)
    {
        PseudoBlock[] values = !run.Weights.AsSpan().ContainsAnyExcept(1.0) ? blocks : Array.ConvertAll(
            source?.Compute(run.Weights, run.Work) ?? throw NeedsData(), Kept);
        double[] weights = Vectors.Gather(run.Weights, kept);
        PseudoEquation[] equations = Array.ConvertAll(values, block => new PseudoEquation(block, columns, weights));
        return new JointSolution(equations, [.. equations.Select((equation, k) =>
        {
            string[] terms = [.. Map.Coefficients.Skip(offsets[k]).Take(blocks[k].Times.Length + design.Count).Select(coefficient => coefficient.Term.Name)];
            double[] root = run.Solve(point => equation.Evaluate(point, run.Work), offsets[k], terms, equation.Subject, equation.Guess());
            return equation.IsSaturated(root, run.Work) ? throw Newton.Infinite(root, terms, equation.Subject) : root;
        })]);
    }

    public static RecurrentException NeedsData() => new(ErrorId.BootstrapNeedsData,
        "The bootstrap recomputes the pseudo-observations in each replicate, so it needs the data, and these are only rows. " +
        "Pipe the data straight in: $data | Invoke-PseudoRegression -Time ... -Variance Bootstrap.");

    private PseudoBlock Kept(PseudoBlock block) =>
        kept.Length == Weights ? block : block with { Values = Array.ConvertAll(block.Values, values => Vectors.Gather(values, kept)) };

    private int AddTerms(PseudoBlock block)
    {
        (string component, string measure) = (block.Estimand.Name, block.Estimand.Measure);
        if (block.ConstantTime() is not null)
        {
            throw new RecurrentException(ErrorId.ConstantPseudoValues,
                $"{block.Sameness()}, so there is nothing to regress. " +
                "The time is probably too early for any such event: choose a later one, or leave that estimand out.");
        }

        int intercept = Map.AddBaseline(component, measure, Term.Intercept);
        var time = new Variable("time", Array.ConvertAll(block.Times, Words.Number));
        for (int level = 1; level < block.Times.Length; level++)
        {
            Map.AddBaseline(component, measure, new Term([new Factor(time, level)]));
        }

        if (design.Names.FirstOrDefault(name => Map.Coefficients.Any(known => known.IsBaseline && known.Term.Name.Equals(name, StringComparison.OrdinalIgnoreCase))) is { } clash)
        {
            throw new RecurrentException(ErrorId.InvalidArgument, $"The covariate's term {Words.Quote(clash)} has the name of one of the model's own. Rename that column.");
        }

        Map.AddDesign(component, measure, design, intercept);
        return intercept;
    }

    private sealed class JointSolution(PseudoEquation[] equations, double[][] roots) : Solution
    {
        public override double[] Parameters { get; } = [.. roots.SelectMany(root => root)];

        public override double[][] Influence(Work work) => [.. equations.SelectMany((equation, k) => equation.Influence(roots[k], work))];
    }
}
