using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Design;

/// <summary>The subjects that a model can use, with the design of their fixed covariates.</summary>
internal sealed record ModelFrame
{
    public ModelFrame(Study study, CovariateOptions options, Work work)
    {
        Options = options;
        Formula = new Formula(study.Cohort, options);
        Study = study.Keep(Formula.CompleteSubjects(study.Cohort, Warnings), work);
        Study.RequireEvents();
        Design = DesignMatrix.OfSubjects(Formula, Study.Cohort, Warnings);
    }

    /// <summary>A model may put in its place a study of the same subjects.</summary>
    public Study Study { get; init; }

    public CovariateOptions Options { get; }

    public Formula Formula { get; }

    public DesignMatrix Design { get; }

    public List<string> Warnings { get; } = [];
}
