using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Studies;

/// <summary>
/// When some of a study's subjects were followed, and what happened, on the study's own grid. It is far cheaper than a
/// study of them: it has no columns or episodes, and where nobody has a gap, only one row a subject.
/// </summary>
internal sealed class GroupHistories : Histories
{
    private GroupHistories(Study study, int[] subjects, int[] firstRow, int[] start, int[] stop, EventTable events)
        : base(study.Grid, firstRow, start, stop, events, Vectors.Gather(study.Cause, subjects), study.Causes)
    {
    }

    /// <summary>The subjects are in ascending order.</summary>
    public static GroupHistories Of(Study study, int[] subjects)
    {
        (int[] firstEvent, int[] events) = StudySubsets.Ranges(study.FirstEvent, subjects);
        int[] steps = Vectors.Gather(study.EventStep, events);
        if (study.SubjectsWithGaps == 0)
        {
            int[] oneEach = Vectors.Places(subjects.Length + 1);
            int[] ends = Vectors.Gather(study.End, subjects);
            var withoutRows = new EventTable(firstEvent, steps, Row: []);
            return new GroupHistories(study, subjects, oneEach, new int[subjects.Length], ends, withoutRows);
        }

        (int[] firstRow, int[] rows) = StudySubsets.Ranges(study.FirstRow, subjects);
        int[] eventRows = StudySubsets.EventRows(study, subjects, firstRow, firstEvent, events);
        (int[] start, int[] stop) = (Vectors.Gather(study.Start, rows), Vectors.Gather(study.Stop, rows));
        return new GroupHistories(study, subjects, firstRow, start, stop, new EventTable(firstEvent, steps, eventRows));
    }
}
