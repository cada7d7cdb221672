using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Studies;

/// <summary>New studies from old: fewer subjects, a shorter window of time, or no gaps.</summary>
internal static class StudyEdits
{
    // Changes a row's times, or returns false to leave it out.
    private delegate bool RowEdit(int subject, int row, ref double start, ref double stop);

    public static Study Keep(this Study study, int[] subjects, Work work) =>
        subjects.Length == study.Subjects ? study : Edit(study, subjects, (int _, int _, ref double _, ref double _) => true, work);

    /// <summary>
    /// Moves each event on to the next time at which someone enters or leaves, or to the next of <paramref name="times"/>.
    /// Between those the risk set is one, so the baseline shape and the marginal curves keep their values there, under any weights,
    /// while the grid shrinks from a step for each event to about one for each subject.
    /// </summary>
    public static Study Coarsen(this Study study, params double[] times)
    {
        var kept = new StepSet(study.Grid.Count);
        kept.Add(0);
        Array.ForEach(times, time => kept.Add(study.Grid.StepAt(time)));
        Array.ForEach(study.End, kept.Add);
        for (int subject = 0; subject < study.Subjects && study.SubjectsWithGaps > 0; subject++)
        {
            for (int row = study.FirstRow[subject], reached = 0; row < study.FirstRow[subject + 1]; reached = study.Stop[row++])
            {
                if (study.Start[row] > reached)
                {
                    // The step before is kept for a row of length 0, which is at risk for that one instant.
                    Array.ForEach([reached, study.Start[row] - 1, study.Start[row]], kept.Add);
                }
            }
        }

        TimeGrid grid = study.Grid.Keep(kept.Seal());
        return new Study(study.Cohort, grid, study.FirstRow, kept.CountBelow(study.Start.AsSpan(0, study.Rows)), kept.CountBelow(study.Stop.AsSpan(0, study.Rows)),
            study.IsEvent, study.Cause, study.Causes, study.TimeUnit);
    }

    /// <summary>Leaves out all that happens after each subject's limit. The function takes a code of the study's ids.</summary>
    public static Study CutAt(this Study study, Func<int, double> limitOf, string limitName, List<string> warnings, Work work)
    {
        int[] ids = study.Cohort.IdCodes;
        int cut = Enumerable.Range(0, study.Subjects).Count(subject => TimeGrid.IsBefore(limitOf(ids[subject]), study.FollowUp(subject)));
        if (cut == 0)
        {
            return study;
        }

        Study result = Edit(study, All(study), (int subject, int row, ref double start, ref double stop) =>
        {
            double limit = limitOf(ids[subject]);
            if (!TimeGrid.IsBefore(limit, stop))
            {
                return true;
            }

            stop = limit;
            return TimeGrid.IsBefore(start, limit) || (limit == 0 && start == 0 && row == study.FirstRow[subject]);
        }, work);
        warnings.Add($"The follow-up of {Words.Count(cut, "subject")} was cut at {limitName}{Losses(study, result)}.");
        return result;
    }

    public static Study CutAtHorizon(this Study study, double horizon, List<string> warnings, Work work) => horizon > 0
        ? study.CutAt(_ => horizon, $"the horizon of {Words.Number(horizon)}", warnings, work)
        : throw new RecurrentException(ErrorId.InvalidArgument, $"-Horizon is {Words.Number(horizon)}. It is the length of the study, so it must be above 0.");

    /// <summary>Leaves out all that happens before each subject's entry. The function takes a code of the study's ids.</summary>
    public static Study EnterAt(this Study study, Func<int, double> entryOf, List<string> warnings, Work work)
    {
        int[] ids = study.Cohort.IdCodes;
        int late = Enumerable.Range(0, study.Subjects).Count(subject => TimeGrid.IsBefore(study.Grid[study.Start[study.FirstRow[subject]]], entryOf(ids[subject])));
        if (late == 0)
        {
            return study;
        }

        Study result = Edit(study, All(study), (int subject, int row, ref double start, ref double stop) =>
        {
            double entry = entryOf(ids[subject]);
            start = Math.Min(Math.Max(start, entry), stop);
            return entry <= 0 || TimeGrid.IsBefore(entry, stop) || (study.IsEvent[row] && !TimeGrid.IsBefore(stop, entry));
        }, work);
        warnings.Add($"Time before -Entry was left out for {Words.Count(late, "subject")}{Losses(study, result)}.");
        return result;
    }

