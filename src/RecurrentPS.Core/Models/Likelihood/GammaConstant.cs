namespace RecurrentPS.Core.Models.Likelihood;

/// <summary>
/// c(a) = a log a − a − log Γ(a), which makes exp(a (u − e^u + 1)) a density. Its terms cancel almost wholly where a is
/// large, so it is taken from Stirling's series, after raising a small a by the gamma function's recurrence.
/// </summary>
internal sealed class GammaConstant
{
    private const double LargeEnough = 20;

    public GammaConstant(double shape)
    {
        double raised = shape;
        double logs = 0;
        double inverses = 0;
        double inverseSquares = 0;
        int steps = 0;
        for (; raised < LargeEnough; raised++, steps++)
        {
            logs += Math.Log(raised);
            inverses += 1 / raised;
            inverseSquares += 1 / (raised * raised);
        }

        double x = 1 / raised;
        double square = x * x;
        double logShare = Math.Log(shape / raised);
        double series = x * (1.0 / 12 - square * (1.0 / 360 - square * (1.0 / 1260 - square / 1680)));
        double first = x / 2 + square * (1.0 / 12 - square * (1.0 / 120 - square * (1.0 / 252 - square / 240)));
        double second = square * (0.5 + x * (1.0 / 6 - square * (1.0 / 30 - square * (1.0 / 42 - square / 30))));

        Value = shape * logShare - (steps - 0.5) * Math.Log(raised) + steps - Math.Log(Math.Tau) / 2 - series + logs;
        Slope = -shape * (logShare + first + inverses);
        Curvature = shape * shape * (1 / shape - x - second - inverseSquares);
    }

    public double Value { get; }

    /// <summary>Its derivative in log θ, which is −a c′(a).</summary>
    public double Slope { get; }

    /// <summary>a² c″(a)</summary>
    public double Curvature { get; }
}
