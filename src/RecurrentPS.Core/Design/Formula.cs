using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Design;

/// <summary>Covariate options with every name resolved to a column. Each covariate is the list of columns that it multiplies.</summary>
internal sealed class Formula
{
    private readonly HashSet<string> categorical;
    private readonly Dictionary<string, string> references = [];

    public Formula(Cohort cohort, CovariateOptions options)
    {
        Fixed = Parse(cohort, options.Fixed);
        Varying = Parse(cohort, options.Varying);
        RequireKnown(cohort, [.. Fixed.Concat(Varying).SelectMany(parts => parts), .. options.Categorical, .. options.Reference.Keys]);
        string[] names = [.. Fixed.Concat(Varying).Select(parts => string.Join(':', parts)), .. options.Functions.Select(function => function.Name)];
        if (names.GroupBy(name => name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(group => group.Count() > 1) is { } twice)
        {
            throw new RecurrentException(ErrorId.InvalidArgument, $"{Words.Quote(twice.Key)} is named twice among -Covariate and -TimeVarying. Name it once.");
        }

        string Used(string name, string parameter) => cohort.Require(name).Name is var column && Fixed.Concat(Varying).Any(parts => parts.Contains(column))
            ? column
            : throw new RecurrentException(ErrorId.InvalidArgument, $"{parameter} names {Words.Quote(name)}, which is not in the model. Add it to -Covariate too.");
        categorical = [.. options.Categorical.Select(name => Used(name, "-Categorical"))];
        foreach ((string name, string level) in options.Reference)
        {
            references[Used(name, "-Reference")] = level;
        }
    }

    public string[][] Fixed { get; }

    public string[][] Varying { get; }

    public (Variable Variable, double[] Values) Read(Column column, List<string> warnings) =>
        Variable.Read(column, categorical.Contains(column.Name), references.GetValueOrDefault(column.Name), warnings);

    /// <summary>Without both of its parts, an interaction depends on which level is the reference and on where 0 lies.</summary>
    public void WarnOfLoneInteractions(List<string> warnings)
    {
        string[][] all = [.. Fixed, .. Varying];
        foreach (string[] parts in all.Where(parts => parts.Distinct().Count() > 1))
        {
            if (Array.FindAll(parts, part => !all.Any(other => other is [var only] && only == part)) is [_, ..] absent)
            {
                warnings.Add($"{Words.Quote(string.Join(':', parts))} is in the model without {Words.List(absent)}, which is then taken to have no effect at the other's reference level or 0. " +
                    $"Write {string.Join('*', parts)} to fit the parts too.");
            }
        }
    }

    /// <summary>The subjects that have every fixed covariate. The rest are counted in a warning.</summary>
    public int[] CompleteSubjects(Cohort cohort, List<string> warnings)
    {
        const string Remedy = "-Covariate takes one value a subject. Give it to -TimeVarying of Invoke-Huang2010 or Invoke-AndersenGill instead.";
        Column[] incomplete = [.. Fixed.SelectMany(parts => parts).Distinct().Select(name => cohort.RequireFixed(name, Remedy, warnings)).Where(column => column.Codes.Contains(-1))];
        if (incomplete.Length == 0)
        {
            return [.. Enumerable.Range(0, cohort.Count)];
        }

        int[] kept = [.. Enumerable.Range(0, cohort.Count).Where(subject => Array.TrueForAll(incomplete, column => column.Codes[subject] >= 0))];
        string names = Words.List(incomplete.Select(column => column.Name));
        if (kept.Length == 0)
        {
            throw new RecurrentException(ErrorId.NoSubjects, $"Every subject has a missing value in {names}. Fill the values in, or leave the covariate out.");
        }

        warnings.Add($"Left out {Words.Count(cohort.Count - kept.Length, "subject")} of {Words.Whole(cohort.Count)} with a missing value in {names}.");
        return kept;
    }

    // a:b is an interaction, and a*b is short for a, b, a:b, unless a column has that very name.
    private static string[][] Parse(Cohort cohort, IReadOnlyList<string> covariates)
    {
        string[] Split(string text, char sign) => cohort.Find(text) is null ? text.Split(sign, StringSplitOptions.TrimEntries) : [text];
        IEnumerable<string[]> Cross(string covariate) => Split(covariate, '*')
            .Select(part => Split(part, ':').Select(name => cohort.Find(name)?.Name ?? name).ToArray())
            .Aggregate(Array.Empty<string[]>(), (earlier, next) => [.. earlier, next, .. earlier.Select(parts => parts.Concat(next).ToArray())])
            .OrderBy(parts => parts.Length);
        return [.. covariates.SelectMany(Cross).DistinctBy(parts => string.Join('\0', parts.Order(StringComparer.Ordinal)))];
    }

    private static void RequireKnown(Cohort cohort, string[] names)
    {
        string[] unknown = [.. names.Where(name => cohort.Find(name) is null).Distinct()];
        if (unknown.Length > 0)
        {
            throw cohort.Unknown(unknown);
        }
    }
}
