using System.Numerics;
using MathNet.Numerics;

namespace RecurrentPS.Core.Tests;

public class QuadratureTests
{
    private static readonly double[] Variances = [0.001, 0.01, 0.2, 1, 4, 20];

    public static TheoryData<double, double> Powers(double[] powers)
    {
        TheoryData<double, double> cases = [];
        Array.ForEach(Variances, variance => Array.ForEach(powers, power => cases.Add(variance, power)));
        return cases;
    }

    [Theory]
    [MemberData(nameof(Powers), new[] { 0.0, 1 })]
    public void It_agrees_with_the_closed_forms(double variance, double power)
    {
        FrailtyBatch closed = Histories([0, 1, 2, 5, 30, 1000]);
        FrailtyBatch summed = Histories([0, 1, 2, 5, 30, 1000]);
        new GammaFrailty(variance, power, 1000).Integrate(closed);
        new PoweredFrailty(variance, power).Integrate(summed);
        Assert.All(closed.Value.Zip(summed.Value), pair => Assert.Equal(pair.First, pair.Second, 1e-9));

        // Without a hazard nothing depends on the derivatives in it.
        int[] withHazard = [.. Enumerable.Range(0, closed.Count).Where(i => closed.Hazard[i] > 0)];
        for (int channel = 0; channel < Channel.Power; channel++)
        {
            Check.Close(
                Vectors.Gather(closed.Slope[channel], withHazard),
                Vectors.Gather(summed.Slope[channel], withHazard),
                1e-8);
            for (int other = 0; other <= channel; other++)
            {
                Check.Close(
                    Vectors.Gather(closed.Curvature[channel][other], withHazard),
                    Vectors.Gather(summed.Curvature[channel][other], withHazard),
                    1e-6);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Powers), new[] { -3, -0.5, -0.02, 0.02, 0.4, 2, 6 })]
    public void It_agrees_with_brute_force_at_other_powers(double variance, double power)
    {
        FrailtyBatch batch = Histories([0, 3]);
        new PoweredFrailty(variance, power).Integrate(batch);
        foreach (int i in Enumerable.Range(0, batch.Count).Where(i => batch.Hazard[i] > 0))
        {
            double events = batch.Events[i] + power * batch.Deaths[i];
            Assert.Equal(
                Likelihoods.LogMean(variance, events, batch.Rate[i], batch.Hazard[i], power), batch.Value[i], 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Powers), new[] { 0.0, 1 })]
    public void The_posterior_s_quantiles_are_the_gamma_law_s(double variance, double power)
    {
        var quantiles = new PosteriorQuantiles(0.025, PosteriorQuantiles.NewRule());
        FrailtyBatch batch = Histories([0, 1, 5, 1000]);
        for (int i = 0; i < batch.Count; i++)
        {
            (double shape, double rate) = (1 / variance + batch.Events[i], 1 / variance + batch.Rate[i]);
            (double lower, double upper) = quantiles.OfGamma(shape, rate + power * batch.Hazard[i]);
            (double low, double high) = quantiles.Of(new PosteriorGrid(shape, rate, batch.Hazard[i], power));
            Check.Close([Math.Log(lower), Math.Log(upper)], [Math.Log(low), Math.Log(high)], 1e-7);
        }
    }

    [Theory]
    [InlineData(-1.5)]
    [InlineData(0.4)]
    [InlineData(3)]
    public void At_any_power_each_tail_holds_its_share(double power)
    {
        const double Step = 1e-4;
        (double lower, double upper) =
            new PosteriorQuantiles(0.05, PosteriorQuantiles.NewRule()).Of(new PosteriorGrid(2.5, 3, 0.7, power));
        double LogDensity(double u) => 2.5 * u - 3 * Math.Exp(u) - 0.7 * Math.Exp(power * u);
        double Above(double z) => Likelihoods.LogIntegral(LogDensity, Math.Log(z) + Step / 2, 4, Step);
        Check.Close([0.95, 0.05], [Math.Exp(Above(lower) - Above(1e-7)), Math.Exp(Above(upper) - Above(1e-7))], 1e-7);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(1)]
    [InlineData(19.5)]
    [InlineData(300)]
    public void The_gamma_law_s_constant_is_that_of_the_library(double a)
    {
        var constant = new GammaConstant(a);
        double slope = -a * (Math.Log(a) - SpecialFunctions.DiGamma(a));
        Check.Close(
            [a * Math.Log(a) - a - SpecialFunctions.GammaLn(a), slope], [constant.Value, constant.Slope], 1e-11);
    }

    [Fact]
    public void The_vector_exponential_is_that_of_the_runtime()
    {
        static double Exp(double x) => LaneMath.Exp(new Vector<double>(x))[0];
        var random = new Random(1);
        double[] points =
            [0, -708, 709, .. Enumerable.Range(0, 5000).Select(k => (k % 700) * (2 * random.NextDouble() - 1))];
        Assert.All(points, x => Assert.Equal(1, Exp(x) / Math.Exp(x), 4.5e-16));
        Assert.Equal(
            [0, 0, double.PositiveInfinity, double.NaN],
            [Exp(-800), Exp(double.NegativeInfinity), Exp(1e300), Exp(double.NaN)]);
    }

    [Fact]
    public void The_vector_logarithm_is_that_of_the_runtime()
    {
        static double Log(double x) => LaneMath.Log(new Vector<double>(x))[0];
        var random = new Random(1);
        double Point(int k) => Math.Exp(Math.Pow(2, 9 - k % 50) * (2 * random.NextDouble() - 1));
        double[] points = [2, Math.Sqrt(2), Math.Sqrt(0.5), .. Enumerable.Range(0, 5000).Select(Point)];
        Assert.All(points, x => Assert.Equal(Math.Log(x), Log(x), 4.5e-16 * Math.Abs(Math.Log(x))));
        Assert.Equal(0, Log(1));
    }

    // Every mix of these counts with few and many expected, a small and a large hazard, and both endings.
    private static FrailtyBatch Histories(int[] counts)
    {
        var all = (from events in counts
                   from rate in new[] { 0.01, 1, 8 + events }
                   from hazard in new[] { 0, 1e-4, 0.5, 30 }
                   from deaths in new[] { 0, 1 }
                   select (events, rate, hazard, deaths)).ToArray();
        var batch = new FrailtyBatch(all.Length) { Count = all.Length };
        for (int i = 0; i < all.Length; i++)
        {
            (batch.Events[i], batch.Rate[i], batch.Hazard[i], batch.Deaths[i]) = all[i];
        }

        return batch;
    }
}
