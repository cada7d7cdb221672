namespace RecurrentPS.IO.Import.Cells;

/// <summary>A column while it is being read.</summary>
internal abstract class CellColumn(string name)
{
    public string Name => name;

    public abstract int Count { get; }

    /// <summary>Every form of number among its cells.</summary>
    public abstract NumberForm Forms { get; }

    public abstract bool IsAllNumbers { get; }

    /// <summary>Whether some cells were fractions already, as in a workbook or an object, and never had a decimal mark to doubt.</summary>
    public bool HasTypedNumbers { get; set; }

    public abstract void Add(ReadOnlySpan<char> cell);

    public abstract void Reserve(int rows);

    public void PadTo(int rows)
    {
        while (Count < rows)
        {
            Add("");
        }
    }
}
