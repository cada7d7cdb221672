using RecurrentPS.IO.Import.Cells;

namespace RecurrentPS.IO.Import.Tables;

/// <summary>The codes of typed cells that came lately, so that a value that repeats is seldom spelled again.</summary>
internal sealed class RecentCodes
{
    // Each cell has one place, and takes it from any other. A wide table needs the room to start small.
    private const int FewestPlaces = 16;
    private const int MostPlaces = 1 << 15;

    private Entry[] entries = new Entry[FewestPlaces];
    private int remembered;

    /// <summary>-1 if it is not remembered. The cell must not be a missing one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(TypedCell cell)
    {
        ref Entry entry = ref entries[PlaceOf(cell)];
        bool isSame = entry.Cell.Bits == cell.Bits
            && entry.Cell.Kind == cell.Kind
            && entry.Cell.OffsetMinutes == cell.OffsetMinutes;
        return isSame ? entry.Code : -1;
    }

    public void Remember(TypedCell cell, int code)
    {
        remembered++;
        if (4 * remembered > entries.Length && entries.Length < MostPlaces)
        {
            entries = new Entry[2 * entries.Length];
        }

        entries[PlaceOf(cell)] = new Entry(cell, code);
    }

    public void Clear()
    {
        Array.Clear(entries);
        remembered = 0;
    }

    // Fibonacci hashing: the product's highest bits depend on all of the cell's.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(TypedCell cell) =>
        (int)((((ulong)cell.Bits * 0x9E3779B97F4A7C15) >> 32) * (ulong)entries.Length >> 32);

    private readonly record struct Entry(TypedCell Cell, int Code);
}
