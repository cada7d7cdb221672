namespace RecurrentPS.Core.Numerics;

/// <summary>
/// Sorts finite numbers by spreading them over buckets of equal width, which beats a comparison sort several times
/// over.
/// </summary>
internal sealed class KeySort
{
    private const int MaxBuckets = 2048;
    private const int MaxDepth = 5;
    private const int ShortRun = 24;

    private double[] spareKeys = [];
    private int[] spareItems = [];

    /// <summary>The place that each key came from, in order of key.</summary>
    public static int[] Order(ReadOnlySpan<double> keys) =>
        Sort(keys, GC.AllocateUninitializedArray<double>(keys.Length));

    /// <summary>The same. It also writes the keys in order, at the end of an array.</summary>
    public static int[] Sort(ReadOnlySpan<double> keys, double[] sorted, Work? work = null)
    {
        int spare = sorted.Length - keys.Length;
        int[] order = GC.AllocateUninitializedArray<int>(keys.Length);
        var bounds = new int[Math.Min(MaxBuckets, keys.Length) + 2];
        if (keys.Length == 0 || !Spread(keys, [], sorted.AsSpan(spare), order, bounds))
        {
            return order;
        }

        // Each range of places takes the buckets that begin in it.
        (work ?? new Work(1)).ForRanges(keys.Length, "Sorting", (from, until) =>
        {
            var sorter = new KeySort();
            for (int bucket = 0; bucket < bounds.Length - 2; bucket++)
            {
                (int first, int count) = (bounds[bucket], bounds[bucket + 1] - bounds[bucket]);
                if (first >= from && first < until)
                {
                    sorter.Finish(sorted.AsSpan(spare + first, count), order.AsSpan(first, count), depth: 0);
                }
            }
        });
        return order;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Insert(Span<double> keys, Span<int> items)
    {
        for (int i = 1; i < keys.Length; i++)
        {
            (double key, int item, int place) = (keys[i], items[i], i);
            for (; place > 0 && keys[place - 1] > key; place--)
            {
                (keys[place], items[place]) = (keys[place - 1], items[place - 1]);
            }

            (keys[place], items[place]) = (key, item);
        }
    }

    // Bucket b then has the places bounds[b]..bounds[b + 1]; the bounds begin as zeros, two more than the buckets.
    // No items means that each key's item is its place. Returns false if all the keys are equal.
    [MethodImpl(Hot.Kernel)]
    private static bool Spread(
        ReadOnlySpan<double> keys, ReadOnlySpan<int> items, Span<double> sorted, Span<int> order, Span<int> bounds)
    {
        double low = keys[0];
        double high = keys[0];
        foreach (double key in keys)
        {
            low = key < low ? key : low;
            high = key > high ? key : high;
        }

        // Where the width overflows or vanishes, all keys share a bucket, and a comparison sort gets them in the end.
        bool differ = low < high;
        double scale = (bounds.Length - 3) / (high - low);
        if (!double.IsFinite(scale) || scale == 0)
        {
            (scale, low) = (0, 0);
        }

        foreach (double key in keys)
        {
            bounds[(int)((key - low) * scale) + 2]++;
        }

        for (int bucket = 2; bucket < bounds.Length; bucket++)
        {
            bounds[bucket] += bounds[bucket - 1];
        }

        for (int i = 0; i < keys.Length; i++)
        {
            int place = bounds[(int)((keys[i] - low) * scale) + 1]++;
            sorted[place] = keys[i];
            order[place] = items.IsEmpty ? i : items[i];
        }

        return differ;
    }

    [MethodImpl(Hot.Kernel)]
    private void Finish(Span<double> keys, Span<int> items, int depth)
    {
        if (keys.Length <= ShortRun)
        {
            Insert(keys, items);
        }
        else if (depth == MaxDepth)
        {
            keys.Sort(items);
        }
        else
        {
            Span<int> bounds = stackalloc int[Math.Min(MaxBuckets, keys.Length) + 2];
            bool differ = SpreadInPlace(keys, items, bounds);
            for (int bucket = 0; differ && bucket < bounds.Length - 2; bucket++)
            {
                (int first, int count) = (bounds[bucket], bounds[bucket + 1] - bounds[bucket]);
                if (count > 1)
                {
                    Finish(keys.Slice(first, count), items.Slice(first, count), depth + 1);
                }
            }
        }
    }

    private bool SpreadInPlace(Span<double> keys, Span<int> items, Span<int> bounds)
    {
        if (spareKeys.Length < keys.Length)
        {
            (spareKeys, spareItems) = (new double[keys.Length + ShortRun], new int[keys.Length + ShortRun]);
        }

        keys.CopyTo(spareKeys);
        items.CopyTo(spareItems);
        return Spread(spareKeys.AsSpan(0, keys.Length), spareItems.AsSpan(0, keys.Length), keys, items, bounds);
    }
}
