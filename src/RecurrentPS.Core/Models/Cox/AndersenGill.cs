using RecurrentPS.Core.Design;
using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Models.Cox;

/// <summary>Andersen and Gill (1982): Cox's model with recurrent events as the outcome, and the robust variance of Lin, Wei, Yang and Ying (2000).</summary>
internal sealed class AndersenGill : Estimator
{
    private const string Subject = "the event rate";

    private readonly ModelFrame frame;
    private readonly Spells spells;
    private readonly DesignMatrix varying;
    private readonly int[] subjectOfSpell;
    private readonly CoxLayout layout;

    public AndersenGill(ModelFrame frame, bool efronTies, Work work)
    {
        this.frame = frame;
        (spells, varying) = CovariatePaths.Of(frame, mustVary: false, work, OutsideEpisodes);
        subjectOfSpell = spells.SubjectOfEach();
        double[][] columns = [.. frame.Design.Columns.Select(column => Vectors.Gather(column, subjectOfSpell)), .. varying.Columns];
        layout = new CoxLayout(Study.Grid.Count, spells.From, spells.To, columns, spells.OfEachEvent(), Study.EventStep, efronTies);
        Map.AddDesign("Rate", "event rate", frame.Design);
        Map.AddDesign("Rate", "event rate", varying);
    }

    public override ModelName Name { get; } = new("AndersenGill", "Andersen and Gill (1982): event rate, with a robust variance");

    public override bool OutsideEpisodes => true;

    public override Study Study => frame.Study;

    public override Cohort Cohort => Study.Cohort;

    public override IReadOnlyList<string> Warnings => frame.Warnings;

    public override IEnumerable<Quantity> Baselines => [new("BaselineMean", 0, [.. frame.Design.Origin, .. varying.Origin])];

    public override IEnumerable<Request> Predict(Func<Variable, double> profile, double[] times) =>
        [new(new Quantity(Quantity.MeanIfSurviving, 0, [.. frame.Design.Encode(profile), .. varying.Encode(profile)]), times)];

    public override Solution Solve(Run run) => new RateSolution(this, run);

    private double[] SumBySubject(double[] bySpell)
    {
        var sums = new double[Study.Subjects];
        for (int spell = 0; spell < bySpell.Length; spell++)
        {
            sums[subjectOfSpell[spell]] += bySpell[spell];
        }

        return sums;
    }

    private sealed class RateSolution : Solution
    {
        private readonly AndersenGill model;
        private readonly double[] spellWeights;

        public RateSolution(AndersenGill model, Run run)
        {
            (this.model, spellWeights) = (model, Vectors.Gather(run.Weights, model.subjectOfSpell));
            var sums = new CoxSums(model.layout, spellWeights, spellWeights);
            Parameters = run.Solve(point => sums.Evaluate(point, run.Work), 0, [.. model.frame.Design.Names, .. model.varying.Names], Subject);
        }

        public override double[] Parameters { get; }

        public override double[][] Influence(Work work)
        {
            var sums = new CoxSums(model.layout, spellWeights, spellWeights);
            double[][] inverse = Newton.Invert(sums.Evaluate(Parameters, work).Information, Subject);
            return Matrices.Multiply(inverse, [.. Enumerable.Range(0, Parameters.Length).Select(term =>
            {
                work.ThrowIfStopped();
                (double[] residuals, double[] ofEvents) = sums.Residuals(term);
                Vectors.AddScaled(residuals, 1, ofEvents);
                return model.SumBySubject(residuals);
            })]);
        }

        public override ICurve Curve(int index) =>
            new BreslowBaseline(model.spells, model.layout, new CoxRisks(model.layout, spellWeights).At(Parameters), spellWeights).Curve();

        public override double[] Expected() => model.SumBySubject(new CoxSums(model.layout, spellWeights, spellWeights).BreslowExposures(Parameters));
    }
}
