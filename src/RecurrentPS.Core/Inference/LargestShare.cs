using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Inference;

/// <summary>The subject that pulls hardest on a coefficient, and its share of the sandwich's variance.</summary>
/// <param name="Subject">Its place in the fit.</param>
/// <param name="Share">NaN where nobody pulls.</param>
internal readonly record struct LargestShare(int Subject, double Share)
{
    // The pulls are found so many at a time, and not kept.
    private const int ChunkSize = 1024;

    /// <param name="loading">The coefficient, as a combination of the parameters.</param>
    /// <param name="influence">As [parameter][subject].</param>
    /// <param name="subjects">How many of the first to look at.</param>
    [MethodImpl(Hot.Kernel)]
    public static LargestShare Of(double[] loading, double[][] influence, int subjects)
    {
        var chunk = new double[Math.Min(ChunkSize, subjects)];
        double variance = 0;
        double largest = 0;
        int subject = 0;
        for (int first = 0; first < subjects; first += ChunkSize)
        {
            Span<double> pulls = chunk.AsSpan(0, Math.Min(ChunkSize, subjects - first));
            Vectors.Combine(loading, influence, pulls, first);
            variance += Vectors.Dot(pulls, pulls);
            for (int k = 0; k < pulls.Length; k++)
            {
                if (Math.Abs(pulls[k]) > largest)
                {
                    largest = Math.Abs(pulls[k]);
                    subject = first + k;
                }
            }
        }

        return new LargestShare(subject, largest * largest / variance);
    }
}
