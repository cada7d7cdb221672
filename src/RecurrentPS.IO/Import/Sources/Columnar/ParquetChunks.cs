using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using RecurrentPS.Core;
using RecurrentPS.Core.Numerics;
using RecurrentPS.IO.Import.Cells;
using RecurrentPS.IO.Import.Tables;
using Physical = Parquet.Meta.Type;

namespace RecurrentPS.IO.Import.Sources.Columnar;

/// <summary>Reads one column of one row group after another, for one thread at a time.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Its streams hold nothing, and the file is not its to close.")]
internal sealed class ParquetChunks
{
    private readonly Stream stream;
    private readonly ImportLimits limits;
    private readonly Action<long> countUnpacked;
    private readonly ParquetReader reader;
    private readonly ParquetPages unpacker;
    private readonly DataField[] leaves;

    /// <param name="shared">The file, which other threads read too.</param>
    /// <param name="limits">The import's.</param>
    /// <param name="countUnpacked">Is told each chunk's size before it is unpacked, and may refuse it.</param>
    public ParquetChunks(Stream shared, ImportLimits limits, Action<long> countUnpacked)
    {
        // Headers are read a byte at a time.
        stream = new BufferedStream(new StreamView(shared));
        unpacker = new ParquetPages(stream);
        this.limits = limits;
        this.countUnpacked = countUnpacked;
        reader = ParquetReader.CreateAsync(stream).GetAwaiter().GetResult();
        ParquetField.StripMeaning(reader.Metadata!);
        leaves = reader.Schema.GetDataFields();
    }

    /// <summary><paramref name="locate"/> gives the place of one of the group's rows.</summary>
    public void Read(int group, ParquetField field, CellColumn column, Func<int, string> locate)
    {
        var chunk = new Chunk(reader.RowGroups[group], leaves[field.Leaf], column, column.Count, locate);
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
        countUnpacked(pages.Sum(page => (long)page.Header.UncompressedPageSize));
        unpacker.Codec = stored.Codec;
        unpacker.Defined = chunk.Leaf.MaxDefinitionLevel;

        // The oldest writers pack levels in a way that only the library reads. A column that has none may claim it too.
        bool HasOldLevels(ParquetPage page) =>
            unpacker.Defined > 0 && page.Header.DataPageHeader?.DefinitionLevelEncoding == Encoding.BIT_PACKED;
        bool isUsual = pages.TrueForAll(page => page.IsUsual && !HasOldLevels(page));
        if (stored.Type == Physical.BOOLEAN)
        {
            pages.ForEach(page => ParquetFlags.Add(unpacker, page, column));
        }
        else if (isUsual && column is TextColumn texts && ParquetField.IsText(field.Element))
        {
            pages.ForEach(new ParquetTexts(unpacker, texts, limits.CellLength, () => TooLong(chunk)).Add);
        }
        else
        {
            ReadCells(chunk, field, isUsual ? pages : null);
        }

        if (column.Count != chunk.FirstRow + chunk.Rows)
        {
            throw new InvalidDataException("Its pages do not hold one value for each row.");
        }
    }

    private static void ReadValues<T>(Chunk chunk, Action<T> add)
        where T : struct
    {
        int rows = chunk.Rows;
        T[] values = ArrayPool<T>.Shared.Rent(rows);
        int[] levels = ArrayPool<int>.Shared.Rent(rows);
        chunk.Group.ReadRawAsync(chunk.Leaf, values.AsMemory(0, rows), levels.AsMemory(0, rows), null)
            .AsTask().GetAwaiter().GetResult();
        AddValues(values, levels.AsSpan(0, rows), chunk, add);
        ArrayPool<T>.Shared.Return(values, clearArray: RuntimeHelpers.IsReferenceOrContainsReferences<T>());
        ArrayPool<int>.Shared.Return(levels);
    }

    // The values come without the missing ones. A row has one if it is defined down to the leaf.
    private static void AddValues<T>(T[] values, ReadOnlySpan<int> levels, Chunk chunk, Action<T> add)
    {
        int defined = chunk.Leaf.MaxDefinitionLevel;
        CellColumn column = chunk.Column;
        int next = 0;
        foreach (int level in levels)
        {
            if (defined == 0 || level == defined)
            {
                add(values[next++]);
            }
            else
            {
                column.Add(TypedCell.Missing);
            }
        }
    }

    private void ReadNumbers<T>(Chunk chunk, List<ParquetPage>? usualPages, Action<T> add)
        where T : struct
    {
        if (usualPages is null)
        {
            ReadValues(chunk, add);
        }
        else
        {
            usualPages.ForEach(new ParquetNumbers<T>(unpacker, chunk.Column, add).Add);
        }
    }

    private void ReadCells(Chunk chunk, ParquetField field, List<ParquetPage>? usualPages)
    {
        CellColumn column = chunk.Column;
        var cells = new ParquetCells(field.Element, column);
        Action<long> addInteger = cells.ForIntegers();
        switch (field.Element.Type)
        {
            case Physical.INT32:
                ReadNumbers(chunk, usualPages, [MethodImpl(Hot.Kernel)] (int whole) => addInteger(whole));
                break;
            case Physical.INT64:
                ReadNumbers(chunk, usualPages, addInteger);
                break;
            case Physical.INT96:
                // This oldest kind of stamp does not say its zone. Spark and Hive write instants, through parquet-mr.
                bool isInstant = reader.Metadata!.CreatedBy?.StartsWith("parquet-mr", StringComparison.Ordinal) == true;
                ReadValues<DateTime>(chunk, stamp => column.Add(TypedCell.Stamp(stamp.Ticks, isInstant)!.Value));
                break;
            case Physical.FLOAT:
                ReadNumbers<float>(chunk, usualPages, number => column.Add(TypedCell.Number(number)));
                break;
            case Physical.DOUBLE:
                ReadNumbers(chunk, usualPages, [MethodImpl(Hot.Kernel)] (double number) =>
                    column.Add(TypedCell.Number(number)));
                break;
            case Physical.BYTE_ARRAY when ParquetField.IsText(field.Element):
                ReadValues<ReadOnlyMemory<char>>(chunk, text => column.AddString(WithinLimit(text, chunk)));
                break;
            default:
                ReadValues<ReadOnlyMemory<byte>>(chunk, bytes => cells.AddBytes(WithinLimit(bytes, chunk)));
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<T> WithinLimit<T>(ReadOnlyMemory<T> cell, Chunk chunk) =>
        cell.Length <= limits.CellLength ? cell.Span : throw TooLong(chunk);

    private RecurrentException TooLong(Chunk chunk) =>
        limits.CellTooLong(chunk.Locate(chunk.Column.Count - chunk.FirstRow), chunk.Column.Name);

    /// <summary>One column of one row group, and where its cells go.</summary>
    private sealed record Chunk(
        ParquetRowGroupReader Group, DataField Leaf, CellColumn Column, int FirstRow, Func<int, string> Locate)
    {
        public int Rows => (int)Group.RowCount;
    }
}
