using RecurrentPS.Core;
using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.IO.Plots;

internal enum PlotKind
{
    Events,
    Curve,
    Forest,
    Pseudo,
}

/// <summary>Which plot an input and a kind make.</summary>
internal static class PlotChoice
{
    public static Plot Of(PlotKind? kind, IReadOnlyList<Study> studies, IReadOnlyList<Fit> fits, PseudoPlot? pseudo, string? by, double? level, Work work)
    {
        kind ??= pseudo is not null ? PlotKind.Pseudo
            : fits.Count == 0 ? PlotKind.Events
            : fits is [var only] && only.Coefficients.All(coefficient => coefficient.IsBaseline) ? PlotKind.Curve : PlotKind.Forest;
        return (kind, studies, fits, pseudo) switch
        {
            (PlotKind.Pseudo, [], [], not null) => pseudo,
            (PlotKind.Events, [var study], [], null) => new EventsPlot(study, by),
            (PlotKind.Events, [], [{ Estimator.Study: { } study }], null) => new EventsPlot(study, by),
            (PlotKind.Curve, [var study], [], null) => new CurvePlot(study, by, new Wald(level ?? Wald.DefaultLevel), work),
            (PlotKind.Curve or PlotKind.Forest, [], [_, ..], null) when by is not null =>
                throw new RecurrentException(ErrorId.InvalidArgument, $"-By does not apply to the {kind} plot of a fit. For curves by group, pipe in the data with -Kind Curve."),
            (PlotKind.Curve, [], [var fit], null) => new CurvePlot(fit, fit.WaldAt(level), work),
            (PlotKind.Forest, [], [_, ..], null) => new ForestPlot(fits, level),
            _ => throw new RecurrentException(ErrorId.WrongInput, $"-Kind {kind} takes " + kind switch
            {
                PlotKind.Forest => "one or more fits",
                PlotKind.Pseudo => "the rows of Get-PseudoObservation",
                _ => "one data object, or one fit made from data",
            } + $", and was given {Words.Count(studies.Count, "data object")}, {Words.Count(fits.Count, "fit")} and {(pseudo is null ? "no" : "some")} rows."),
        };
    }
}
