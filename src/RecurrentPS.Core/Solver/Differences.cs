using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Solver;

/// <summary>Derivatives by central differences.</summary>
internal static class Differences
{
    /// <summary>The most nuisance parameters whose full Jacobian is found by differences.</summary>
    public const int MaxDense = 2000;

    // Near the cube root of the rounding error, which balances it against the error of the formula.
    private const double RelativeStep = 6e-6;

    /// <summary>The Jacobian, by column.</summary>
    public static double[][] Columns(Func<double[], double[]> function, double[] point, Work work)
    {
        var columns = new double[point.Length][];
        for (int k = 0; k < point.Length; k++)
        {
            work.Report("Finding a Jacobian by differences", (double)k / point.Length);
            var direction = new double[point.Length];
            direction[k] = 1;
            columns[k] = Along(function, point, direction);
        }

        return columns;
    }

    /// <summary>The Jacobian times a direction, in two calls however long the point is.</summary>
    public static double[] Along(Func<double[], double[]> function, double[] point, double[] direction)
    {
        double reach = 0;
        for (int k = 0; k < point.Length; k++)
        {
            // A small parameter gets a small step, so that one such as a hazard's jump does not cross 0.
            reach = Math.Max(reach, Math.Abs(direction[k]) / Math.Max(Math.Abs(point[k]), point[k] == 0 ? 1 : 1e-2));
        }

        double step = reach > 0 ? RelativeStep / reach : 1;
        double[] above = Vectors.PlusScaled(point, step, direction);
        double[] below = Vectors.PlusScaled(point, -step, direction);
        return [.. function(above).Zip(function(below), (high, low) => (high - low) / (2 * step))];
    }

    /// <summary>
    /// A square Jacobian. A long one is first probed in two directions, which is enough to find and to confirm a
    /// diagonal.
    /// </summary>
    public static Jacobian Square(Func<double[], double[]> function, double[] point, Work work)
    {
        if (point.Length > 10)
        {
            var random = new Random(1);
            double RandomMove(double value) =>
                Math.Max(Math.Abs(value), 1e-2) * (1 + random.NextDouble()) * (2 * random.Next(2) - 1);
            double[] Probe()
            {
                double[] direction = Array.ConvertAll(point, RandomMove);
                return Vectors.Quotient(Along(function, point, direction), direction);
            }

            double[] diagonal = Probe();
            if (diagonal.Zip(Probe()).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-4 * Math.Abs(pair.First)))
            {
                return new Jacobian(null, diagonal);
            }
        }

        if (point.Length > MaxDense)
        {
            throw new RecurrentException(ErrorId.LimitExceeded,
                $"The Jacobian of -Psi in its {Words.Whole(point.Length)} nuisance parameters is not diagonal, and " +
                $"the limit for finding a full one by differences is {Words.Whole(MaxDense)}. Give -PsiByLambda, or " +
                "write the update with -Step.");
        }

        return new Jacobian(Matrices.Transpose(Columns(function, point, work), point.Length));
    }
}
