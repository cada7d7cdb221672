using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Numerics;
using RecurrentPS.IO.Plots;
using RecurrentPS.IO.Text;
using static RecurrentPS.IO.Report.Markup;

namespace RecurrentPS.IO.Report;

/// <summary>A sentence for each ratio of each fit, and their forest plot.</summary>
internal sealed class FindingsSection : IReportSection
{
    private const string Caveat =
        "Each ratio compares subjects that are alike in the fit's other covariates. " +
        "It shows an association; only the design of a study can show why that is there.";

    public bool CanShow(Page page) => page.Fits.Any(ForestPlot.HasRatios);

    public IEnumerable<Markup> Render(Page page)
    {
        IEnumerable<string> meanings = page.Fits
            .SelectMany(fit => ForestPlot.Ratios(fit, page.Level))
            .Select(row => row.Coefficient.Measure.Meaning)
            .Distinct();
        yield return Of($"<h2>Findings</h2>\n<p>{Trusted(Caveat)}\n{string.Join(" ", meanings)}</p>\n");
        foreach ((Fit fit, string name) in page.Fits.Zip(page.FitNames))
        {
            Wald wald = fit.WaldAt(page.Level);
            IEnumerable<CoefficientEstimate> ratios = ForestPlot.Ratios(fit, page.Level);
            string[] sentences = [.. ratios.Select(row => EffectSentence.Of(row, fit, wald))];
            if (sentences.Length > 0)
            {
                yield return Of($"<h3>{name}</h3>\n{BulletList("findings", sentences)}");
            }
        }

        yield return page.Picture(new ForestPlot(page.Fits, page.Level));
    }
}
