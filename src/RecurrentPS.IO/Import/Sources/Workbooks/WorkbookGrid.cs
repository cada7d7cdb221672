using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using RecurrentPS.Core;
using RecurrentPS.IO.Import.Cells;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Sources.Workbooks;

/// <summary>One worksheet of an .xlsx or .xls file.</summary>
internal sealed class WorkbookGrid : IGrid
{
    private readonly IExcelDataReader reader;
    private readonly ImportContext context;
    private readonly string name;
    private readonly Dictionary<(int Row, int Column), int> mergedDownTo = [];
    private (object? Value, int UntilRow)[] cells = [];

    public WorkbookGrid(SourceFile source, string? worksheet, Func<string, bool> isWanted)
    {
        context = source.Context;
        name = source.Name;
        Stream file = source.Rewind();
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        reader = Guard(() =>
        {
            if (WorkbookFormat.IsZipped(source))
            {
                using var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
                context.Options.Limits.CheckSize(archive.Entries.Sum(entry => Math.Min(entry.Length, context.Options.Limits.UnpackedBytes + 1)), name);
            }

            file.Position = 0;
            return ExcelReaderFactory.CreateReader(file);
        });
        Sheet sheet = Guard(() => Choose(worksheet, isWanted));
        Source = $"{name}, sheet {Words.Quote(sheet.Name)}, row";
        HeaderSearch.Report(context, name, sheet.Rows.Take(sheet.Header.Row), $"row {sheet.Header.Row + 1} of the sheet {Words.Quote(sheet.Name)}");
        Guard(() => GoToHeader(sheet));
    }

    public string Source { get; }

    public int Line { get; private set; }

    public int Count => cells.Length;

    public double Fraction => (double)Line / Math.Max(1, reader.RowCount);

    public ReadOnlySpan<char> this[int field] => Cell.Spell(cells[field].Value, context.Options);

    public bool IsEmpty(int field) => cells[field].Value is null or string && Cell.Trim(this[field]).IsEmpty;

    public void AddTo(CellColumn column, int field)
    {
        if (cells[field].Value is string text && text.Length > context.Options.Limits.CellLength)
        {
            throw context.Options.Limits.CellTooLong($"{Source} {Line}", column.Name);
        }

        column.AddObject(cells[field].Value);
    }

    public bool Read() => Guard(() =>
    {
        if (!reader.Read())
        {
            return false;
        }

        // A cell merged down several rows, as an id often is, stands in each of them.
        for (int field = 0; field < cells.Length; field++)
        {
            cells[field] = Line < cells[field].UntilRow ? cells[field] : (reader.GetValue(field), mergedDownTo.GetValueOrDefault((Line, field)));
        }

        Line++;
        return true;
    });

    public void Dispose() => reader.Dispose();

    // The library throws many kinds of exception for a damaged file.
    private T Guard<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception error) when (error is not (RecurrentException or OperationCanceledException or OutOfMemoryException))
        {
            throw new RecurrentException(ErrorId.FileUnreadable,
                $"{name} cannot be read as an Excel workbook: {error.Message} Save it again as .xlsx or CSV, without a password; unpack a zip archive first.", error);
        }
    }

    private Sheet Choose(string? worksheet, Func<string, bool> isWanted)
    {
        List<Sheet> sheets = [];
        do
        {
            List<string[]> rows = [];
            while (rows.Count < HeaderSearch.SampleRows && reader.Read())
            {
                rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(field => Cell.Header(Cell.Spell(reader.GetValue(field), context.Options)))]);
            }

            sheets.Add(new Sheet(sheets.Count, reader.Name ?? "", reader.VisibleState is null or "visible", rows, HeaderSearch.Find(rows, isWanted)));
        }
        while (reader.NextResult());

        Sheet? chosen = worksheet is null
            ? sheets.Where(sheet => sheet.Header.Row >= 0).OrderByDescending(sheet => sheet.IsVisible).ThenByDescending(sheet => sheet.Header.Matches).FirstOrDefault()
            : sheets.Find(sheet => sheet.Name.Trim().Equals(worksheet.Trim(), StringComparison.OrdinalIgnoreCase)) ?? sheets.Find(sheet => $"{sheet.Place + 1}" == worksheet)
                ?? throw new RecurrentException(ErrorId.UnknownWorksheet,
                    $"{name} has no worksheet {Words.Quote(worksheet)}. Its worksheets are: {Words.List(sheets.Select(sheet => sheet.Name))}.");
        if (chosen is not { Header.Row: >= 0 })
        {
            throw SourceFile.Empty(name);
        }

        string[] rivals = [.. sheets.Where(sheet => worksheet is null && sheet != chosen && sheet.Header.Matches >= Math.Max(1, chosen.Header.Matches)).Select(sheet => sheet.Name)];
        context.WarnOf(rivals.Length, "other sheet", count => $"{name}: read the sheet {Words.Quote(chosen.Name)} and left out {count} with such columns ({Words.List(rivals)}). Choose with -Worksheet.");
        return chosen;
    }

    private bool GoToHeader(Sheet sheet)
    {
        reader.Reset();
        for (int place = 0; place < sheet.Place; place++)
        {
            reader.NextResult();
        }

        context.Options.Limits.CheckRows(reader.RowCount - sheet.Header.Row - 1, name);
        while (Line < sheet.Header.Row && reader.Read())
        {
            Line++;
        }

        cells = new (object?, int)[reader.FieldCount];
        foreach (CellRange range in (reader.MergeCells ?? []).Where(range => range.FromRow > sheet.Header.Row))
        {
            mergedDownTo[(range.FromRow, range.FromColumn)] = range.ToRow + 1;
        }

        return true;
    }

    private sealed record Sheet(int Place, string Name, bool IsVisible, List<string[]> Rows, (int Row, int Matches) Header);
}
