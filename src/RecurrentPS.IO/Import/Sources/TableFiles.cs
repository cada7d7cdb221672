using RecurrentPS.Core;
using RecurrentPS.Core.Columns;
using RecurrentPS.IO.Import.Cells;

namespace RecurrentPS.IO.Import.Sources;

internal enum ColumnUse
{
    Skip,
    Text,
    Time,
}

/// <summary>What a layout wants of a file.</summary>
/// <param name="IsWanted">Whether a cell is the name of a column that it looks for, which marks the header.</param>
/// <param name="UseOf">Takes a file's column names, checks them, and says how to read each.</param>
internal sealed record FilePlan(Func<string, bool> IsWanted, Func<string[], string, Func<string, ColumnUse>> UseOf);

/// <summary>Streams files into a table. A file's kind is told from its first bytes, whatever its name.</summary>
internal static class TableFiles
{
    // After this many rows the file's position says how many more to make room for.
    private const int EstimateAt = 50_000;

    public static void Read(IReadOnlyList<string> paths, Table table, string? worksheet, FilePlan plan) =>
        Visit(paths, table, worksheet, plan, (records, name) => ReadRecords(records, name, table, plan));

    /// <summary>A file's column names, without reading its rows.</summary>
    public static IReadOnlyList<string> Header(string path)
    {
        var table = new Table(new ImportContext(new ImportOptions(), new Work(1)), "The file");
        var plan = new FilePlan(cell => Layouts.Roles.UsualRole(cell) is not null, (_, _) => _ => ColumnUse.Skip);
        Visit([path], table, null, plan, (records, name) => ReadHeader(records, name, table, plan));
        return table.Names;
    }

    public static RecurrentException Empty(string name) => new(ErrorId.EmptyFile, $"{name} is empty: it has no rows of data. Check the export that made it.");

    private static void Visit(IReadOnlyList<string> paths, Table table, string? worksheet, FilePlan plan, Action<IRecords, string> read)
    {
        ILookup<string?, string> namesakes = paths.ToLookup(path => (string?)Path.GetFileName(path));
        int empty = 0;
        foreach (string path in paths)
        {
            string name = Words.Printable(namesakes[Path.GetFileName(path)].Count() > 1 ? path : Path.GetFileName(path));
            try
            {
                // A file that Excel or a logger holds open can still be read.
                using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
                using IRecords records = Open(file, name, table, worksheet, plan);
                read(records, name);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException or NotSupportedException)
            {
                throw new RecurrentException(error is FileNotFoundException ? ErrorId.FileNotFound : ErrorId.FileUnreadable, $"{name} cannot be read: {error.Message}", error);
            }
            catch (RecurrentException error) when (error.Id == ErrorId.EmptyFile && paths.Count > 1 && ++empty < paths.Count)
            {
                // Export-Csv leaves such a file for a machine or a month with no events.
                table.Context.Warnings.Add($"{name} is empty, and adds no rows.");
            }
            catch (RecurrentException error) when (error.Id == ErrorId.BadQuote)
            {
                table.Fault(table.Rows, error.Id, () => error.Message);
                table.Context.Faults.ThrowIfAny();
            }
        }

        if (table.Rows == 0)
        {
            table.Context.Faults.ThrowIfAny();
        }
    }

    private static IRecords Open(FileStream file, string name, Table table, string? worksheet, FilePlan plan)
    {
        Span<byte> magic = stackalloc byte[4];
        file.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false);
        if (magic is [0x50, 0x4B, 3, 4] or [0xD0, 0xCF, 0x11, 0xE0])
        {
            return new WorkbookRecords(file, zipped: magic[0] == 0x50, name, worksheet, plan.IsWanted, table.Context);
        }

