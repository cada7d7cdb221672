using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Design;

/// <summary>The subjects that a model can use, with the design of their fixed covariates.</summary>
internal sealed record ModelFrame
{
    public ModelFrame(Study study, CovariateOptions options, Work work, bool needsEvents = true)
    {
        Options = options;
        Formula = new Formula(study.Cohort, options);
        Study = study.Keep(Formula.CompleteSubjects(study.Cohort, Warnings), work);
        Study = KeepStratified(options.Strata, "-Strata", work);
        Study = KeepStratified(options.CensorStrata, "-CensorStrata", work);
        if (needsEvents)
        {
            Study.RequireEvents();
        }

        Design = DesignMatrix.OfSubjects(Formula, Study.Cohort, Warnings, work);
    }

    /// <summary>A model may put in its place a study of the same subjects.</summary>
    public Study Study { get; init; }

    public CovariateOptions Options { get; }

    public Formula Formula { get; }

    public DesignMatrix Design { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>The strata of some columns of the options, in which every subject has a value by now.</summary>
    public Strata StrataOf(IReadOnlyList<string> columns) => Strata.Of(Study.Cohort, columns, "", []);

    private Study KeepStratified(IReadOnlyList<string> columns, string parameter, Work work) => columns.Count == 0
        ? Study
        : Study.Keep(Strata.Of(Study.Cohort, columns, parameter, Warnings).CompleteSubjects(Warnings), work);
}
