using System.Buffers.Binary;
using System.Reflection;
using Parquet.Meta;

namespace RecurrentPS.IO.Import.Sources.Columnar;

/// <summary>A page's header, and where its content begins.</summary>
internal sealed record ParquetPage(PageHeader Header, long Start)
{
    /// <summary>0 for a dictionary.</summary>
    public int Rows => Header.Type switch
    {
        PageType.DATA_PAGE => Header.DataPageHeader?.NumValues ?? 0,
        PageType.DATA_PAGE_V2 => Header.DataPageHeaderV2?.NumValues ?? 0,
        _ => 0,
    };

    public Encoding? Encoding => Header.DataPageHeader?.Encoding ?? Header.DataPageHeaderV2?.Encoding;

    /// <summary>Whether it is a dictionary, or holds plain values or their places in one.</summary>
    public bool IsUsual => Header.Type == PageType.DICTIONARY_PAGE
        ? Header.DictionaryPageHeader is not null
        : Encoding is Parquet.Meta.Encoding.PLAIN or Parquet.Meta.Encoding.PLAIN_DICTIONARY
            or Parquet.Meta.Encoding.RLE_DICTIONARY;
}

/// <summary>
/// Reads a file's footer and the headers of its pages before the library does. The library believes the sizes that they
/// state, and its parser never stops if damage leads it past the end of the file. It keeps that parser internal.
/// </summary>
internal static class ParquetHeaders
{
    private const int TrailerLength = 8;

    public static FileMetaData Footer(Stream file)
    {
        Span<byte> trailer = stackalloc byte[TrailerLength];
        file.Position = Math.Max(0, file.Length - TrailerLength);
        file.ReadExactly(trailer);
        int length = BinaryPrimitives.ReadInt32LittleEndian(trailer);
        if (!trailer.EndsWith("PAR1"u8) || length <= 0 || length > file.Length - TrailerLength)
        {
            throw new InvalidDataException("It does not end in a footer.");
        }

        var bytes = new byte[length];
        file.Position = file.Length - TrailerLength - length;
        file.ReadExactly(bytes);
        FileMetaData footer = Parse<FileMetaData>(new MemoryStream(bytes));
        long[] rows = [.. footer.RowGroups.Select(group => group.NumRows)];
        return rows.All(count => count >= 0) && rows.Sum() == footer.NumRows
            ? footer
            : throw new InvalidDataException("Its counts of rows disagree.");
    }

    /// <summary>The pages of one column in one row group, which must hold exactly that group's rows.</summary>
    public static List<ParquetPage> Pages(Stream file, ColumnMetaData chunk, long rows)
    {
        long[] starts = [chunk.DictionaryPageOffset ?? 0, chunk.DataPageOffset, chunk.IndexPageOffset ?? 0];
        long position = starts.Where(start => start != 0).Min();
        List<ParquetPage> pages = [];
        long values = 0;
        while (values < rows)
        {
            file.Position = position;
            PageHeader header = Parse<PageHeader>(file);
            var page = new ParquetPage(header, file.Position);
            position = page.Start + header.CompressedPageSize;
            bool isInFile = position >= page.Start && position <= file.Length;
            bool holdsEntries = (header.DictionaryPageHeader?.NumValues ?? 0) <= 8L * header.UncompressedPageSize;
            if (!isInFile || !holdsEntries || header.UncompressedPageSize < 0 || page.Rows < 0)
            {
                throw new InvalidDataException("A page states an impossible size.");
            }

            values += page.Rows;
            pages.Add(page);
        }

        return values == rows && chunk.NumValues == rows
            ? pages
            : throw new InvalidDataException("Its pages do not hold one value for each row.");
    }

    private static T Parse<T>(Stream stream)
    {
        MethodInfo read = typeof(T).GetMethod("Read", BindingFlags.Static | BindingFlags.NonPublic)!;
        object? parser = Activator.CreateInstance(read.GetParameters()[0].ParameterType, new EndingStream(stream));
        return (T)read.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [parser], null)!;
    }

    /// <summary>Fails where the stream ends, which the parser would take for one more byte.</summary>
    private sealed class EndingStream(Stream inner) : MemoryStream
    {
        public override int ReadByte()
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            int next = inner.ReadByte();
            return next >= 0 ? next : throw new InvalidDataException("A header runs past its end.");
        }

        public override int Read(byte[] buffer, int offset, int count) => inner.Read(buffer, offset, count);

        public override long Seek(long offset, SeekOrigin loc) => inner.Seek(offset, loc);
    }
}
