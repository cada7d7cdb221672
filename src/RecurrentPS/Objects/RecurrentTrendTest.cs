using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Summaries.Rates;
using RecurrentPS.IO.Text;

namespace RecurrentPS;

/// <summary>One test of whether the event rate changes with age.</summary>
public sealed class RecurrentTrendTest
{
    private readonly Trend trend;
    private readonly TrendTest test;

    internal RecurrentTrendTest(Trend trend, TrendTest test) => (this.trend, this.test) = (trend, test);

    /// <summary>The level of -By, or the levels of its columns with commas between.</summary>
    public string? Group => trend.Group.Label;

    /// <summary>Laplace, MilHandbook, LewisRobinson or Robust.</summary>
    public string Method => test.Method.ToString();

    /// <summary>Without a trend it is normal, except that of MilHandbook, which is χ².</summary>
    public double Statistic => test.Statistic;

    /// <summary>The chance of a statistic this far out, either way, if there were no trend.</summary>
    public double PValue => test.PValue;

    /// <summary>Rising or Falling: the way in which the events lean, whether or not by more than chance.</summary>
    public string? Direction => TrendText.Direction(test);

    /// <summary>Whether this is the test to go by.</summary>
    public bool Preferred => test == trend.Preferred;

    /// <summary>What the group's preferred test found, in words.</summary>
    public override string ToString() => TrendText.Finding(trend, Wald.DefaultLevel);
}
