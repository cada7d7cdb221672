namespace RecurrentPS.Core.Models.Frailty;

/// <summary>B: the derivative of a sum Σ v log F(τ) in the weight of an event. It can be loaded again, to reuse its memory.</summary>
internal sealed class ShapeDerivative(Shape shape)
{
    private readonly double[] head = new double[shape.Values.Length];

    /// <summary>Σ V d / (R (R − d)) over the steps after each step.</summary>
    public double[] Tail { get; } = new double[shape.Values.Length];

    /// <summary>Takes "v at τ": <paramref name="place"/> adds each v to an array of zeros, at its step.</summary>
    public ShapeDerivative Load(Action<double[]> place) => LoadTotals(values =>
    {
        place(values);
        double total = 0;
        for (int step = 0; step < values.Length; step++)
        {
            (values[step], total) = (total, total + values[step]);
        }
    });

    /// <summary>Takes "v_j at y_j", one value a subject.</summary>
    public ShapeDerivative LoadAtEnds(double[] values) => Load(totals =>
    {
        int[] ends = shape.Histories.End;
        for (int subject = 0; subject < ends.Length; subject++)
        {
            totals[ends[subject]] += values[subject];
        }
    });

    /// <summary>Takes V itself, written into an array of zeros by step.</summary>
    public ShapeDerivative LoadTotals(Action<double[]> fill)
    {
        Array.Clear(head);
        fill(head);
        shape.Tabulate(head, Tail);
        return this;
    }

    /// <summary>a B for one event of a subject.</summary>
    public double OfEvent(int e, int subject) => shape.WeightOf(e) * (head[shape.Histories.EventStep[e]] - Tail[shape.Histories.End[subject]]);

    /// <summary>Subtracts each subject's B_i from its value.</summary>
    public void SubtractFrom(double[] values, Work work) => work.ForRanges(values.Length, "Computing standard errors", (from, until) =>
    {
        int[] firstEvent = shape.Histories.FirstEvent;
        for (int subject = from; subject < until; subject++)
        {
            for (int e = firstEvent[subject]; e < firstEvent[subject + 1]; e++)
            {
                values[subject] -= OfEvent(e, subject);
            }
        }
    });
}