        var records = new CsvRecords(file, gzipped: magic is [0x1F, 0x8B, ..], name, plan.IsWanted, table.Context);
        table.LeansToDecimalComma |= records.LeansToDecimalComma;
        return records;
    }

    private static void ReadRecords(IRecords records, string name, Table table, FilePlan plan)
    {
        ImportContext context = table.Context;
        ImportLimits limits = context.Options.Limits;
        (CellColumn?[] columns, int named, string[] header) = ReadHeader(records, name, table, plan);
        (int rowsBefore, int headerLine, int headers, string activity) = (table.Rows, records.Line, 0, $"Reading {name}");
        for (int read = 1; records.Read(); read++)
        {
            if (read % 1000 == 0)
            {
                context.Work.Report(activity, records.Fraction);
                limits.CheckRows(records.Line - headerLine, name);
                Array.ForEach(read == EstimateAt ? columns : [], column => column?.Reserve(rowsBefore + (int)Math.Min(limits.Rows, 1.1 * read / records.Fraction)));
            }

            int count = records.Count;
            if (IsEmptyFrom(records, 0))
            {
                continue;
            }

            if (RepeatsHeader(records, header.AsSpan(0, named)))
            {
                headers++;
                continue;
            }

            if (count < named || !IsEmptyFrom(records, columns.Length))
            {
                limits.CheckColumns(count, $"{records.Source} {records.Line}");
                table.Fault(table.Rows, ErrorId.RaggedRow, Ragged(records, header[..named]));
                continue;
            }

            for (int field = 0; field < columns.Length; field++)
            {
                if (columns[field] is { } column)
                {
                    ReadOnlySpan<char> cell = field < count ? records[field] : "";
                    column.HasTypedNumbers |= records.IsTypedNumber(field);
                    column.Add(cell.Length <= limits.CellLength ? cell : throw ImportLimits.Exceeded(
                        $"{records.Source} {records.Line}, column {Words.Quote(column.Name)},", limits.CellLength, "characters in a cell", "Shorten it, or look for a stray quote."));
                }
            }

            table.EndRow(records.Source, records.Line);
        }

        context.WarnOf(headers, "line", lines => $"{name}: left out {lines} on which the header is repeated.");
        context.Tell($"{name}: {Words.Count(table.Rows - rowsBefore, "row")}.");
        DropFillers(table, columns.Where((_, field) => header[field].Length == 0).OfType<TextColumn>());
    }

    private static (CellColumn?[] Columns, int Named, string[] Header) ReadHeader(IRecords records, string name, Table table, FilePlan plan)
    {
        string[] header = records.Read() ? [.. Enumerable.Range(0, records.Count).Select(field => Cell.Header(records[field]))] : throw Empty(name);
        int named = Array.FindLastIndex(header, cell => cell.Length > 0) + 1;
        table.Context.Options.Limits.CheckColumns(named, name);
        header = header[..Math.Min(header.Length, table.Context.Options.Limits.Columns)];
        string[] names = [.. header.Where(cell => cell.Length > 0).Distinct(StringComparer.OrdinalIgnoreCase)];
        Func<string, ColumnUse> useOf = plan.UseOf(names, name);
        if (header.Where(cell => cell.Length > 0 && useOf(cell) != ColumnUse.Skip).GroupBy(cell => cell, StringComparer.OrdinalIgnoreCase).FirstOrDefault(group => group.Count() > 1) is { } twice)
        {
            throw new RecurrentException(ErrorId.DuplicateHeader,
                $"{records.Source} {records.Line}: the header has the duplicate name {Words.Quote(twice.Key)}, {twice.Count()} times. Rename or remove all but one.");
        }

        // In a later file, a name that differs only in spaces, dots or underscores is the same column.
        string[] earlier = [.. table.Names.Except(names, StringComparer.OrdinalIgnoreCase)];
        string[] labels = ColumnNames.Beside([], [.. header.Select((cell, field) =>
            cell.Length == 0 ? $"Column{field + 1}" : table[cell] is null && ColumnNames.IndexOf(earlier, cell) is >= 0 and int place ? earlier[place] : cell)]);
        Array.ForEach([.. labels.Where((_, field) => header[field].Length > 0)], table.NoteName);
        return ([.. labels.Select((label, field) => useOf(header[field]) is var use && use == ColumnUse.Skip ? null : table.Open(label, use == ColumnUse.Time))], named, header);
    }

    // As in files that were joined end to end.
    private static bool RepeatsHeader(IRecords records, ReadOnlySpan<string> header)
    {
        int field = 0;
        while (field < Math.Min(header.Length, records.Count) && Cell.Trim(records[field]).SequenceEqual(header[field]))
        {
            field++;
        }

        return field == header.Length;
    }

    private static bool IsEmptyFrom(IRecords records, int first)
    {
        for (int field = first; field < records.Count; field++)
        {
            if (!Cell.Trim(records[field]).IsEmpty)
            {
                return false;
            }
        }

        return true;
    }

    private static Func<string> Ragged(IRecords records, string[] header) => () =>
        $"{records.Source} {records.Line}: the row has {Words.Count(records.Count, "cell")} and the header has {header.Length}; " + (records.Count < header.Length
            ? $"it ends at {Words.Quote(records[records.Count - 1].ToString())}, before the column {Words.Quote(header[records.Count])}. Give it a cell for every column, or remove it."
            : $"{Words.Quote(records[header.Length].ToString())} is in no column. Put quotes around a cell that holds the delimiter.");

    // An unnamed column is kept unless it is empty, or the first and holds only whole numbers.
    private static void DropFillers(Table table, IEnumerable<TextColumn> unnamed)
    {
        foreach (TextColumn column in unnamed)
        {
            if (column.Texts.Count == 0 || (column.Name == "Column1" && Enumerable.Range(0, column.Texts.Count).All(code => !column.Texts[code].ContainsAnyExceptInRange('0', '9'))))
            {
                table.Remove(column);
                table.Context.Tell($"The unnamed {column.Name} is left out: it {(column.Texts.Count == 0 ? "is empty" : "holds row numbers")}.");
            }
        }
    }
}
