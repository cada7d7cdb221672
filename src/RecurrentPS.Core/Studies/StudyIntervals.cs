namespace RecurrentPS.Core.Studies;

/// <summary>A study as rows with one status each.</summary>
internal static class StudyIntervals
{
    /// <summary>The status is 0, 1 for an event, or 2 for a terminal event. Row is the study's row that holds the other columns.</summary>
    public static IEnumerable<(int Subject, int Row, double Start, double Stop, int Status, string? Cause)> Intervals(this Study study)
    {
        for (int subject = 0; subject < study.Subjects; subject++)
        {
            for (int row = study.FirstRow[subject]; row < study.FirstRow[subject + 1]; row++)
            {
                (double start, double stop) = (study.Grid[study.Start[row]], study.Grid[study.Stop[row]]);
                bool isEvent = study.EndsInEvent(subject, row);
                bool terminal = study.Cause[subject] >= 0 && row == study.FirstRow[subject + 1] - 1;
                if (isEvent || !terminal)
                {
                    yield return (subject, row, start, stop, isEvent ? 1 : 0, null);
                }

                if (terminal)
                {
                    yield return (subject, row, isEvent ? stop : start, stop, 2, study.Causes[study.Cause[subject]]);
                }
            }
        }
    }
}
