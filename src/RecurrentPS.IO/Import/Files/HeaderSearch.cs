namespace RecurrentPS.IO.Import.Files;

/// <summary>Finds the header among a file's first rows, below any title.</summary>
internal static class HeaderSearch
{
    public const int SampleRows = 200;

    /// <summary>The first row with the most names that the import looks for, or else the first full one; -1 if all are empty.</summary>
    public static (int Row, int Matches) Find(IReadOnlyList<string[]> rows, Func<string, bool> isWanted)
    {
        int[] filled = [.. rows.Select(row => row.Count(cell => cell.Length > 0))];
        int widest = filled.DefaultIfEmpty().Max();
        (int Row, int Matches) best = (Array.FindIndex(filled, count => count > 0 && 4 * count >= 3 * widest), 0);
        for (int row = 0; row < rows.Count; row++)
        {
            int matches = 2 * filled[row] >= widest ? rows[row].Where(cell => cell.Length is > 0 and < 200).Distinct().Count(isWanted) : 0;
            best = matches > best.Matches ? (row, matches) : best;
        }

        return best;
    }

    public static void Report(ImportContext context, string file, IEnumerable<string[]> above, string place)
    {
        context.Tell($"{file}: the header is on {place}.");
        context.WarnOf(above.Count(row => row.Any(cell => cell.Length > 0) && !Dialect.IsDirective(row[0])), "line", lines => $"{file}: left out {lines} above the header, which is on {place}.");
    }
}
