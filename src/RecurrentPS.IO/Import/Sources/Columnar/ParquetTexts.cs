using Parquet.Meta;
using RecurrentPS.Core;
using RecurrentPS.Core.Numerics;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Sources.Columnar;

/// <summary>
/// Reads a chunk of text in the usual encodings. The library would make an object of each text, and would not say
/// which rows share one.
/// </summary>
/// <param name="pages">Unpacks the chunk's pages.</param>
/// <param name="column">Takes the cells.</param>
/// <param name="longest">The limit on a cell's characters.</param>
/// <param name="tooLong">The error for the column's next cell.</param>
internal sealed class ParquetTexts(ParquetPages pages, TextColumn column, int longest, Func<RecurrentException> tooLong)
{
    private const int Unused = -2;

    private readonly CellDecoder decoder = new(System.Text.Encoding.UTF8);

    // The dictionary, where each entry begins in it, and each entry's code in the column once a row has had it.
    private byte[] dictionary = [];
    private int[] starts = [];
    private int[] codes = [];

    public void Add(ParquetPage page)
    {
        ReadOnlySpan<byte> values = pages.Read(page, out ReadOnlySpan<int> levels);
        if (page.Header.DictionaryPageHeader is { } header)
        {
            ReadDictionary(values, header.NumValues);
        }
        else if (page.Encoding == Encoding.PLAIN)
        {
            AddPlain(values, levels);
        }
        else
        {
            AddEntries(pages.Entries(values, levels), levels);
        }
    }

    private void ReadDictionary(ReadOnlySpan<byte> values, int count)
    {
        // Each entry begins with four bytes for its length.
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, values.Length / sizeof(int));
        dictionary = values.ToArray();
        starts = new int[count];
        codes = new int[count];
        for (int entry = 0; entry < count; entry++)
        {
            starts[entry] = dictionary.Length - values.Length;
            codes[entry] = Unused;
            ParquetPages.TakeSized(ref values);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void AddPlain(ReadOnlySpan<byte> values, ReadOnlySpan<int> levels)
    {
        foreach (int level in levels)
        {
            AddText(level == pages.Defined ? ParquetPages.TakeSized(ref values) : []);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void AddEntries(ReadOnlySpan<int> entries, ReadOnlySpan<int> levels)
    {
        int defined = pages.Defined;
        int next = 0;
        foreach (int level in levels)
        {
            int code = level == defined ? codes[entries[next++]] : -1;
            if (code != Unused)
            {
                column.Codes.Add(code);
                continue;
            }

            int entry = entries[next - 1];
            ReadOnlySpan<byte> rest = dictionary.AsSpan(starts[entry]);
            AddText(ParquetPages.TakeSized(ref rest));
            codes[entry] = column.Codes[column.Count - 1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddText(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<char> text = decoder.Decode(bytes);
        column.AddString(text.Length <= longest ? text : throw tooLong());
    }
}
