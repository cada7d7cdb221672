namespace RecurrentPS.IO.Import.Sources.Delimited;

/// <summary>Gives the CSV parser what it expects: every line ends in a line feed, and on request no spaces pad a quoted cell.</summary>
internal sealed class TidyReader(StreamReader source) : TextReader
{
    private Place place;

    private enum Place
    {
        BeforeCell,
        Plain,
        Quoted,
        AfterQuote,
    }

    /// <summary>The delimiter, where padding is to be removed.</summary>
    public char? UnpadAround { get; set; }

    public override int Read(char[] buffer, int index, int count)
    {
        for (int read; (read = source.Read(buffer, index, count)) > 0;)
        {
            Span<char> text = buffer.AsSpan(index, read);
            for (Span<char> rest = text; rest.IndexOf('\r') is >= 0 and int found; rest = rest[(found + 1)..])
            {
                rest[found] = (found + 1 < rest.Length ? rest[found + 1] : source.Peek()) == '\n' ? '\r' : '\n';
            }

            if ((UnpadAround is char delimiter ? Unpad(text, delimiter) : read) is > 0 and int kept)
            {
                return kept;
            }
        }

        return 0;
    }

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        base.Dispose(disposing);
    }

    private int Unpad(Span<char> text, char delimiter)
    {
        int kept = 0;
        foreach (char letter in text)
        {
            if (letter != ' ' || place is Place.Plain or Place.Quoted)
            {
                text[kept++] = letter;
                place = place == Place.Quoted ? (letter == '"' ? Place.AfterQuote : Place.Quoted)
                    : letter == delimiter || letter == '\n' ? Place.BeforeCell
                    : letter == '"' && place != Place.Plain ? Place.Quoted : Place.Plain;
            }
        }

        return kept;
    }
}
