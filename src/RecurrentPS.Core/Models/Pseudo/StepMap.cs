namespace RecurrentPS.Core.Models.Pseudo;

/// <summary>How far the survival and the mean without one subject lie from those of the whole sample.</summary>
internal readonly record struct Deviation(double Survival, double Mean);

/// <summary>
/// What a run of steps does to a deviation of survival s and of the mean m: they become Factor s + Shift.Survival and m
/// + Gain s + Shift.Mean. Working with deviations means that a pseudo-observation never subtracts two nearly equal
/// curves.
/// </summary>
internal readonly record struct StepMap(double Factor, double Gain, Deviation Shift)
{
    public static StepMap Identity => new(1, 0, default);

    public Deviation Apply(Deviation before) =>
        new(Factor * before.Survival + Shift.Survival, before.Mean + Gain * before.Survival + Shift.Mean);

    public StepMap Then(StepMap next) => new(Factor * next.Factor, Gain + Factor * next.Gain, next.Apply(Shift));
}
