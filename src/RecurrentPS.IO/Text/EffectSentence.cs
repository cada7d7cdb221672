using RecurrentPS.Core.Design;
using RecurrentPS.Core.Estimators;
using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.IO.Text;

/// <summary>One effect in plain words, as an association and never as a cause.</summary>
internal static class EffectSentence
{
    public static string Of(CoefficientEstimate row, Fit fit, Wald wald)
    {
        string interval = Facts.Range(row.Ratio) is [_, ..] range ? $" ({wald.Percent} interval {range})" : "";
        return $"{Claim(row)}{Condition(row.Coefficient, fit)}{interval}. {Verdict(row.Interval)}";
    }

    private static string Claim(CoefficientEstimate row)
    {
        Term term = row.Coefficient.Term;
        string ratio = Facts.Ratio(row.Ratio) is [_, ..] shown ? shown : $"exp({Facts.Round(row.Interval.Estimate)})";
        string times = $"{ratio} times the {row.Coefficient.Measure.Phrase}";
        return term.Factors switch
        {
            [{ Variable.Levels: { } levels } only] => $"{only.Variable.Name} {levels[only.Level]}: {times} of {levels[0]}",
            [var only] => $"{only.Variable.Name}: each unit more goes with {times}",
            _ => $"{FitFacts.Comparison(term)}: together they go with {times} that their separate ratios would give",
        };
    }

    private static string Verdict(Interval interval) => interval switch
    {
        { StdError: double.NaN } => "It has no interval, so it may be chance.",
        { Lower: > 0 } => "The association is clear: the whole interval lies above 1.",
        { Upper: < 0 } => "The association is clear: the whole interval lies below 1.",
        _ => "No association is clear: the interval includes 1.",
    };

    // Beside an interaction, a term's ratio holds only where the other variables are at their reference.
    private static string Condition(Coefficient coefficient, Fit fit)
    {
        string[] own = coefficient.Term.Columns;
        string[] conditions = [.. fit.Coefficients
            .Where(other => other.IsEffect && own.All(other.Term.Columns.Contains))
            .SelectMany(other => other.Term.Factors, (_, factor) => factor.Variable)
            .Where(variable => !own.Contains(variable.Name))
            .Select(variable => $"{variable.Name} is {variable.Levels?[0] ?? "0"}")
            .Distinct()];
        return conditions.Length == 0 ? "" : $", where {string.Join(" and ", conditions)}";
    }
}
