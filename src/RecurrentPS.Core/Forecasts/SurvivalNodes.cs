using MathNet.Numerics.Integration;
using RecurrentPS.Core.Models.Likelihood;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Forecasts;

/// <summary>
/// Chooses the times and weights that integrate a subject's rate, thinned by its chance of lasting. It uses Gauss's
/// rule in log time, where a power law is smooth even from age 0, and halves each panel until a lower rule agrees.
/// </summary>
internal sealed class SurvivalNodes
{
    private const double Agreement = 1e-7;
    private const int MostHalvings = 40;

    // From age 0 it starts where the rate's integral is e to the minus this of that at the end.
    private const double Depth = 40;

    private readonly (double Time, double Weight)[] low = Rule(3);
    private readonly (double Time, double Weight)[] high = Rule(6);
    private readonly List<(double Time, double Weight)> found = [];
    private double total;

    /// <summary>The list holds until the next call.</summary>
    public List<(double Time, double Weight)> Between(
        double from, double to, FittedRate rate, Func<double, double> density)
    {
        found.Clear();
        total = 0;
        from = Math.Max(from, to * Math.Exp(-Math.Min(Depth / rate.Shape, 600)));
        foreach (double jump in rate.Jumps)
        {
            if (jump > from && jump < to)
            {
                Add(from, jump, density, 0);
                from = jump;
            }
        }

        Add(from, to, density, 0);
        return found;
    }

    private static (double, double)[] Rule(int order)
    {
        var rule = new GaussLegendreRule(0, 1, order);
        return [.. rule.Abscissas.Zip(rule.Weights)];
    }

    private static (double Time, double Weight) Node((double Time, double Weight) unit, double from, double length)
    {
        double time = from * Math.Exp(length * unit.Time);
        return (time, unit.Weight * length * time);
    }

    private static double Sum(
        (double Time, double Weight)[] rule, double from, double length, Func<double, double> density)
    {
        double sum = 0;
        foreach ((double, double) unit in rule)
        {
            (double time, double weight) = Node(unit, from, length);
            sum += weight * density(time);
        }

        return sum;
    }

    private void Add(double from, double to, Func<double, double> density, int halvings)
    {
        double length = Elementary.Log1p((to - from) / from);
        double fine = Sum(high, from, length, density);
        double error = Math.Abs(fine - Sum(low, from, length, density));

        // Two sums of 0 do not agree: the subject's whole life may lie before the first node.
        if (halvings < MostHalvings && error >= Agreement * (total + fine))
        {
            double middle = from * Math.Exp(length / 2);
            Add(from, middle, density, halvings + 1);
            if (total > 0 || halvings == 0)
            {
                Add(middle, to, density, halvings + 1);
            }

            return;
        }

        total += fine;
        foreach ((double, double) unit in high)
        {
            found.Add(Node(unit, from, length));
        }
    }
}
