namespace RecurrentPS.Core.Columns;

/// <summary>
/// Distinct texts, numbered as they first appear and held in one buffer, so that a million ids are not a million
/// objects.
/// </summary>
internal sealed class TextPool
{
    private char[] characters = new char[64];
    private int[] bounds = new int[8];
    private (int Hash, int Number)[] slots = new (int, int)[16];

    public int Count { get; private set; }

    /// <summary>All the texts, end to end.</summary>
    public ReadOnlySpan<char> Characters => characters.AsSpan(0, bounds[Count]);

    public ReadOnlySpan<char> this[int code] => characters.AsSpan(bounds[code], bounds[code + 1] - bounds[code]);

    /// <summary>The text's code, or -1.</summary>
    public int Find(ReadOnlySpan<char> text) => slots[SlotOf(text, string.GetHashCode(text))].Number - 1;

    public int Add(ReadOnlySpan<char> text)
    {
        int hash = string.GetHashCode(text), slot = SlotOf(text, hash);
        if (slots[slot].Number > 0)
        {
            return slots[slot].Number - 1;
        }

        Append(text);
        slots[slot] = (hash, Count);
        if (2 * Count > slots.Length)
        {
            Rehash();
        }

        return Count - 1;
    }

    /// <summary>Frees the index once nothing more will be added or looked up.</summary>
    public TextPool Seal()
    {
        slots = [];
        return this;
    }

    private void Append(ReadOnlySpan<char> text)
    {
        long end = (long)bounds[Count] + text.Length;
        if (end > Array.MaxLength)
        {
            throw new RecurrentException(ErrorId.LimitExceeded,
                $"A column holds more than the limit of {Words.Whole(Array.MaxLength)} characters of distinct text. " +
                "Remove that column first.");
        }

        if (end > characters.Length)
        {
            Array.Resize(ref characters, (int)Math.Min(Array.MaxLength, 2 * end));
        }

        if (Count + 2 > bounds.Length)
        {
            Array.Resize(ref bounds, 2 * bounds.Length);
        }

        text.CopyTo(characters.AsSpan(bounds[Count]));
        bounds[++Count] = (int)end;
    }

    private int SlotOf(ReadOnlySpan<char> text, int hash)
    {
        int mask = slots.Length - 1, slot = hash & mask;
        while (slots[slot].Number > 0
            && (slots[slot].Hash != hash || !text.SequenceEqual(this[slots[slot].Number - 1])))
        {
            slot = (slot + 1) & mask;
        }

        return slot;
    }

    private void Rehash()
    {
        (int Hash, int Number)[] old = slots;
        slots = new (int, int)[4 * old.Length];
        int mask = slots.Length - 1;
        foreach ((int Hash, int Number) entry in old)
        {
            if (entry.Number > 0)
            {
                int slot = entry.Hash & mask;
                while (slots[slot].Number > 0)
                {
                    slot = (slot + 1) & mask;
                }

                slots[slot] = entry;
            }
        }
    }
}
