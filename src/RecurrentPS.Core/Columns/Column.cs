using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Columns;

/// <summary>
/// One value a unit (a row, a subject or a spell), as codes into shared values. A missing cell has the code -1.
/// </summary>
internal sealed record Column(string Name, int[] Codes, CellValues Values)
{
    public static Column OfNumbers(string name, double[] numbers) =>
        new(name, [.. Enumerable.Range(0, numbers.Length)], new CellValues(null, numbers));

    /// <summary>A column of figures in which NaN is a missing cell.</summary>
    public static Column OfFigures(string name, int count, Func<int, double> figureOf)
    {
        var codes = new int[count];
        var numbers = new double[count];
        for (int unit = 0; unit < count; unit++)
        {
            double figure = figureOf(unit);
            codes[unit] = double.IsNaN(figure) ? -1 : unit;
            numbers[unit] = double.IsNaN(figure) ? 0 : figure;
        }

        return new Column(name, codes, new CellValues(null, numbers));
    }

    public static Column OfLevels(string name, int[] codes, params string[] levels)
    {
        var texts = new TextPool();
        Array.ForEach(levels, level => texts.Add(level));
        return new Column(name, codes, new CellValues(texts.Seal(), Vectors.Filled(texts.Count, double.NaN)));
    }

    public Column Gather(ReadOnlySpan<int> units) => this with { Codes = Vectors.Gather(Codes, units) };

    /// <summary>Call before computing with the column: a cell with an error is no level, nor missing.</summary>
    public void RefuseErrors()
    {
        foreach ((int code, string message) in Values.Errors ?? new Dictionary<int, string>())
        {
            if (Codes.AsSpan().Contains(code))
            {
                throw new RecurrentException(ErrorId.BadCell, message);
            }
        }
    }

    public object? Box(int unit) => Values.Box(Codes[unit]);

    /// <summary>NaN for a missing cell, and for a word.</summary>
    public double Number(int unit) => Codes[unit] < 0 ? double.NaN : Values.Number(Codes[unit]);

    public bool Same(int unit, int other) => Values.Same(Codes[unit], Codes[other]);
}
