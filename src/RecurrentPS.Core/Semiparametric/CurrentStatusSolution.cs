namespace RecurrentPS.Core.Semiparametric;

/// <summary>The current-status equations under one set of weights, with θ = β and λ = h at each distinct time, and their root.</summary>
internal sealed class CurrentStatusSolution : Solution
{
    private const string Subject = "the odds";
    private const double Tolerance = 1e-9;
    private const double RoughTolerance = 0.02;
    private const int MaxIterations = 1000;

    // Where all nearby inspections agree, Ψ has no finite root. A trace of each status gives it one, and moves β by less than rounding.
    private const double Trace = 1e-14;

    private readonly CurrentStatus model;
    private readonly double[] weights;
    private readonly Smoother smoother;
    private readonly double[] logOdds = [];

    public CurrentStatusSolution(CurrentStatus model, Run run)
    {
        (this.model, weights) = (model, Vectors.Gather(run.Weights, model.Order));
        smoother = new Smoother(model.Positions, model.Status, model.Columns, weights);
        Parameters = run.Start ?? new double[model.Columns.Length];
        if (!run.IsReplay)
        {
            Iterate root = FindRoot(run.Work);
            (Parameters, logOdds, run.Iterations) = (root.Theta, root.Lambda, root.Iteration);
        }
    }

    public override double[] Parameters { get; }

    public override double[][] Influence(Work work)
    {
        var point = new Point(this, Parameters, logOdds, work);
        KernelSums sums = point.Sums(withMoments: true);
        double[][] loads = Array.ConvertAll(point.VarianceByTarget(), row => row.Select((value, target) => value / sums.Curvature[target]).ToArray());
        double[][] information = [.. point.OwnInformation(model.Multipliers).Select((row, a) => row.Select((value, b) => value - Vectors.Dot(loads[a], sums.Moments[b])).ToArray())];
        double[][] scores = smoother.SumOverTargets(model.Targets, logOdds, point.SubjectOdds, loads, work);
        for (int term = 0; term < scores.Length; term++)
        {
            scores[term] = BySubject([.. scores[term].Select((smoothed, place) => model.Multipliers[term][place] * point.Residuals[place] - smoothed)]);
        }

        Func<double[], double[]> solve = new Jacobian(information).Factor(0) ?? throw Unconverged(null);
        double[][] inverseColumns = [.. information.Select((_, k) => solve([.. information.Select((_, row) => row == k ? 1.0 : 0)]))];
        return Matrices.Multiply(Matrices.Transpose(inverseColumns, scores.Length), scores);
    }

    public override ICurve Curve(int index) => new LogOddsCurve(model, smoother, OddsOf(Parameters));

    public override double[] Expected() =>
        BySubject([.. OddsOf(Parameters).Select((odds, place) => 1 / (1 + Math.Exp(-logOdds[model.TargetOf[place]]) / odds))]);

    private double[] OddsOf(double[] beta) => Vectors.ExpOfIndex(beta, model.Columns, weights.Length);

    private double[] BySubject(double[] byPlace)
    {
        var values = new double[byPlace.Length];
        for (int place = 0; place < values.Length; place++)
        {
            values[model.Order[place]] = byPlace[place];
        }

        return values;
    }

    private Iterate FindRoot(Work work)
    {
        (double[] happened, double[] pending) = smoother.Count(model.Targets, Smoother.Near, work);
        var start = new Iterate(0, Parameters, [.. happened.Zip(pending, (yes, no) => Math.Log((yes + Trace) / (no + Trace)))]);
        try
        {
            return Solve(model.Method, start, Tolerance, work);
        }
        catch (RecurrentException) when (model.Method == SolverMethod.Implicit)
        {
            // In a small sample profiling can overshoot a finite root. Short steps in turn bring it near enough.
            return Solve(SolverMethod.Implicit, Solve(SolverMethod.Iterative, start, RoughTolerance, work), Tolerance, work);
        }
        catch (RecurrentException error) when (error.Id == ErrorId.NoConvergence)
        {
            // Updating in turn creeps towards infinity too slowly to show it. Profiling throws the better error, if there is one.
            Solve(SolverMethod.Implicit, start, Tolerance, work);
            throw;
        }
    }

    private Iterate Solve(SolverMethod method, Iterate start, double tolerance, Work work)
    {
        // The solver asks for several things at one point, and one pass of the kernel answers them all.
        Point? last = null;
        Point At(double[] theta, double[] lambda) => last = last?.IsAt(theta, lambda) == true ? last : new Point(this, theta, lambda, work);
        static double[][] Negated(double[][] matrix) => Array.ConvertAll(matrix, row => Array.ConvertAll(row, value => -value));
        var equations = new Equations((theta, lambda) => At(theta, lambda).Phi(method), (theta, lambda) => At(theta, lambda).Sums().Residual)
        {
            // Updating in turn can diverge on the uncentred Jacobian. The centred one leads to the same root.
            PhiByTheta = (theta, lambda) => Negated(At(theta, lambda).OwnInformation(method == SolverMethod.Implicit ? model.Multipliers : model.Columns)),
            PhiByLambda = (theta, lambda) => Negated(At(theta, lambda).VarianceByTarget()),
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
                throw Newton.Infinite(step, [.. model.Design.Names], Subject);
            }
        }

