using RecurrentPS.Core.Design;
using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Models.Frailty;

/// <summary>Huang, Qin and Wang (2010): the rate z λ₀(t) exp(X(t)β + Wγ). β comes first, from pairs of events.</summary>
internal sealed class Huang2010 : FrailtyEstimator
{
    private const string Subject = "the time-varying effects";

    private readonly Spells spells;
    private readonly DesignMatrix varying;
    private readonly int[] spellOfEvent;
    private readonly EventPairs pairs;

    public Huang2010(ModelFrame frame, Work work) : base(frame)
    {
        (spells, varying) = CovariatePaths.Of(frame, mustVary: true, work);
        spellOfEvent = spells.OfEachEvent();
        pairs = new EventPairs(spells, varying.Columns);
        Map.AddDesign(Rate, RateMeasure, varying, intercept: 0);
    }

    public override ModelName Name { get; } = new("Huang2010", "Huang, Qin and Wang (2010): event rate with a frailty, time-varying covariates");

    public override Solution Solve(Run run) => new VaryingSolution(this, run);

    protected override double[] RateLoading(Func<DesignMatrix, double[]> rowOf) => [1, .. rowOf(Frame.Design), .. rowOf(varying)];

    private double[] SolveForBeta(Run run)
    {
        bool isFirst = true;
        return run.Solve(point =>
        {
            Evaluation evaluation = pairs.Sum(point, run.Weights, bySubject: false, run.Work).Evaluation;
            if (isFirst && Array.FindIndex(Matrices.Diagonal(evaluation.Information), sum => sum <= 1e-24 * Study.Events * Study.Events) is >= 0 and int term)
            {
                throw new RecurrentException(ErrorId.VariesAlike,
                    $"The time-varying covariate {Words.Quote(varying.Terms[term].Name)} varies alike for everyone, at least between the times of their events, " +
                    "so its effect cannot be told from the baseline's. Leave it out; for one such as age, give its starting value to -Covariate.");
            }

            isFirst = false;
            return evaluation;
        }, RateColumns.Length, [.. varying.Names], Subject);
    }

    private sealed class VaryingSolution : Solution
    {
        private readonly Huang2010 model;
        private readonly double[] beta;
        private readonly double[] spellRisk;
        private readonly Shape shape;
        private readonly RateEquation rate;

        public VaryingSolution(Huang2010 model, Run run)
        {
            (this.model, beta) = (model, model.SolveForBeta(run));
            spellRisk = Vectors.ExpOfIndex(beta, model.varying.Columns, model.spells.Count);

            // A wild value in a subject without events is in no pair, so nothing keeps its exp(Xβ) from overflowing.
            System.Numerics.Tensors.TensorPrimitives.Min<double>(spellRisk, 1e150, spellRisk);
            shape = new Shape(model.Study, run, Array.ConvertAll(model.spellOfEvent, spell => 1 / spellRisk[spell]));
            rate = new RateEquation(model, Integrate(_ => 1), run);
            Parameters = [.. rate.Coefficients, .. beta];
        }

        public override double[] Parameters { get; }

        public override double[][] Influence(Work work)
        {
            Study study = model.Study;
            double[][] paths = model.varying.Columns, ofBeta = [];
            if (beta.Length > 0)
            {
                (Evaluation evaluation, double[][] scores) = model.pairs.Sum(beta, model.RateColumns[0], bySubject: true, work);
                ofBeta = Matrices.Multiply(Newton.Invert(evaluation.Information, Subject), scores);
            }

            double[][] exposureSlopes = Array.ConvertAll(paths, path => Integrate(spell => path[spell]));
            var derivative = new ShapeDerivative(shape);
            double[][] ofGamma = rate.Influence((term, scores) =>
            {
                // u, then C and this term's row of G.
                double[] pull = [.. rate.Exposure.Select((exposure, subject) => exposure > 0 ? -model.RateColumns[term][subject] * rate.Outcome[subject] / exposure : 0)];
                derivative.Load(totals => PlaceExposures(pull, totals));
                double[] throughBeta = Matrices.Apply(exposureSlopes, pull);
                for (int subject = 0; subject < study.Subjects; subject++)
                {
                    for (int e = study.FirstEvent[subject]; e < study.FirstEvent[subject + 1]; e++)
                    {
                        double throughShape = derivative.OfEvent(e, subject);
                        scores[subject] += throughShape;
                        for (int k = 0; k < paths.Length; k++)
                        {
                            throughBeta[k] -= throughShape * paths[k][model.spellOfEvent[e]];
                        }
                    }
                }

                Vectors.AddScaled(scores, 1, Vectors.Combine(throughBeta, ofBeta, scores.Length));
            }, work);
            return [.. ofGamma, .. ofBeta];
        }

        public override ICurve Curve(int index) => new StepCurve(model.Study, shape.Values,
            () => new ShapeInfluence(shape, Array.ConvertAll(model.varying.Columns, path => shape.Sensitivity(e => path[model.spellOfEvent[e]]))));

        public override double[] Expected() => rate.Expected();

        public override double[] Frailty() => rate.Frailty();

        // Each subject's Σ value × exp(Xβ) ΔF over its spells.
        private double[] Integrate(Func<int, double> valueOf)
        {
            Spells spells = model.spells;
            var sums = new double[model.Study.Subjects];
            for (int subject = 0; subject < sums.Length; subject++)
            {
                for (int spell = spells.First[subject]; spell < spells.First[subject + 1]; spell++)
                {
                    sums[subject] += valueOf(spell) * spellRisk[spell] * (shape.Values[spells.To[spell]] - shape.Before(spells.From[spell]));
                }
            }

            return sums;
        }

        // Σ u E is a sum of F at the two ends of every spell.
        private void PlaceExposures(double[] pull, double[] totals)
        {
            Spells spells = model.spells;
            for (int subject = 0; subject < pull.Length; subject++)
            {
                for (int spell = spells.First[subject]; spell < spells.First[subject + 1]; spell++)
                {
                    double weight = pull[subject] * spellRisk[spell];
                    totals[spells.To[spell]] += weight * shape.Values[spells.To[spell]];
                    totals[Math.Max(0, spells.From[spell] - 1)] -= weight * shape.Before(spells.From[spell]);
                }
            }
        }
    }
}
