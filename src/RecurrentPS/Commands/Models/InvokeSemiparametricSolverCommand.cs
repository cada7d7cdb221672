using System.Diagnostics;
using RecurrentPS.Binding;
using RecurrentPS.Core;
using RecurrentPS.Core.Solver;
using RecurrentPS.Rows;
using RecurrentPS.ScriptBlocks;

namespace RecurrentPS.Commands;

/// <summary>Solves equations in a few parameters of interest and many nuisance parameters.</summary>
/// <remarks>
/// <para>It finds Theta and Lambda at which Phi and Psi are both 0. Phi has one value for each Theta, and Psi one for
/// each Lambda. Every block is a script block { param($Theta, $Lambda) ... } or a .NET delegate. Jacobians that are not
/// given come from finite differences. A matrix is a double[,] or an array of rows, with one row for each
/// equation.</para>
/// <para>An answer that has not converged is never returned. The error's TargetObject holds the last iterate.</para>
/// <para>Implicit profiling follows the R package SemiEstimate and its paper: Implicit profiling estimation for
/// semiparametric models with bundled parameters (2021), arXiv:2108.07928.</para>
/// </remarks>
/// <example><code>$phi = { param($Theta, $Lambda) 2 * $Theta[0] + $Lambda[0] - 4 }
/// $psi = { param($Theta, $Lambda) $Theta[0] + 2 * $Lambda[0] - 5 }
/// Invoke-SemiparametricSolver -Theta 0 -Lambda 0 -Phi $phi -Psi $psi</code>Finds Theta = 1 and Lambda = 2.</example>
[Cmdlet(VerbsLifecycle.Invoke, "SemiparametricSolver", DefaultParameterSetName = EquationsSet)]
[OutputType(typeof(SemiparametricSolution))]
public sealed class InvokeSemiparametricSolverCommand : RecurrentCmdlet
{
    private const string EquationsSet = "Equations";

    /// <summary>Starting values of the parameters of interest.</summary>
    [Parameter(Mandatory = true)]
    [PlainNumbers]
    public double[] Theta { get; set; } = [];

    /// <summary>Starting values of the nuisance parameters.</summary>
    [Parameter(Mandatory = true)]
    [PlainNumbers]
    public double[] Lambda { get; set; } = [];

    /// <summary>The equations for Theta.</summary>
    [Parameter(Mandatory = true, ParameterSetName = EquationsSet)]
    public object? Phi { get; set; }

    /// <summary>The equations for Lambda.</summary>
    [Parameter(Mandatory = true, ParameterSetName = EquationsSet)]
    public object? Psi { get; set; }

    /// <summary>The Jacobian of Phi in Theta.</summary>
    [Parameter(ParameterSetName = EquationsSet)]
    public object? PhiByTheta { get; set; }

    /// <summary>The Jacobian of Phi in Lambda, with one row for each Theta.</summary>
    [Parameter(ParameterSetName = EquationsSet)]
    public object? PhiByLambda { get; set; }

    /// <summary>The Jacobian of Psi in Theta, with one row for each Lambda.</summary>
    [Parameter(ParameterSetName = EquationsSet)]
    public object? PsiByTheta { get; set; }

    /// <summary>
    /// The Jacobian of Psi in Lambda. If it is diagonal, return only the diagonal: it is then never made into a matrix.
    /// </summary>
    [Parameter(ParameterSetName = EquationsSet)]
    public object? PsiByLambda { get; set; }

    /// <summary>
    /// Implicit allows for how Lambda follows Theta. Iterative updates the two in turn, and takes more iterations.
    /// </summary>
    [Parameter(ParameterSetName = EquationsSet)]
    [ValidateSet("Implicit", "Iterative")]
    public string Method { get; set; } = "Implicit";

    /// <summary>
    /// Your own update, in place of the equations: { param($Theta, $Lambda, $State) ... } returns @{ Theta = changes;
    /// Lambda = changes }. $State is a hashtable that lasts from one iteration to the next.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Step))]
    public object? Step { get; set; }

    /// <summary>
    /// Further arguments for every block, after its usual ones. To pass one array whole, write (, $array).
    /// </summary>
    [Parameter]
    public object?[]? ArgumentList { get; set; }

    /// <summary>The solver stops when every change is smaller than this.</summary>
    [Parameter]
    [ValidateRange(double.Epsilon, double.MaxValue)]
    [PlainNumbers]
    public double Tolerance { get; set; } = 1e-8;

    /// <summary>The most iterations before it gives up with an error.</summary>
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int MaxIteration { get; set; } = 100;

    /// <summary>
    /// Keeps each iterate in the result's Path, as a row with Iteration, Change, Theta1... and Lambda1...
    /// </summary>
    [Parameter]
    public SwitchParameter KeepPath { get; set; }

    private protected override void Finish()
    {
        var blocks = new SolverBlocks(Theta.Length, Lambda.Length, ArgumentList ?? [], Work);
        SolverMethod method = Inputs.Choice<SolverMethod>(Method);
        ProfilingStep? profiling = Step is null ? new ProfilingStep(Bind(blocks), method, Work) : null;
        RowShape? shape = KeepPath ? PathShape() : null;
        List<PSObject> path = [];
        var clock = Stopwatch.StartNew();
        void Observe(Iterate at)
        {
            blocks.Iteration = at.Iteration + 1;
            string theta = string.Join(", ", at.Theta.Take(6).Select(Words.Number));
            WriteVerbose(
                $"Iteration {at.Iteration}: the largest change is {Words.Number(at.Change)}, and Theta is ({theta}).");
            path.AddRange(shape is null ? [] : [shape.Row([at.Iteration, at.Change, .. at.Theta, .. at.Lambda])]);
        }

        SemiparametricSolution Result(Iterate at) => new(at, clock.Elapsed, KeepPath ? [.. path] : null);
        try
        {
            var start = new Iterate(0, Theta, Lambda);
            var step = profiling is null ? blocks.Step(Step!) : profiling.Take;
            Iterate root = SemiparametricSolver.Solve(step, start, Tolerance, MaxIteration, Observe, Work);
            profiling?.RequireRoot(start, root, Tolerance);
            WriteAll([Result(root)]);
        }
        catch (RecurrentException error) when (error.Detail is Iterate last)
        {
            throw new RecurrentException(error.Id, error.Message) { Detail = Result(last) };
        }
    }

    private RowShape PathShape()
    {
        IEnumerable<string> thetas = Theta.Select((_, k) => $"Theta{k + 1}");
        IEnumerable<string> lambdas = Lambda.Select((_, k) => $"Lambda{k + 1}");
        return new RowShape("RecurrentPS.SolverIterate", ["Iteration", "Change", .. thetas, .. lambdas], []);
    }

    private Equations Bind(SolverBlocks blocks) =>
        new(blocks.Vector(Phi!, "-Phi", Theta.Length), blocks.Vector(Psi!, "-Psi", Lambda.Length))
        {
            PhiByTheta = blocks.Matrix(PhiByTheta, "-PhiByTheta", Theta.Length, Theta.Length),
            PhiByLambda = blocks.Matrix(PhiByLambda, "-PhiByLambda", Theta.Length, Lambda.Length),
            PsiByTheta = blocks.Matrix(PsiByTheta, "-PsiByTheta", Lambda.Length, Theta.Length),
            PsiByLambda = blocks.MatrixOrDiagonal(PsiByLambda, "-PsiByLambda"),
        };
}
