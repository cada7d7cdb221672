using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using RecurrentPS.Core;
using RecurrentPS.Core.Estimators;
using RecurrentPS.Core.Inference;
using RecurrentPS.IO.Text;

namespace RecurrentPS.IO.Plots;

/// <summary>
/// Ratios with their intervals on a log scale: a panel for each component, a row for each term, and a colour for each
/// fit.
/// </summary>
internal sealed class ForestPlot : Plot
{
    private const int MaxEffects = 150;
    private const double MaxLogRatio = 14;
    private const double LineHeight = 18;

    private readonly string[] fitNames;
    private readonly Effect[] effects;

    public ForestPlot(IReadOnlyList<Fit> fits, double? level)
    {
        fitNames = FitFacts.Names(fits);
        Effect[] all = [.. fits.SelectMany((fit, k) => Ratios(fit, level).Select(row => new Effect(k, row)))];
        if (all.Length == 0)
        {
            throw new RecurrentException(ErrorId.NothingToPlot,
                "The fit has no covariates, and so no ratios to plot. Use -Kind Curve.");
        }

        effects = [.. all.Take(MaxEffects)];
        IEnumerable<Fit> withIntervals = fits.Where(fit => fit.Covariance is not null);
        string[] levels = [.. withIntervals.Select(fit => fit.WaldAt(level).Percent).Distinct()];
        Title = levels.Length == 0 ? "Ratios" : $"Ratios with {string.Join(" and ", levels)} intervals";
        Notes.Add("A ratio of 1 means no difference. A number's ratio is for one unit more.");
        if (effects.Length < all.Length)
        {
            Notes.Add($"Thinned: only the first {effects.Length} of {Words.Count(all.Length, "ratio")} are shown.");
        }

        if (effects.SelectMany(effect => effect.Ends).Any(end => Math.Abs(end) > MaxLogRatio))
        {
            Notes.Add("Ratios beyond a million either way are drawn at the edge.");
        }
    }

    public override string Title { get; }

    public static bool HasRatios(Fit fit) => fit.Coefficients.Any(IsRatio);

    /// <summary>The rows of a fit's table that compare subjects.</summary>
    public static IEnumerable<CoefficientEstimate> Ratios(Fit fit, double? level) =>
        fit.Table(fit.WaldAt(level)).Where(row => IsRatio(row.Coefficient));

    protected override void Draw(Figure figure)
    {
        double widestLabel = effects.Max(effect => TextMeasure.Width(effect.Label, Figure.TextSize));
        double widestFigures = effects.Max(effect => TextMeasure.Width(effect.Figures, Figure.TextSize));
        double labelWidth = Math.Min(widestLabel + 1, figure.Width * (figure.IsNarrow ? 0.38 : 0.32));
        double right = figure.IsNarrow ? 22 : Math.Min(widestFigures, figure.Width * 0.35) + Figure.Margin + 12;
        figure.Sides = (labelWidth + Figure.Margin + 10, right);
        if (fitNames.Length > 1)
        {
            figure.AddLegend(fitNames.Select((name, k) => (name, Style.Of(k) with { Line = LineStyle.Solid })));
        }

        // Every panel has the same axis, which takes in a ratio of 1.
        double[] ends = [0, .. effects.SelectMany(effect => effect.Ends).Select(Bounded)];
        foreach (IGrouping<string, Effect> component in effects.GroupBy(effect => effect.Row.Coefficient.Component))
        {
            AddPanel(figure, [.. component], labelWidth, RatioAxis(ends.Min(), ends.Max(), figure));
        }
    }

    private static bool IsRatio(Coefficient coefficient) => coefficient.IsEffect;

    private static double Bounded(double logRatio) => Math.Clamp(logRatio, -MaxLogRatio, MaxLogRatio);

    private static void AddPanel(Figure figure, Effect[] component, double labelWidth, TickAxis ratios)
    {
        // Depths are in pixels down from the panel's top.
        List<(string[] Lines, double Depth)> labels = [];
        List<(Effect Effect, double Depth)> marks = [];
        double height = 4;
        foreach (IGrouping<string, Effect> term in component.GroupBy(effect => effect.Label))
        {
            string[] lines = TextMeasure.Lines(term.Key, labelWidth, Figure.TextSize, 6);
            int fits = term.Count();
            double rowHeight = LineHeight * Math.Max(lines.Length, fits) + 10;
            double middle = height + rowHeight / 2;
            labels.Add((lines, middle));
            marks.AddRange(term.Select((effect, k) => (effect, middle + LineHeight * (k - (fits - 1) / 2.0))));
            height += rowHeight;
        }

        height += 4;
        var rows = new TickAxis(AxisPosition.Left, null, -height, 0, []);
        var noDifference = new LineSeries
        {
            Color = OxyColors.Gray,
            StrokeThickness = 1,
            Points = { new(0, 0), new(0, -height) },
        };
        IEnumerable<Series> bars = marks.Select(mark => mark.Effect.Bar(-mark.Depth));
        IEnumerable<Series> dots = marks.Select(mark => mark.Effect.Dot(-mark.Depth));
        figure.AddText(FitFacts.Heading(component[0].Row.Coefficient), Figure.TextSize, bold: true);
        figure.AddPanel(height, ratios, rows, [noDifference, .. bars, .. dots]);
        figure.Add(0, (canvas, _) =>
        {
            foreach ((string[] lines, double depth) in labels)
            {
                Figure.Write(canvas, lines, figure.Sides.Left - 8, rows.Transform(-depth), HorizontalAlignment.Right);
            }

            if (figure.IsNarrow)
            {
                return;
            }

            double left = figure.Width - figure.Sides.Right + 10;
            foreach ((Effect effect, double depth) in marks)
            {
                Figure.Write(canvas, [effect.Figures], left, rows.Transform(-depth), HorizontalAlignment.Left);
            }
        });
    }

    private static TickAxis RatioAxis(double low, double high, Figure figure)
    {
        double room = Math.Max(0.08 * (high - low), high > low ? 0 : 0.1);
        int ticks = figure.IsNarrow ? 4 : 6;
        return TickAxis.OfLogs(AxisPosition.Bottom, "Ratio (log scale)", low - room, high + room, ticks);
    }

    /// <summary>One ratio, of the fit at this place.</summary>
    private sealed record Effect(int Fit, CoefficientEstimate Row)
    {
        public string Label => FitFacts.Comparison(Row.Coefficient.Term);

        public string Figures => FitFacts.RatioWithRange(Row);

        /// <summary>The log ratio and those of its limits that exist.</summary>
        public IEnumerable<double> Ends =>
            new[] { Row.Interval.Lower, Row.Interval.Estimate, Row.Interval.Upper }.Where(double.IsFinite);

        public LineSeries Bar(double y) => Style.Of(Fit).Bars([(Bounded(Ends.Min()), Bounded(Ends.Max()), y)], 2);

        public ScatterSeries Dot(double y) => Style.Of(Fit).Scatter([(Bounded(Row.Interval.Estimate), y)], 4);
    }
}
