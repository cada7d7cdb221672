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
    // By step: the events for each subject at risk.
    private readonly double[] eventRates;

    /// <summary>The weights are one a subject; null for 1. Influences hold at weights of 1.</summary>
    public GroupCurves(string level, Study study, double[]? weights = null)
    {
        Level = level;
        Study = study;
        Table = new RiskTable(Spells.Followed(study), weights);
        AtRisk = new RiskCounts(study);
        eventRates = Table.Count(new Estimand(EstimandKind.Mean));
        for (int step = 0; step < eventRates.Length; step++)
        {
            eventRates[step] = eventRates[step] > 0 ? eventRates[step] / Table.AtRisk[step] : 0;
        }
    }

    public string Level { get; }

    public Study Study { get; }

    public RiskTable Table { get; }

    public RiskCounts AtRisk { get; }

    public GroupFigure Mean(double time) => SumOfJumps(Vectors.Filled(TimesUpTo(time).Length, 1));

    /// <summary>Each jump of the mean adds to the area for all the time that is left.</summary>
    public GroupFigure Area(double time) =>
        SumOfJumps(Array.ConvertAll(TimesUpTo(time), jump => Math.Max(0, time - jump)));

    /// <summary>The mean's jumps, each weighted by how many subjects both groups then have at risk.</summary>
    public GroupFigure WholeCurve(double time, GroupCurves other)
    {
        double[] times = TimesUpTo(time);
        int[] own = AtRisk.At(times);
        int[] others = other.AtRisk.At(times);
        var weights = new double[times.Length];
        for (int step = 0; step < weights.Length; step++)
        {
            weights[step] = own[step] > 0 ? (double)own[step] * others[step] / (own[step] + others[step]) : 0;
        }

        return SumOfJumps(weights);
    }

    public GroupFigure TimeAlive(double time)
    {
        double[] times = TimesUpTo(time);
        var areaFrom = new double[times.Length];
        for (int step = 0; step < times.Length; step++)
        {
            double until = step + 1 < times.Length ? times[step + 1] : Math.Max(time, times[step]);
            areaFrom[step] = Table.Survival[step] * (until - times[step]);
        }

        Vectors.AccumulateBack(areaFrom);
        return new GroupFigure(areaFrom[0], Influence(new double[times.Length], areaFrom));
    }

    private double[] TimesUpTo(double time)
    {
        var times = new double[Study.Grid.StepAt(time) + 1];
        for (int step = 0; step < times.Length; step++)
        {
            times[step] = Study.Grid[step];
        }

        return times;
    }

    // The weights are by step, up to the last that counts.
    private GroupFigure SumOfJumps(double[] weights)
    {
        var perEvent = new double[weights.Length];
        var later = new double[weights.Length];
        var sum = default(RunningSum);
        for (int step = weights.Length - 1; step >= 0; step--)
        {
            later[step] = sum.Value;
            if (eventRates[step] > 0)
            {
                double worth = weights[step] * Table.SurvivalBefore(step);
                perEvent[step] = worth / Table.AtRisk[step];
                sum.Add(worth * eventRates[step]);
            }
        }

        return new GroupFigure(sum.Value, Influence(perEvent, later));
    }

    // A subject moves a figure by its own events and terminal event, less those expected of it while at risk. An event
    // adds perEvent. A terminal event lowers survival from then on, and so shrinks the part that is still to come.
    [MethodImpl(Hot.Kernel)]
    private double[] Influence(double[] perEvent, double[] toCome)
    {
        int steps = perEvent.Length;
        var perDeath = new double[steps];
        var expectedBefore = new double[steps + 1];
        for (int step = 0; step < steps; step++)
        {
            double deaths = Table.Deaths[step];
            double survivors = Table.AtRisk[step] - deaths;
            perDeath[step] = deaths > 0 && survivors > 0 ? -toCome[step] / survivors : 0;
            double deathRate = deaths > 0 ? deaths / Table.AtRisk[step] : 0;
            expectedBefore[step + 1] = perEvent[step] * eventRates[step] + perDeath[step] * deathRate;
        }

        Vectors.Accumulate(expectedBefore);
        Spells spells = Table.Spells;
        var influence = new double[Study.Subjects];
        for (int subject = 0; subject < influence.Length; subject++)
        {
            int end = Study.End[subject];
            double own = Study.Cause[subject] >= 0 && end < steps ? perDeath[end] : 0;
            foreach (int step in Study.EventsOf(subject))
            {
                own += step < steps ? perEvent[step] : 0;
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
}
