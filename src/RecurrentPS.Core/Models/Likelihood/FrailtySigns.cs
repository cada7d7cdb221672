namespace RecurrentPS.Core.Models.Likelihood;

/// <summary>
/// What the residuals of a fit without a frailty say of one. Twice the likelihood's slope in θ, at θ = 0, is a
/// quadratic in the power p; without a terminal part it is Σ ((m − L)² − m).
/// </summary>
internal sealed class FrailtySigns
{
    private readonly double constant;
    private readonly double linear;
    private readonly double square;

    // Σ L², Σ L H and Σ H², which scale that slope into a first guess at θ.
    private readonly double rates;
    private readonly double products;
    private readonly double hazards;

    public FrailtySigns(LikelihoodData data, double[] weights, double[] parameters)
    {
        double[] expected = data.Rate.Exposure.Totals(data.Rate.Coefficients(parameters), weights);
        double[] events = data.Rate.Counts;
        for (int i = 0; i < expected.Length; i++)
        {
            double residual = events[i] - expected[i];
            constant += weights[i] * (residual * residual - events[i]);
            rates += weights[i] * expected[i] * expected[i];
        }

        if (data.Terminal is not { } terminal)
        {
            return;
        }

        double[] coefficients = terminal.Coefficients(parameters);
        double[] lived = terminal.Exposure.Totals(coefficients, weights);
        double[]? unseen = data.BeforeEntry?.Totals(coefficients, weights);
        for (int i = 0; i < expected.Length; i++)
        {
            double before = unseen?[i] ?? 0;
            double hazard = lived[i] - before;
            double residual = terminal.Counts[i] - lived[i];
            linear += weights[i] * (2 * (events[i] - expected[i]) * residual - terminal.Counts[i] + hazard);
            square += weights[i] * (residual * residual - hazard - before * before);
            products += weights[i] * expected[i] * hazard;
            hazards += weights[i] * hazard * hazard;
        }
    }

    /// <summary>A first guess at θ. It is not above 0 where the likelihood falls as θ leaves 0.</summary>
    public double Variance(double power)
    {
        const double Most = 5;
        double slope = constant + power * (linear + power * square);
        return Math.Min(Most, slope / (rates + power * power * (2 * products + power * power * hazards)));
    }
}
