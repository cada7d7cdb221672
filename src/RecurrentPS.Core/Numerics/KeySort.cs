using System.Numerics.Tensors;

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

    /// <summary>The keys in order, and the place that each came from.</summary>
    public static (double[] Sorted, int[] Order) Of(ReadOnlySpan<double> keys)
    {
        double[] sorted = GC.AllocateUninitializedArray<double>(keys.Length);
        int[] order = GC.AllocateUninitializedArray<int>(keys.Length);
        if (keys.Length > 0)
        {
            new KeySort().Spread(keys, [], sorted, order, 0);
        }

        return (sorted, order);
    }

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

    // No items means that each key's item is its place.
    private void Spread(
        ReadOnlySpan<double> keys, ReadOnlySpan<int> items, Span<double> sorted, Span<int> order, int depth)
    {
        double low = TensorPrimitives.Min(keys), high = TensorPrimitives.Max(keys);
        int buckets = Math.Min(MaxBuckets, keys.Length);
        double scale = (buckets - 1) / (high - low);
        if (!double.IsFinite(scale) || scale == 0)
        {
            (scale, low, depth) = (0, 0, low == high ? int.MaxValue : MaxDepth);
        }

        Span<int> next = stackalloc int[buckets + 1];
        foreach (double key in keys)
        {
            next[(int)((key - low) * scale) + 1]++;
        }

        for (int bucket = 1; bucket <= buckets; bucket++)
        {
            next[bucket] += next[bucket - 1];
        }

        for (int i = 0; i < keys.Length; i++)
        {
            int place = next[(int)((keys[i] - low) * scale)]++;
            sorted[place] = keys[i];
            order[place] = items.IsEmpty ? i : items[i];
        }

        for (int bucket = 0, from = 0; bucket < buckets && depth <= MaxDepth; from = next[bucket++])
        {
            if (next[bucket] - from > 1)
            {
                Finish(sorted[from..next[bucket]], order[from..next[bucket]], depth);
            }
        }
    }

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
            if (spareKeys.Length < keys.Length)
            {
                (spareKeys, spareItems) = (new double[keys.Length + ShortRun], new int[keys.Length + ShortRun]);
            }

            keys.CopyTo(spareKeys);
            items.CopyTo(spareItems);
            Spread(spareKeys.AsSpan(0, keys.Length), spareItems.AsSpan(0, keys.Length), keys, items, depth + 1);
        }
    }
}
