using RecurrentPS.Core.Models.Likelihood;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Forecasts;

/// <summary>The reach of a study on the clock that its subjects share. Without a calendar that is their age.</summary>
internal sealed class SharedClock
{
    private readonly Study study;

    public SharedClock(Study study)
    {
        this.study = study;
        var atRisk = new Stretches(study, TimeKind.AtRisk);
        for (int subject = 0; subject < study.Subjects; subject++)
        {
            double origin = study.Origin(subject);
            Last = Math.Max(Last, origin + study.FollowUp(subject));
            if (atRisk.Of(subject) is [var first, ..] stretches)
            {
                FirstAtRisk = Math.Min(FirstAtRisk, origin + first.From);
                LastAtRisk = Math.Max(LastAtRisk, origin + stretches[^1].To);
            }
        }
    }

    /// <summary>The last moment at which anybody was followed.</summary>
    public double Last { get; } = double.NegativeInfinity;

    public double FirstAtRisk { get; } = double.PositiveInfinity;

    public double LastAtRisk { get; } = double.NegativeInfinity;

    public double Length => LastAtRisk - FirstAtRisk;

    /// <summary>How far two moments can differ by the rounding of origin plus age.</summary>
    public double Rounding => TimeGrid.Rounding * Math.Max(Math.Abs(Last), study.LastTime);

    /// <summary>How long before the last moment a subject's follow-up ended; 0 if it reaches it.</summary>
    public double SinceEnd(int subject)
    {
        double since = Last - (study.Origin(subject) + study.FollowUp(subject));
        return since > Rounding ? since : 0;
    }

    /// <summary>A moment as its date, or else as a number.</summary>
    public string Describe(double moment) => study.Calendar?.DateOf(moment) is { } date
        ? date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture)
        : $"time {Words.Number(moment)}";
}
