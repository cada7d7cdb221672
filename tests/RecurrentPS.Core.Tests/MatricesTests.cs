namespace RecurrentPS.Core.Tests;

/// <summary>The products that take long rows in chunks, against plain loops.</summary>
public class MatricesTests
{
    public static TheoryData<int> Lengths => [1, 2048, 5001];

    [Theory]
    [MemberData(nameof(Lengths))]
    public void A_product_in_place_equals_a_plain_loop(int length)
    {
        (double[][] square, double[][] rows) = (Draw(3, 3), Draw(3, length));
        double Entry(double[] factors, int column) => factors.Select((factor, k) => factor * rows[k][column]).Sum();
        double[] expected = [.. square.SelectMany(factors => rows[0].Select((_, column) => Entry(factors, column)))];

        Matrices.MultiplyInPlace(square, rows);
        Check.Close(expected, [.. rows.SelectMany(row => row)], 1e-14);
    }

    [Theory]
    [MemberData(nameof(Lengths))]
    public void The_Gram_matrix_equals_a_plain_loop(int length)
    {
        double[][] rows = Draw(3, length);
        double[] expected = [.. from a in rows from b in rows select a.Zip(b, (x, y) => x * y).Sum()];
        Check.Close(expected, [.. Matrices.Gram(rows).SelectMany(row => row)], 1e-12);
    }

    private static double[][] Draw(int rows, int columns)
    {
        var random = new Random(columns);
        return [.. Enumerable.Range(0, rows).Select(_ => Vectors.Tabulate(columns, _ => random.NextDouble()))];
    }
}
