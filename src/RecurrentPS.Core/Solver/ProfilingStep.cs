using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Solver;

internal enum SolverMethod
{
    Implicit,
    Iterative,
}

/// <summary>One iteration of implicit profiling, or of updating θ and λ in turn.</summary>
/// <param name="equations">Missing Jacobians come from differences.</param>
/// <param name="method">Whether θ's step allows for how λ will follow it.</param>
/// <param name="work">Progress and stopping.</param>
/// <param name="maxLambdaStep">A limit on the step of each λ.</param>
internal sealed class ProfilingStep(Equations equations, SolverMethod method, Work work, double maxLambdaStep = double.PositiveInfinity)
{
    // What cannot be told from 0 in a Jacobian that was given, and in one from differences.
    private const double ExactNoise = 1e-14;
    private const double DifferenceNoise = 1e-9;
    private const int SlowToFactor = 300;

    public Update Take(Iterate at)
    {
        (double[] theta, double[] lambda) = (at.Theta, at.Lambda);
        double[] phi = equations.Phi(theta, lambda);
        double[][] jacobian = equations.PhiByTheta?.Invoke(theta, lambda)
            ?? Matrices.Transpose(Differences.Columns(point => equations.Phi(point, lambda), theta, work), theta.Length);
        bool profiles = method == SolverMethod.Implicit;
        bool exact = equations.PhiByTheta is not null && (!profiles || equations is { PhiByLambda: not null, PsiByTheta: not null, PsiByLambda: not null });
        double noise = exact ? ExactNoise : DifferenceNoise;
        jacobian = profiles ? Profile(jacobian, at, noise) : jacobian;
        string name = profiles ? "-Phi in Theta, with Lambda profiled out (-PhiByTheta and the other Jacobians)," : "-Phi in Theta (-PhiByTheta)";
        double[] thetaStep = Array.ConvertAll(Factor(new Jacobian(jacobian), noise, name, at)(phi), value => -value);

        double[] moved = [.. theta.Zip(thetaStep, (value, step) => value + step)];
        double[] psi = equations.Psi(moved, lambda);
        return new Update(thetaStep, Array.ConvertAll(FactorPsi(moved, at)(psi), value => Math.Clamp(-value, -maxLambdaStep, maxLambdaStep)));
    }

    /// <summary>
    /// A Jacobian that is far too large makes every step tiny, which looks like convergence. So equations that have hardly fallen
    /// since the start must at least be within reach of a move of a hundred tolerances.
    /// </summary>
    public void RequireRoot(Iterate start, Iterate end, double tolerance)
    {
        var random = new Random(1);
        double[] Nudge(double[] point) => Array.ConvertAll(point, value => value + Math.CopySign(Math.Max(100 * tolerance, 1e-6 * Math.Abs(value)) * (1 + random.NextDouble()), value));
        foreach ((string name, Func<double[], double[], double[]> equation) in new[] { ("-Phi", equations.Phi), ("-Psi", equations.Psi) })
        {
            double[] left = equation(end.Theta, end.Lambda);
            double Reach(double[] theta, double[] lambda) => Vectors.Largest([.. equation(theta, lambda).Zip(left, (moved, value) => moved - value)]);
            double size = Vectors.Largest(left);
            if (size > 1e-3 * Vectors.Largest(equation(start.Theta, start.Lambda)) && size > Reach(Nudge(end.Theta), end.Lambda) + Reach(end.Theta, Nudge(end.Lambda)))
            {
                throw new RecurrentException(ErrorId.NoConvergence,
                    $"The solver did not converge: its steps died out in iteration {end.Iteration}, but {name} is still {Words.Number(size)} from 0. Check the Jacobians, or leave them out.")
                { Detail = end };
            }
        }
    }

    private Func<double[], double[]> Factor(Jacobian jacobian, double noise, string name, Iterate at) =>
        (jacobian.Rows?.Length > SlowToFactor ? work.Abandonable(() => jacobian.Factor(noise)) : jacobian.Factor(noise)) ?? throw new RecurrentException(ErrorId.SingularJacobian,
            $"The Jacobian of {name} is singular in iteration {at.Iteration + 1}. Check that the equations determine every parameter, or try other starting values.")
        { Detail = at };

    private Func<double[], double[]> FactorPsi(double[] theta, Iterate at) => Factor(
        equations.PsiByLambda?.Invoke(theta, at.Lambda) ?? Differences.Square(point => equations.Psi(theta, point), at.Lambda, work),
        equations.PsiByLambda is null ? DifferenceNoise : ExactNoise, "-Psi in Lambda (-PsiByLambda)", at);

    // Φ_θ − Φ_λ Ψ_λ⁻¹ Ψ_θ. Φ_λ is needed only along one direction for each θ, so it is never found in full.
    private double[][] Profile(double[][] phiByTheta, Iterate at, double noise)
    {
        (double[] theta, double[] lambda) = (at.Theta, at.Lambda);
        double[][] psiByTheta = equations.PsiByTheta is { } given
            ? Matrices.Transpose(given(theta, lambda), theta.Length)
            : Differences.Columns(point => equations.Psi(point, lambda), theta, work);
        Func<double[], double[]> solve = FactorPsi(theta, at);
        double[][]? phiByLambda = equations.PhiByLambda?.Invoke(theta, lambda);
        double[][] indirect = Array.ConvertAll(psiByTheta, column => phiByLambda is null
            ? Differences.Along(point => equations.Phi(theta, point), lambda, solve(column))
            : Matrices.Apply(phiByLambda, solve(column)));
        return [.. phiByTheta.Select((row, a) => row.Select((direct, b) => Math.Abs(direct - indirect[b][a]) <= noise * Math.Abs(direct) ? 0 : direct - indirect[b][a]).ToArray())];
    }
}
