using RecurrentPS.Core.Curves;
using RecurrentPS.Core.Design;
using RecurrentPS.Core.Estimators;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Models.Cox;

/// <summary>
/// Andersen and Gill (1982): Cox's model with recurrent events as the outcome, and the robust variance of Lin, Wei, Yang
/// and Ying (2000).
/// </summary>
internal sealed class AndersenGill : StudyEstimator
{
    private readonly CovariatePaths paths;
    private readonly Ties ties;
    private readonly CoxModel cox;
    private readonly ParameterBlock block;

    public AndersenGill(ModelFrame frame, Ties ties, Work work) : base(frame)
    {
        this.ties = ties;
        paths = CovariatePaths.Of(frame, mustVary: false, work, OutsideEpisodes);
        Spells spells = paths.Spells;
        var rows = DesignRows.Of(frame.Design, paths);
        var intervals = new RiskIntervals(Study.Grid.Count, spells.From, spells.To, spells.OfEachEvent(), Study.EventStep)
        {
            Subject = rows.SubjectOfRow,
        };
        cox = new CoxModel(intervals, rows.Columns, ties);
        Map.AddDesign("Rate", Measure.EventRate, frame.Design);
        Map.AddDesign("Rate", Measure.EventRate, paths.Design);
        block = Map.BlockFrom(0, "the event rate");
    }

    public override ModelName Name { get; } = new("AndersenGill", "Andersen and Gill (1982): event rate, with a robust variance");

    public override bool OutsideEpisodes => true;

    public override IEnumerable<string> Settings => [$"ties {ties}"];

    public override IEnumerable<Quantity> Baselines => [new(CurveKind.BaselineMean, 0, [.. Frame.Design.Origin, .. paths.Design.Origin])];

    public override IEnumerable<LoneSubject> FindLoneSubjects(Work work) => FindLoneSubjects(paths, work);

    public override IEnumerable<Request> Predict(Func<Variable, double> profile, double[] times) =>
        [new(new Quantity(CurveKind.MeanIfSurviving, 0, [.. Frame.Design.Encode(profile), .. paths.Design.Encode(profile)]), times)];

    public override Solution Solve(Run run) => new RateSolution(cox.Solve(run, block, run.Weights, run.Weights), paths.Spells);

    private sealed class RateSolution(CoxSolution cox, Spells spells) : Solution
    {
        public override double[] Parameters => cox.Coefficients;

        public override double[][] Influence(Work work) => cox.Influence(work);

        public override ICurve Curve(int index) => cox.Baseline(spells);

        public override double[] Expected() => cox.Expected();
    }
}
