namespace RecurrentPS.Core.Studies;

/// <summary>New studies from old: fewer subjects, a shorter window of time, or no gaps.</summary>
internal static class StudyEdits
{
    public static Study Keep(this Study study, int[] subjects, Work work) =>
        subjects.Length == study.Subjects
            ? study
            : StudyDerivation.Derive(study, subjects, (_, _, ref _, ref _) => true, work);

    /// <summary>Leaves out all that happens after each subject's limit. The function takes a code of the study's ids.</summary>
    public static Study CutAt(this Study study, Func<int, double> limitOf, string limitName, List<string> warnings, Work work)
    {
        int[] ids = study.Cohort.IdCodes;
        int cut = Enumerable.Range(0, study.Subjects).Count(subject => TimeGrid.IsBefore(limitOf(ids[subject]), study.FollowUp(subject)));
        if (cut == 0)
        {
            return study;
        }

        Study result = StudyDerivation.Derive(study, All(study), (subject, row, ref start, ref stop) =>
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

        Study result = StudyDerivation.Derive(study, All(study), (subject, row, ref start, ref stop) =>
        {
            double entry = entryOf(ids[subject]);
            start = Math.Min(Math.Max(start, entry), stop);
            return entry <= 0 || TimeGrid.IsBefore(entry, stop) || (study.EndsInEvent(subject, row) && !TimeGrid.IsBefore(stop, entry));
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

        Study result = StudyDerivation.Derive(study, All(study), (subject, row, ref start, ref _) =>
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
}
