using RecurrentPS.Core.Inference;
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
        CurvePoints[] curves =
        [
            .. study.Cohort.Groups(by, warnings).SelectMany(group => OfGroup(study.Keep(group.Subjects, work), group.Level, estimands, query, wald, work))
                .OrderBy(curve => Array.FindIndex(estimands, estimand => estimand.Name == curve.Name)),
        ];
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

        return new StepCurve(table.Histories, values, () => new MarginalInfluence(table, estimand, values), estimand.Kind == EstimandKind.Survival ? 1 : 0);
    }

    public static CurvePoints[] OfGroup(Study study, string? group, Estimand[] estimands, CurveQuery query, Wald wald, Work work)
    {
        Histories histories = query.Times is null ? study : CoarseHistories.Of(study, query.Times);
        var table = new RiskTable(Spells.Followed(histories));
        var atRisk = new RiskCounts(histories);
        if (Array.IndexOf(table.Survival, 0) is >= 0 and int step && step < histories.LastStep)
        {
            query.Warn($"Everyone at risk at time {Words.Number(histories.Grid[step])} had a terminal event then, so the curves stay flat after it, though other subjects enter later. " +
                "Use -Entry on the import to begin where more subjects are at risk.");
        }

        return Array.ConvertAll(estimands, estimand =>
        {
            StepCurve curve = Curve(table, estimand);
            double[] times = query.TimesFor(estimand.Name, curve);
            Interval[] values = [.. curve.ValuesAt(times, work).Zip(curve.SpreadAt(times, [], [], work), (value, spread) =>
            {
                double stdError = double.IsNaN(value) ? double.NaN : Math.Sqrt(spread.Variance);
                return estimand.Kind == EstimandKind.Mean ? wald.OnLog(value, stdError) : wald.OnLogLog(value, stdError);
            })];
            return new CurvePoints(estimand.Name, group, times, values, atRisk.At(times));
        });
    }
}
