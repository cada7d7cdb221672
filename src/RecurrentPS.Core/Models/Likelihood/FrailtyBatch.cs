using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Models.Likelihood;

/// <summary>The four numbers through which the parameters reach a subject's integral over its frailty.</summary>
internal static class Channel
{
    /// <summary>L</summary>
    public const int Rate = 0;

    /// <summary>H</summary>
    public const int Hazard = 1;

    /// <summary>log θ</summary>
    public const int Variance = 2;

    /// <summary>p</summary>
    public const int Power = 3;

    public const int Count = 4;
}

/// <summary>Some subjects' histories, and what a <see cref="FrailtyLaw"/> makes of them.</summary>
internal sealed class FrailtyBatch
{
    public FrailtyBatch(int size)
    {
        // Room for whole vectors of any width.
        size = (size + 7) / 8 * 8;
        Events = new double[size];
        Deaths = new double[size];
        Rate = new double[size];
        Hazard = new double[size];
        Value = new double[size];
        Slope = Vectors.Zeros(Channel.Count, size);
        Curvature = new double[Channel.Count][][];
        for (int channel = 0; channel < Channel.Count; channel++)
        {
            Curvature[channel] = Vectors.Zeros(channel + 1, size);
        }
    }

    public int Count { get; set; }

    /// <summary>m</summary>
    public double[] Events { get; }

    /// <summary>D, which is 0 or 1.</summary>
    public double[] Deaths { get; }

    /// <summary>L</summary>
    public double[] Rate { get; }

    /// <summary>H</summary>
    public double[] Hazard { get; }

    /// <summary>log E[z^(m + p D) exp(−z L − z^p H)]</summary>
    public double[] Value { get; }

    /// <summary>Its derivatives, as [channel][subject]. That in L is minus the posterior mean of z.</summary>
    public double[][] Slope { get; }

    /// <summary>Its second derivatives, as [channel][the same or an earlier channel][subject].</summary>
    public double[][][] Curvature { get; }
}
