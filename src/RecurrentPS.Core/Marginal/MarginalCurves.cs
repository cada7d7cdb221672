namespace RecurrentPS.Core.Marginal;

/// <summary>The mean number of events, survival and each cause's incidence, with no model.</summary>
internal static class MarginalCurves
{
    private const int MaxGroups = 1000;

    /// <summary>All curves of the study, or of each level of the column <paramref name="by"/>.</summary>
    public static CurvePoints[] Of(Study study, string? by, CurveQuery query, Wald wald, Work work)
    {
        Estimand[] estimands = Estimand.AllOf(study);
        List<string> warnings = [];
        CurvePoints[] curves =
        [
            .. Groups(study, by, warnings).SelectMany(group => OfGroup(study.Keep(group.Subjects, work), group.Level, estimands, query, wald, work))
                .OrderBy(curve => Array.FindIndex(estimands, estimand => estimand.Name == curve.Name)),
        ];
        warnings.ForEach(query.Warn);
        return curves;
    }

    /// <summary>The subjects at each level of a column, or all as one group with no level.</summary>
    public static (string? Level, int[] Subjects)[] Groups(Study study, string? by, List<string> warnings)
    {
        if (by is null)
        {
            return [(null, [.. Enumerable.Range(0, study.Subjects)])];
        }

        Column column = study.Cohort.RequireFixed(by, "-By takes a column with one value a subject.", warnings);
        (string[] levels, int[] places) = Variable.ReadLevels(column, warnings);
        if (levels.Length is 0 or > MaxGroups)
        {
            throw new RecurrentException(levels.Length == 0 ? ErrorId.NoSubjects : ErrorId.LimitExceeded,
                $"-By {Words.Quote(column.Name)} makes {Words.Count(levels.Length, "group")}; it must make from 1 to {Words.Whole(MaxGroups)}. Choose a column with a few distinct values.");
        }

        ILookup<int, int> subjects = Enumerable.Range(0, study.Subjects).ToLookup(subject => places[subject]);
        if (subjects.Contains(-1))
        {
            warnings.Add($"Left out {Words.Count(subjects[-1].Count(), "subject")} with a missing value in {Words.Quote(column.Name)}.");
        }

        return [.. levels.Select((level, place) => ((string?)level, subjects[place].ToArray()))];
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

        return new StepCurve(table.Study, values, () => new MarginalInfluence(table, estimand, values), estimand.Kind == EstimandKind.Survival ? 1 : 0);
    }

    private static CurvePoints[] OfGroup(Study study, string? group, Estimand[] estimands, CurveQuery query, Wald wald, Work work)
    {
        var table = new RiskTable(Spells.AtRisk(study));
        var atRisk = new RiskCounts(study);
        if (Array.IndexOf(table.Survival, 0) is >= 0 and int step && step < study.LastStep)
        {
            query.Warn($"Everyone at risk at time {Words.Number(study.Grid[step])} had a terminal event then, so the curves stay flat after it, though other subjects enter later. " +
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
