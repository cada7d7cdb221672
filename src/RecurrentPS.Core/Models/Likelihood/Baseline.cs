namespace RecurrentPS.Core.Models.Likelihood;

/// <summary>A share of a baseline: Weight × exp(Value × the baseline's coefficient at Slot).</summary>
/// <param name="Weight">It may be negative.</param>
/// <param name="Slot">Negative where no coefficient applies.</param>
/// <param name="Value">What the coefficient multiplies.</param>
internal readonly record struct Piece(double Weight, int Slot, double Value);

/// <summary>
/// How a rate changes with age. A baseline writes its integral as a sum of pieces whose logarithms are linear in its
/// coefficients, so the likelihood treats those coefficients just as it does the covariates'.
/// </summary>
/// <param name="scale">The time that counts as 1 while fitting.</param>
/// <param name="terms">The names of its coefficients.</param>
internal abstract class Baseline(double scale, string[] terms)
{
    public double Scale => scale;

    public double LogScale { get; } = Math.Log(scale);

    public string[] Terms => terms;

    /// <summary>Whether its one coefficient is a shape, b, which also multiplies the rate.</summary>
    public virtual bool HasShape => false;

    /// <summary>The times at which the rate jumps.</summary>
    public virtual double[] Jumps => [];

    /// <summary>The room that <see cref="Between"/> needs.</summary>
    public int MostPieces => terms.Length + 1;

    /// <summary>Writes the pieces of the integral from one time to a later one, and returns their number.</summary>
    public abstract int Between(double from, double to, Piece[] pieces);

    /// <summary>The rate at a time, apart from the factor b.</summary>
    public abstract Piece At(double time);
}
