using RecurrentPS.Core.Curves;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Models.Cox;

/// <summary>Andersen–Gill's baseline mean Λ(t) = Σ N / S, whatever the ties.</summary>
internal sealed class BreslowBaseline
{
    private readonly Spells spells;
    private readonly CoxLayout layout;
    private readonly CoxRisks risks;
    private readonly double[] spellWeights;
    private readonly double[] values;

    public BreslowBaseline(Spells spells, CoxLayout layout, CoxRisks risks, double[] spellWeights)
    {
        (this.spells, this.layout, this.risks, this.spellWeights) = (spells, layout, risks, spellWeights);
        values = Accumulate(_ => 1);
    }

    public StepCurve Curve() => new(spells.Histories, values, () => new Influence(this));

    private static double Before(double[] totals, int step) => step == 0 ? 0 : totals[step - 1];

    // The running total by step of N / S times a value of the epoch.
    private double[] Accumulate(Func<int, double> valueOf)
    {
        var jumps = new double[spells.Histories.Grid.Count];
        for (int e = 0; e < layout.EventInterval.Length; e++)
        {
            jumps[spells.Histories.EventStep[e]] += spellWeights[layout.EventInterval[e]];
        }

        for (int step = 0; step < jumps.Length; step++)
        {
            jumps[step] = jumps[step] > 0 ? jumps[step] * valueOf(layout.EpochAt(step)) / risks.Sum(layout.EpochAt(step)) : 0;
        }

        return Vectors.Accumulate(jumps);
    }

    /// <summary>z holds what the subject has gathered, and its present risk r, which multiplies Σ N / S².</summary>
    private sealed class Influence(BreslowBaseline baseline) : CurveInfluence
    {
        private readonly double[] perRisk = baseline.Accumulate(epoch => 1 / baseline.risks.Sum(epoch));
        private readonly double[][] means = [.. baseline.layout.Columns.Select((_, term) => baseline.Accumulate(epoch => baseline.risks.Sum(epoch, 1 + term) / baseline.risks.Sum(epoch)))];

        public override int Width => 2;

        public override void Trace(int subject, IPieces pieces) => SpellWalk.Trace(
            baseline.spells, subject, baseline.spells.Histories.EventsOf(subject), new Walker(baseline, perRisk), pieces);

        public override void Load(int step, Span<double> f, Span<double> g)
        {
            (f[0], f[1]) = (1, -perRisk[step]);
            for (int term = 0; term < means.Length; term++)
            {
                g[term] = -means[term][step];
            }
        }
    }

    private struct Walker(BreslowBaseline baseline, double[] perRisk) : ISpellWalker
    {
        private double gathered;
        private double risk;

        public void Enter(int spell, int step)
        {
            risk = baseline.risks.OfInterval(spell);
            gathered += risk * Before(perRisk, step);
        }

        public void Count(int step) => gathered += 1 / baseline.risks.Sum(baseline.layout.EpochAt(step));

        public void Leave(int step) => (gathered, risk) = (gathered - risk * perRisk[step], 0);

        public readonly void Emit(int from, int until, IPieces pieces) => pieces.Add(from, until, [gathered, risk]);
    }
}
