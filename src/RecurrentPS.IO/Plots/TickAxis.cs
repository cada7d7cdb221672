using OxyPlot;
using OxyPlot.Axes;
using RecurrentPS.IO.Text;

namespace RecurrentPS.IO.Plots;

/// <summary>An axis whose ticks are known before it is drawn, so that a table beneath it can line up with them.</summary>
internal sealed class TickAxis : LinearAxis
{
    public TickAxis(AxisPosition position, string? title, double low, double high, double[] ticks, Func<double, string>? label = null)
    {
        (Position, Title, Minimum, Maximum, Ticks) = (position, title, low, high, ticks);
        LabelFormatter = label ?? (value => Facts.Amount(value, 6));
        (MajorGridlineStyle, MajorGridlineColor, TicklineColor) = (LineStyle.Solid, OxyColor.FromRgb(0xE8, 0xE8, 0xE8), OxyColors.Gray);
        (MajorTickSize, AxisTitleDistance, ClipTitle) = (4, 6, false);
    }

    public double[] Ticks { get; }

    /// <summary>An axis with a little room around these values, and round ticks.</summary>
    public static TickAxis Around(AxisPosition position, string title, double low, double high, int ticks)
    {
        (low, high) = high - low > 1e-9 * Math.Abs(high) ? (low, high) : (Math.Min(low, 0), high > 0 ? 2 * high : 1);
        double room = 0.025 * (high - low);
        return new TickAxis(position, title, low - room, high + room, RoundTicks(low, high + room, ticks));
    }

    public static TickAxis OfTime(string name, string? unit, double last, Figure figure) =>
        Around(AxisPosition.Bottom, $"{name} ({(unit is null ? "in the data's unit" : $"{unit}s")})", 0, last, figure.IsNarrow ? 4 : 7);

    /// <summary>Multiples of 1, 2 or 5 times a power of ten, at most about this many.</summary>
    public static double[] RoundTicks(double low, double high, int most)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10((high - low) / most))), step = Array.Find([power, 2 * power, 5 * power, 10 * power], size => (high - low) / size <= most + 0.5);
        return [.. Enumerable.Range(0, most + 2).Select(k => (Math.Ceiling(low / step) + k) * step + 0.0).Where(tick => tick <= high)];
    }

    public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
        (majorLabelValues, majorTickValues, minorTickValues) = (Ticks, Ticks, []);
}
