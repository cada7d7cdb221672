using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Models.CurrentStatus;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Simulation;

/// <summary>Seeded studies with known coefficients.</summary>
internal sealed class Simulator
{
    private const int MaxRows = 50_000_000;

    private readonly Scenario scenario;
    private readonly Xoshiro256StarStar random;
    private readonly TextPool ids = new();
    private readonly int[] arms;
    private readonly double[] scores;

    private Simulator(Scenario scenario)
    {
        (this.scenario, random) = (scenario, new Xoshiro256StarStar(scenario.Seed, threadSafe: false));
        (arms, scores) = (new int[scenario.Subjects], new double[scenario.Subjects]);
        for (int subject = 0; subject < scenario.Subjects; subject++)
        {
            ids.Add((subject + 1).ToString(CultureInfo.InvariantCulture));
            (arms[subject], scores[subject]) = (random.NextDouble() < 0.5 ? 0 : 1, Math.Round(Normal.Sample(random, 0, 1), 3) + 0.0);
        }
    }

    private Column[] Covariates => [Column.OfLevels("arm", arms, "control", "treated"), Column.OfNumbers("score", scores)];

    /// <summary>
    /// Events at a constant rate, and a terminal hazard that grows in proportion to time; one frailty multiplies both.
    /// Other follow-up ends at a time uniform from 2 to 14, or at 10. Exposure switches once, on or off, at a uniform time.
    /// </summary>
    public static Study Histories(Scenario scenario, Work work) => new Simulator(scenario).DrawHistories(work);

    /// <summary>One inspection each, uniform from 1 to 10, with baseline log odds h(t) = 2 log(t / 5).</summary>
    public static Inspections CurrentStatus(Scenario scenario) => new Simulator(scenario).DrawInspections();

    private double Ratio((double Arm, double Score) effect, int subject) => Math.Exp(effect.Arm * arms[subject] + effect.Score * scores[subject]);

    private double Exponential() => -Math.Log(1 - random.NextDouble());

    private Study DrawHistories(Work work)
    {
        int guess = (int)Math.Min(MaxRows, 6.0 * scenario.Subjects);
        (List<int> subjects, List<double> stops, List<bool> isEvent, List<int> causes, List<int> exposures) = (new(guess), new(guess), new(guess), new(guess), []);
        void AddRow(int subject, double stop, bool endsInEvent, int cause, int exposed)
        {
            subjects.Add(subjects.Count < MaxRows ? subject : throw new RecurrentException(ErrorId.LimitExceeded,
                $"The simulation passed the limit of {Words.Whole(MaxRows)} rows. Lower -Subjects, -BaselineRate or the effects."));
            stops.Add(stop);
            isEvent.Add(endsInEvent);
            causes.Add(cause);
            if (scenario.ExposureEffect is not null)
            {
                exposures.Add(exposed);
            }
        }

        for (int subject = 0; subject < scenario.Subjects; subject++)
        {
            if (subject % 4096 == 0)
            {
                work.Report("Simulating", (double)subject / scenario.Subjects);
            }

            double frailty = scenario.FrailtyVariance > 0 ? Gamma.Sample(random, 1 / scenario.FrailtyVariance, 1 / scenario.FrailtyVariance) : 1;
            double death = Scenario.Duration * Math.Sqrt(Exponential() / (frailty * scenario.TerminalHazard * Ratio(scenario.TerminalEffect, subject)));
            double end = Math.Min(death, Math.Min(Scenario.Duration, 2 + 12 * random.NextDouble()));
            (int exposed, double change) = scenario.ExposureEffect is null ? (0, end) : (random.NextDouble() < 0.5 ? 0 : 1, Scenario.Duration * random.NextDouble());
            for (double time = 0, until = Math.Min(change, end); ; (time, until, exposed) = (until, end, 1 - exposed))
            {
                double rate = frailty * scenario.BaselineRate * Ratio(scenario.RateEffect, subject) * Math.Exp(exposed * (scenario.ExposureEffect ?? 0));
                while ((time += Exponential() / rate) < until)
                {
                    AddRow(subject, time, true, -1, exposed);
                }

                AddRow(subject, until, false, until == death ? 0 : -1, exposed);
                if (until == end)
                {
                    break;
                }
            }
        }

        return StudyBuilder.Build(new StudyDraft
        {
            Ids = ids,
            Rows = subjects.Count,
            Subject = [.. subjects],
            Stop = [.. stops],
            Events = DraftEvents.AtMarks([.. isEvent]),
            Cause = [.. causes],
            Causes = ["2"],
            IdColumns = Covariates,
            RowColumns = scenario.ExposureEffect is null ? [] : [new Column("exposed", [.. exposures], new CellValues(null, [0, 1]))],
        }, work);
    }

    private Inspections DrawInspections()
    {
        (double[] times, double[] status) = (new double[scenario.Subjects], new double[scenario.Subjects]);
        for (int subject = 0; subject < times.Length; subject++)
        {
            times[subject] = 1 + (Scenario.Duration - 1) * random.NextDouble();
            double odds = Math.Pow(times[subject] / 5, 2) * Ratio(scenario.RateEffect, subject);
            status[subject] = random.NextDouble() < 1 / (1 + 1 / odds) ? 1 : 0;
        }

        return new Inspections(new Cohort(ids, [.. Enumerable.Range(0, times.Length)], [.. Covariates.Select(column => new SubjectColumn(column))]), times, status);
    }
}
