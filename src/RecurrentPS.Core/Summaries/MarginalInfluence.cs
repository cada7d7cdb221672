using RecurrentPS.Core.Curves;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Summaries;

/// <summary>
/// The influence of a marginal curve. With b = Σ δD / (Y − D) and a = Σ (S δN / Y + μ δD / (Y − D)), that of a mean or an incidence is
/// a − μ(t) b, and that of survival is −S(t) b. z holds the subject's own parts of a and b, and whether it is at risk.
/// </summary>
internal sealed class MarginalInfluence : CurveInfluence
{
    private readonly RiskTable table;
    private readonly EstimandKind kind;
    private readonly int cause;
    private readonly double[] values;

    // By step, side by side because a subject's steps are far apart in memory: what being at risk takes from a and b so far; S / Y; and 1 / (Y − D).
    private readonly (double A, double B, double PerEvent, double PerDeath)[] common;

    public MarginalInfluence(RiskTable table, Estimand estimand, double[] values)
    {
        (this.table, kind, cause, this.values) = (table, estimand.Kind, estimand.CauseIn(table.Histories), values);
        common = GC.AllocateUninitializedArray<(double, double, double, double)>(values.Length);
        double a = 0, b = 0;
        for (int step = 0; step < values.Length; step++)
        {
            double inverse = table.AtRisk[step] > 0 ? 1 / table.AtRisk[step] : 0, perDeath = PerDeath(step), deaths = table.Deaths[step] * inverse * perDeath;
            a += kind == EstimandKind.Survival ? 0 : (values[step] - (step == 0 ? 0 : values[step - 1])) * inverse + values[step] * deaths;
            b += deaths;
            common[step] = (a, b, table.SurvivalBefore(step) * inverse, perDeath);
        }
    }

    public override int Width => 3;

    [MethodImpl(Hot.Kernel)]
    public override void Trace(int subject, IPieces pieces)
    {
        Histories histories = table.Histories;
        SpellWalk.Trace(table.Spells, subject, table.OwnSteps(subject, kind, cause), new Walker(this, histories.Cause[subject] >= 0 ? histories.End[subject] : -1), pieces);
    }

    public override void Load(int step, Span<double> f, Span<double> g) =>
        (f[0], f[1], f[2]) = (kind == EstimandKind.Survival ? 0 : 1, -values[step], values[step] * common[step].B - common[step].A);

    private double PerDeath(int step) => table.Deaths[step] > 0 && table.AtRisk[step] > table.Deaths[step] ? 1 / (table.AtRisk[step] - table.Deaths[step]) : 0;

    private struct Walker(MarginalInfluence curve, int deathStep) : ISpellWalker
    {
        private double a;
        private double b;
        private double atRisk;

        public void Enter(int spell, int step) => (a, b, atRisk) = step == 0 ? (a, b, 1) : (a + curve.common[step - 1].A, b + curve.common[step - 1].B, 1);

        public void Count(int step) => a += curve.common[step].PerEvent;

        public void Leave(int step)
        {
            double death = step == deathStep ? curve.common[step].PerDeath : 0;
            (a, b, atRisk) = (a - curve.common[step].A + (death > 0 ? curve.values[step] * death : 0), b - curve.common[step].B + death, 0);
        }

        public readonly void Emit(int from, int until, IPieces pieces) => pieces.Add(from, until, [a, b, atRisk]);
    }
}
