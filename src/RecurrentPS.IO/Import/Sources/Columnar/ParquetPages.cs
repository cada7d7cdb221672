using System.Buffers;
using System.Buffers.Binary;
using System.Reflection;
using Parquet;
using Parquet.Meta;
using Snappier;

namespace RecurrentPS.IO.Import.Sources.Columnar;

/// <summary>Unpacks one page after another, for the columns that we decode ourselves. It reuses its memory.</summary>
internal sealed class ParquetPages(Stream file)
{
    private byte[] stored = [];
    private byte[] unpacked = [];
    private int[] levels = [];
    private int[] integers = [];

    /// <summary>How the column's pages are packed.</summary>
    public CompressionCodec Codec { get; set; }

    /// <summary>The level of a row that has a value.</summary>
    public int Defined { get; set; }

    /// <summary>The bytes that follow their own length, which are then passed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> TakeSized(scoped ref ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> part = bytes.Slice(sizeof(int), BinaryPrimitives.ReadInt32LittleEndian(bytes));
        bytes = bytes[(sizeof(int) + part.Length)..];
        return part;
    }

    /// <summary>The encoded values, and each row's level. Both last until the next call.</summary>
    public ReadOnlySpan<byte> Read(ParquetPage page, out ReadOnlySpan<int> levelOfRow)
    {
        PageHeader header = page.Header;
        int size = header.CompressedPageSize;
        file.Position = page.Start;
        file.ReadExactly(Room(ref stored, size));

        // In version 2 the levels stand before what is packed. In version 1 they are inside it, after their length.
        ReadOnlySpan<byte> runs;
        ReadOnlySpan<byte> values;
        if (header.DataPageHeaderV2 is { } second)
        {
            int length = second.DefinitionLevelsByteLength;
            runs = stored.AsSpan(0, length);
            bool isPacked = second.IsCompressed != false && length < size;
            values = isPacked
                ? Unpack(length, size, header.UncompressedPageSize - length)
                : stored.AsSpan(length..size);
        }
        else
        {
            values = Unpack(0, size, header.UncompressedPageSize);
            runs = Defined > 0 && page.Rows > 0 ? TakeSized(ref values) : [];
        }

        Span<int> decoded = Room(ref levels, page.Rows);
        decoded.Clear();
        ParquetRuns.Decode(runs, bits: 32 - int.LeadingZeroCount(Defined), Defined > 0 ? decoded : []);
        levelOfRow = decoded;
        return values;
    }

    /// <summary>Room for the integers of a page's values.</summary>
    public Span<int> Integers(ReadOnlySpan<int> levelOfRow) => Room(ref integers, levelOfRow.Count(Defined));

    /// <summary>The place in the dictionary of each of a page's values. The first byte says their bits.</summary>
    public ReadOnlySpan<int> Entries(ReadOnlySpan<byte> values, ReadOnlySpan<int> levelOfRow)
    {
        Span<int> entries = Integers(levelOfRow);
        if (!entries.IsEmpty)
        {
            ParquetRuns.Decode(values[1..], bits: values[0], entries);
        }

        return entries;
    }

    private static Span<T> Room<T>(ref T[] buffer, int length)
    {
        buffer = buffer.Length >= length ? buffer : GC.AllocateUninitializedArray<T>(length + length / 8);
        return buffer.AsSpan(0, length);
    }

    private ReadOnlySpan<byte> Unpack(int from, int until, int length)
    {
        ReadOnlySpan<byte> packed = stored.AsSpan(from..until);
        if (Codec != CompressionCodec.SNAPPY)
        {
            return Codec == CompressionCodec.UNCOMPRESSED ? packed : UnpackAny(from, until, length);
        }

        Span<byte> content = Room(ref unpacked, length);
        return content[..Snappy.Decompress(packed, content)];
    }

    // The library keeps its unpacker internal.
    private Span<byte> UnpackAny(int from, int until, int length)
    {
        System.Type holder = typeof(ParquetReader).Assembly.GetType("Parquet.File.Compressor", throwOnError: true)!;
        PropertyInfo unpacker = holder.GetProperty("Instance")!;
        object?[] arguments = [(CompressionMethod)Codec, new MemoryStream(stored, from, until - from), length];
        var task = (ValueTask<IMemoryOwner<byte>>)unpacker.PropertyType.GetMethod("Decompress")!
            .Invoke(unpacker.GetValue(null), arguments)!;
        using IMemoryOwner<byte> owner = task.AsTask().GetAwaiter().GetResult();
        Span<byte> content = Room(ref unpacked, owner.Memory.Length);
        owner.Memory.Span.CopyTo(content);
        return content;
    }
}
