using RecurrentPS.Core.Curves;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Models.Frailty;

/// <summary>Huang 2004's cumulative baseline hazard H, from each subject's risk r and the weight of its terminal event.</summary>
internal sealed class TerminalHazard
{
    private readonly Shape shape;
    private readonly Histories histories;
    private readonly double[] risk;
    private readonly double[] terminalWeights;
    private readonly double[][] columns;

    // S and H by step.
    private readonly double[] riskSums;
    private readonly double[] values;

    public TerminalHazard(Shape shape, double[] risk, double[] terminalWeights, double[][] columns)
    {
        (this.shape, histories, this.risk, this.terminalWeights, this.columns) = (shape, shape.Histories, risk, terminalWeights, columns);
        riskSums = Vectors.AccumulateBack(AtEnds(subject => risk[subject]));
        values = Vectors.Accumulate(AtEnds(Jump));
    }

    public StepCurve Curve() => new(histories, values, () => new Influence(this));

    private double Jump(int subject) => terminalWeights[subject] > 0 ? terminalWeights[subject] / riskSums[histories.End[subject]] : 0;

    private double JumpOverRisk(int subject) => terminalWeights[subject] > 0 ? Jump(subject) / riskSums[histories.End[subject]] : 0;

    private double[] AtEnds(Func<int, double> valueOf)
    {
        var sums = new double[histories.Grid.Count];
        for (int subject = 0; subject < histories.Subjects; subject++)
        {
            sums[histories.End[subject]] += valueOf(subject);
        }

        return sums;
    }

    /// <summary>
    /// With G(t) = Σ h / S and q_j = −r_j G(min(y_j, t)), the V of B_i[q] is fixed up to t, and G(t) S − H(t) after it.
    /// So B_i[q] is made of three derivatives that do not depend on t: for the fixed V, for 1 and for S.
    /// </summary>
    private sealed class Influence : CurveInfluence
    {
        private readonly TerminalHazard hazard;
        private readonly double[] perRisk;
        private readonly ShapeDerivative ofFixed;
        private readonly ShapeDerivative ofOne;
        private readonly ShapeDerivative ofRisk;

        // Σ M h, by term, through each of the steps with a terminal event.
        private readonly int[] terminalSteps;
        private readonly double[][] meanHazards;

        public Influence(TerminalHazard hazard)
        {
            this.hazard = hazard;
            Histories histories = hazard.histories;
            int[] ended = [.. Enumerable.Range(0, histories.Subjects).Where(subject => hazard.terminalWeights[subject] > 0)];
            terminalSteps = Vectors.Gather(histories.End, ended);
            Array.Sort(terminalSteps, ended);
            meanHazards = Array.ConvertAll(hazard.columns, column =>
            {
                double[] sums = Vectors.AccumulateBack(hazard.AtEnds(subject => hazard.risk[subject] * column[subject]));
                return Vectors.Accumulate(Array.ConvertAll(ended, subject => hazard.JumpOverRisk(subject) * sums[histories.End[subject]]));
            });
            perRisk = Vectors.Accumulate(hazard.AtEnds(hazard.JumpOverRisk));
            ofFixed = new ShapeDerivative(hazard.shape).LoadAtEnds([.. hazard.risk.Select((risk, subject) => -risk * perRisk[histories.End[subject]])]);
            ofOne = new ShapeDerivative(hazard.shape).LoadTotals(totals => Array.Fill(totals, 1));
            ofRisk = new ShapeDerivative(hazard.shape).LoadTotals(totals => hazard.riskSums.CopyTo(totals, 0));
        }

        public override int Width => 4;

        public override void Trace(int subject, IPieces pieces)
        {
            Histories histories = hazard.histories;
            int first = histories.FirstEvent[subject], count = histories.EventCount(subject), end = histories.End[subject], from = 0;
            double risk = hazard.risk[subject], passed = 0, laterOne = 0, laterRisk = 0;
            for (int e = first; e < first + count; e++)
            {
                (laterOne, laterRisk) = (laterOne + ofOne.OfEvent(e, subject), laterRisk + ofRisk.OfEvent(e, subject));
            }

            for (int seen = 0; seen <= count; seen++)
            {
                int e = first + seen, until = seen < count ? histories.EventStep[e] : end;
                pieces.Add(from, until, [-passed - seen * ofFixed.Tail[end], laterOne - seen * ofOne.Tail[end], laterRisk - seen * ofRisk.Tail[end] + risk, seen]);
                if (seen < count)
                {
                    (passed, laterOne, laterRisk) = (passed + ofFixed.OfEvent(e, subject), laterOne - ofOne.OfEvent(e, subject), laterRisk - ofRisk.OfEvent(e, subject));
                }

                from = until;
            }

            pieces.Add(end, Forever, [hazard.Jump(subject) - risk * perRisk[end] - passed, 0, 0, 0]);
        }

        public override void Load(int step, Span<double> f, Span<double> g)
        {
            double h = hazard.values[step];
            (f[0], f[1], f[2], f[3]) = (1, h, -perRisk[step], ofFixed.Tail[step] + h * ofOne.Tail[step] - perRisk[step] * ofRisk.Tail[step]);
            int last = Vectors.CountBelow(terminalSteps, step + 1) - 1;
            for (int k = 0; k < meanHazards.Length && last >= 0; k++)
            {
                (g[1 + k], g[1 + meanHazards.Length + k]) = (meanHazards[k][last], -meanHazards[k][last]);
            }
        }
    }
}
