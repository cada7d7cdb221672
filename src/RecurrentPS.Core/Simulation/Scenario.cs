namespace RecurrentPS.Core.Simulation;

/// <summary>The truth behind a simulated study. Effects are log ratios, for arm=treated and for a standard normal score.</summary>
internal sealed record Scenario(int Subjects, int Seed)
{
    /// <summary>When the study ends.</summary>
    public const double Duration = 10;

    /// <summary>On the event rate, or for current status on the odds.</summary>
    public (double Arm, double Score) RateEffect { get; init; } = (-0.5, 0.3);

    public (double Arm, double Score) TerminalEffect { get; init; }

    /// <summary>The effect of the time-varying column exposed; null for a study without one.</summary>
    public double? ExposureEffect { get; init; }

    /// <summary>Of the gamma frailty, whose mean is 1.</summary>
    public double FrailtyVariance { get; init; } = 0.5;

    /// <summary>Events for each unit of time, at covariates 0 and frailty 1.</summary>
    public double BaselineRate { get; init; } = 0.8;

    /// <summary>The cumulative terminal hazard at the end of the study, at covariates 0 and frailty 1.</summary>
    public double TerminalHazard { get; init; } = 0.8;
}
