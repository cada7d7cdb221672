using System.Text;
using RecurrentPS.Core;
using RecurrentPS.IO.Import.Cells;
using RecurrentPS.IO.Import.Tables;
using Sylvan.Data.Csv;

namespace RecurrentPS.IO.Import.Sources.Delimited;

/// <summary>A delimited text file, plain or gzipped.</summary>
internal sealed class DelimitedGrid : IGrid
{
    private const int SampleLength = 1 << 17;

    private readonly SourceFile file;
    private readonly string name;
    private readonly ImportContext context;
    private readonly WesternFallback fallback = new();
    private readonly Encoding encoding;
    private readonly Dialect dialect;
    private readonly TidyReader text;
    private CsvDataReader? parser;
    private int nextLine;
    private int firstField;
    private bool warnedOfJoinedRows;

    private DelimitedGrid(SourceFile file, Func<string, bool> isWanted)
    {
        this.file = file;
        name = file.Name;
        context = file.Context;
        Source = $"{name}, line";
        encoding = context.Options.Encoding ?? TextEncoding.Detect(file.Head, fallback);
        dialect = Dialect.Of(ReadSample(), context.Options.Delimiter, isWanted) ?? throw SourceFile.Empty(name);
        context.Tell($"{name}: the delimiter is {dialect.DelimiterName}.");
        HeaderSearch.Report(context, name, dialect.Above, $"line {dialect.HeaderLine}");
        StreamReader reader = OpenText();
        for (nextLine = 1; nextLine < dialect.HeaderLine; nextLine++)
        {
            reader.ReadLine();
        }

        text = new TidyReader(reader) { UnpadAround = dialect.PadsQuotes ? dialect.Delimiter : null };
    }

    public static TableFormat Entry { get; } = new(Recognises: _ => true, ReadFile);

    public string Source { get; }

    public int Line { get; private set; }

    public int Count { get; private set; }

    public double Fraction => file.Fraction;

    public ReadOnlySpan<char> this[int field] => parser!.GetFieldSpan(firstField + field);

    public bool IsEmpty(int field) =>
        Cell.Trim(this[field]) is var cell && (cell.IsEmpty || (Count == 1 && cell is HeaderSearch.CodeFence));

    public void AddTo(CellColumn column, int field)
    {
        ReadOnlySpan<char> cell = this[field];
        if (cell.Length > context.Options.Limits.CellLength)
        {
            throw context.Options.Limits.CellTooLong($"{Source} {Line}", column.Name);
        }

        column.Add(cell);
    }

    public bool Read()
    {
        Line = nextLine;
        try
        {
            firstField = dialect.HasRowNames && parser is not null ? 1 : 0;
            // No line is a comment: an id may well begin with #.
            parser ??= CsvDataReader.Create(text, new CsvDataReaderOptions
            {
                HasHeaders = false,
                Delimiter = dialect.Delimiter,
                Comment = '\uFFFF',
                BufferSize = Math.Min(1 << 16, context.Options.Limits.RowLength),
                MaxBufferSize = context.Options.Limits.RowLength,
            });
            if (!parser.Read())
            {
                ReportEncoding();
                return false;
            }
        }
        catch (CsvRecordTooLargeException)
        {
            throw ImportLimits.Exceeded(
                $"{Source} {Line}",
                context.Options.Limits.RowLength,
                "characters in a row",
                "Look for a quote that is opened there and never closed.");
        }
        catch (CsvFormatException error)
        {
            throw BadQuote(error.FieldOrdinal);
        }

        ReadOnlySpan<char> raw = parser.GetRawRecordSpan();
        Count = parser.RowFieldCount - firstField;
        int lines = raw.Count('\n');
        nextLine += lines;
        if (lines != 1 || raw[^1] != '\n')
        {
            CheckQuotes(raw);
        }

        return true;
    }

    public void Dispose()
    {
        parser?.Dispose();
        text.Dispose();
    }

    private static void ReadFile(SourceFile file, Intake intake)
    {
        using var grid = new DelimitedGrid(file, intake.IsWanted);
        intake.Table.LeansToDecimalComma |= grid.dialect.LeansToDecimalComma;
        GridReader.Read(grid, file.Name, intake);
    }

    private RecurrentException BadQuote(int field) => new(ErrorId.BadQuote,
        $"{Source} {Line}, cell {field + 1}: a quote is opened and not closed where the cell ends. " +
        "Close it; a quote inside a quoted cell is written twice (\"\").");

    // The parser takes a quote that is still open at the end of the file as closed.
    // Two stray quotes can also join whole rows into one cell.
    private void CheckQuotes(ReadOnlySpan<char> raw)
    {
        bool quoted = false;
        for (int i = 0, cellStart = 0; i < raw.Length; i++)
        {
            quoted ^= raw[i] == '"' && raw[cellStart] == '"';
            cellStart = !quoted && raw[i] == dialect.Delimiter ? i + 1 : cellStart;
        }

        if (quoted)
        {
            throw BadQuote(Count - 1);
        }

        int lines = raw.TrimEnd().Count('\n') + 1;
        bool holdsWholeRows = lines > 1 && Count > 2 && raw.Count(dialect.Delimiter) == lines * (Count - 1);
        if (holdsWholeRows && !warnedOfJoinedRows)
        {
            warnedOfJoinedRows = true;
            context.Warnings.Add($"{Source} {Line}: a quoted cell spans {lines} lines that look like rows of their " +
                "own. If they are, remove the stray quotes.");
        }
    }

    private void ReportEncoding()
    {
        string found = fallback.Bytes > 0 ? "Windows-1252" : encoding.WebName.ToUpperInvariant();
        context.Tell($"{name}: the encoding is {found}.");
        if (3 * fallback.InRuns > fallback.Bytes)
        {
            context.Warnings.Add($"{name} is not UTF-8 and was read as Windows-1252, but does not look like Western " +
                "text. If names come out garbled, give -Encoding.");
        }
    }

    private string ReadSample()
    {
        var buffer = new char[Math.Min(SampleLength, file.Length + 1)];
        using var reader = new TidyReader(OpenText());
        string sample = new(buffer, 0, reader.ReadBlock(buffer, 0, buffer.Length));
        return !TextEncoding.IsBinary(sample) ? sample : throw new RecurrentException(ErrorId.BinaryFile,
            $"{name} is a binary file, and not text or an Excel workbook. " +
            "Save it as CSV or .xlsx; if it is text, give -Encoding.");
    }

    private StreamReader OpenText() => new(
        file.Rewind(),
        encoding,
        detectEncodingFromByteOrderMarks: context.Options.Encoding is not null,
        bufferSize: 1 << 16,
        leaveOpen: !file.IsGzipped);
}
