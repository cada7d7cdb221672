using RecurrentPS.Core.Curves;
using RecurrentPS.Core.Estimators;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Solver;

namespace RecurrentPS.Core.Models.CurrentStatus;

/// <summary>The current-status equations under one set of weights, with θ = β and λ = h at the nodes, and their root.</summary>
internal sealed class CurrentStatusSolution : Solution
{
    private const double Tolerance = 1e-9;
    private const double RoughTolerance = 0.02;
    private const int MaxIterations = 1000;

    // The mean error of h that is allowed between the nodes.
    private const double NodeTolerance = 1e-9;

    private readonly CurrentStatusModel model;
    private readonly Smoother smoother;

    // Null in a replay, which needs only β.
    private readonly (TimeNodes Nodes, double[] LogOdds)? root;

    public CurrentStatusSolution(CurrentStatusModel model, Run run)
    {
        (this.model, smoother) = (model, new Smoother(model.Positions, model.Status, model.Columns, Vectors.Gather(run.Weights, model.Order)));
        Parameters = run.Start ?? new double[model.Columns.Length];
        foreach (TimeNodes nodes in run.IsReplay ? [] : model.NodeChoices)
        {
            Iterate found = FindRoot(nodes, run.Work);
            (Parameters, root, run.Iterations) = (found.Theta, (nodes, found.Lambda), run.Iterations + found.Iteration);
            if (nodes.Error(found.Lambda, AtRoot(run.Work).Variances) <= NodeTolerance)
            {
                break;
            }
        }
    }

    public override double[] Parameters { get; }

    public override double[][] Influence(Work work)
    {
        CurrentStatusPoint point = AtRoot(work);
        KernelSums sums = point.Sums(withMoments: true);
        double[][] loads = Array.ConvertAll(point.VarianceByNode, row => row.Select((value, target) => value / sums.Curvature[target]).ToArray());
        double[][] information = [.. point.OwnInformation(model.Multipliers).Select((row, a) => row.Select((value, b) => value - Vectors.Dot(loads[a], sums.Moments[b])).ToArray())];
        double[][] scores = smoother.SumOverTargets(point.Nodes.Positions, point.LogOdds, point.SubjectOdds, loads, work);
        for (int term = 0; term < scores.Length; term++)
        {
            scores[term] = BySubject([.. scores[term].Select((smoothed, place) => model.Multipliers[term][place] * point.Residuals[place] - smoothed)]);
        }

        Func<double[], double[]> solve = new Jacobian(information).Factor(0) ?? throw Unconverged(null);
        double[][] inverseColumns = [.. information.Select((_, k) => solve([.. information.Select((_, row) => row == k ? 1.0 : 0)]))];
        return Matrices.Multiply(Matrices.Transpose(inverseColumns, scores.Length), scores);
    }

    public override ICurve Curve(int index) => new LogOddsCurve(model, smoother, model.OddsOf(Parameters));

    public override double[] Expected() => BySubject(Array.ConvertAll(AtRoot(new Work(1)).Odds, odds => 1 / (1 + 1 / odds)));

    private CurrentStatusPoint AtRoot(Work work) => new(model, smoother, root!.Value.Nodes, Parameters, root.Value.LogOdds, work);

    private double[] BySubject(double[] byPlace) => Vectors.Scatter(byPlace, model.Order, new double[byPlace.Length]);

    private Iterate FindRoot(TimeNodes nodes, Work work)
    {
        (double[] happened, double[] pending) = smoother.Count(nodes.Positions, Smoother.Near, work);
        var start = new Iterate(0, Parameters, [.. happened.Zip(pending, (yes, no) => Math.Log((yes + CurrentStatusPoint.Trace) / (no + CurrentStatusPoint.Trace)))]);
        try
        {
            return Solve(nodes, model.Method, start, Tolerance, work);
        }
        catch (RecurrentException) when (model.Method == SolverMethod.Implicit)
        {
            // In a small sample profiling can overshoot a finite root. Short steps in turn bring it near enough.
            return Solve(nodes, SolverMethod.Implicit, Solve(nodes, SolverMethod.Iterative, start, RoughTolerance, work), Tolerance, work);
        }
        catch (RecurrentException error) when (error.Id == ErrorId.NoConvergence)
        {
            // Updating in turn creeps towards infinity too slowly to show it. Profiling throws the better error, if there is one.
            Solve(nodes, SolverMethod.Implicit, start, Tolerance, work);
            throw;
        }
    }

    private Iterate Solve(TimeNodes nodes, SolverMethod method, Iterate start, double tolerance, Work work)
    {
        // The solver asks for several things at one point, and one pass of the kernel answers them all.
        CurrentStatusPoint? last = null;
        CurrentStatusPoint At(double[] theta, double[] lambda) =>
            last = last?.Beta == theta && last.LogOdds == lambda ? last : new CurrentStatusPoint(model, smoother, nodes, theta, lambda, work);
        static double[][] Negated(double[][] matrix) => Array.ConvertAll(matrix, row => Array.ConvertAll(row, value => -value));
        var equations = new Equations((theta, lambda) => At(theta, lambda).Phi(method), (theta, lambda) => At(theta, lambda).Sums().Residual)
        {
            // Updating in turn can diverge on the uncentred Jacobian. The centred one leads to the same root.
            PhiByTheta = (theta, lambda) => Negated(At(theta, lambda).OwnInformation(method == SolverMethod.Implicit ? model.Multipliers : model.Columns)),
            PhiByLambda = (theta, lambda) => Negated(At(theta, lambda).VarianceByNode),
            PsiByTheta = (theta, lambda) => Matrices.Transpose(Negated(At(theta, lambda).Sums(withMoments: true).Moments), lambda.Length),
            PsiByLambda = (theta, lambda) => new Jacobian(null, Array.ConvertAll(At(theta, lambda).Sums().Curvature, value => -value)),
        };
        Iterate previous = start;
        void RequireFinite(Iterate at)
        {
            double[] step = [.. at.Theta.Zip(previous.Theta, (now, before) => now - before)];
            previous = at;
            if (Vectors.Largest(step) > 1e-3 && At(at.Theta, at.Lambda).IsFlatAlong(step))
            {
                throw model.Problem.Infinite(step);
            }
        }

        try
        {
            return SemiparametricSolver.Solve(new ProfilingStep(equations, method, work, maxLambdaStep: 1).Take, start, tolerance, MaxIterations, RequireFinite, work);
        }
        catch (RecurrentException error) when (error.Detail is Iterate at)
        {
            throw Vectors.Largest(at.Theta) > 15 ? model.Problem.Infinite(at.Theta) : Unconverged(error);
        }
    }

    private RecurrentException Unconverged(Exception? cause) => new(ErrorId.NoConvergence,
        $"The fit of {model.Problem.Label} did not converge for {Words.List(model.Design.Names)}. A covariate may follow the inspection time too closely, or the bandwidth " +
        $"({Words.Number(model.Bandwidth)}) may be too small. Try a larger -Bandwidth, fewer covariates, or -Method Implicit.", cause);
}
