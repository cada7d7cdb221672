namespace RecurrentPS.Core.Frailty;

/// <summary>Wang, Qin and Chiang (2001): the rate z λ₀(t) exp(Wγ), where the frailty z may also drive the end of follow-up.</summary>
internal sealed class Wang2001(ModelFrame frame) : FrailtyEstimator(frame)
{
    public override ModelName Name { get; } = new("Wang2001", "Wang, Qin and Chiang (2001): event rate with a frailty");

    public override Solution Solve(Run run) => new WangSolution(this, run);
}

internal sealed class WangSolution : Solution
{
    private readonly FrailtyEstimator model;

    public WangSolution(FrailtyEstimator model, Run run)
    {
        this.model = model;
        Shape = new Shape(model.Study, run);
        Rate = new RateEquation(model, Vectors.Gather(Shape.Values, model.Study.End), run);
    }

    public Shape Shape { get; }

    public RateEquation Rate { get; }

    public override double[] Parameters => Rate.Coefficients;

    public override double[][] Influence(Work work) => Influence(new ShapeDerivative(Shape), work);

    public double[][] Influence(ShapeDerivative derivative, Work work) =>
        Rate.Influence((term, scores) => derivative.LoadAtEnds(Vectors.Product(model.RateColumns[term], Rate.Outcome)).SubtractFrom(scores), work);

    public override ICurve Curve(int index) => new StepCurve(model.Study, Shape.Values, () => new ShapeInfluence(Shape, []));

    public override double[] Expected() => Rate.Expected();

    public override double[] Frailty() => Rate.Frailty();
}
