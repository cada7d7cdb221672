using RecurrentPS.IO.Import.Cells;

namespace RecurrentPS.IO.Import.Sources.Delimited;

/// <summary>
/// A file's first lines, split at one delimiter. The split forgives, since it is for judging only: a quote that does
/// not close properly is plain text, so a stray one in a title hides nothing.
/// </summary>
internal sealed class SampleSplit
{
    private readonly List<Record> records = [];

    public SampleSplit(string sample, char delimiter, Func<string, bool> isWanted)
    {
        Delimiter = delimiter;
        Split(sample);
        static string[] Candidate(Record record) => HeaderSearch.IsDirective(record.Cells[0]) ? [] : record.Cells;
        (HeaderRow, Matches) = HeaderSearch.Find([.. records.Select(Candidate)], isWanted);
    }

    public char Delimiter { get; }

    /// <summary>-1 if there is no text.</summary>
    public int HeaderRow { get; }

    /// <summary>How many wanted names the header has.</summary>
    public int Matches { get; }

    public Record Header => records[HeaderRow];

    public string[][] Above => [.. records.Take(HeaderRow).Select(record => record.Cells)];

    /// <summary>How many rows are as wide as the header.</summary>
    public int EvenRows => Header.Cells.Length > 1 ? records.Count(row => row.Cells.Length == Header.Cells.Length) : 0;

    /// <summary>Whether the delimiter cuts any row of a file that has one column, as a decimal comma does.</summary>
    public bool CutsOnlyColumn => Header.Cells.Length == 1 && records.Exists(row => row.Cells.Length > 1);

    public bool IsBetterThan(SampleSplit other)
    {
        if (Matches != other.Matches)
        {
            return Matches > other.Matches;
        }

        return EvenRows != other.EvenRows ? EvenRows > other.EvenRows : other.CutsOnlyColumn && !CutsOnlyColumn;
    }

    /// <summary>Whether each row begins with a quoted number for which the header has no name.</summary>
    public bool HasRowNames()
    {
        // The sample may end in the middle of its last row.
        Record[] body = [.. records.Skip(HeaderRow + 1).SkipLast(1).Where(record => record.Cells.Length > 1)];
        bool IsNamed(Record record) => record.BeginsQuoted
            && record.Cells.Length == Header.Cells.Length + 1
            && record.Cells[0].All(char.IsAsciiDigit);
        return body.All(IsNamed) && body.Any(record => record.Cells[^1].Length > 0);
    }

    private void Split(string sample)
    {
        List<string> cells = [];
        int line = 1;
        int recordStart = 0;
        for (int place = 0; place <= sample.Length && records.Count < HeaderSearch.SampleRows;)
        {
            ReadOnlySpan<char> rest = sample.AsSpan(place);
            int quoted = QuotedLength(rest);
            int afterQuotes = rest[quoted..].IndexOfAny(Delimiter, '\n');
            int length = afterQuotes < 0 ? rest.Length : quoted + afterQuotes;
            ReadOnlySpan<char> cell = Cell.Trim(rest[..length]);
            cells.Add((quoted > 0 ? Cell.Trim(cell[1..^1]) : cell).ToString());
            place += length + 1;
            if (length == rest.Length || rest[length] == '\n')
            {
                ReadOnlySpan<char> text = sample.AsSpan(recordStart..Math.Min(place, sample.Length));
                records.Add(new Record([.. cells], line, BeginsQuoted: text is ['"', ..], End: place));
                line += text.Count('\n');
                recordStart = place;
                cells.Clear();
            }
        }
    }

    // The length through the closing quote, or 0 if the cell is not properly quoted.
    private int QuotedLength(ReadOnlySpan<char> text)
    {
        int open = Delimiter == ' ' ? 0 : text.IndexOfAnyExcept(' ');
        if (open < 0 || text[open..] is not ['"', ..])
        {
            return 0;
        }

        for (int i = open + 1; i < text.Length; i++)
        {
            if (text[i..] is ['"', '"', ..])
            {
                i++;
            }
            else if (text[i] == '"')
            {
                ReadOnlySpan<char> after = text[(i + 1)..].TrimStart(Delimiter == ' ' ? "\r" : " \r");
                return after.IsEmpty || after[0] == Delimiter || after[0] == '\n' ? i + 1 : 0;
            }
        }

        return 0;
    }

    /// <summary>It ends after its line feed, or past the sample if it has none there.</summary>
    public sealed record Record(string[] Cells, int Line, bool BeginsQuoted, int End);
}
