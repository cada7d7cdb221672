namespace RecurrentPS.Core.Numerics;

/// <summary>A sum of logarithms. It multiplies the numbers, and takes a logarithm only near an overflow.</summary>
internal struct LogSum()
{
    private const double Largest = 1e100;

    private RunningSum logs;
    private double product = 1;

    public readonly double Value => logs.Value + Math.Log(product);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double number)
    {
        double next = product * number;
        if (next is > 1 / Largest and < Largest)
        {
            product = next;
        }
        else
        {
            logs.Add(Math.Log(product) + Math.Log(number));
            product = 1;
        }
    }

    /// <summary>Adds the number's logarithm this many times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double number, double times)
    {
        if (times == 1)
        {
            Add(number);
        }
        else
        {
            logs.Add(times * Math.Log(number));
        }
    }
}
