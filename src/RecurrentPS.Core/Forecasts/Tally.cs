using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Forecasts;

/// <summary>The future count of some subjects, which are independent once the parameters are known.</summary>
internal sealed class Tally(int parameters)
{
    public int Subjects { get; set; }

    public double Mean { get; set; }

    public double Variance { get; set; }

    /// <summary>The mean's derivatives in the components' coefficients and the frailty's parameters.</summary>
    public double[] Gradient { get; } = new double[parameters];

    public void Add(Tally other)
    {
        Subjects += other.Subjects;
        Mean += other.Mean;
        Variance += other.Variance;
        Vectors.AddScaled(Gradient, 1, other.Gradient);
    }
}
