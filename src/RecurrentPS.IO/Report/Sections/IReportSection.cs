using RecurrentPS.IO.Report.Analyses;
using RecurrentPS.IO.Report.Writing;

namespace RecurrentPS.IO.Report.Sections;

/// <summary>One part of the report. It joins the page by an entry in the report's list.</summary>
internal interface IReportSection
{
    /// <summary>Adds its chapters, or none where the page's data and fits give it nothing to say.</summary>
    void Write(Page page, Manuscript manuscript);
}
