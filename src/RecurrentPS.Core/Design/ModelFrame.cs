using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Design;

/// <summary>The subjects that a model can use, with the design of their fixed covariates.</summary>
internal sealed class ModelFrame
{
    public ModelFrame(Study study, CovariateOptions options, Work work)
    {
        Options = options;
        Formula = new Formula(study.Cohort, options);
        Study = study.Keep(Formula.CompleteSubjects(study.Cohort, Warnings), work);
        Study.RequireEvents();
        Design = DesignMatrix.OfSubjects(Formula, Study.Cohort, Warnings);
    }

    public Study Study { get; }

    public CovariateOptions Options { get; }

    public Formula Formula { get; }

    public DesignMatrix Design { get; }

    public List<string> Warnings { get; } = [];
}
