using RecurrentPS.Core.Estimators;

namespace RecurrentPS.Core.Models.Likelihood;

/// <summary>Which of the likelihood models to fit.</summary>
internal sealed record LikelihoodOptions
{
    /// <summary>Past this size a power of the frailty means nothing that a smaller one would not.</summary>
    public const double MostPower = 20;

    private LikelihoodOptions(ModelName name) => Name = name;

    public static LikelihoodOptions NegativeBinomial { get; } =
        new(new ModelName("NegativeBinomial", "Negative binomial model: a steady event rate"));

    public static LikelihoodOptions PowerLaw { get; } =
        new(new ModelName("PowerLaw", "Power law (Crow-AMSAA): an event rate that changes with age"))
        {
            IsPowerLaw = true,
        };

    public static LikelihoodOptions JointFrailty { get; } =
        new(new ModelName("JointFrailty", "Joint frailty model: event rate and terminal hazard"))
        {
            IsPowerLaw = true,
            IsJoint = true,
        };

    public ModelName Name { get; }

    /// <summary>Whether the terminal event is modelled too.</summary>
    public bool IsJoint { get; private init; }

    /// <summary>Otherwise the baseline rate is constant between <see cref="Breaks"/>.</summary>
    public bool IsPowerLaw { get; init; }

    public IReadOnlyList<double> Breaks { get; init; } = [];

    public bool WantsFrailty { get; init; } = true;

    /// <summary>The power of the frailty in the terminal hazard, p; or null to estimate it.</summary>
    public double? Power { get; init; }
}
