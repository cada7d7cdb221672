using RecurrentPS.Core.Curves;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Summaries;

/// <summary>The mean number of events, survival and each cause's incidence, with no model.</summary>
internal static class MarginalCurves
{
    /// <summary>All curves of the study, or of each level of the column <paramref name="by"/>.</summary>
    public static CurvePoints[] Of(Study study, string? by, CurveQuery query, Wald wald, Work work)
    {
        Estimand[] estimands = Estimand.AllOf(study);
        List<string> warnings = [];
        CurvePoints[] curves = [.. study.Cohort.Groups(by, warnings)
            .SelectMany(group => OfGroup(study.Keep(group.Subjects, work), group.Level, estimands, query, wald, work))
            .OrderBy(curve => Array.FindIndex(estimands, estimand => estimand.Name == curve.Name))];
        warnings.ForEach(query.Warn);
        return curves;
    }

    public static StepCurve Curve(RiskTable table, Estimand estimand)
    {
        double[] values = table.Survival;
        if (estimand.Kind != EstimandKind.Survival)
        {
            values = table.Count(estimand);
            for (int step = 0; step < values.Length; step++)
            {
                values[step] = values[step] > 0 ? table.SurvivalBefore(step) * values[step] / table.AtRisk[step] : 0;
            }

            Vectors.Accumulate(values);
        }

        return new StepCurve(table.Histories, values, () => new MarginalInfluence(table, estimand, values), estimand.CurveKind.Start);
    }

    public static CurvePoints[] OfGroup(Study study, string? group, Estimand[] estimands, CurveQuery query, Wald wald, Work work)
    {
        Histories histories = query.Times is null ? study : CoarseHistories.Of(study, query.Times);
        var table = new RiskTable(Spells.Followed(histories));
        var atRisk = new RiskCounts(histories);
        double lastTime = query.Times?.Max() ?? study.LastTime;
        foreach (string warning in MarginalWarnings.Of(study, table, atRisk, group, lastTime))
        {
            query.Warn(warning);
        }

        return Array.ConvertAll(estimands, estimand =>
        {
            StepCurve curve = Curve(table, estimand);
            double[] times = query.TimesFor(estimand.Name, curve);
            Interval[] values = [.. curve.ValuesAt(times, work).Zip(curve.SpreadAt(times, [], [], work), (value, spread) =>
            {
                bool hasError = !double.IsNaN(value) && study.Subjects > 1;
                Uncertainty error = hasError ? new(Math.Sqrt(spread.Variance)) : Uncertainty.Unknown;
                return estimand.Kind == EstimandKind.Mean ? wald.OnLog(value, error) : wald.OnLogLog(value, error);
            })];
            return new CurvePoints(estimand.CurveKind, group, times, values, atRisk.At(times));
        });
    }
}
