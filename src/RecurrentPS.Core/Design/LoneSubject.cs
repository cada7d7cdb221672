using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Design;

/// <summary>
/// A subject without which some coefficients cannot be estimated: a combination of the terms is the same for all the
/// others. The fit can move along that combination to suit this subject alone, so it fits it exactly and sees no
/// spread.
/// </summary>
/// <param name="Subject">Its place in the fit.</param>
/// <param name="Parts">The designs whose terms are combined.</param>
/// <param name="Combination">A factor for each term, with the largest 1 in size.</param>
/// <param name="Common">The combination's value for all other subjects.</param>
internal sealed record LoneSubject(int Subject, DesignMatrix[] Parts, double[] Combination, double Common)
{
    /// <summary>The terms whose coefficients rest on this subject.</summary>
    public IEnumerable<Term> Terms => Parts.SelectMany(part => part.Terms).Where((_, k) => Combination[k] != 0);

    /// <summary>Whether what the model expects at these covariates rests on this subject.</summary>
    public bool Carries(Func<Variable, double> profile)
    {
        double[] row = [.. Parts.SelectMany(part => part.Encode(profile))];
        double size = 1 + Combination.Zip(row, (factor, value) => Math.Abs(factor * value)).Sum();
        return !(Math.Abs(Vectors.Dot(Combination, row) - Common) <= LoneSubjects.Rounding * size);
    }
}
