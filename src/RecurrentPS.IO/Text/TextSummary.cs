using RecurrentPS.Core;
using RecurrentPS.Core.Design;
using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.IO.Text;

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
        string[] header = Facts.CoefficientHeader(wald);
        string[][] cells = [.. rows.Select(Facts.CoefficientCells)];
        int[] widths = [.. header.Select((title, column) => cells.Select(row => row[column].Length).Append(title.Length).Max() + 2)];
        int termWidth = Math.Clamp(rows.Select(row => Cells(row.Coefficient.Term.Name) + 2).DefaultIfEmpty().Max(), 6, Math.Max(6, Width - widths.Sum()));
        IEnumerable<string> Line(string term, string[] figures)
        {
            // A term too long for its column gets a line of its own.
            string numbers = string.Concat(figures.Select((figure, column) => figure.PadLeft(widths[column]))).TrimEnd();
            return Cells(term) + 2 <= termWidth ? [$"  {term}{new string(' ', termWidth - 2 - Cells(term))}{numbers}"] : [.. Wrap("  ", term), new string(' ', termWidth) + numbers];
        }

        List<string> lines = [.. Wrap("", fit.Estimator.Name.Title), Facts.Counts(fit), .. Wrap("", $"{Facts.Variance(fit)}; {Words.Count(fit.Iterations, "iteration")}")];
        foreach (IGrouping<string, int> component in Enumerable.Range(0, rows.Length).GroupBy(k => rows[k].Coefficient.Component))
        {
            lines.AddRange(["", .. Wrap("", Words.Printable(Facts.Heading(rows[component.First()].Coefficient))), .. Line("Term", header)]);
            lines.AddRange(component.SelectMany(k => Line(Words.Printable(rows[k].Coefficient.Term.Name), cells[k])));
        }

        string[] references = [.. fit.Estimator.Map.Variables.Where(variable => variable.Levels is not null).Select(variable => Words.Printable(new Factor(variable, 0).Name))];
        lines.AddRange(rows.Length == 0 ? ["", "No covariates. Get-RecurrentCurve gives the baseline."] : references.Length > 0 ? ["", .. Wrap("Compared with: ", string.Join(", ", references))] : []);
        lines.AddRange(fit.Warnings.Count > 0 ? ["", .. fit.Warnings.SelectMany(warning => Wrap("Note: ", warning))] : []);
        return string.Join(Environment.NewLine, lines);
    }

    // East Asian characters take two cells of a terminal.
    private static int Cells(string text) => text.Length + text.Count(letter => letter is (>= '\u2E80' and <= '\uD7A3') or (>= '\uFF01' and <= '\uFF60'));

    private static IEnumerable<string> Wrap(string label, string text) =>
        Words.Wrap(text, line => Cells(line) <= Width - label.Length).Select((line, k) => (k == 0 ? label : new string(' ', label.Length)) + line);
}
