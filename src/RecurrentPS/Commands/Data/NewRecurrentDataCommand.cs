using System.Collections;
using RecurrentPS.Binding;
using RecurrentPS.Core;
using RecurrentPS.IO.Import.Importers;

namespace RecurrentPS.Commands;

/// <summary>Builds data from arrays with one entry for each subject.</summary>
/// <remarks><para>Every subject is followed from time 0. For gaps, late entry, dates or time-varying covariates, use Import-RecurrentData.</para></remarks>
/// <example><code>New-RecurrentData -FollowUp 10, 8, 12 -EventTime @(2, 5), @(), @(7) -Terminal $false, $true, $false -Covariate @{ model = 'A', 'B', 'A' }</code>
/// Three machines, of which the second was scrapped at time 8 with no repairs.</example>
[Cmdlet(VerbsCommon.New, "RecurrentData")]
[OutputType(typeof(RecurrentData))]
public sealed class NewRecurrentDataCommand : RecurrentCmdlet
{
    /// <summary>How long each subject was followed.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [AllowNull]
    public object?[]? FollowUp { get; set; }

    /// <summary>One array of event times for each subject, and @() for a subject with none.</summary>
    [Parameter(Position = 1)]
    public object?[]? EventTime { get; set; }

    /// <summary>Whether each follow-up ended in a terminal event: true or false, 1 or 0. Any other value is the name of a cause.</summary>
    [Parameter]
    public object?[]? Terminal { get; set; }

    /// <summary>A hashtable of arrays, one for each covariate.</summary>
    [Parameter]
    public IDictionary? Covariate { get; set; }

    /// <summary>The subjects' ids. By default they are 1, 2, 3 and so on.</summary>
    [Parameter]
    public object?[]? Id { get; set; }

    /// <summary>The end of the study. Follow-up is cut there.</summary>
    [Parameter]
    [PlainNumbers]
    public double? Horizon { get; set; }

    private protected override void Finish()
    {
        double[] followUp = [.. Values(FollowUp).Select(time => TimeOf(time, "-FollowUp"))];

        // One subject's events arrive as a flat list.
        object?[]? eventTimes = followUp.Length == 1 && EventTime is { Length: not 1 } ? [EventTime] : EventTime;
        WriteData(new ArrayImport(
            followUp,
            eventTimes?.Select(times => Inputs.Each(times).Select(time => TimeOf(time, "-EventTime")).ToArray()).ToArray(),
            Terminal is null ? null : Values(Terminal),
            Id is null ? null : Values(Id),
            [.. (Covariate is null ? [] : Inputs.Entries(Covariate)).Select(entry => (entry.Name, Values(entry.Value)))],
            Horizon).Read(Work));
    }

    private static object?[] Values(object? array) => [.. (LanguagePrimitives.GetEnumerable(array)?.Cast<object?>() ?? [array]).Select(Inputs.Plain)];

    private static double TimeOf(object? value, string parameter) => double.TryParse(Inputs.Text(value), NumberStyles.Float, CultureInfo.InvariantCulture, out double time)
        ? time
        : throw new RecurrentException(ErrorId.BadTime, $"{parameter} has {Words.Quote(Inputs.Text(value))}, which is not a number. For dates or decimal commas, use Import-RecurrentData.");
}
