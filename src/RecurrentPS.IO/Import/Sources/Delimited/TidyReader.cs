namespace RecurrentPS.IO.Import.Sources.Delimited;

/// <summary>
/// Gives the CSV parser what it expects: every line ends in a line feed, and on request no spaces pad a quoted cell.
/// </summary>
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
            ReplaceLoneReturns(text);
            int kept = UnpadAround is char delimiter ? Unpad(text, delimiter) : read;
            if (kept > 0)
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

    private void ReplaceLoneReturns(Span<char> text)
    {
        for (int found = text.IndexOf('\r'); found >= 0; found = text.IndexOf('\r'))
        {
            int next = found + 1 < text.Length ? text[found + 1] : source.Peek();
            if (next != '\n')
            {
                text[found] = '\n';
            }

            text = text[(found + 1)..];
        }
    }

    private int Unpad(Span<char> text, char delimiter)
    {
        int kept = 0;
        foreach (char letter in text)
        {
            if (letter != ' ' || place is Place.Plain or Place.Quoted)
            {
                text[kept++] = letter;
                place = (place, letter) switch
                {
                    (Place.Quoted, '"') => Place.AfterQuote,
                    (Place.Quoted, _) => Place.Quoted,
                    _ when letter == delimiter || letter == '\n' => Place.BeforeCell,
                    (not Place.Plain, '"') => Place.Quoted,
                    _ => Place.Plain,
                };
            }
        }

        return kept;
    }
}
