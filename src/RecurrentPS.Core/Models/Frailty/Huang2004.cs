using RecurrentPS.Core.Design;
using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Models.Cox;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Models.Frailty;

/// <summary>Huang and Wang (2004): Wang 2001, and a hazard z h₀(t) exp(Wα) for the terminal event that shares its frailty.</summary>
internal sealed class Huang2004 : FrailtyEstimator
{
    private const string Subject = "the terminal hazard";

    private readonly CoarseHistories coarse;
    private readonly CoxLayout layout;

    public Huang2004(ModelFrame frame) : base(frame)
    {
        Study.RequireTerminalEvents("Invoke-Huang2004 models; Invoke-Wang2001 fits the event rate without them");
        int[] ended = [.. Enumerable.Range(0, Study.Subjects).Where(subject => Study.Cause[subject] >= 0)];
        coarse = CoarseHistories.Of(Study);
        layout = new CoxLayout(coarse.Grid.Count, new int[Study.Subjects], coarse.End, frame.Design.Columns, ended, Vectors.Gather(coarse.End, ended), efronTies: false);
        Map.AddDesign("Terminal", "terminal hazard", frame.Design);
    }

    public override ModelName Name { get; } = new("Huang2004", "Huang and Wang (2004): event rate and terminal hazard with a shared frailty");

    // The frailty z = o exp(−Wγ) changes with the centring of W, so the baseline hazard does through both γ and α.
    public override IEnumerable<Quantity> Baselines =>
        [.. base.Baselines, new("BaselineCumulativeHazard", 1, [0, .. Frame.Design.Origin.Select(value => -value), .. Frame.Design.Origin])];

    public override Solution Solve(Run run) => new JointSolution(this, run);

    private sealed class JointSolution : Solution
    {
        private readonly Huang2004 model;
        private readonly WangSolution rate;
        private readonly double[] frailtyWeights;
        private readonly double[] terminalWeights;
        private readonly double[] alpha;

        public JointSolution(Huang2004 model, Run run)
        {
            (this.model, rate) = (model, new WangSolution(model, model.coarse, run));
            frailtyWeights = Vectors.WeightedExp(Vectors.Product(rate.Rate.Outcome, run.Weights), [.. rate.Parameters.Skip(1).Select(gamma => -gamma)], model.Frame.Design.Columns);
            terminalWeights = WeighTerminalEvents(run);
            var sums = new CoxSums(model.layout, frailtyWeights, terminalWeights);
            alpha = run.Solve(point => sums.Evaluate(point, run.Work), rate.Parameters.Length, [.. model.Frame.Design.Names], Subject);
            Parameters = [.. rate.Parameters, .. alpha];
        }

        public override double[] Parameters { get; }

        public override double[][] Influence(Work work)
        {
            var derivative = new ShapeDerivative(rate.Shape);
            double[][] ofRate = rate.Influence(derivative, work), columns = model.Frame.Design.Columns;
            var sums = new CoxSums(model.layout, frailtyWeights, terminalWeights);
            double[][] inverse = Newton.Invert(sums.Evaluate(alpha, work).Information, Subject);
            double[][] scores = [.. Enumerable.Range(0, alpha.Length).Select(term =>
            {
                // T[q]: a subject's risk holds its frailty, which moves with F and with γ.
                work.ThrowIfStopped();
                (double[] score, double[] ofEvents) = sums.Residuals(term);
                double[] throughGamma = Matrices.Apply(columns, score);
                derivative.LoadAtEnds(score).SubtractFrom(score, work);
                for (int k = 0; k < throughGamma.Length; k++)
                {
                    Vectors.AddScaled(score, -throughGamma[k], ofRate[1 + k]);
                }

                Vectors.AddScaled(score, 1, ofEvents);
                return score;
            })];
            return [.. ofRate, .. Matrices.Multiply(inverse, scores)];
        }

        public override ICurve Curve(int index)
        {
            if (index == 0)
            {
                return rate.Curve(index);
            }

            double[][] columns = model.Frame.Design.Columns;
            double[] risk = Vectors.WeightedExp(frailtyWeights, alpha, columns);
            return new TerminalHazard(rate.Shape, risk, terminalWeights, columns).Curve();
        }

        public override double[] Expected() => rate.Expected();

        public override double[] Frailty() => rate.Frailty();

        // A terminal event after the last subject with a frailty above 0 has left has nobody to be compared with.
        private double[] WeighTerminalEvents(Run run)
        {
            Study study = model.Study;
            int last = -1, alone = 0, counted = 0;
            for (int subject = 0; subject < study.Subjects; subject++)
            {
                last = frailtyWeights[subject] > 0 ? Math.Max(last, study.End[subject]) : last;
            }

            var weights = new double[study.Subjects];
            foreach (int subject in model.layout.EventSpell)
            {
                weights[subject] = study.End[subject] <= last ? run.Weights[subject] : 0;
                (alone, counted) = (alone + (study.End[subject] > last ? 1 : 0), counted + (weights[subject] > 0 ? 1 : 0));
            }

            if (alone > 0)
            {
                run.Warnings.Add($"Counted {Words.Count(alone, "terminal event")} as censoring, because nobody still followed then had had an event.");
            }

            return counted > 0 ? weights : throw new RecurrentException(ErrorId.NoTerminalEvents,
                "No terminal event happened while a subject with events was still followed, so the terminal hazard cannot be fitted. Use Invoke-Wang2001.");
        }
    }
}
