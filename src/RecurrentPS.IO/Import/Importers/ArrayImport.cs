using RecurrentPS.Core;
using RecurrentPS.Core.Studies;
using RecurrentPS.IO.Import.Layouts;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Importers;

/// <summary>A study from arrays with one entry a subject.</summary>
internal sealed record ArrayImport(
    double[] FollowUp, double[][]? EventTimes, object?[]? Terminal, object?[]? Ids, IReadOnlyList<(string Name, object?[] Values)> Covariates, double? Horizon)
{
    public Study Read(Work work)
    {
        var context = new ImportContext(new ImportOptions(), work);
        var subjects = new ObjectRows(new Table(context, "The input"), "entry");
        Table table = subjects.Table;
        const string IdName = "-Id", TerminalName = "-Terminal";
        (string Name, object?[] Values)[] arrays =
        [
            (IdName, Ids ?? [.. Enumerable.Range(1, FollowUp.Length).Cast<object>()]),
            (TerminalName, Terminal ?? [.. FollowUp.Select(_ => (object)false)]),
            .. Covariates,
        ];
        RequireLength("-EventTime", EventTimes?.Length ?? FollowUp.Length);
        Array.ForEach(arrays, array => RequireLength(array.Name.StartsWith('-') ? array.Name : $"The covariate {Words.Quote(array.Name)}", array.Values.Length));
        for (int subject = 0; subject < FollowUp.Length; subject++)
        {
            work.ThrowIfStopped();
            Array.ForEach(arrays, array => subjects.Set(subjects.ColumnFor(array.Name)!, array.Values[subject]));
            table.EndRow("entry", subject + 1);
        }

        TextColumn ids = table.Required(IdName, "id");
        int[] rowOfId = RosterMatch.RowOfEachId(table, ids);
        (string[] causes, int[] causeOf) = ReadCauses(table.Text(TerminalName));
        context.WarnOf(table.Text(TerminalName).Codes.Items.AsSpan(0, table.Rows).Count(-1), "missing value", values => $"Read {values} of -Terminal as no terminal event.");
        Check(table, ids);
        context.Faults.ThrowIfAny();

        // An event at the very end needs no further row, unless follow-up ended in a terminal event.
        (int Subject, double Time, bool IsEvent)[] rows =
        [
            .. Enumerable.Range(0, FollowUp.Length).SelectMany(subject => EventsOf(subject).Select(time => (subject, time, true))
                .Concat(causeOf[subject] < 0 && EventsOf(subject).Contains(FollowUp[subject]) ? [] : [(subject, FollowUp[subject], false)])),
        ];
        Study study = StudyBuilder.Build(new StudyDraft
        {
            Ids = ids.Texts,
            Rows = rows.Length,
            Subject = Array.ConvertAll(rows, row => ids.Codes[row.Subject]),
            Stop = Array.ConvertAll(rows, row => row.Time),
            Events = DraftEvents.AtMarks(Array.ConvertAll(rows, row => row.IsEvent)),
            Cause = Array.ConvertAll(rows, row => row.IsEvent ? -1 : causeOf[row.Subject]),
            Causes = causes,
            IdColumns = [.. table.Others(IdName, TerminalName).Select(column => column.Gather(rowOfId))],
        }, work);
        study = Horizon is double horizon ? study.CutAtHorizon(horizon, context.Warnings, work) : study;
        return study.AsGiven(context.Warnings);
    }

    // No or 0 is no terminal event, yes or 1 is one with the cause 2, and any other value is the cause itself.
    private static (string[] Names, int[] Codes) ReadCauses(TextColumn terminal)
    {
        string?[] causes = [.. Enumerable.Range(0, terminal.Count).Select(row => StatusCodes.Key(terminal.TextAt(row)) switch { "0" or "" => null, "1" => "2", _ => terminal.TextAt(row) })];
        string[] names = [.. causes.OfType<string>().Distinct(StringComparer.OrdinalIgnoreCase)];
        return (names, Array.ConvertAll(causes, cause => Array.FindIndex(names, name => name.Equals(cause, StringComparison.OrdinalIgnoreCase))));
    }

    private double[] EventsOf(int subject) => EventTimes?[subject] ?? [];

    private void RequireLength(string what, int length)
    {
        if (length != FollowUp.Length)
        {
            throw new RecurrentException(ErrorId.InvalidArgument,
                $"{what} has {Words.Count(length, "value")} and -FollowUp has {Words.Whole(FollowUp.Length)}. Give one for each subject; in -EventTime that is an array, and @() for no events.");
        }
    }

    private void Check(Table table, TextColumn ids)
    {
        foreach (int subject in Enumerable.Range(0, FollowUp.Length))
        {
            foreach (double time in EventsOf(subject).Prepend(FollowUp[subject]))
            {
                (ErrorId Id, string Why)? fault = !double.IsFinite(time) ? (ErrorId.BadTime, "which is missing or not finite")
                    : time < 0 ? (ErrorId.NegativeTime, "which is negative; times count from 0")
                    : TimeGrid.IsBefore(FollowUp[subject], time) ? (ErrorId.EventAfterEnd, $"which is after its -FollowUp of {Words.Number(FollowUp[subject])}")
                    : null;
                if (fault is var (id, why))
                {
                    table.Fault(subject, id, () => $"Subject {Words.Quote(ids.TextAt(subject))} has the time {Words.Number(time)}, {why}. Correct it.");
                }
            }
        }
    }
}
