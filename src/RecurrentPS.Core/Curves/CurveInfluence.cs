namespace RecurrentPS.Core.Curves;

/// <summary>Receives the pieces of one subject's own part, z(t), of a <see cref="CurveInfluence"/>.</summary>
internal interface IPieces
{
    /// <summary>
    /// The own part holds these values from the step <paramref name="from"/> to just before <paramref name="until"/>.
    /// </summary>
    void Add(int from, int until, ReadOnlySpan<double> z);
}

/// <summary>
/// A subject's influence on a curve, as z_i(t)·f(t) + U_i·g(t). Its own part, z_i, is a short vector that changes only
/// where something happens to it, and U_i is its influence on the parameters. Their loadings, f and g, are the same for
/// everyone. So one pass gives the variance at every time. See docs/methods/variances.md.
/// </summary>
internal abstract class CurveInfluence
{
    public const int Forever = int.MaxValue;

    /// <summary>The length of the own part, and of its loading.</summary>
    public abstract int Width { get; }

    /// <summary>Gives the subject's pieces, which do not overlap. Elsewhere its own part is 0.</summary>
    public abstract void Trace(int subject, IPieces pieces);

    /// <summary>
    /// Fills the own part's loading, f, and those entries of the parameters' loading, g, that are not 0.
    /// </summary>
    public abstract void Load(int step, Span<double> f, Span<double> g);
}
