using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Summaries.Comparisons;

/// <summary>A figure of one group, with its derivative in each of the group's subjects' weights.</summary>
internal sealed record GroupFigure(double Value, double[] Influence)
{
    public double Variance => Vectors.Dot(Influence, Influence);

    public GroupFigure Over(GroupFigure divisor)
    {
        double quotient = Value / divisor.Value;
        double[] factors = [1 / divisor.Value, -quotient / divisor.Value];
        return new GroupFigure(quotient, Vectors.Combine(factors, [Influence, divisor.Influence], Influence.Length));
    }
}

/// <summary>
/// The figures that one group's marginal curves give. Each is a weighted sum of the mean's jumps, or an area under
/// survival. See docs/methods/comparisons.md.
/// </summary>
internal sealed class GroupCurves
{
    // All by step. The last two serve each figure in turn.
    private readonly double[] events;
    private readonly Effects[] effects;
    private readonly double[] expectedBefore;

    /// <summary>The weights are one a subject; null for 1. Influences hold at weights of 1.</summary>
    public GroupCurves(string level, Study study, double[]? weights = null)
    {
        Level = level;
        Study = study;
        Table = new RiskTable(Spells.Followed(study), weights);
        AtRisk = new RiskCounts(study);
        events = Table.Count(new Estimand(EstimandKind.Mean));
        effects = new Effects[events.Length];
        expectedBefore = new double[events.Length + 1];
    }

    public string Level { get; }

    public Study Study { get; }

    public RiskTable Table { get; }

    public RiskCounts AtRisk { get; }

    public GroupFigure Mean(double time) => SumOfJumps(time, _ => 1);

    /// <summary>Each jump of the mean adds to the area for all the time that is left.</summary>
    public GroupFigure Area(double time) => SumOfJumps(time, step => Math.Max(0, time - Study.Grid[step]));

    /// <summary>The mean's jumps, each weighted by how many subjects both groups then have at risk.</summary>
    public GroupFigure WholeCurve(double time, GroupCurves other) => SumOfJumps(time, step =>
    {
        double own = AtRisk.AtStep(step);
        double others = other.AtRisk.AtTime(Study.Grid[step]);
        return own * others / (own + others);
    });

    [MethodImpl(Hot.Kernel)]
    public GroupFigure TimeAlive(double time)
    {
        int steps = Study.Grid.StepAt(time) + 1;
        var area = default(RunningSum);
        for (int step = steps - 1; step >= 0; step--)
        {
            double length = step + 1 < steps ? Study.Grid[step + 1] - Study.Grid[step] : time - Study.Grid[step];
            area.Add(Table.Survival[step] * Math.Max(0, length));
            effects[step] = new Effects(0, EffectOfDeath(step, area.Value));
        }

        return new GroupFigure(area.Value, Influence(steps));
    }

    [MethodImpl(Hot.Kernel)]
    private GroupFigure SumOfJumps(double time, Func<int, double> weightAt)
    {
        int steps = Study.Grid.StepAt(time) + 1;
        var sum = default(RunningSum);
        for (int step = steps - 1; step >= 0; step--)
        {
            double ofEvent = events[step] > 0 ? weightAt(step) * Table.SurvivalBefore(step) / Table.AtRisk[step] : 0;
            effects[step] = new Effects(ofEvent, EffectOfDeath(step, sum.Value));
            sum.Add(ofEvent * events[step]);
        }

        return new GroupFigure(sum.Value, Influence(steps));
    }

    // A terminal event lowers survival from then on, and so shrinks the part of the figure that is still to come.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double EffectOfDeath(int step, double toCome)
    {
        double survivors = Table.AtRisk[step] - Table.Deaths[step];
        return Table.Deaths[step] > 0 && survivors > 0 ? -toCome / survivors : 0;
    }

    // A subject moves a figure by the effects of its own events and terminal event, less those expected while at risk.
    [MethodImpl(Hot.Kernel)]
    private double[] Influence(int steps)
    {
        var expected = default(RunningSum);
        for (int step = 0; step < steps; step++)
        {
            double ofAll = effects[step].OfEvent * events[step] + effects[step].OfDeath * Table.Deaths[step];
            expectedBefore[step + 1] = expected.Add(ofAll == 0 ? 0 : ofAll / Table.AtRisk[step]);
        }

        Spells spells = Table.Spells;
        var influence = new double[Study.Subjects];
        for (int subject = 0; subject < influence.Length; subject++)
        {
            int end = Study.End[subject];
            double own = Study.Cause[subject] >= 0 && end < steps ? effects[end].OfDeath : 0;
            foreach (int step in Study.EventsOf(subject))
            {
                own += step < steps ? effects[step].OfEvent : 0;
            }

            for (int spell = spells.First[subject]; spell < spells.First[subject + 1]; spell++)
            {
                int from = Math.Min(steps, spells.From[spell]);
                int until = Math.Min(steps, spells.To[spell] + 1);
                own -= expectedBefore[until] - expectedBefore[from];
            }

            influence[subject] = own;
        }

        return influence;
    }

    /// <summary>What one more event, or terminal event, at a step adds to a figure.</summary>
    private readonly record struct Effects(double OfEvent, double OfDeath);
}
