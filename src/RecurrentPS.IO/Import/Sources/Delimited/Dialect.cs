using System.Text.RegularExpressions;
using RecurrentPS.IO.Import.Cells;

namespace RecurrentPS.IO.Import.Sources.Delimited;

/// <summary>How a text file is laid out, judged from its first lines.</summary>
/// <param name="Delimiter">Between cells.</param>
/// <param name="HeaderLine">Counted from 1.</param>
/// <param name="Above">The rows before the header.</param>
/// <param name="PadsQuotes">Whether spaces stand between quotes and delimiters.</param>
/// <param name="HasRowNames">Whether each row begins with a name that the header lacks, as R's write.table leaves.</param>
internal sealed record Dialect(char Delimiter, int HeaderLine, string[][] Above, bool PadsQuotes, bool HasRowNames)
{
    public static bool CanDelimit(char mark) => mark is < '\u0080' and not ('\0' or '"' or '\r' or '\n') && !char.IsLetterOrDigit(mark);

    /// <summary>The delimiter that gives the best header wins, and then the one that gives the most even rows. Null if there is no text.</summary>
    public static Dialect? Of(string sample, char? given, Func<string, bool> isWanted)
    {
        ReadOnlySpan<char> opening = sample.AsSpan().TrimStart('"');
        char? declared = opening.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && opening is [_, _, _, _, var mark, ..] && CanDelimit(mark) ? mark : null;
        var best = ((given ?? declared)?.ToString() ?? ",;\t|")
            .Select(delimiter => (Delimiter: delimiter, Records: Split(sample, delimiter)))
            .Select(split => (split.Delimiter, split.Records, Header: HeaderSearch.Find([.. split.Records.Select(record => HeaderSearch.IsDirective(record.Cells[0]) ? [] : record.Cells)], isWanted)))
            .Where(split => split.Header.Row >= 0)
            .OrderByDescending(split => split.Header.Matches)
            .ThenByDescending(split => split.Records.Count(record => record.Cells.Length > 1 && record.Cells.Length == split.Records[split.Header.Row].Cells.Length))
            .FirstOrDefault();
        if (best.Records is null)
        {
            return null;
        }

        // Spaces, which R's write.table puts between cells, are tried last, since any title has them.
        if ((given ?? declared) is null && best.Header.Matches == 0 && Array.FindAll(best.Records[best.Header.Row].Cells, cell => cell.Length > 0) is [var line] && line.Split(' ').Count(word => isWanted(word.Trim('"'))) > 1)
        {
            return Of(sample, ' ', isWanted);
        }

        Record header = best.Records[best.Header.Row];
        Record[] body = [.. best.Records.Skip(best.Header.Row + 1).SkipLast(1).Where(record => record.Cells.Length > 1)];
        bool rowNames = body.Length > 0 && body.All(record => record.BeginsQuoted && record.Cells.Length == header.Cells.Length + 1 && record.Cells[0].All(char.IsAsciiDigit))
            && body.Any(record => record.Cells[^1].Length > 0);
        string delimiterText = Regex.Escape(best.Delimiter.ToString());
        bool pads = best.Delimiter != ' ' && (sample.Contains(" \"", StringComparison.Ordinal) || sample.Contains("\" ", StringComparison.Ordinal))
            && Regex.IsMatch(sample, $"(^|{delimiterText}) +\"|\" +({delimiterText}|\r?$)", RegexOptions.Multiline | RegexOptions.NonBacktracking);
        return new Dialect(best.Delimiter, header.Line, [.. best.Records.Take(best.Header.Row).Select(record => record.Cells)], pads, rowNames);
    }

    // A forgiving split for judging only: a quote that does not close properly is plain text, so a stray one in a title hides nothing.
    private static List<Record> Split(string sample, char delimiter)
    {
        List<Record> records = [];
        List<string> cells = [];
        for (int place = 0, line = 1, recordStart = 0; place <= sample.Length && records.Count < HeaderSearch.SampleRows;)
        {
            ReadOnlySpan<char> rest = sample.AsSpan(place);
            int quoted = QuotedLength(rest, delimiter), length = rest[quoted..].IndexOfAny(delimiter, '\n') is >= 0 and int found ? quoted + found : rest.Length;
            cells.Add(Cell.Trim(quoted > 0 ? Cell.Trim(rest[..length])[1..^1] : rest[..length]).ToString());
            place += length + 1;
            if (length == rest.Length || rest[length] == '\n')
            {
                records.Add(new Record([.. cells], line, sample.AsSpan(recordStart).StartsWith("\"")));
                line += sample.AsSpan(recordStart..Math.Min(place, sample.Length)).Count('\n');
                recordStart = place;
                cells.Clear();
            }
        }

        return records;
    }

    private static int QuotedLength(ReadOnlySpan<char> text, char delimiter)
    {
        int open = text.IndexOfAnyExcept(delimiter == ' ' ? '\0' : ' ');
        for (int i = open + 1; open >= 0 && text[open] == '"' && i < text.Length; i++)
        {
            if (text[i] == '"' && text[++i..] is not ['"', ..])
            {
                ReadOnlySpan<char> after = text[i..].TrimStart(delimiter == ' ' ? "\r" : " \r");
                return after.IsEmpty || after[0] == delimiter || after[0] == '\n' ? i : 0;
            }
        }

        return 0;
    }

    private sealed record Record(string[] Cells, int Line, bool BeginsQuoted);
}
