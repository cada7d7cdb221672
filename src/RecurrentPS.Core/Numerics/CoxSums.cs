using System.Numerics.Tensors;

namespace RecurrentPS.Core.Numerics;

/// <summary>
/// Cox's partial likelihood under weights, with Breslow's or Efron's ties. Its properties describe the last point evaluated.
/// Tables by epoch hold, side by side, a sum and then that sum times each covariate.
/// </summary>
internal sealed class CoxSums
{
    // A risk sum this far below one that it was subtracted from has lost too many digits.
    private const double Cancelled = 1e-6;

    private readonly CoxLayout layout;
    private readonly double[] riskWeights;
    private readonly double[][] columns;
    private readonly int width;
    private readonly double[] eventTotals;
    private readonly double[] epochWeight;
    private readonly int[] tieCount;
    private readonly double[] exposure;
    private readonly double[] scratch;

    // By epoch: S and S M; the hazard before it; and for ties, the risk of the tied spells and the hazard that they are spared.
    private readonly double[] riskSums;
    private readonly RunningSum[] hazardBefore;
    private readonly double[] tiedRisk;
    private readonly double[] spared;
    private readonly double[] eventMeans;

    /// <summary>Both kinds of weight are by spell: one for its time at risk, and one for its events.</summary>
    public CoxSums(CoxLayout layout, double[] riskWeights, double[] eventWeights)
    {
        (this.layout, this.riskWeights, columns, width) = (layout, riskWeights, layout.Columns, layout.Columns.Length + 1);
        (Risk, exposure, scratch) = (new double[layout.Spells], new double[layout.Spells], new double[layout.Spells]);
        int table = layout.Epochs * width, tieTable = layout.TiedEvents.Length > 0 ? table : 0;
        (riskSums, hazardBefore, eventMeans) = (new double[table + width], new RunningSum[table + width], new double[table]);
        (tiedRisk, spared, tieCount, epochWeight) = (new double[tieTable], new double[tieTable], new int[layout.Epochs], new double[layout.Epochs]);
        for (int e = 0; e < layout.EventSpell.Length; e++)
        {
            int spell = layout.EventSpell[e];
            epochWeight[layout.EventEpoch[e]] += eventWeights[spell];
            scratch[spell] += eventWeights[spell];
        }

        foreach (int e in layout.TiedEvents)
        {
            tieCount[layout.EventEpoch[e]] += eventWeights[layout.EventSpell[e]] > 0 ? 1 : 0;
        }

        eventTotals = Array.ConvertAll(columns, column => Vectors.Dot(column, scratch));
    }

    /// <summary>r: each spell's weight times exp(xβ), or 0 where it meets no event.</summary>
    public double[] Risk { get; }

    /// <summary>S: the total risk in an epoch.</summary>
    public double RiskSum(int epoch) => riskSums[epoch * width + width];

    /// <summary>M: a covariate's mean in an epoch, weighted by risk.</summary>
    public double RiskMean(int epoch, int term) => riskSums[epoch * width + width + 1 + term] / RiskSum(epoch);

    public Evaluation Evaluate(double[] coefficients, Work work)
    {
        SumRisks(coefficients);
        work.ThrowIfStopped();
        double[] score = [.. eventTotals];
        double[][] meanSquares = Vectors.Zeros(columns.Length, columns.Length);
        double objective = Vectors.Dot(eventTotals, coefficients) - SumHazards(meanSquares);
        for (int spell = 0; spell < exposure.Length; spell++)
        {
            exposure[spell] = Risk[spell] * HazardOver(spell, 0);
        }

        foreach (int e in layout.TiedEvents)
        {
            exposure[layout.EventSpell[e]] -= layout.IsFirstOfSpell(e) ? Risk[layout.EventSpell[e]] * spared[layout.EventEpoch[e] * width] : 0;
        }

        double[][] information = Vectors.Zeros(columns.Length, columns.Length);
        var magnitude = new double[columns.Length];
        for (int a = 0; a < columns.Length; a++)
        {
            work.ThrowIfStopped();
            score[a] -= Vectors.Dot(exposure, columns[a]);
            TensorPrimitives.Multiply<double>(exposure, columns[a], scratch);
            for (int b = 0; b <= a; b++)
            {
                magnitude[a] = Vectors.Dot(scratch, columns[b]);
                information[a][b] = information[b][a] = magnitude[a] - meanSquares[a][b];
            }
        }

        return new Evaluation(objective, score, information, magnitude);
    }

    /// <summary>The part of each spell's score residual that comes from its time at risk: −r Σ (x − M) h.</summary>
    public double[] RiskResiduals(int term)
    {
        double[] column = columns[term], residuals = new double[layout.Spells];
        for (int spell = 0; spell < residuals.Length; spell++)
        {
            residuals[spell] = Risk[spell] * HazardOver(spell, 1 + term) - exposure[spell] * column[spell];
        }

        foreach (int e in layout.TiedEvents)
        {
            residuals[layout.EventSpell[e]] -= layout.IsFirstOfSpell(e) ? Risk[layout.EventSpell[e]] * spared[layout.EventEpoch[e] * width + 1 + term] : 0;
        }

        return residuals;
    }

    /// <summary>Adds the part that comes from each spell's events, x − M.</summary>
    public void AddEventResiduals(int term, double[] residuals)
    {
        double[] column = columns[term];
        for (int e = 0; e < layout.EventSpell.Length; e++)
        {
            int spell = layout.EventSpell[e], cell = layout.EventEpoch[e] * width;
            residuals[spell] += eventMeans[cell] * column[spell] - eventMeans[cell + 1 + term];
        }
    }

