using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using RecurrentPS.Core;

namespace RecurrentPS.IO.Report;

/// <summary>HTML, written as an interpolated string. Whatever fills a hole is escaped unless it is markup itself, so users' text stays text.</summary>
[InterpolatedStringHandler]
internal readonly struct Markup
{
    private readonly StringBuilder? html;

    public Markup(int literalLength, int formattedCount) => html = new StringBuilder(literalLength + 16 * formattedCount);

    /// <summary>For HTML that is already safe, such as a plot.</summary>
    public static Markup Trusted(string html)
    {
        var markup = new Markup(html.Length, 0);
        markup.AppendLiteral(html);
        return markup;
    }

    /// <summary>The first column holds the rows' headings.</summary>
    public static Markup Table(string caption, IEnumerable<string> header, IEnumerable<string[]> rows) => Of(
        $"""
        <div class="scroll"><table><caption>{caption}</caption>
        <thead><tr>{header.Select(title => Heading("col", title))}</tr></thead>
        <tbody>{rows.Select(row => Of($"<tr>{Heading("row", row[0])}{row.Skip(1).Select(cell => Of($"<td>{cell}</td>"))}</tr>\n"))}</tbody></table></div>

        """);

    public static Markup Of(Markup markup) => markup;

    public void AppendLiteral(string literal) => html!.Append(literal);

    public void AppendFormatted(string? text) => html!.Append(WebUtility.HtmlEncode(Words.Printable(text ?? "")));

    public void AppendFormatted(Markup markup) => html!.Append(markup.html);

    public void AppendFormatted(IEnumerable<Markup> parts)
    {
        foreach (Markup part in parts)
        {
            AppendFormatted(part);
        }
    }

    public override string ToString() => html?.ToString() ?? "";

    // Only a very long word may break anywhere; short ones would be split for nothing.
    private static Markup Heading(string scope, string text) =>
        Of($"<th scope=\"{scope}\"{Trusted(text.Split(' ').Any(word => word.Length > 20) ? " class=\"long\"" : "")}>{text}</th>");
}
