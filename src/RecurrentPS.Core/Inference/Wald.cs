using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace RecurrentPS.Core.Inference;

/// <summary>An estimate with its uncertainty. A figure that does not exist is NaN here, and null in a row.</summary>
internal readonly record struct Interval(double Estimate, double StdError, double Lower, double Upper);

/// <summary>Wald's intervals and p-values at one confidence level.</summary>
internal sealed class Wald(double level)
{
    public const double DefaultLevel = 0.95;

    private readonly double quantile = Normal.InvCDF(0, 1, 0.5 + level / 2);

    public double Level => level;

    /// <summary>Such as "95%".</summary>
    public string Percent => (100 * level).ToString("0.####", CultureInfo.InvariantCulture) + "%";

    public static double PValue(double z) => SpecialFunctions.Erfc(Math.Abs(z) / Math.Sqrt(2));

    public static double PValue(double chiSquare, int degrees) => SpecialFunctions.GammaUpperRegularized(degrees / 2.0, chiSquare / 2);

    public Interval Plain(double estimate, double stdError) => new(estimate, stdError, estimate - quantile * stdError, estimate + quantile * stdError);

    public Interval OnLog(double estimate, double stdError, double ceiling = double.PositiveInfinity)
    {
        double factor = Math.Exp(estimate > 0 ? quantile * stdError / estimate : 0 * stdError);
        return new Interval(estimate, stdError, estimate / factor, Math.Min(ceiling, estimate * factor));
    }

    public Interval OnLogLog(double probability, double stdError)
    {
        probability = Math.Clamp(probability, 0, 1);
        double power = Math.Exp(probability is > 0 and < 1 ? quantile * stdError / (probability * -Math.Log(probability)) : 0 * stdError);
        return double.IsNaN(power)
            ? new Interval(probability, stdError, double.NaN, double.NaN)
            : new Interval(probability, stdError, Math.Pow(probability, power), Math.Pow(probability, 1 / power));
    }
}
