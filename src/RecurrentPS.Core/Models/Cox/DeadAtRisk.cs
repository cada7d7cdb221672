using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Models.Cox;

/// <summary>
/// Keeps the dead at risk, weighted by the chance that they would still be followed (Ghosh and Lin, 2002). A subject
/// that dies joins a pool of its level, and at each time of censoring the pool loses the share that the living lose.
/// So one pass serves all levels. See docs/methods/cox.md.
/// </summary>
internal sealed class DeadAtRisk
{
    private readonly CensoringTimes times;

    // The pool as it reaches each slot, for each of the sums of CoxRisks.
    private readonly double[][] pools;

    [MethodImpl(Hot.Kernel)]
    public DeadAtRisk(CensoringTimes times, double[] subjectWeights, int terms)
    {
        this.times = times;
        pools = Vectors.Zeros(terms + 1, times.Slots);
        var ending = new double[times.Slots];
        for (int subject = 0; subject < subjectWeights.Length; subject++)
        {
            ending[times.SlotOf[subject]] += subjectWeights[subject];
        }

        var censored = new double[times.Slots];
        foreach (int subject in times.Censored)
        {
            censored[times.SlotOf[subject]] += subjectWeights[subject];
        }

        // The spare slot at the end of a level keeps nothing, so no pool runs on into the next level.
        Kept = new double[times.Slots];
        Later = new double[times.Slots];
        for (int level = 0; level + 1 < times.FirstSlot.Length; level++)
        {
            for (int slot = times.FirstSlot[level + 1] - 2; slot >= times.FirstSlot[level]; slot--)
            {
                Later[slot] = Later[slot + 1] + ending[slot + 1];
                Kept[slot] = censored[slot] > 0 ? Later[slot] / (Later[slot] + censored[slot]) : 1;
            }
        }
    }

    public CensoringTimes Times => times;

    /// <summary>The share that each slot leaves uncensored, 1 − C / R.</summary>
    public double[] Kept { get; }

    /// <summary>The weight of the subjects of its level that are followed past each slot, R − C.</summary>
    public double[] Later { get; }

    /// <summary>The risk of the dead, times their weights, as it reaches each slot.</summary>
    public double[] RiskPool => pools[0];

    /// <summary>
    /// In a table of what leaves the risk set after each epoch, moves the dead from their deaths to the later times of
    /// censoring.
    /// </summary>
    [MethodImpl(Hot.Kernel)]
    public void Postpone(int sum, double[] risks, double[]? column, double[] leaving)
    {
        double[] pool = pools[sum];
        Array.Clear(pool);
        foreach (DeadSubject dead in times.Dead)
        {
            double part = CoxRisks.Part(risks, column, dead.Place);
            pool[dead.Slot] += part;
            if (dead.EndEpoch > 0)
            {
                leaving[dead.EndEpoch - 1] -= part;
            }
        }

        double carried = 0;
        for (int slot = 0; slot < pool.Length; slot++)
        {
            pool[slot] += carried;
            carried = Kept[slot] * pool[slot];
            if (times.EndEpoch[slot] > 0)
            {
                leaving[times.EndEpoch[slot] - 1] += (1 - Kept[slot]) * pool[slot];
            }
        }
    }

    /// <summary>
    /// Gives each of the dead its risk times the total that it can expect to have met by the time of its censoring.
    /// Returns how much of that total is still to come for what each slot keeps.
    /// </summary>
    [MethodImpl(Hot.Kernel)]
    public double[] Expose(RunningSum[] totalBefore, double[] risks, double[] byPlace)
    {
        var toCome = new double[times.Slots];
        double expected = 0;
        for (int slot = toCome.Length - 1; slot >= 0; slot--)
        {
            double total = totalBefore[times.EndEpoch[slot]].Value;
            toCome[slot] = Kept[slot] * (expected - total);
            expected = total + toCome[slot];
        }

        foreach (DeadSubject dead in times.Dead)
        {
            double met = totalBefore[times.EndEpoch[dead.Slot]].Value + toCome[dead.Slot];
            byPlace[dead.Place] = risks[dead.Place] * met;
        }

        return toCome;
    }

    /// <summary>
    /// Adds what each subject does to a term's score through the weights of the dead. Being censored lowers them from
    /// then on, and being followed past a time of censoring raises them.
    /// </summary>
    [MethodImpl(Hot.Kernel)]
    public void AddThroughWeights(int term, double[] hazardToCome, double[] meanToCome, double[] residuals)
    {
        var ofCensoring = new double[times.Slots];
        var ofStaying = new double[times.Slots];
        for (int level = 0; level + 1 < times.FirstSlot.Length; level++)
        {
            for (int slot = times.FirstSlot[level]; slot + 1 < times.FirstSlot[level + 1]; slot++)
            {
                // What the pool takes from the score after this slot, Q, for each subject that stays.
                double taken = pools[1 + term][slot] * hazardToCome[slot] - pools[0][slot] * meanToCome[slot];
                double each = Later[slot] > 0 ? taken / Later[slot] : 0;
                ofCensoring[slot] = Kept[slot] * each;
                ofStaying[slot + 1] = ofStaying[slot] + (1 - Kept[slot]) * each;
            }
        }

        for (int subject = 0; subject < residuals.Length; subject++)
        {
            residuals[subject] -= ofStaying[times.SlotOf[subject]];
        }

        foreach (int subject in times.Censored)
        {
            residuals[subject] += ofCensoring[times.SlotOf[subject]];
        }
    }
}
