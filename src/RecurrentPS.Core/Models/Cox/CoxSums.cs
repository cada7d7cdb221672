using System.Numerics.Tensors;
using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Models.Cox;

/// <summary>
/// Cox's partial likelihood under weights. Under Efron's ties an epoch's d events happen in d turns, each of which takes 1/d of the
/// tied intervals' risk out of the set; under Breslow's there is one turn. Residuals describe the last point evaluated.
/// </summary>
internal sealed class CoxSums
{
    private readonly CoxLayout layout;
    private readonly CoxRisks risks;
    private readonly double[][] columns;
    private readonly double[] eventTotals;

    // By epoch: the weight of its events and their turns; a hazard's total before it; and the part that its tied intervals are spared.
    private readonly double[] epochWeight;
    private readonly int[] tiedTurns;
    private readonly RunningSum[] hazardBefore;
    private readonly double[] spared;

    // By place.
    private readonly double[] exposure;
    private readonly double[] scratch;

    /// <summary>Both kinds of weight are by interval: one for its time at risk, and one for its events.</summary>
    public CoxSums(CoxLayout layout, double[] riskWeights, double[] eventWeights)
    {
        (this.layout, risks, columns) = (layout, new CoxRisks(layout, riskWeights), layout.Columns);
        int tieEpochs = layout.Ties.Length > 0 ? layout.Epochs : 0;
        (epochWeight, tiedTurns, hazardBefore, spared) = (new double[layout.Epochs], new int[tieEpochs], new RunningSum[layout.Epochs + 1], new double[tieEpochs]);
        exposure = new double[riskWeights.Length];
        (int[] eventInterval, int[] eventEpoch) = (layout.EventInterval, layout.EventEpoch);
        for (int e = 0; e < eventInterval.Length; e++)
        {
            epochWeight[eventEpoch[e]] += eventWeights[eventInterval[e]];
            exposure[eventInterval[e]] += eventWeights[eventInterval[e]];
        }

        foreach ((int place, int epoch, _) in layout.Ties)
        {
            tiedTurns[epoch] += eventWeights[layout.Order[place]] > 0 ? 1 : 0;
        }

        scratch = Vectors.Gather(exposure, layout.Order);
        eventTotals = Array.ConvertAll(columns, column => Vectors.Dot(column, scratch));
    }

    public Evaluation Evaluate(double[] coefficients, Work work)
    {
        risks.At(coefficients);
        work.ThrowIfStopped();
        double[] score = [.. eventTotals], magnitude = new double[columns.Length];
        double[][] information = Vectors.Zeros(columns.Length, columns.Length);
        double objective = Vectors.Dot(eventTotals, coefficients) - SumHazards(information);
        Expose(exposure);
        for (int a = 0; a < columns.Length; a++)
        {
            work.ThrowIfStopped();
            score[a] -= Vectors.Dot(exposure, columns[a]);
            TensorPrimitives.Multiply<double>(exposure, columns[a], scratch);
            for (int b = 0; b <= a; b++)
            {
                magnitude[a] = Vectors.Dot(scratch, columns[b]);
                information[b][a] = information[a][b] = magnitude[a] - information[a][b];
            }
        }

        return new Evaluation(objective, score, information, magnitude);
    }

