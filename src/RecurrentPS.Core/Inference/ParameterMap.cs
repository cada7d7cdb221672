using RecurrentPS.Core.Design;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Inference;

/// <summary>A coefficient's place in a model. <paramref name="Measure"/> says what its ratio compares.</summary>
internal sealed record Coefficient(string Component, string Measure, Term Term, bool IsBaseline)
{
    public string Name => $"{Component}.{Term.Name}";
}

/// <summary>Names an estimator's parameters, and turns them from the scaled covariates back into coefficients of the user's own.</summary>
internal sealed class ParameterMap
{
    private readonly List<Coefficient> coefficients = [];
    private readonly List<(int Row, int Column, double Value)> entries = [];
    private readonly List<Variable> variables = [];

    public IReadOnlyList<Coefficient> Coefficients => coefficients;

    /// <summary>What a prediction must be told.</summary>
    public IReadOnlyList<Variable> Variables => variables;

    public int Count => coefficients.Count;

    /// <summary>coefficients = Transform × parameters</summary>
    public double[][] Transform
    {
        get
        {
            double[][] transform = Vectors.Zeros(Count, Count);
            entries.ForEach(entry => transform[entry.Row][entry.Column] = entry.Value);
            return transform;
        }
    }

    /// <summary>Adds an intercept or a time effect, and returns its place.</summary>
    public int AddBaseline(string component, string measure, Term term)
    {
        entries.Add((Count, Count, 1));
        coefficients.Add(new Coefficient(component, measure, term, IsBaseline: true));
        return Count - 1;
    }

    public void AddDesign(string component, string measure, DesignMatrix design, int? intercept = null)
    {
        variables.AddRange([.. design.Variables.Where(variable => !variables.Exists(known => known.Name == variable.Name))]);
        double[] origin = design.Origin;
        for (int k = 0; k < design.Count; k++)
        {
            entries.Add((Count, Count, 1 / design.Scales[k]));
            if (intercept is int row)
            {
                entries.Add((row, Count, origin[k]));
            }

            coefficients.Add(new Coefficient(component, measure, design.Terms[k], IsBaseline: false));
        }
    }

    /// <summary>A loading that is 0 apart from these values, which begin at <paramref name="offset"/>.</summary>
    public double[] Loading(int offset, ReadOnlySpan<double> values)
    {
        var loading = new double[Count];
        values.CopyTo(loading.AsSpan(offset));
        return loading;
    }
}