        try
        {
            return Solver.Solve(new ProfilingStep(equations, method, work, maxLambdaStep: 1).Take, start, tolerance, MaxIterations, RequireFinite, work);
        }
        catch (RecurrentException error) when (error.Detail is Iterate at)
        {
            throw Vectors.Largest(at.Theta) > 15 ? Newton.Infinite(at.Theta, [.. model.Design.Names], Subject) : Unconverged(error);
        }
    }

    private RecurrentException Unconverged(Exception? cause) => new(ErrorId.NoConvergence,
        $"The fit of {Subject} did not converge for {Words.List(model.Design.Names)}. A covariate may follow the inspection time too closely, or the bandwidth " +
        $"({Words.Number(model.Bandwidth)}) may be too small. Try a larger -Bandwidth, fewer covariates, or -Method Implicit.", cause);

    /// <summary>The equations' parts at one (β, h).</summary>
    private sealed class Point
    {
        private readonly CurrentStatusSolution owner;
        private readonly CurrentStatus model;
        private readonly double[] beta;
        private readonly double[] logOdds;
        private readonly Work work;
        private readonly double[] variances;
        private KernelSums? sums;

        public Point(CurrentStatusSolution owner, double[] beta, double[] logOdds, Work work)
        {
            (this.owner, model, this.beta, this.logOdds, this.work) = (owner, owner.model, beta, logOdds, work);
            (SubjectOdds, Residuals, variances) = (owner.OddsOf(beta), new double[model.Order.Length], new double[model.Order.Length]);
            for (int place = 0; place < variances.Length; place++)
            {
                double odds = Math.Exp(logOdds[model.TargetOf[place]]) * SubjectOdds[place], share = owner.weights[place] / (1 + odds);
                (Residuals[place], variances[place]) = (model.Status[place] == 1 ? share : -share * odds, share * odds / (1 + odds));
            }
        }

        /// <summary>exp(Zβ)</summary>
        public double[] SubjectOdds { get; }

        /// <summary>c (δ − P)</summary>
        public double[] Residuals { get; }

        public bool IsAt(double[] theta, double[] lambda) => theta == beta && lambda == logOdds;

        /// <summary>
        /// Under profiling, Φ as it will be once h has caught up: Φ − Φ_λ Ψ_λ⁻¹ Ψ, which has the same root. An uncentred covariate
        /// such as age would otherwise multiply h's lag by its mean, and throw β far off.
        /// </summary>
        public double[] Phi(SolverMethod method)
        {
            double[] phi = Matrices.Apply(model.Multipliers, Residuals);
            if (method == SolverMethod.Implicit)
            {
                KernelSums kernel = Sums(withMoments: true);
                Vectors.AddScaled(phi, -1, Matrices.Apply(VarianceByTarget(), [.. kernel.Residual.Zip(kernel.Curvature, (residual, curvature) => residual / curvature)]));
            }

            return phi;
        }

        /// <summary>Σ v Z Zᵀ</summary>
        public double[][] OwnInformation(double[][] multipliers) => Array.ConvertAll(multipliers, column => Matrices.Apply(model.Columns, Vectors.Product(column, variances)));

        /// <summary>Σ v Z over the subjects at each time, as [term][target].</summary>
        public double[][] VarianceByTarget() => Array.ConvertAll(model.Multipliers, column =>
        {
            var totals = new double[logOdds.Length];
            for (int place = 0; place < column.Length; place++)
            {
                totals[model.TargetOf[place]] += variances[place] * column[place];
            }

            return totals;
        });

        /// <summary>Whether every subject that a step in β would move against the rest already has a probability of 0 or 1.</summary>
        public bool IsFlatAlong(double[] step)
        {
            double[] moves = Vectors.Combine(step, model.Columns, variances.Length);
            double centre = Vectors.Dot(moves, variances) / variances.Sum();
            double[] squares = Array.ConvertAll(moves, move => (move - centre) * (move - centre));
            return !(Vectors.Dot(squares, variances) > 1e-10 * Vectors.Dot(squares, owner.weights));
        }

        public KernelSums Sums(bool withMoments = false)
        {
            if (sums is null || (withMoments && sums.Moments.Length < beta.Length))
            {
                sums = owner.smoother.Sum(model.Targets, logOdds, SubjectOdds, Smoother.Near, withMoments, work);
                for (int target = 0; target < logOdds.Length; target++)
                {
                    double odds = Math.Exp(logOdds[target]), against = 1 / (1 + odds);
                    sums.Residual[target] += Trace * (1 - odds) * against;
                    sums.Curvature[target] += 2 * Trace * odds * against * against;
                }
            }

            return sums;
        }
    }
}
