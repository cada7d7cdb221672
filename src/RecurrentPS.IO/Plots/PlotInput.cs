using RecurrentPS.Core;
using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.IO.Plots;

/// <summary>Everything that a plot may be made from.</summary>
/// <param name="Studies">The data that came in.</param>
/// <param name="Fits">The fits that came in.</param>
/// <param name="Rows">The plot of the pseudo-observation rows that came in, if any did.</param>
/// <param name="By">The column whose levels each get a colour.</param>
/// <param name="Level">Of the intervals, or null for each fit's own.</param>
/// <param name="Work">Progress and stopping.</param>
internal sealed record PlotInput(
    IReadOnlyList<Study> Studies, IReadOnlyList<Fit> Fits, PseudoPlot? Rows, string? By, double? Level, Work Work)
{
    /// <summary>The event column that a curve adds up.</summary>
    public string? Cost { get; init; }

    public bool IsRowsAlone => Rows is not null && Studies.Count + Fits.Count == 0;

    public bool IsFitsAlone => Rows is null && Studies.Count == 0 && Fits.Count > 0;

    /// <summary>The data, if one data object is all that came in.</summary>
    public Study? OnlyData => Rows is null && Fits.Count == 0 && Studies is [var only] ? only : null;

    /// <summary>The fit, if one fit is all that came in.</summary>
    public Fit? OnlyFit => IsFitsAlone && Fits is [var only] ? only : null;

    /// <summary>The one study, whether it came as data or inside a fit.</summary>
    public Study? OnlyStudy => OnlyData ?? OnlyFit?.Estimator.Study;

    public string Describe() =>
        $"{Words.Count(Studies.Count, "data object")}, {Words.Count(Fits.Count, "fit")} " +
        $"and {(Rows is null ? "no" : "some")} rows";
}
