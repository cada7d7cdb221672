using System.Numerics.Tensors;
using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Models.Frailty;

/// <summary>Solves Σ x (o − exp(xγ)) = 0, where o is a subject's count divided by its share E of the baseline.</summary>
internal sealed class RateEquation
{
    private const string Subject = "the event rate";

    private readonly double[][] columns;
    private readonly double[] weights;

    public RateEquation(FrailtyEstimator model, double[] exposure, Run run)
    {
        Study study = model.Study;
        (columns, weights, Exposure, Outcome) = (model.RateColumns, run.Weights, exposure, new double[study.Subjects]);
        int unseen = 0;
        for (int subject = 0; subject < Outcome.Length; subject++)
        {
            Outcome[subject] = exposure[subject] > 0 ? study.EventCount(subject) / exposure[subject] : 0;
            unseen += exposure[subject] > 0 ? 0 : 1;
        }

        if (unseen > 0)
        {
            run.Warnings.Add($"{Words.Count(unseen, "subject")} left before the baseline rises above 0, which is normally at the first event. Each counts with a rate of 0.");
        }

        var guess = new double[columns.Length];
        guess[0] = Math.Log(Vectors.Dot(weights, Outcome) / Vectors.Dot(weights, columns[0]));
        try
        {
            Coefficients = double.IsFinite(guess[0])
                ? run.Solve(point => Evaluate(point, run.Work), 0, [Newton.Intercept, .. model.Frame.Design.Names], Subject, guess)
                : throw new RecurrentException(ErrorId.NoEvents, "No subject in the sample has an event.");
        }
        catch (RecurrentException error) when (Enumerable.Range(0, Outcome.Length).Any(subject => weights[subject] > 0 && Outcome[subject] == 0 && study.EventCount(subject) > 0))
        {
            // Events were ignored, which is the likelier cause; and a fit that fails shows no warnings.
            throw new RecurrentException(error.Id, string.Join(' ', [error.Message, .. run.Warnings]), error);
        }
    }

    public double[] Exposure { get; }

    /// <summary>o</summary>
    public double[] Outcome { get; }

    /// <summary>The intercept, then the fixed terms.</summary>
    public double[] Coefficients { get; }

    public double[] Expected() => Vectors.Product(Fitted(), Exposure);

    public double[] Frailty() => [.. Outcome.Zip(Fitted(), (outcome, fitted) => outcome == 0 ? 0 : outcome / fitted)];

    /// <summary>J⁻¹ (x (o − e) + what <paramref name="addThroughShape"/> adds for each term).</summary>
    public double[][] Influence(Action<int, double[]> addThroughShape, Work work)
    {
        double[] residuals = Fitted();
        TensorPrimitives.Subtract<double>(Outcome, residuals, residuals);
        double[][] scores = Array.ConvertAll(columns, column => Vectors.Product(column, residuals));
        for (int term = 0; term < scores.Length; term++)
        {
            work.ThrowIfStopped();
            addThroughShape(term, scores[term]);
        }

        return Matrices.Multiply(Newton.Invert(Evaluate(Coefficients, work).Information, Subject), scores);
    }

    private double[] Fitted() => Vectors.ExpOfIndex(Coefficients, columns, Outcome.Length);

    // The equation is the score of a Poisson likelihood.
    private Evaluation Evaluate(double[] point, Work work) => LinearIndex.Evaluate(columns, Outcome.Length, point, (offset, index, slope, curvature) =>
    {
        ReadOnlySpan<double> weight = weights.AsSpan(offset, index.Length);
        TensorPrimitives.Exp(index, curvature);
        TensorPrimitives.Multiply(weight, Outcome.AsSpan(offset, index.Length), slope);
        double objective = Vectors.Dot(slope, index) - Vectors.Dot(weight, curvature);
        TensorPrimitives.Multiply(weight, curvature, curvature);
        TensorPrimitives.Subtract<double>(slope, curvature, slope);
        return objective;
    }, work);
}
