using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Summaries.Rates;

/// <summary>Bands of time since the origin. Each holds its end, and the first 0 too. The last has no end.</summary>
internal sealed class AgeBands : TimeCuts
{
    private readonly double[] starts;

    public AgeBands(IReadOnlyList<double> breaks) => starts = [0, .. Breaks.InOrder(breaks)];

    public override int Count => starts.Length;

    /// <summary>The band's ends. The last one's end is NaN.</summary>
    public (double From, double To) Ends(int band) => (starts[band], band + 1 < Count ? starts[band + 1] : double.NaN);

    public override double Start(int subject, int slice) => starts[slice];

    public override double Length(int slice) => starts[slice + 1] - starts[slice];

    public override int OfEvent(int subject, double time) => Count == 1 ? 0 : Before(subject, time);

    protected override int Near(int subject, double time) => Search(starts, Count, time);
}
