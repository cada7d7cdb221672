namespace RecurrentPS.Core.Curves;

/// <summary>Receives the pieces of one subject's z(t).</summary>
internal interface IPieces
{
    /// <summary>z holds these values from the step <paramref name="from"/> to just before <paramref name="until"/>.</summary>
    void Add(int from, int until, ReadOnlySpan<double> z);
}

/// <summary>
/// A curve's influence in the form U_i(t) = z_i(t)·f(t) + U_i·g(t). Here f and g are the same for everyone, U_i is the parameters'
/// influence, and the short vector z_i changes only where something happens to subject i. So one pass gives the variance at every time.
/// </summary>
internal abstract class CurveInfluence
{
    public const int Forever = int.MaxValue;

    /// <summary>The length of z and f.</summary>
    public abstract int Width { get; }

    /// <summary>Gives the subject's pieces, which do not overlap. Elsewhere z is 0.</summary>
    public abstract void Trace(int subject, IPieces pieces);

    /// <summary>Fills f, and the entries of g that are not 0.</summary>
    public abstract void Load(int step, Span<double> f, Span<double> g);
}