    /// <summary>Each spell's r Σ N / S, whatever the ties.</summary>
    public double[] BreslowExposures()
    {
        var before = new RunningSum[layout.Epochs + 1];
        for (int epoch = 0; epoch < layout.Epochs; epoch++)
        {
            before[epoch + 1] = before[epoch];
            before[epoch + 1].Add(epochWeight[epoch] > 0 ? epochWeight[epoch] / RiskSum(epoch) : 0);
        }

        return [.. Risk.Select((risk, spell) => risk * before[layout.EndEpoch[spell]].Since(before[layout.FirstEpoch[spell]]))];
    }

    /// <summary>Sets the risks and their sums alone.</summary>
    public void SumRisks(double[] coefficients)
    {
        Array.Clear(Risk);
        for (int k = 0; k < columns.Length; k++)
        {
            Vectors.AddScaled(Risk, coefficients[k], columns[k]);
        }

        TensorPrimitives.Exp<double>(Risk, Risk);
        TensorPrimitives.Multiply<double>(Risk, riskWeights, Risk);
        Array.Clear(riskSums);
        for (int spell = 0; spell < Risk.Length; spell++)
        {
            // A spell that meets no event, or has no weight, must leave no trace, even if its exp(xβ) overflows.
            if (layout.FirstEpoch[spell] == layout.EndEpoch[spell] || riskWeights[spell] == 0)
            {
                Risk[spell] = 0;
                continue;
            }

            AddRisk(riskSums, layout.EndEpoch[spell], spell, Risk[spell]);
            if (layout.FirstEpoch[spell] > 0)
            {
                AddRisk(riskSums, layout.FirstEpoch[spell], spell, -Risk[spell]);
            }
        }

        // From the last epoch back, so that nothing is subtracted where nobody enters late.
        for (int cell = riskSums.Length - width - 1; cell >= width; cell--)
        {
            riskSums[cell] += riskSums[cell + width];
        }

        if (HasCancelled())
        {
            SumRisksWithCompensation();
        }

        Array.Clear(tiedRisk);
        foreach (int e in layout.TiedEvents)
        {
            AddRisk(tiedRisk, layout.EventEpoch[e], layout.EventSpell[e], layout.IsFirstOfSpell(e) ? Risk[layout.EventSpell[e]] : 0);
        }
    }

    private double HazardOver(int spell, int k) => hazardBefore[layout.EndEpoch[spell] * width + k].Since(hazardBefore[layout.FirstEpoch[spell] * width + k]);

    private bool HasCancelled()
    {
        double largest = 0;
        for (int epoch = layout.Epochs - 1; epoch >= 0; epoch--)
        {
            largest = Math.Max(largest, RiskSum(epoch));
            if (epochWeight[epoch] > 0 && RiskSum(epoch) < Cancelled * largest)
            {
                return true;
            }
        }

        return false;
    }

    // For risks that grow by many powers of ten over time, as under a covariate that counts earlier events.
    private void SumRisksWithCompensation()
    {
        var sums = new RunningSum[riskSums.Length];
        for (int spell = 0; spell < Risk.Length; spell++)
        {
            for (int k = 0; k < width; k++)
            {
                double term = k == 0 ? Risk[spell] : Risk[spell] * columns[k - 1][spell];
                sums[layout.EndEpoch[spell] * width + k].Add(term);
                sums[layout.FirstEpoch[spell] * width + k].Add(-term);
            }
        }

        for (int cell = sums.Length - width - 1; cell >= width; cell--)
        {
            riskSums[cell] = sums[cell].Add(sums[cell + width]);
        }
    }

    private void AddRisk(double[] table, int row, int spell, double risk)
    {
        Span<double> cells = table.AsSpan(row * width, width);
        cells[0] += risk;
        for (int k = 0; k < columns.Length; k++)
        {
            cells[1 + k] += risk * columns[k][spell];
        }
    }

    // Returns Σ log S over events, and fills in the lower half of Σ M Mᵀ.
    private double SumHazards(double[][] meanSquares)
    {
        Array.Clear(spared);
        Array.Clear(eventMeans);
        var logs = default(RunningSum);
        Span<double> mean = stackalloc double[width];
        mean[0] = 1;
        for (int epoch = 0, cell = 0; epoch < layout.Epochs; epoch++, cell += width)
        {
            for (int k = 0; k < width; k++)
            {
                hazardBefore[cell + width + k] = hazardBefore[cell + k];
            }

            // Under Efron's ties the d events happen one by one, each taking 1/d of the tied spells' risk out of the set.
            int turns = epochWeight[epoch] > 0 ? Math.Max(1, tieCount[epoch]) : 0;
            for (int turn = 0; turn < turns; turn++)
            {
                double gone = (double)turn / turns, weight = epochWeight[epoch] / turns;
                double sum = riskSums[cell + width] - (turn > 0 ? gone * tiedRisk[cell] : 0), inverse = 1 / sum;
                logs.Add(weight * Math.Log(sum));
                for (int k = 1; k < width; k++)
                {
                    mean[k] = (riskSums[cell + width + k] - (turn > 0 ? gone * tiedRisk[cell + k] : 0)) * inverse;
                    double[] squares = meanSquares[k - 1];
                    for (int other = 1; other <= k; other++)
                    {
                        squares[other - 1] += weight * mean[k] * mean[other];
                    }
                }

                for (int k = 0; k < width; k++)
                {
                    hazardBefore[cell + width + k].Add(weight * inverse * mean[k]);
                    eventMeans[cell + k] += mean[k] / turns;
                    if (turn > 0)
                    {
                        spared[cell + k] += gone * weight * inverse * mean[k];
                    }
                }
            }
        }

        return logs.Value;
    }
}
