using RecurrentPS.IO.Report.Analyses;
using RecurrentPS.IO.Report.Writing;

namespace RecurrentPS.IO.Report.Sections;

/// <summary>A section with a chapter for each study. One that cannot be made says why, and the rest go on.</summary>
internal abstract class StudySection : IReportSection
{
    protected abstract string Heading { get; }

    /// <summary>What it is called where it cannot be made.</summary>
    protected virtual string Name => "This section";

    public void Write(Page page, Manuscript manuscript)
    {
        foreach (Analysis analysis in page.Analyses.Where(Suits))
        {
            Chapter chapter = analysis.Begin(manuscript, Heading);
            chapter.Attempt(Name, () => Write(analysis, chapter, page), WasAsked(analysis));
        }
    }

    /// <summary>Whether the question arises for this study at all.</summary>
    protected virtual bool Suits(Analysis analysis) => true;

    /// <summary>Whether a parameter called for it.</summary>
    protected virtual bool WasAsked(Analysis analysis) => false;

    protected abstract void Write(Analysis analysis, Chapter chapter, Page page);
}
