using System.Buffers;
using System.Buffers.Binary;
using System.Reflection;
using Parquet;
using Parquet.Meta;
using RecurrentPS.IO.Import.Cells;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Sources.Columnar;

/// <summary>Reads true/false columns. Newer writers store them in runs, which the library reads as all false.</summary>
/// <param name="file">The whole file.</param>
/// <param name="codec">How the column's pages are packed.</param>
/// <param name="defined">The level of a row that has a value.</param>
internal sealed class ParquetFlags(Stream file, CompressionCodec codec, int defined)
{
    public void Add(ParquetPage page, CellColumn column)
    {
        PageHeader header = page.Header;
        var stored = new byte[header.CompressedPageSize];
        file.Position = page.Start;
        file.ReadExactly(stored);

        // In version 2 the levels stand before what is packed. In version 1 they are inside it, after their length.
        ReadOnlySpan<byte> levels = [];
        ReadOnlySpan<byte> values;
        if (header.DataPageHeaderV2 is { } second)
        {
            int length = second.DefinitionLevelsByteLength;
            levels = stored.AsSpan(0, length);
            bool isPacked = second.IsCompressed != false && length < stored.Length;
            values = isPacked ? Unpack(stored[length..], header.UncompressedPageSize - length) : stored.AsSpan(length);
        }
        else
        {
            values = Unpack(stored, header.UncompressedPageSize);
            levels = defined > 0 ? TakeSized(ref values) : [];
        }

        int levelBits = 32 - int.LeadingZeroCount(defined);
        byte[] levelOfRow = defined > 0 ? Runs(levels, levelBits, page.Rows) : new byte[page.Rows];
        byte[] flags = Flags(values, page.Encoding, levelOfRow.AsSpan().Count((byte)defined));
        int next = 0;
        foreach (byte level in levelOfRow)
        {
            if (level == defined)
            {
                column.AddString(flags[next++] == 0 ? bool.FalseString : bool.TrueString);
            }
            else
            {
                column.Add(TypedCell.Missing);
            }
        }
    }

    private static byte[] Flags(ReadOnlySpan<byte> values, Encoding? encoding, int count)
    {
        var flags = new byte[count];
        if (encoding == Encoding.PLAIN)
        {
            Unfold(values, bits: 1, flags);
            return flags;
        }

        return encoding == Encoding.RLE
            ? Runs(count > 0 ? TakeSized(ref values) : [], bits: 1, count)
            : throw new InvalidDataException($"Flags cannot have the encoding {encoding}.");
    }

    private static ReadOnlySpan<byte> TakeSized(scoped ref ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> part = bytes.Slice(sizeof(int), BinaryPrimitives.ReadInt32LittleEndian(bytes));
        bytes = bytes[(sizeof(int) + part.Length)..];
        return part;
    }

    // A run begins with twice its length. If that is even, one value repeats; if odd, groups of eight values follow.
    private static byte[] Runs(ReadOnlySpan<byte> runs, int bits, int count)
    {
        var values = new byte[count];
        using var reader = new BinaryReader(new MemoryStream(runs.ToArray()));
        for (Span<byte> rest = values; !rest.IsEmpty;)
        {
            int opening = reader.Read7BitEncodedInt();
            bool repeats = opening % 2 == 0;
            Span<byte> run = rest[..(int)Math.Min(rest.Length, opening / 2 * (repeats ? 1L : 8L))];
            if (repeats)
            {
                run.Fill(reader.ReadByte());
            }
            else
            {
                Unfold(reader.ReadBytes((run.Length * bits + 7) / 8), bits, run);
            }

            rest = rest[run.Length..];
        }

        return values;
    }

    // Values of this many bits, from the lowest bit of the first byte on.
    private static void Unfold(ReadOnlySpan<byte> packed, int bits, Span<byte> values)
    {
        for (int place = 0; place < values.Length * bits; place++)
        {
            int bit = (packed[place / 8] >> (place % 8)) & 1;
            values[place / bits] |= (byte)(bit << (place % bits));
        }
    }

    // The library keeps its unpacker internal.
    private byte[] Unpack(byte[] packed, int length)
    {
        System.Type holder = typeof(ParquetReader).Assembly.GetType("Parquet.File.Compressor", throwOnError: true)!;
        PropertyInfo unpacker = holder.GetProperty("Instance")!;
        object?[] arguments = [(CompressionMethod)codec, new MemoryStream(packed), length];
        var task = (ValueTask<IMemoryOwner<byte>>)unpacker.PropertyType.GetMethod("Decompress")!
            .Invoke(unpacker.GetValue(null), arguments)!;
        using IMemoryOwner<byte> unpacked = task.AsTask().GetAwaiter().GetResult();
        return unpacked.Memory.ToArray();
    }
}
