using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Solver;

namespace RecurrentPS.Core.Models.CurrentStatus;

/// <summary>The parts of the current-status equations at one β and one h, which is given at the nodes.</summary>
internal sealed class CurrentStatusPoint
{
    /// <summary>Where all nearby inspections agree, Ψ has no finite root. A trace of each status gives it one, and moves β by less than rounding.</summary>
    public const double Trace = 1e-14;

    private readonly CurrentStatusModel model;
    private readonly Smoother smoother;
    private readonly Work work;
    private KernelSums? sums;
    private double[][]? varianceByNode;

    public CurrentStatusPoint(CurrentStatusModel model, Smoother smoother, TimeNodes nodes, double[] beta, double[] logOdds, Work work)
    {
        (this.model, this.smoother, Nodes, Beta, LogOdds, this.work) = (model, smoother, nodes, beta, logOdds, work);
        (SubjectOdds, Odds) = (model.OddsOf(beta), nodes.ToSubjects(logOdds));
        System.Numerics.Tensors.TensorPrimitives.Exp<double>(Odds, Odds);
        (Residuals, Variances) = (new double[Odds.Length], new double[Odds.Length]);
        for (int place = 0; place < Odds.Length; place++)
        {
            double odds = Odds[place] *= SubjectOdds[place], against = 1 / (1 + odds), share = smoother.Weights[place] * against;
            (Residuals[place], Variances[place]) = (share * (model.Status[place] - (1 - model.Status[place]) * odds), share * odds * against);
        }
    }

    public TimeNodes Nodes { get; }

    public double[] Beta { get; }

    public double[] LogOdds { get; }

    /// <summary>exp(Zβ)</summary>
    public double[] SubjectOdds { get; }

    /// <summary>exp(h + Zβ)</summary>
    public double[] Odds { get; }

    /// <summary>c (δ − P)</summary>
    public double[] Residuals { get; }

    /// <summary>v = c P (1 − P)</summary>
    public double[] Variances { get; }

    /// <summary>Σ v Z over the subjects of each node, as [term][node].</summary>
    public double[][] VarianceByNode => varianceByNode ??= Array.ConvertAll(model.Multipliers, column => Nodes.ToNodes(Vectors.Product(column, Variances)));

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
            Vectors.AddScaled(phi, -1, Matrices.Apply(VarianceByNode, [.. kernel.Residual.Zip(kernel.Curvature, (residual, curvature) => residual / curvature)]));
        }

        return phi;
    }

    /// <summary>Σ v Z Zᵀ</summary>
    public double[][] OwnInformation(double[][] multipliers) => Array.ConvertAll(multipliers, column => Matrices.Apply(model.Columns, Vectors.Product(column, Variances)));

    /// <summary>Whether every subject that a step in β would move against the rest already has a probability of 0 or 1.</summary>
    public bool IsFlatAlong(double[] step)
    {
        double[] moves = Vectors.Combine(step, model.Columns, Variances.Length);
        double centre = Vectors.Dot(moves, Variances) / Variances.Sum();
        double[] squares = Array.ConvertAll(moves, move => (move - centre) * (move - centre));
        return !(Vectors.Dot(squares, Variances) > 1e-10 * Vectors.Dot(squares, smoother.Weights));
    }

    public KernelSums Sums(bool withMoments = false)
    {
        if (sums is null || (withMoments && sums.Moments.Length < Beta.Length))
        {
            sums = smoother.Sum(Nodes.Positions, LogOdds, SubjectOdds, Smoother.Near, withMoments, work);
            for (int node = 0; node < LogOdds.Length; node++)
            {
                double odds = Math.Exp(LogOdds[node]), against = 1 / (1 + odds);
                sums.Residual[node] += Trace * (1 - odds) * against;
                sums.Curvature[node] += 2 * Trace * odds * against * against;
            }
        }

        return sums;
    }
}
