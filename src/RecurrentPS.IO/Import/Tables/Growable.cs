namespace RecurrentPS.IO.Import.Tables;

/// <summary>
/// A list that hands over its array, so that a column of millions is not copied. The array may be longer than the
/// count. A constraint on the type would keep the build from precompiling it.
/// </summary>
internal sealed class Growable<T>
{
    private T[] items = [];

    public T[] Items => items;

    public int Count { get; set; }

    public ref T this[int index] => ref items[index];

    public void Add(T item)
    {
        if (Count == items.Length)
        {
            Reserve(Count + Count / 2 + 16);
        }

        items[Count++] = item;
    }

    public void PadTo(int count, T filler)
    {
        while (Count < count)
        {
            Add(filler);
        }
    }

    public void Reserve(int capacity)
    {
        if (capacity > items.Length)
        {
            T[] larger = GC.AllocateUninitializedArray<T>(Math.Max(capacity, items.Length + items.Length / 4));
            Array.Copy(items, larger, Count);
            items = larger;
        }
    }
}
