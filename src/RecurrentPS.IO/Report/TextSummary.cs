namespace RecurrentPS.IO.Report;

/// <summary>How data and fits print at the prompt, within 80 columns.</summary>
internal static class TextSummary
{
    private const int Width = 79;

    public static string Of(Study study) =>
        string.Join(Environment.NewLine, ["Recurrent-event data", .. Facts.Of(study).SelectMany(fact => Wrap($"  {fact.Label,-17}", fact.Text))]);

    public static string Of(Fit fit)
    {
        Wald wald = fit.WaldAt(null);
        CoefficientEstimate[] rows = fit.Table(wald);
        string[] header = ["Estimate", "StdError", "Ratio", $"{wald.Percent} interval", "PValue"];
        string[][] cells = [.. rows.Select(Cells)];
        int[] widths = [.. header.Select((title, column) => cells.Select(row => row[column].Length).Append(title.Length).Max() + 2)];
        int termWidth = Math.Clamp(rows.Select(row => row.Coefficient.Term.Name.Length + 2).DefaultIfEmpty().Max(), 6, Math.Max(6, Width - widths.Sum()));
        IEnumerable<string> Line(string term, string[] figures)
        {
            // A term too long for its column gets a line of its own.
            string numbers = string.Concat(figures.Select((figure, column) => figure.PadLeft(widths[column]))).TrimEnd();
            return term.Length + 2 <= termWidth ? [$"  {term}".PadRight(termWidth) + numbers] : [.. Wrap("  ", term), new string(' ', termWidth) + numbers];
        }

        List<string> lines = [.. Wrap("", fit.Estimator.Name.Title), Facts.Counts(fit), .. Wrap("", $"{Facts.Variance(fit)}; {Words.Count(fit.Iterations, "iteration")}")];
        foreach (IGrouping<string, int> component in Enumerable.Range(0, rows.Length).GroupBy(k => rows[k].Coefficient.Component))
        {
            lines.AddRange(["", .. Wrap("", $"{Words.Printable(component.Key)}: ratios of {rows[component.First()].Coefficient.Measure}"), .. Line("Term", header)]);
            lines.AddRange(component.SelectMany(k => Line(Words.Printable(rows[k].Coefficient.Term.Name), cells[k])));
        }

        string[] references = [.. fit.Estimator.Map.Variables.Where(variable => variable.Levels is not null).Select(variable => Words.Printable(new Factor(variable, 0).Name))];
        lines.AddRange(rows.Length == 0 ? ["", "No covariates. Get-RecurrentCurve gives the baseline."] : references.Length > 0 ? ["", .. Wrap("Compared with: ", string.Join(", ", references))] : []);
        lines.AddRange(fit.Warnings.Count > 0 ? ["", .. fit.Warnings.SelectMany(warning => Wrap("Note: ", warning))] : []);
        return string.Join(Environment.NewLine, lines);
    }

    private static string[] Cells(CoefficientEstimate row)
    {
        static string Figure(double value) => Math.Abs(value) is >= 0.001 and < 1000 ? value.ToString("F4", CultureInfo.InvariantCulture) : Facts.Round(value);
        bool compares = row.Coefficient.Term != Term.Intercept;
        return [Figure(row.Interval.Estimate), Figure(row.Interval.StdError), compares ? Facts.Ratio(row.Ratio.Estimate) : "", compares ? Facts.Range(row.Ratio) : "", Facts.PValue(row.PValue)];
    }

    private static IEnumerable<string> Wrap(string label, string text) =>
        Words.Wrap(text, line => line.Length <= Width - label.Length).Select((line, k) => (k == 0 ? label : new string(' ', label.Length)) + line);
}
