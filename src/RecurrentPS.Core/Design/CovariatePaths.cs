using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Design;

/// <summary>
/// Time-varying covariates: the spells over which they hold still, and their design with one unit a spell.
/// </summary>
internal sealed record CovariatePaths(Spells Spells, DesignMatrix Design)
{
    /// <summary>Calls grow with subjects times events, and each goes through PowerShell on one thread.</summary>
    public const int MaxFunctionCalls = 2_000_000;

    /// <summary>With <paramref name="mustVary"/>, a covariate that changes within no subject is an error.</summary>
    public static CovariatePaths Of(ModelFrame frame, bool mustVary, Work work, bool outsideEpisodes = false)
    {
        Study study = frame.Study;
        IEnumerable<string> names = frame.Formula.Varying.SelectMany(parts => parts).Distinct();
        SubjectColumn[] named = [.. names.Select(study.Cohort.Require)];
        Column[] rowColumns = [.. named.Select(column => column.ByRow).OfType<Column>()];
        Spells spells = Spells.OfRows(study, rowColumns, outsideEpisodes);
        Column[] computed = [];
        if (frame.Options.Functions.Count > 0)
        {
            spells = SplitAtEvents(spells, frame.Options.Functions.Count);
            computed = [.. frame.Options.Functions.Select(function => Evaluate(function, study, spells, work))];
        }

        int[] subjects = spells.SubjectOfEach();
        Column BySpell(SubjectColumn column) =>
            column.ByRow?.Gather(spells.Source) ?? column.BySubject.Gather(subjects);
        Column[] columns = [.. named.Select(BySpell), .. computed];
        Array.ForEach(columns, column => RequireComplete(column, study, spells, subjects));

        // Rows were joined as they became spells. Only a function's pieces can still be.
        Spells merged = computed.Length == 0 ? spells : spells.Merge(columns);
        Dictionary<string, Column> byName = [];
        foreach (Column column in columns)
        {
            byName[column.Name] = merged == spells ? column : column.Gather(merged.Source);
        }

        string[][] covariates = [.. frame.Formula.Varying, .. computed.Select(column => new[] { column.Name })];
        if (mustVary && Array.Find(covariates, parts => !parts.Any(name => Changes(byName[name], merged))) is { } still)
        {
            throw new RecurrentException(ErrorId.NeverVaries,
                $"The time-varying covariate {Words.Quote(string.Join(':', still))} never varies within a subject. " +
                "Give it to -Covariate instead.");
        }

        int[] owners = merged == spells ? subjects : merged.SubjectOfEach();
        Column ColumnOf(string name) => byName[name];
        var design = DesignMatrix.Build(frame.Formula, covariates, ColumnOf, merged.Count, owners, frame.Warnings);
        return new CovariatePaths(merged, design);
    }

    /// <summary>
    /// The design's row for the columns on a subject's last row, which may lie in no spell. Where that row lacks a
    /// value that the design knows, it is the last spell's, or else the centre.
    /// </summary>
    public double[] AtLastRow(Study study, int subject)
    {
        int row = study.FirstRow[subject + 1] - 1;
        int spell = Spells.First[subject + 1] - 1;
        bool hasSpell = spell >= Spells.First[subject];
        double ValueOf(Variable variable)
        {
            SubjectColumn named = study.Cohort.Require(variable.Name);
            (Column column, int cell) = named.ByRow is null ? (named.BySubject, subject) : (named.ByRow, row);
            return column.Codes[cell] < 0 ? double.NaN
                : variable.Levels is null ? column.Number(cell)
                : Array.FindIndex(variable.Levels, level =>
                    level.Equals(column.Values.Text(column.Codes[cell]), StringComparison.OrdinalIgnoreCase));
        }

        bool IsKnown(Variable variable) => ValueOf(variable) >= (variable.Levels is null ? double.MinValue : 0);
        bool isInSpell = hasSpell && !study.IsInEpisode(row) && study.Start[row] < study.Stop[row];
        return !isInSpell && Array.TrueForAll(Design.Variables, IsKnown)
            ? Design.Encode(ValueOf)
            : Array.ConvertAll(Design.Columns, column => hasSpell ? column[spell] : 0);
    }

    // The estimators look at a covariate only at the times of events.
    private static Spells SplitAtEvents(Spells spells, int functions)
    {
        var eventSteps = new StepSet(spells.Histories.Grid.Count);
        Array.ForEach(spells.Histories.EventStep, eventSteps.Add);
        int[] steps = eventSteps.Seal();
        long calls = spells.CountPieces(steps) * functions;
        return calls <= MaxFunctionCalls ? spells.SplitAt(steps) : throw new RecurrentException(ErrorId.TooManyCalls,
            $"The script blocks in -TimeVarying would be called {Words.Whole(calls)} times, once for each subject " +
            $"and event time; the limit is {Words.Whole(MaxFunctionCalls)}. Put the values in columns of the data, " +
            "with a new row wherever one changes, and name those columns instead.");
    }

    private static Column Evaluate(CovariateFunction function, Study study, Spells spells, Work work)
    {
        var values = new double[spells.Count];
        string activity = $"Computing {Words.Quote(function.Name)}";
        for (int subject = 0; subject < study.Subjects; subject++)
        {
            Func<double, double> valueAt = function.Bind(study.Cohort, subject);
            for (int spell = spells.First[subject]; spell < spells.First[subject + 1]; spell++)
            {
                work.Report(activity, (double)spell / values.Length);
                values[spell] = valueAt(study.Grid[spells.To[spell]]);
            }
        }

        return Column.OfNumbers(function.Name, values);
    }

    private static void RequireComplete(Column column, Study study, Spells spells, int[] subjects)
    {
        if (Array.IndexOf(column.Codes, -1) is >= 0 and int spell)
        {
            string id = study.Cohort.Id(subjects[spell]);
            double stop = study.Grid[study.Stop[spells.Source[spell]]];
            throw new RecurrentException(ErrorId.MissingTimeVarying,
                $"The time-varying covariate {Words.Quote(column.Name)} is missing for subject {Words.Quote(id)} on " +
                $"the row that stops at time {Words.Number(stop)}. It needs a value on every row: fill it in, or " +
                "remove the subject.");
        }
    }

    private static bool Changes(Column column, Spells spells)
    {
        for (int subject = 0; subject < spells.Histories.Subjects; subject++)
        {
            int first = spells.First[subject];
            for (int spell = first + 1; spell < spells.First[subject + 1]; spell++)
            {
                if (!column.Same(first, spell))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
