namespace RecurrentPS.Core.Studies;

/// <summary>The rule for subjects that lack a value which a model needs.</summary>
internal static class MissingValues
{
    /// <summary>The complete subjects. The rest are counted in a warning, and it is an error if none is left.</summary>
    /// <param name="subjects">How many there are.</param>
    /// <param name="isComplete">Whether a subject has every value.</param>
    /// <param name="columns">The columns with missing values.</param>
    /// <param name="noun">What such a column is to the user, such as "covariate".</param>
    /// <param name="warnings">Takes the warning.</param>
    public static int[] LeaveOut(
        int subjects, Func<int, bool> isComplete, IEnumerable<string> columns, string noun, List<string> warnings)
    {
        int[] kept = [.. Enumerable.Range(0, subjects).Where(isComplete)];
        if (kept.Length == 0)
        {
            throw new RecurrentException(ErrorId.NoSubjects,
                $"Every subject has a missing value in {Words.List(columns)}. Fill the values in, or leave the " +
                $"{noun} out.");
        }

        if (kept.Length < subjects)
        {
            warnings.Add(
                $"Left out {Words.Count(subjects - kept.Length, "subject")} of {Words.Whole(subjects)} " +
                $"with a missing value in {Words.List(columns)}.");
        }

        return kept;
    }
}
