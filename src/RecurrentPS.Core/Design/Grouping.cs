namespace RecurrentPS.Core.Design;

/// <summary>
/// A variable that sorts units into groups: a category, or a number with two values, such as a flag of 0 and 1.
/// </summary>
/// <param name="Names">Such as "arm=treated".</param>
/// <param name="Places">Each unit's group.</param>
internal sealed record Grouping(string[] Names, int[] Places)
{
    /// <summary>Null for a number with more values.</summary>
    public static Grouping? Of(Variable variable, double[] values)
    {
        if (variable.Levels is { } levels)
        {
            string[] names = Array.ConvertAll(levels, level => $"{variable.Name}={level}");
            return new Grouping(names, Array.ConvertAll(values, place => (int)place));
        }

        int other = values.AsSpan().IndexOfAnyExcept(values[0]);
        if (other < 0 || values.AsSpan().ContainsAnyExcept(values[0], values[other]))
        {
            return null;
        }

        double[] both = [Math.Min(values[0], values[other]), Math.Max(values[0], values[other])];
        return new Grouping(
            Array.ConvertAll(both, value => $"{variable.Name}={Words.Number(value)}"),
            Array.ConvertAll(values, value => value == both[0] ? 0 : 1));
    }

    /// <summary>
    /// How many subjects each group has. A subject's units are next to each other; null means one each.
    /// </summary>
    public IEnumerable<LevelSize> Sizes(int[]? subjectOfUnit)
    {
        var counts = new int[Names.Length];
        var lastSubject = new int[Names.Length];
        Array.Fill(lastSubject, -1);
        for (int unit = 0; unit < Places.Length; unit++)
        {
            int subject = subjectOfUnit?[unit] ?? unit;
            counts[Places[unit]] += lastSubject[Places[unit]] == subject ? 0 : 1;
            lastSubject[Places[unit]] = subject;
        }

        return Names.Select((name, place) => new LevelSize(name, counts[place]));
    }
}

/// <summary>How many subjects a level has.</summary>
internal sealed record LevelSize(string Name, int Subjects);