    /// <summary>A term's score residuals by interval, in two parts: −r Σ (x − M) h from the time at risk, and Σ (x − M) from the events.</summary>
    public (double[] OfRisk, double[] OfEvents) Residuals(int term)
    {
        var eventMeans = new double[layout.Epochs];
        for (int epoch = 0; epoch < eventMeans.Length; epoch++)
        {
            int turns = BeginEpoch(epoch);
            for (int turn = 0; turn < turns; turn++)
            {
                double gone = (double)turn / turns, sum = risks.Sum(epoch, 0, gone), mean = risks.Sum(epoch, 1 + term, gone) / sum;
                AddHazard(epoch, epochWeight[epoch] / turns / sum * mean, gone);
                eventMeans[epoch] += mean / turns;
            }
        }

        Expose(scratch);
        double[] column = columns[term], ofEvents = new double[scratch.Length], byInterval = Vectors.Gather(column, layout.PlaceOf);
        for (int place = 0; place < scratch.Length; place++)
        {
            scratch[place] -= exposure[place] * column[place];
        }

        // Weights are 1 here, so an epoch without weight is one whose events the model has set aside.
        (int[] eventInterval, int[] eventEpoch) = (layout.EventInterval, layout.EventEpoch);
        bool anySetAside = epochWeight.Contains(0);
        for (int e = 0; e < eventInterval.Length; e++)
        {
            ofEvents[eventInterval[e]] += anySetAside && epochWeight[eventEpoch[e]] == 0 ? 0 : byInterval[eventInterval[e]] - eventMeans[eventEpoch[e]];
        }

        return (Vectors.Gather(scratch, layout.PlaceOf), ofEvents);
    }

    /// <summary>Each interval's r Σ N / S, whatever the ties.</summary>
    public double[] BreslowExposures(double[] coefficients)
    {
        risks.At(coefficients);
        for (int epoch = 0; epoch < layout.Epochs; epoch++)
        {
            AddHazard(epoch, BeginEpoch(epoch) > 0 ? epochWeight[epoch] / risks.Sum(epoch) : 0, 0);
        }

        Expose(scratch);
        return Vectors.Gather(scratch, layout.PlaceOf);
    }

    // Returns the epoch's number of turns.
    private int BeginEpoch(int epoch)
    {
        hazardBefore[epoch + 1] = hazardBefore[epoch];
        if (spared.Length == 0)
        {
            return epochWeight[epoch] > 0 ? 1 : 0;
        }

        spared[epoch] = 0;
        return epochWeight[epoch] > 0 ? Math.Max(1, tiedTurns[epoch]) : 0;
    }

    private void AddHazard(int epoch, double hazard, double gone)
    {
        hazardBefore[epoch + 1].Add(hazard);
        if (gone > 0)
        {
            spared[epoch] += gone * hazard;
        }
    }

    // Each place's risk times the hazard that it met.
    [MethodImpl(Hot.Kernel)]
    private void Expose(double[] exposures)
    {
        (double[] risk, int[] firstEpoch, int[] endEpoch) = (risks.ByPlace, layout.FirstEpoch, layout.EndEpoch);
        for (int place = 0; place < exposures.Length; place++)
        {
            exposures[place] = risk[place] * hazardBefore[endEpoch[place]].Since(hazardBefore[firstEpoch[place]]);
        }

        foreach ((int place, int epoch, bool leaves) in layout.Ties)
        {
            exposures[place] -= leaves ? risk[place] * spared[epoch] : 0;
        }
    }

    // Returns Σ log S over events, and fills in the lower half of Σ M Mᵀ.
    [MethodImpl(Hot.Kernel)]
    private double SumHazards(double[][] meanSquares)
    {
        var logs = default(RunningSum);
        var mean = new double[columns.Length];
        for (int epoch = 0; epoch < layout.Epochs; epoch++)
        {
            int turns = BeginEpoch(epoch);
            for (int turn = 0; turn < turns; turn++)
            {
                (double gone, double weight) = turns == 1 ? (0, epochWeight[epoch]) : ((double)turn / turns, epochWeight[epoch] / turns);
                double sum = risks.Sum(epoch, 0, gone), inverse = 1 / sum;
                logs.Add(weight * Math.Log(sum));
                AddHazard(epoch, weight * inverse, gone);
                for (int a = 0; a < mean.Length; a++)
                {
                    mean[a] = risks.Sum(epoch, 1 + a, gone) * inverse;
                    double[] squares = meanSquares[a];
                    for (int b = 0; b <= a; b++)
                    {
                        squares[b] += weight * mean[a] * mean[b];
                    }
                }
            }
        }

        return logs.Value;
    }
}
