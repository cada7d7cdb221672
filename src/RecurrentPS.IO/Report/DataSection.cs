using RecurrentPS.Core.Studies;
using RecurrentPS.IO.Text;
using static RecurrentPS.IO.Report.Markup;

namespace RecurrentPS.IO.Report;

/// <summary>The counts and follow-up of each study.</summary>
internal sealed class DataSection : IReportSection
{
    public bool CanShow(Page page) => page.Studies.Length > 0;

    public IEnumerable<Markup> Render(Page page) =>
        page.Studies.Select((study, place) => Of($"<h2>{page.Numbered("The data", place)}</h2>\n{Summary(study)}"));

    private static Markup Summary(Study study) =>
        Of($"<dl>{Facts.Of(study).Select(fact => Of($"<dt>{fact.Label}</dt><dd>{fact.Text}</dd>\n"))}</dl>\n");
}
