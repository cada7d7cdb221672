using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Inference;

/// <summary>How a quantity follows from an index η and a curve's value G.</summary>
internal enum Link
{
    /// <summary>exp(η) G</summary>
    Log,

    /// <summary>η + G</summary>
    LogOdds,

    /// <summary>The logistic function of η + G.</summary>
    Logistic,

    /// <summary>1 − exp(−exp(η))</summary>
    Incidence,

    /// <summary>exp(−exp(η))</summary>
    Survival,
}

/// <summary>A baseline or a prediction, with η = Loading · parameters.</summary>
/// <param name="Name">What its rows call it.</param>
/// <param name="Curve">Which of the solution's curves is G, or null for none.</param>
/// <param name="Loading">One number a parameter.</param>
/// <param name="Link">How η and G combine.</param>
/// <param name="Ceiling">What its interval cannot exceed.</param>
internal sealed record Quantity(string Name, int? Curve, double[] Loading, Link Link = Link.Log, double Ceiling = double.PositiveInfinity)
{
    public const string MeanIfSurviving = "MeanIfSurviving";

    /// <summary>The value, which is NaN where a double cannot hold it, with its derivatives in η and in G.</summary>
    public (double Value, double ByIndex, double ByCurve) Evaluate(double index, double curve)
    {
        double exp = Math.Exp(index);
        switch (Link)
        {
            case Link.Log:
                // Beyond this its variance would overflow or vanish.
                return Math.Abs(index) < 300 ? (exp * curve, exp * curve, exp) : (double.NaN, double.NaN, double.NaN);
            case Link.LogOdds:
                return (index + curve, 1, 1);
            case Link.Logistic:
                double probability = 1 / (1 + Math.Exp(-index - curve));
                return (probability, probability * (1 - probability), probability * (1 - probability));
            case Link.Incidence:
                return (-Elementary.Expm1(-exp), Math.Exp(index - exp), 0);
            default:
                return (Math.Exp(-exp), -Math.Exp(index - exp), 0);
        }
    }

    public Interval Around(double value, double stdError, Wald wald) => Link switch
    {
        Link.Log => wald.OnLog(value, stdError, Ceiling),
        Link.LogOdds => wald.Plain(value, stdError),
        _ => wald.OnLogLog(value, stdError),
    };
}

/// <summary>A quantity at some times.</summary>
internal sealed record Request(Quantity Quantity, double[] Times);
