using RecurrentPS.Core.Design;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Estimators;

/// <summary>A model of a study's histories.</summary>
internal abstract class StudyEstimator(ModelFrame frame) : Estimator
{
    public ModelFrame Frame => frame;

    public sealed override Study Study => frame.Study;

    public sealed override Cohort Cohort => Study.Cohort;

    public sealed override int GivenSubjects => Study.Source.Subjects;

    public sealed override IReadOnlyList<string> Warnings => frame.Warnings;

    public sealed override double[] UnitWeights() => frame.Design.Ones;

    public override IEnumerable<LoneSubject> FindLoneSubjects(Work work) =>
        LoneSubjects.Find(DesignRows.Of(frame.Design), work);

    /// <summary>The same for a model that also has time-varying covariates.</summary>
    protected List<LoneSubject> FindLoneSubjects(CovariatePaths paths, Work work)
    {
        DesignRows rows = paths.Design.Count == 0 ? DesignRows.Of(frame.Design) : DesignRows.Of(frame.Design, paths);
        return LoneSubjects.Find(rows, work);
    }
}
