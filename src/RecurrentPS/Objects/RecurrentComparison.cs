using RecurrentPS.Core.Summaries.Comparisons;
using RecurrentPS.Rows;

namespace RecurrentPS;

/// <summary>One measure of a group, beside that of the reference group.</summary>
public sealed class RecurrentComparison
{
    private readonly Comparison row;

    internal RecurrentComparison(Comparison row) => this.row = row;

    /// <summary>Mean, Area, TimeAlive, WhileAlive or WholeCurve.</summary>
    public string Measure => row.Measure.ToString();

    /// <summary>The level of -By.</summary>
    public string Group => row.Group;

    /// <summary>The level that it is compared with.</summary>
    public string Reference => row.Reference;

    /// <summary>The time up to which they are compared.</summary>
    public double Time => row.Time;

    /// <summary>The group's figure.</summary>
    public double? Estimate => RowShape.Figure(row.Estimate);

    /// <summary>The reference's figure.</summary>
    public double? ReferenceEstimate => RowShape.Figure(row.ReferenceEstimate);

    /// <summary>The group's figure less the reference's. That of WholeCurve is no effect size.</summary>
    public double? Difference => RowShape.Figure(row.Difference.Estimate);

    /// <summary>The difference's standard error.</summary>
    public double? StdError => RowShape.Figure(row.Difference.StdError);

    /// <summary>The lower end of the difference's interval.</summary>
    public double? Lower => RowShape.Figure(row.Difference.Lower);

    /// <summary>The upper end of the difference's interval.</summary>
    public double? Upper => RowShape.Figure(row.Difference.Upper);

    /// <summary>The chance of a difference this large, either way, if the groups did not differ.</summary>
    public double? PValue => RowShape.Figure(row.PValue);

    /// <summary>The group's figure over the reference's.</summary>
    public double? Ratio => RowShape.Figure(row.Ratio.Estimate);

    /// <summary>The lower end of the ratio's interval.</summary>
    public double? RatioLower => RowShape.Figure(row.Ratio.Lower);

    /// <summary>The upper end of the ratio's interval.</summary>
    public double? RatioUpper => RowShape.Figure(row.Ratio.Upper);
}
