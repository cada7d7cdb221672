using System.Buffers;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using RecurrentPS.Core;
using RecurrentPS.IO.Import.Cells;
using RecurrentPS.IO.Import.Tables;
using Physical = Parquet.Meta.Type;

namespace RecurrentPS.IO.Import.Sources.Columnar;

/// <summary>Reads the columns that an import needs, one row group at a time.</summary>
internal sealed class ParquetTable(Stream stream, SourceFile file, Intake intake)
{
    private readonly ImportLimits limits = file.Context.Options.Limits;
    private readonly string source = $"{file.Name}, row";
    private long unpackedBytes;
    private int rowsRead;

    public void Read()
    {
        (FileMetaData footer, List<ParquetField> fields) = Guard("its footer", () =>
        {
            FileMetaData footer = ParquetHeaders.Footer(stream);
            return (footer, ParquetField.AllIn(footer.Schema, file.Name));
        });
        CellColumn?[] columns = intake.Declare([.. fields.Select(field => field.Name)], file.Name);
        if (intake.NamesOnly)
        {
            return;
        }

        intake.Reserve(footer.NumRows);
        (ParquetReader reader, DataField[] leaves) = Guard("its footer", Open);
        foreach (ParquetRowGroupReader group in reader.RowGroups.Where(group => group.RowCount > 0))
        {
            for (int place = 0; place < fields.Count; place++)
            {
                intake.Report((rowsRead + (double)group.RowCount * place / fields.Count) / footer.NumRows);
                if (columns[place] is { } column)
                {
                    ParquetField field = fields[place];
                    Guard($"the column {Words.Quote(field.Name)}, from row {Words.Whole(rowsRead + 1)}", () =>
                    {
                        ReadChunk(new Chunk(group, leaves[field.Leaf], column), field, footer.CreatedBy);
                        return column;
                    });
                }
            }

            intake.EndRows(source, rowsRead + 1, (int)group.RowCount);
            rowsRead += (int)group.RowCount;
        }
    }

    // The library answers damage with exceptions of every kind.
    private T Guard<T>(string part, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (RecurrentException or OperationCanceledException))
        {
            throw new RecurrentException(ErrorId.FileUnreadable,
                $"{file.Name} is a Parquet file that is cut short, damaged or of a kind that cannot be read, in " +
                $"{part}: {Words.Printable(error.Message).TrimEnd('.')}. Copy or export it again.", error);
        }
    }

    private (ParquetReader Reader, DataField[] Leaves) Open()
    {
        ParquetReader reader = Wait(() => ParquetReader.CreateAsync(stream));
        ParquetField.StripMeaning(reader.Metadata!);
        return (reader, reader.Schema.GetDataFields());
    }

    private T Wait<T>(Func<Task<T>> call) => file.Context.Work.Abandonable(() => call().GetAwaiter().GetResult());

    private void ReadChunk(Chunk chunk, ParquetField field, string? writer)
    {
        CellColumn column = chunk.Column;
        if (field.NotValue is { } error)
        {
            for (int row = 0; row < chunk.Rows; row++)
            {
                column.AddError(error);
            }

            return;
        }

        ColumnMetaData? stored = chunk.Group.GetMetadata(chunk.Leaf)?.MetaData;
        if (stored is null || stored.Type != field.Element.Type)
        {
            throw new InvalidDataException("The footer does not describe it.");
        }

        List<ParquetPage> pages = ParquetHeaders.Pages(stream, stored, chunk.Rows);
        unpackedBytes += pages.Sum(page => (long)page.Header.UncompressedPageSize);
        limits.CheckSize(unpackedBytes, file.Name);
        if (stored.Type == Physical.BOOLEAN)
        {
            var flags = new ParquetFlags(stream, stored.Codec, chunk.Leaf.MaxDefinitionLevel);
            pages.ForEach(page => flags.Add(page, column));
        }
        else
        {
            ReadCells(chunk, field, writer);
        }
    }

    private void ReadCells(Chunk chunk, ParquetField field, string? writer)
    {
        CellColumn column = chunk.Column;
        var cells = new ParquetCells(field.Element, column);
        Action<long> addInteger = cells.ForIntegers();
        switch (field.Element.Type)
        {
            case Physical.INT32:
                ReadValues<int>(chunk, whole => addInteger(whole));
                break;
            case Physical.INT64:
                ReadValues(chunk, addInteger);
                break;
            case Physical.INT96:
                // This oldest kind of stamp does not say its zone. Spark and Hive write instants, through parquet-mr.
                bool isInstant = writer?.StartsWith("parquet-mr", StringComparison.Ordinal) == true;
                ReadValues<DateTime>(chunk, stamp => column.Add(TypedCell.Stamp(stamp.Ticks, isInstant)!.Value));
                break;
            case Physical.FLOAT:
                ReadValues<float>(chunk, number => column.Add(TypedCell.Number(number)));
                break;
            case Physical.DOUBLE:
                ReadValues<double>(chunk, number => column.Add(TypedCell.Number(number)));
                break;
            case Physical.BYTE_ARRAY when ParquetField.IsText(field.Element):
                ReadValues<ReadOnlyMemory<char>>(chunk, text => column.AddString(WithinLimit(text, column)));
                break;
            default:
                ReadValues<ReadOnlyMemory<byte>>(chunk, bytes => cells.AddBytes(WithinLimit(bytes, column)));
                break;
        }
    }

    private ReadOnlySpan<T> WithinLimit<T>(ReadOnlyMemory<T> cell, CellColumn column) =>
        cell.Length <= limits.CellLength
            ? cell.Span
            : throw limits.CellTooLong($"{source} {rowsRead + column.Count - intake.Table.Rows + 1}", column.Name);

    // The values come without the missing ones. A row has one if it is defined down to the leaf.
    private void ReadValues<T>(Chunk chunk, Action<T> add)
        where T : struct
    {
        int rows = chunk.Rows;
        int defined = chunk.Leaf.MaxDefinitionLevel;
        T[] values = ArrayPool<T>.Shared.Rent(rows);
        int[] levels = ArrayPool<int>.Shared.Rent(rows);
        Wait(async () =>
        {
            await chunk.Group.ReadRawAsync(chunk.Leaf, values.AsMemory(0, rows), levels.AsMemory(0, rows), null);
            return rows;
        });

        int next = 0;
        for (int row = 0; row < rows; row++)
        {
            if (defined == 0 || levels[row] == defined)
            {
                add(values[next++]);
            }
            else
            {
                chunk.Column.Add(TypedCell.Missing);
            }
        }

        ArrayPool<T>.Shared.Return(values, clearArray: true);
        ArrayPool<int>.Shared.Return(levels);
    }

    /// <summary>One column of one row group, and where its cells go.</summary>
    private sealed record Chunk(ParquetRowGroupReader Group, DataField Leaf, CellColumn Column)
    {
        public int Rows => (int)Group.RowCount;
    }
}
