using RecurrentPS.Core.Numerics;

namespace RecurrentPS.IO.Import.Sources.Columnar;

/// <summary>Decodes the small integers in which a page holds its levels, flags and places in a dictionary.</summary>
internal static class ParquetRuns
{
    /// <summary>
    /// A run begins with twice its length. If that is even, one value repeats; if odd, groups of eight values follow.
    /// </summary>
    [MethodImpl(Hot.Kernel)]
    public static void Decode(ReadOnlySpan<byte> runs, int bits, Span<int> values)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bits, 32);
        while (!values.IsEmpty)
        {
            uint opening = 0;
            int used = 0;
            do
            {
                opening |= (runs[used] & 0x7Fu) << (7 * used);
            }
            while (runs[used++] >= 0x80);

            bool repeats = opening % 2 == 0;
            Span<int> run = values[..(int)Math.Min(values.Length, opening / 2 * (repeats ? 1L : 8L))];
            if (repeats)
            {
                int value = 0;
                used += Unfold(runs[used..], bits, new Span<int>(ref value));
                run.Fill(value);
            }
            else
            {
                used += Unfold(runs[used..], bits, run);
            }

            runs = runs[used..];
            values = values[run.Length..];
        }
    }

    /// <summary>Values of this many bits, from the lowest bit of the first byte on. Returns the bytes used.</summary>
    [MethodImpl(Hot.Kernel)]
    public static int Unfold(ReadOnlySpan<byte> packed, int bits, Span<int> values)
    {
        ulong mask = (1UL << bits) - 1;
        ulong waiting = 0;
        int waitingBits = 0;
        int used = 0;
        foreach (ref int value in values)
        {
            for (; waitingBits < bits; waitingBits += 8)
            {
                waiting |= (ulong)packed[used++] << waitingBits;
            }

            value = (int)(waiting & mask);
            waiting >>= bits;
            waitingBits -= bits;
        }

        return used;
    }
}
