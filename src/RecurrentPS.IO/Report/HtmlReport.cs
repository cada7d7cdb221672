using RecurrentPS.Core;
using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Studies;
using static RecurrentPS.IO.Report.Markup;

namespace RecurrentPS.IO.Report;

/// <summary>One page about data and fits, which needs no network and no script.</summary>
/// <param name="data">Studies to describe. Those of the fits are added.</param>
/// <param name="fits">Fits to explain and compare.</param>
/// <param name="by">The column that groups the data's plots, or null for the fits' first categorical covariate.</param>
/// <param name="level">Of the intervals, or null for each fit's own.</param>
/// <param name="work">Progress and stopping.</param>
internal sealed class HtmlReport(
    IReadOnlyList<Study> data, IReadOnlyList<Fit> fits, string? by, double? level, Work work)
{
    // In the order of the page.
    private static readonly IReportSection[] Sections =
    [
        new DataSection(),
        new WarningsSection(),
        new FindingsSection(),
        new SideBySideSection(),
        new EventsSection(),
        new DetailsSection(),
    ];

    public string Render(string title)
    {
        var page = new Page(data, fits, by, level, work);
        IEnumerable<IReportSection> shown = Sections.Where(section => section.CanShow(page));
        return Of($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{title}</title>
            <style>{Trusted(StyleSheet())}</style>
            </head>
            <body><main>
            <h1>{title}</h1>
            {shown.SelectMany(section => section.Render(page))}
            <footer>Made with RecurrentPS.</footer>
            </main></body>
            </html>

            """).ToString();
    }

    private static string StyleSheet()
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }
}
