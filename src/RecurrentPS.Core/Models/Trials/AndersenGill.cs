using RecurrentPS.Core.Curves;
using RecurrentPS.Core.Design;
using RecurrentPS.Core.Estimators;
using RecurrentPS.Core.Models.Cox;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Models.Trials;

/// <summary>
/// Andersen and Gill (1982): Cox's model with every event as an outcome, and the robust variance of Lin, Wei, Yang and
/// Ying (2000).
/// </summary>
internal sealed class AndersenGill(ModelFrame frame, Ties ties, Work work)
    : CoxEstimator(frame, Plan(frame), ties, work)
{
    public override ModelName Name { get; } =
        new("AndersenGill", "Andersen and Gill (1982): event rate, with a robust variance");

    public override bool OutsideEpisodes => true;

    public override bool ModelsEventRate => true;

    protected override IEnumerable<(CurveKind Kind, Link Link)> Predictions => [(CurveKind.MeanIfSurviving, Link.Log)];

    private static CoxPlan Plan(ModelFrame frame)
    {
        Strata strata = frame.StrataOf(frame.Options.Strata);
        Spells spells = new VaryingColumns(frame).SpellsOfRows(outsideEpisodes: true);
        RiskRows rows = RiskRows.OfEvents(frame.Study, spells).Within(strata);
        return new CoxPlan("Rate", Measure.EventRate, CurveKind.BaselineMean, strata, _ => rows);
    }
}
