using RecurrentPS.Core.Design;
using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Models.Frailty;

/// <summary>Wang, Qin and Chiang (2001): the rate z λ₀(t) exp(Wγ), where the frailty z may also drive the end of follow-up.</summary>
internal sealed class Wang2001(ModelFrame frame) : FrailtyEstimator(frame)
{
    private readonly CoarseHistories coarse = CoarseHistories.Of(frame.Study);

    public override ModelName Name { get; } = new("Wang2001", "Wang, Qin and Chiang (2001): event rate with a frailty");

    public override Solution Solve(Run run) => new WangSolution(this, coarse, run);
}

/// <summary>The coefficients need F only at the ends of follow-up, so they come from the coarsened study. The curve needs it at every event.</summary>
internal sealed class WangSolution : Solution
{
    private readonly FrailtyEstimator model;
    private readonly double[] weights;

    public WangSolution(FrailtyEstimator model, CoarseHistories coarse, Run run)
    {
        (this.model, weights, Shape) = (model, run.Weights, new Shape(coarse, run));
        Rate = new RateEquation(model, Vectors.Gather(Shape.Values, coarse.End), run);
    }

    /// <summary>On the coarse grid.</summary>
    public Shape Shape { get; }

    public RateEquation Rate { get; }

    public override double[] Parameters => Rate.Coefficients;

    public override double[][] Influence(Work work) => Influence(new ShapeDerivative(Shape), work);

    public double[][] Influence(ShapeDerivative derivative, Work work) =>
        Rate.Influence((term, scores) => derivative.LoadAtEnds(Vectors.Product(model.RateColumns[term], Rate.Outcome)).SubtractFrom(scores, work), work);

    public override ICurve Curve(int index)
    {
        var fine = new Shape(model.Study, new Run(weights, new Work(1)));
        return new StepCurve(model.Study, fine.Values, () => new ShapeInfluence(fine, []));
    }

    public override double[] Expected() => Rate.Expected();

    public override double[] Frailty() => Rate.Frailty();
}
