namespace RecurrentPS.Core.Solver;

/// <summary>
/// The equations for the parameters of interest (Phi) and for the nuisance parameters (Psi), each a function of both,
/// with whichever Jacobians are known. A matrix has one row an equation. No function may change its arguments.
/// </summary>
internal sealed record Equations(Func<double[], double[], double[]> Phi, Func<double[], double[], double[]> Psi)
{
    public Func<double[], double[], double[][]>? PhiByTheta { get; init; }

    public Func<double[], double[], double[][]>? PhiByLambda { get; init; }

    public Func<double[], double[], double[][]>? PsiByTheta { get; init; }

    public Func<double[], double[], Jacobian>? PsiByLambda { get; init; }
}
