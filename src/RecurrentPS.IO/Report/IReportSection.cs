namespace RecurrentPS.IO.Report;

/// <summary>One part of the report. It joins the page by an entry in <see cref="HtmlReport"/>'s list.</summary>
internal interface IReportSection
{
    /// <summary>Whether the page's data and fits give it anything to say.</summary>
    bool CanShow(Page page);

    /// <summary>Its headings, text, tables and pictures, in order.</summary>
    IEnumerable<Markup> Render(Page page);
}
