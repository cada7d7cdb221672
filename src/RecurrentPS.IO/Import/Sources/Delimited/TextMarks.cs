using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.IO.Import.Sources.Delimited;

/// <summary>Finds every delimiter, quote and line end of a text, many characters at a time.</summary>
internal static class TextMarks
{
    /// <summary>The characters of one step, which has a bit for each.</summary>
    public const int Step = 64;

    /// <summary>Writes their places in order. The text must be whole steps long.</summary>
    [MethodImpl(Hot.Loop)]
    public static void Find(ReadOnlySpan<char> text, char delimiter, Span<int> places)
    {
        ReadOnlySpan<Vector128<ushort>> vectors = MemoryMarshal.Cast<char, Vector128<ushort>>(text);
        var delimiters = Vector128.Create((byte)delimiter);
        int count = 0;
        for (int start = 0; start < text.Length; start += Step)
        {
            ulong marks = 0;
            for (int offset = 0; offset < Step; offset += Vector128<byte>.Count)
            {
                int vector = (start + offset) / Vector128<ushort>.Count;
                marks |= (ulong)MarksOf(vectors[vector], vectors[vector + 1], delimiters) << offset;
            }

            for (; marks != 0; marks &= marks - 1)
            {
                places[count++] = start + BitOperations.TrailingZeroCount(marks);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint MarksOf(Vector128<ushort> first, Vector128<ushort> second, Vector128<byte> delimiters)
    {
        // Every mark is ASCII, so any character past one byte can stand as 255.
        var most = Vector128.Create((ushort)byte.MaxValue);
        Vector128<byte> letters = Vector128.Narrow(Vector128.Min(first, most), Vector128.Min(second, most));
        Vector128<byte> isMark = Vector128.Equals(letters, delimiters)
            | Vector128.Equals(letters, Vector128.Create((byte)'"'))
            | Vector128.Equals(letters, Vector128.Create((byte)'\n'))
            | Vector128.Equals(letters, Vector128.Create((byte)'\r'));
        return isMark.ExtractMostSignificantBits();
    }
}
