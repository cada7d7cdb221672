using RecurrentPS.Binding;
using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Simulation;
using RecurrentPS.Core.Studies;
using RecurrentPS.Rows;

namespace RecurrentPS.Commands;

/// <summary>Simulates a study with known coefficients, to try a model or to plan a study's size.</summary>
/// <remarks>
/// <para>Each subject has an arm (control or treated) and a standard normal score. Its events come at a constant rate, and its terminal hazard
/// grows in proportion to time. One gamma frailty multiplies both, so the subjects with the most events end first. Other follow-up ends at
/// a time uniform from 2 to 14, or with the study at 10. The true intercept of the rate is log(10 * BaselineRate).</para>
/// <para>Huang2010 adds the column exposed, which switches on or off once, at a uniform time.</para>
/// <para>CurrentStatus gives plain rows of Id, Time, Status, arm and score. Inspections are uniform from 1 to 10, and the baseline log odds are 2 log(Time / 5).</para>
/// </remarks>
/// <example><code>New-RecurrentSimulation Huang2004 -Subjects 2000 -Seed 1 -RateEffect -0.5, 0.3 -TerminalEffect 0.4, 0 | Invoke-Huang2004 arm, score</code>
/// The estimates come out near the effects given.</example>
[Cmdlet(VerbsCommon.New, "RecurrentSimulation")]
[OutputType(typeof(RecurrentData))]
[OutputType(InspectionRow)]
public sealed class NewRecurrentSimulationCommand : RecurrentCmdlet
{
    private const string InspectionRow = "RecurrentPS.Inspection";

    /// <summary>The model that the data follows.</summary>
    [Parameter(Position = 0)]
    [ValidateSet("Wang2001", "Huang2004", "Huang2010", "CurrentStatus")]
    public string Model { get; set; } = "Wang2001";

    /// <summary>The number of subjects.</summary>
    [Parameter(Position = 1)]
    [ValidateRange(1, 10_000_000)]
    public int Subjects { get; set; } = 200;

    /// <summary>The same seed gives the same data. Without it a seed is drawn, and -Verbose tells it.</summary>
    [Parameter]
    public int? Seed { get; set; }

    /// <summary>The log ratios of the event rate (for CurrentStatus, the odds) for arm=treated and for score. With one value, score has no effect.</summary>
    [Parameter]
    [ValidateCount(1, 2), ValidateRange(-10.0, 10.0)]
    [PlainNumbers]
    public double[] RateEffect { get; set; } = [-0.5, 0.3];

    /// <summary>The same for the terminal hazard. By default they are 0.4 and -0.2 for Huang2004, and otherwise 0.</summary>
    [Parameter]
    [ValidateCount(1, 2), ValidateRange(-10.0, 10.0)]
    [PlainNumbers]
    public double[]? TerminalEffect { get; set; }

    /// <summary>For Huang2010, the log ratio of the event rate while exposed.</summary>
    [Parameter]
    [ValidateRange(-10.0, 10.0)]
    [PlainNumbers]
    public double TimeVaryingEffect { get; set; } = 0.5;

    /// <summary>How much subjects differ beyond their covariates. At 0 they do not.</summary>
    [Parameter]
    [ValidateRange(0.0, 100.0)]
    [PlainNumbers]
    public double FrailtyVariance { get; set; } = 0.5;

    /// <summary>Events for each unit of time, in the control arm at score 0.</summary>
    [Parameter]
    [ValidateRange(1e-9, 1e6)]
    [PlainNumbers]
    public double BaselineRate { get; set; } = 0.8;

    /// <summary>The cumulative terminal hazard by the end of the study, in the control arm at score 0. At 0 there are no terminal events.</summary>
    [Parameter]
    [ValidateRange(0.0, 1e6)]
    [PlainNumbers]
    public double TerminalHazard { get; set; } = 0.8;

    private protected override void Finish()
    {
        bool Is(string model) => Model.Equals(model, StringComparison.OrdinalIgnoreCase);
        string[] unused = Is("CurrentStatus") ? [nameof(TimeVaryingEffect), nameof(TerminalEffect), nameof(FrailtyVariance), nameof(BaselineRate), nameof(TerminalHazard)]
            : Is("Huang2010") ? [] : [nameof(TimeVaryingEffect)];
        Warn(unused.Where(MyInvocation.BoundParameters.ContainsKey).Select(name => $"-{name} does nothing for -Model {Model}."));
        var scenario = new Scenario(Subjects, Seed ?? Random.Shared.Next())
        {
            RateEffect = Pair(RateEffect),
            TerminalEffect = Pair(TerminalEffect ?? (Is("Huang2004") ? [0.4, -0.2] : [0])),
            ExposureEffect = Is("Huang2010") ? TimeVaryingEffect : null,
            FrailtyVariance = FrailtyVariance,
            BaselineRate = BaselineRate,
            TerminalHazard = TerminalHazard,
        };
        WriteVerbose($"The seed is {scenario.Seed}.");
        if (!Is("CurrentStatus"))
        {
            WriteData(Simulator.Histories(scenario, Work));
            return;
        }

        (Cohort cohort, double[] times, double[] status) = Simulator.CurrentStatus(scenario);
        Column[] columns = [.. cohort.FixedColumns];
        var shape = new RowShape(InspectionRow, ["Id", "Time", "Status"], columns.Select(column => column.Name));
        WriteAll(times.Select((time, subject) => shape.Row([cohort.Id(subject), time, (int)status[subject], .. columns.Select(column => column.Box(subject))])));
    }

    private static (double, double) Pair(double[] effects) => (effects[0], effects.ElementAtOrDefault(1));
}
