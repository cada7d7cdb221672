using RecurrentPS.Core;

namespace RecurrentPS.IO.Plots;

/// <summary>One value of -Kind: what it can show, and how it is made.</summary>
internal sealed class PlotKind
{
    private const string OneStudy = "one data object, or one fit made from data";

    /// <summary>Without -Kind, the first that is the default for the input is drawn.</summary>
    public static IReadOnlyList<PlotKind> All { get; } =
    [
        new()
        {
            Name = "Pseudo",
            Takes = "the rows of Get-PseudoObservation",
            CanShow = input => input.IsRowsAlone,
            IsDefaultFor = input => input.Rows is not null,
            Make = input => input.Rows!,
        },
        new()
        {
            Name = "Events",
            Takes = OneStudy,
            CanShow = input => input.OnlyStudy is not null,
            IsDefaultFor = input => input.Fits.Count == 0 && input.Cost is null,
            Make = input => new EventsPlot(input.OnlyStudy!, input.By),
        },
        new()
        {
            Name = "Curve",
            Takes = OneStudy,
            CanShow = input => input.OnlyData is not null || input.OnlyFit is not null,
            IsDefaultFor = input => input.Fits is [var only] ? !ForestPlot.HasRatios(only) : input.Fits.Count == 0,
            CanGroupFits = false,
            Make = CurvePlot.Of,
        },
        new()
        {
            Name = "Forest",
            Takes = "one or more fits",
            CanShow = input => input.IsFitsAlone,
            IsDefaultFor = input => input.Fits.Count > 0,
            CanGroupFits = false,
            Make = input => new ForestPlot(input.Fits, input.Level),
        },
    ];

    public required string Name { get; init; }

    /// <summary>What <see cref="CanShow"/> accepts, in words.</summary>
    public required string Takes { get; init; }

    public required Func<PlotInput, bool> CanShow { get; init; }

    public required Func<PlotInput, Plot> Make { get; init; }

    public Func<PlotInput, bool> IsDefaultFor { get; init; } = _ => false;

    /// <summary>Whether -By applies where the input is fits.</summary>
    public bool CanGroupFits { get; init; } = true;

    /// <summary>The plot of the kind with this name, or of the input's default kind.</summary>
    public static Plot PlotOf(PlotInput input, string? name)
    {
        PlotKind kind = name is null
            ? All.First(kind => kind.IsDefaultFor(input))
            : All.First(kind => kind.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (input.IsFitsAlone && input.By is not null && !kind.CanGroupFits)
        {
            throw new RecurrentException(ErrorId.InvalidArgument,
                $"-By does not apply to the {kind.Name} plot of a fit. " +
                "For curves by group, pipe in the data with -Kind Curve.");
        }

        if (input.Cost is not null && (kind.Name != "Curve" || input.OnlyData is null))
        {
            throw new RecurrentException(ErrorId.InvalidArgument, "-Cost applies to the Curve plot of data.");
        }

        if (!kind.CanShow(input))
        {
            throw new RecurrentException(ErrorId.WrongInput,
                $"-Kind {kind.Name} takes {kind.Takes}, and was given {input.Describe()}.");
        }

        return kind.Make(input);
    }
}