    public static Study BridgeGaps(this Study study, List<string> warnings, Work work)
    {
        if (study.SubjectsWithGaps == 0)
        {
            return study;
        }

        Study result = Edit(study, All(study), (int subject, int row, ref double start, ref double _) =>
        {
            start = row == study.FirstRow[subject] ? 0 : study.Grid[study.Stop[row - 1]];
            return true;
        }, work);
        double total = result.TimeAtRisk(), added = total - study.TimeAtRisk();
        warnings.Add(string.Create(CultureInfo.InvariantCulture,
            $"-BridgeGap counted {added:G6} {study.TimeUnit ?? "time unit"}s of {Words.Count(study.SubjectsWithGaps, "subject")} as at risk and free of events, " +
            $"{100 * added / total:0.#}% of all time at risk. Rates come out too low if events happened then."));
        return result;
    }

    private static int[] All(Study study) => [.. Enumerable.Range(0, study.Subjects)];

    private static string Losses(Study before, Study after)
    {
        (int Count, string Noun)[] losses =
        [
            (before.Events - after.Events, "event"),
            (before.TerminalEvents - after.TerminalEvents, "terminal event"),
            (before.Subjects - after.Subjects, "whole subject"),
        ];
        string[] parts = [.. losses.Where(loss => loss.Count > 0).Select(loss => Words.Count(loss.Count, loss.Noun))];
        return parts.Length == 0 ? "" : $", which leaves out {string.Join(" and ", parts)}";
    }

    private static Study Edit(Study study, int[] subjects, RowEdit edit, Work work)
    {
        int most = subjects.Sum(subject => study.FirstRow[subject + 1] - study.FirstRow[subject]), rows = 0;
        (double[] starts, double[] stops, bool[] isEvent) = (new double[most], new double[most], new bool[most]);
        (int[] ids, int[] causes, int[] cells) = (new int[most], new int[most], new int[most]);
        var subjectOfId = new int[study.Cohort.Ids.Count];
        foreach (int subject in subjects)
        {
            int first = rows;
            subjectOfId[study.Cohort.IdCodes[subject]] = subject;
            for (int row = study.FirstRow[subject]; row < study.FirstRow[subject + 1]; row++)
            {
                double start = study.Grid[study.Start[row]], stop = study.Grid[study.Stop[row]];
                if (edit(subject, row, ref start, ref stop))
                {
                    (starts[rows], stops[rows], isEvent[rows]) = (start, stop, study.IsEvent[row] && stop == study.Grid[study.Stop[row]]);
                    (ids[rows], causes[rows], cells[rows]) = (study.Cohort.IdCodes[subject], -1, row);
                    rows++;
                }
            }

            if (rows > first && stops[rows - 1] == study.FollowUp(subject))
            {
                causes[rows - 1] = study.Cause[subject];
            }
        }

        Study result = StudyBuilder.Build(new StudyDraft
        {
            Ids = study.Cohort.Ids,
            Rows = rows,
            Subject = ids,
            Start = starts,
            Stop = stops,
            IsEvent = isEvent,
            Cause = causes,
            Causes = study.Causes,
            Cell = cells,
            RowColumns = [.. study.Cohort.Columns.Select(column => column.ByRow).OfType<Column>()],
            IdColumns = [.. study.Cohort.Columns.Where(column => column.ByRow is null).Select(column => column.BySubject.Gather(subjectOfId))],
            ColumnOrder = [.. study.Cohort.Columns.Select(column => column.Name)],
            TimeUnit = study.TimeUnit,
        }, work);
        return result.WithWarnings(study.Warnings);
    }
}
