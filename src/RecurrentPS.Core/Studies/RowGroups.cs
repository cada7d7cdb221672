using RecurrentPS.Core.Columns;

namespace RecurrentPS.Core.Studies;

/// <summary>Rows grouped by subject: subject i has the rows Order[First[i]..First[i + 1]], as they came.</summary>
/// <param name="IdCodes">The subjects that have rows, in order of id.</param>
/// <param name="First">Where each subject's rows begin.</param>
/// <param name="Order">The rows.</param>
internal sealed record RowGroups(int[] IdCodes, int[] First, int[] Order)
{
    public static RowGroups Of(TextPool ids, ReadOnlySpan<int> subjectOfRow)
    {
        int[] next = CountRows(ids.Count, subjectOfRow);
        int[] idCodes = IdOrder.Sort(ids, WithRows(next));
        var first = new int[idCodes.Length + 1];
        for (int subject = 0; subject < idCodes.Length; subject++)
        {
            first[subject + 1] = first[subject] + next[idCodes[subject]];
            next[idCodes[subject]] = first[subject];
        }

        int[] order = GC.AllocateUninitializedArray<int>(subjectOfRow.Length);
        for (int row = 0; row < order.Length; row++)
        {
            order[next[subjectOfRow[row]]++] = row;
        }

        return new RowGroups(idCodes, first, order);
    }

    private static int[] CountRows(int ids, ReadOnlySpan<int> subjectOfRow)
    {
        var counts = new int[ids];
        foreach (int code in subjectOfRow)
        {
            counts[code]++;
        }

        return counts;
    }

    private static int[] WithRows(int[] counts)
    {
        var codes = new int[counts.Length - counts.AsSpan().Count(0)];
        for (int code = 0, next = 0; code < counts.Length; code++)
        {
            if (counts[code] > 0)
            {
                codes[next++] = code;
            }
        }

        return codes;
    }
}
