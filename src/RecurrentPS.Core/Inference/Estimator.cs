using RecurrentPS.Core.Design;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Inference;

/// <summary>A model's name in rows, and its title in print.</summary>
internal sealed record ModelName(string Short, string Title);

/// <summary>What was seen of one subject, as far as the model's input says.</summary>
internal readonly record struct Observed(double? FollowUp, int? Events, bool? Terminal)
{
    public static Observed In(Study study, int subject) => new(study.FollowUp(subject), study.EventCount(subject), study.Cause[subject] >= 0);
}

/// <summary>
/// A model bound to its data, as a function of subject weights. This is all that a new model provides: variances, the bootstrap,
/// tests and curves come from <see cref="Fit"/>. <see cref="Solve"/> must be safe to call on several threads at once.
/// </summary>
internal abstract class Estimator
{
    public abstract ModelName Name { get; }

    /// <summary>The subjects in the fit.</summary>
    public abstract Cohort Cohort { get; }

    /// <summary>Their histories, unless the model was given plain rows.</summary>
    public abstract Study? Study { get; }

    public abstract IReadOnlyList<string> Warnings { get; }

    public ParameterMap Map { get; } = new();

    /// <summary>How many weights <see cref="Solve"/> takes.</summary>
    public virtual int Weights => Cohort.Count;

    public virtual int? Events => Study?.Events;

    /// <summary>Whether a subject in an episode is out of the model's risk set, and not just followed.</summary>
    public virtual bool OutsideEpisodes => false;

    public virtual IEnumerable<Quantity> Baselines => [];

    /// <summary>The only times at which the model predicts, or null where it has a curve.</summary>
    public virtual double[]? FittedTimes => null;

    public virtual Observed Observe(int subject) => Study is null ? default : Observed.In(Study, subject);

    /// <summary>The predictions for covariates given as each variable's number or the place of its level.</summary>
    public abstract IEnumerable<Request> Predict(Func<Variable, double> profile, double[] times);

    public abstract Solution Solve(Run run);
}
