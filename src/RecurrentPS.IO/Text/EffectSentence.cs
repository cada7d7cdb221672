using RecurrentPS.Core.Design;
using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Summaries;

namespace RecurrentPS.IO.Text;

/// <summary>One effect in plain words, as an association and never as a cause.</summary>
internal static class EffectSentence
{
    public static string Of(CoefficientEstimate row, Fit fit, Wald wald)
    {
        Coefficient coefficient = row.Coefficient;
        Factor[] factors = coefficient.Term.Factors;
        string measure = Measure(coefficient), ratio = Facts.Ratio(row.Ratio) is [_, ..] shown ? shown : $"exp({Facts.Round(row.Interval.Estimate)})";
        string claim = factors switch
        {
            [{ Variable.Levels: { } levels } only] => $"{only.Variable.Name} {levels[only.Level]}: {ratio} times the {measure} of {levels[0]}",
            [var only] => $"{only.Variable.Name}: each unit more goes with {ratio} times the {measure}",
            _ => $"{Facts.Comparison(coefficient.Term)}: together they go with {ratio} times the {measure} that their separate ratios would give",
        };
        string interval = Facts.Range(row.Ratio) is [_, ..] range ? $" ({wald.Percent} interval {range})" : "";
        string verdict = row.Interval.Lower > 0 ? " The association is clear: the whole interval lies above 1."
            : row.Interval.Upper < 0 ? " The association is clear: the whole interval lies below 1."
            : double.IsNaN(row.Interval.StdError) ? "" : " No association is clear: the interval includes 1.";
        return $"{claim}{Condition(coefficient, fit)}{interval}.{verdict}";
    }

    public static string Meaning(string measure) => measure switch
    {
        "event rate" => "The event rate is how often events come while a subject lasts.",
        "mean events" => "The mean number of events counts everyone, so it also falls when subjects end sooner.",
        "terminal hazard" => "The terminal hazard is the risk, at any moment, of the event that ends a subject, such as death or scrapping.",
        "odds" => "The odds are the chance that the event has happened, over the chance that it has not.",
        _ => "A higher subdistribution hazard means that more subjects end by that cause.",
    };

    private static string Measure(Coefficient coefficient) => Estimand.Parse(coefficient.Component) switch
    {
        { Kind: EstimandKind.Mean } => "mean number of events",
        { Cause: { } cause } => $"{coefficient.Measure} for cause {cause}",
        _ => coefficient.Measure,
    };

    // Beside an interaction, a term's ratio holds only where the other variables are at their reference.
    private static string Condition(Coefficient coefficient, Fit fit)
    {
        Variable[] own = [.. coefficient.Term.Factors.Select(factor => factor.Variable)];
        string[] others =
        [
            .. fit.Coefficients.Select(other => other.Term.Factors.Select(factor => factor.Variable).ToArray())
                .Where(variables => own.All(variable => variables.Any(other => other.Name == variable.Name)))
                .SelectMany(variables => variables.Where(variable => own.All(other => other.Name != variable.Name)))
                .Select(variable => $"{variable.Name} is {variable.Levels?[0] ?? "0"}").Distinct(),
        ];
        return others.Length == 0 ? "" : $", where {string.Join(" and ", others)}";
    }
}
