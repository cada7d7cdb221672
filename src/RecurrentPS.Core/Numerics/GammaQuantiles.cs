using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace RecurrentPS.Core.Numerics;

/// <summary>The points that cut a tail off the gamma law with scale 1.</summary>
internal static class GammaQuantiles
{
    private const double NearZero = 1e-10;

    public static double Lower(double shape, double tail)
    {
        double small = Small(shape, tail);
        return small < NearZero ? small : Root(shape, x => SpecialFunctions.GammaLowerRegularized(shape, x) - tail);
    }

    public static double Upper(double shape, double tail)
    {
        double small = Small(shape, 1 - tail);
        return small < NearZero ? small : Root(shape, x => tail - SpecialFunctions.GammaUpperRegularized(shape, x));
    }

    // Near 0 the law's share is x^shape / Γ(shape + 1), and the library rounds so small an x to 0.
    private static double Small(double shape, double share) =>
        Math.Exp((Math.Log(share) + SpecialFunctions.GammaLn(shape + 1)) / shape);

    // Searched on the log scale, to keep the digits of a quantile that is far below its shape.
    private static double Root(double shape, Func<double, double> excess)
    {
        const double Smallest = 1e-11;
        const double Spreads = 40;
        double reach = Spreads * (Math.Sqrt(shape) + 1);
        double low = Math.Log(Math.Max(Smallest, shape - reach));
        double high = Math.Log(shape + reach);
        bool isFound = Brent.TryFindRoot(log => excess(Math.Exp(log)), low, high, 1e-12, 500, out double root);
        return isFound ? Math.Exp(root) : double.NaN;
    }
}
