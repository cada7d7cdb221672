using OxyPlot;
using OxyPlot.Axes;
using RecurrentPS.Core;
using RecurrentPS.Core.Inference;
using RecurrentPS.IO.Text;

namespace RecurrentPS.IO.Plots;

/// <summary>Ratios with their intervals on a log scale: a panel for each component, a row for each term, and a colour for each fit.</summary>
internal sealed class ForestPlot : Plot
{
    private const int MaxEffects = 150;
    private const double MaxLogRatio = 14;
    private const double LineHeight = 18;

    private readonly string[] fitNames;
    private readonly (int Fit, CoefficientEstimate Row)[] effects;

    public ForestPlot(IReadOnlyList<Fit> fits, double? level)
    {
        fitNames = Facts.Names(fits);
        (int Fit, CoefficientEstimate Row)[] all = [.. fits.SelectMany((fit, k) => fit.Table(fit.WaldAt(level)).Where(row => !row.Coefficient.IsBaseline).Select(row => (k, row)))];
        effects = all.Length > 0 ? [.. all.Take(MaxEffects)] : throw new RecurrentException(ErrorId.NothingToPlot, "The fit has no covariates, and so no ratios to plot. Use -Kind Curve.");
        string[] levels = [.. fits.Where(fit => fit.Covariance is not null).Select(fit => fit.WaldAt(level).Percent).Distinct()];
        Title = levels.Length == 0 ? "Ratios" : $"Ratios with {string.Join(" and ", levels)} intervals";
        Notes.Add("A ratio of 1 means no difference. A number's ratio is for one unit more.");
        Notes.AddRange(effects.Length < all.Length ? [$"Thinned: only the first {effects.Length} of {Words.Count(all.Length, "ratio")} are shown."] : []);
        Notes.AddRange(effects.Any(effect => Ends(effect.Row).Any(end => Math.Abs(end) > MaxLogRatio)) ? ["Ratios beyond a million either way are drawn at the edge."] : []);
    }

    public override string Title { get; }

    protected override void Draw(Figure figure)
    {
        double Widest(Func<CoefficientEstimate, string> text) => effects.Max(effect => TextMeasure.Width(text(effect.Row), Figure.TextSize));
        double labelWidth = Math.Min(Widest(Label) + 1, figure.Width * (figure.IsNarrow ? 0.38 : 0.32));
        figure.Sides = (labelWidth + Figure.Margin + 10, figure.IsNarrow ? 22 : Math.Min(Widest(Facts.RatioWithRange), figure.Width * 0.35) + Figure.Margin + 12);
        figure.AddLegend(fitNames.Length > 1 ? fitNames.Select((name, k) => (name, Style.Of(k) with { Line = LineStyle.Solid })) : []);
        double[] ends = [0, .. effects.SelectMany(effect => Ends(effect.Row)).Select(Bounded)];
        foreach (IGrouping<string, (int Fit, CoefficientEstimate Row)> component in effects.GroupBy(effect => effect.Row.Coefficient.Component))
        {
            // Positions are in pixels down from the panel's top.
            List<(string[] Lines, double Y)> labels = [];
            List<(int Fit, CoefficientEstimate Row, double Y)> marks = [];
            double height = 4;
            foreach ((int Fit, CoefficientEstimate Row)[] term in component.GroupBy(effect => Label(effect.Row), (_, same) => same.ToArray()))
            {
                string[] lines = TextMeasure.Lines(Label(term[0].Row), labelWidth, Figure.TextSize, 6);
                double rowHeight = LineHeight * Math.Max(lines.Length, term.Length) + 10, middle = height + rowHeight / 2;
                labels.Add((lines, middle));
                marks.AddRange(term.Select((effect, k) => (effect.Fit, effect.Row, middle + LineHeight * (k - (term.Length - 1) / 2.0))));
                height += rowHeight;
            }

            var rows = new TickAxis(AxisPosition.Left, null, -height - 4, 0, []);
            figure.AddText(Facts.Heading(component.First().Row.Coefficient), Figure.TextSize, bold: true);
            figure.AddPanel(height + 4, RatioAxis(ends.Min(), ends.Max(), figure), rows,
            [
                new OxyPlot.Series.LineSeries { Color = OxyColors.Gray, StrokeThickness = 1, Points = { new(0, 0), new(0, -height - 4) } },
                .. marks.Select(mark => Style.Of(mark.Fit).Bars([(Bounded(Ends(mark.Row).Min()), Bounded(Ends(mark.Row).Max()), -mark.Y)], 2)),
                .. marks.Select(mark => Style.Of(mark.Fit).Scatter([(Bounded(mark.Row.Interval.Estimate), -mark.Y)], 4)),
            ]);
            figure.Add(0, (canvas, _) =>
            {
                labels.ForEach(label => Figure.Write(canvas, label.Lines, figure.Sides.Left - 8, rows.Transform(-label.Y), HorizontalAlignment.Right));
                marks.ForEach(mark => Figure.Write(canvas, figure.IsNarrow ? [] : [Facts.RatioWithRange(mark.Row)], figure.Width - figure.Sides.Right + 10, rows.Transform(-mark.Y), HorizontalAlignment.Left));
            });
        }
    }

    private static double Bounded(double logRatio) => Math.Clamp(logRatio, -MaxLogRatio, MaxLogRatio);

    private static IEnumerable<double> Ends(CoefficientEstimate row) => new[] { row.Interval.Lower, row.Interval.Estimate, row.Interval.Upper }.Where(double.IsFinite);

    private static string Label(CoefficientEstimate row) => Facts.Comparison(row.Coefficient.Term);

    private static TickAxis RatioAxis(double low, double high, Figure figure)
    {
        double room = Math.Max(0.08 * (high - low), high > low ? 0 : 0.1);
        (low, high) = (low - room, high + room);
        int most = figure.IsNarrow ? 4 : 6;
        IEnumerable<double> Logs(double[] leading, int decades) => Enumerable.Range(-6, 13).Where(power => power % decades == 0)
            .SelectMany(power => leading.Select(digit => Math.Log(digit * Math.Pow(10, power)))).Where(tick => tick >= low && tick <= high);
        double[] ticks = high - low < 1.5
            ? [.. TickAxis.RoundTicks(Math.Exp(low), Math.Exp(high), most).Select(tick => Math.Log(tick))]
            : [.. new[] { Logs([1, 2, 5], 1), Logs([1, 3], 1), Logs([1], 1), Logs([1], 2), Logs([1], 3), Logs([1], 6) }.First(choice => choice.Count() <= most + 1)];
        return new TickAxis(AxisPosition.Bottom, "Ratio (log scale)", low, high, ticks, tick => Facts.Amount(Math.Exp(tick), 8));
    }
}
