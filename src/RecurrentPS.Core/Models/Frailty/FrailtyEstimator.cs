using RecurrentPS.Core.Design;
using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Numerics;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Models.Frailty;

/// <summary>What the three frailty models share. Their parameters begin with the rate's intercept and fixed terms, and curve 0 is F.</summary>
internal abstract class FrailtyEstimator : Estimator
{
    protected const string Rate = "Rate";
    protected const string RateMeasure = "event rate";

    protected FrailtyEstimator(ModelFrame frame)
    {
        Frame = frame;
        RequireNoGaps(frame.Study);
        RateColumns = [Vectors.Filled(frame.Study.Subjects, 1), .. frame.Design.Columns];
        Map.AddDesign(Rate, RateMeasure, frame.Design, Map.AddBaseline(Rate, RateMeasure, Term.Intercept));
    }

    public ModelFrame Frame { get; }

    /// <summary>x = (1, W), by column.</summary>
    public double[][] RateColumns { get; }

    public override Study Study => Frame.Study;

    public override Cohort Cohort => Study.Cohort;

    public override IReadOnlyList<string> Warnings => Frame.Warnings;

    public override IEnumerable<Quantity> Baselines =>
        [new("BaselineShape", 0, new double[Map.Count], Ceiling: 1), new("BaselineMean", 0, RateLoading(design => design.Origin))];

    public override IEnumerable<Request> Predict(Func<Variable, double> profile, double[] times) =>
        [new(new Quantity(Quantity.MeanIfSurviving, 0, RateLoading(design => design.Encode(profile))), times)];

    protected virtual double[] RateLoading(Func<DesignMatrix, double[]> rowOf) => Map.Loading(0, [1, .. rowOf(Frame.Design)]);

    private static void RequireNoGaps(Study study)
    {
        for (int subject = 0; subject < study.Subjects && study.SubjectsWithGaps > 0; subject++)
        {
            for (int row = study.FirstRow[subject], reached = 0; row < study.FirstRow[subject + 1]; reached = study.Stop[row++])
            {
                if (study.Start[row] > reached)
                {
                    string start = Words.Number(study.Grid[study.Start[row]]);
                    string what = row == study.FirstRow[subject] ? $"enters late, at time {start}" : $"has a gap from time {Words.Number(study.Grid[reached])} to {start}";
                    throw new RecurrentException(ErrorId.GapInFollowUp,
                        $"Subject {Words.Quote(study.Cohort.Id(subject))} {what} ({Words.Count(study.SubjectsWithGaps, "subject")} with a gap or late entry in all). " +
                        "The frailty models need everyone followed from time 0 without a gap. Use Invoke-AndersenGill, which allows gaps; or import with a later -Origin; " +
                        "or import with -BridgeGap, which counts unseen time as free of events and so biases rates low.");
                }
            }
        }
    }
}
