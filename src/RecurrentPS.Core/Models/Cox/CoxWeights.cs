using RecurrentPS.Core.Numerics;

namespace RecurrentPS.Core.Models.Cox;

/// <summary>How much each place's time at risk and each event count. Null stands for weights of 1.</summary>
internal sealed class CoxWeights
{
    /// <param name="layout">The places and events.</param>
    /// <param name="ofRisk">By subject.</param>
    /// <param name="ofEvents">In the layout's order of events, or null for 1.</param>
    [MethodImpl(Hot.Kernel)]
    public CoxWeights(CoxLayout layout, double[] ofRisk, double[]? ofEvents)
    {
        Subjects = ofRisk.Length;
        OfPlaces = AreOnes(ofRisk) ? null : Vectors.Gather(ofRisk, layout.Subject);
        OfEvents = ofEvents;
        OfEpochs = new double[layout.Epochs];
        int[] eventEpoch = layout.EventEpoch;
        for (int e = 0; e < eventEpoch.Length; e++)
        {
            OfEpochs[eventEpoch[e]] += ofEvents?[e] ?? 1;
        }
    }

    public int Subjects { get; }

    public double[]? OfPlaces { get; }

    public double[]? OfEvents { get; }

    /// <summary>The total weight of each epoch's events, N.</summary>
    public double[] OfEpochs { get; }

    /// <summary>For a model of the mean, the weights with which the dead stay at risk.</summary>
    public DeadAtRisk? Dead { get; init; }

    /// <summary>Each event's weight from its subject's, or null where all are 1.</summary>
    public static double[]? ByEvent(CoxLayout layout, double[] bySubject) =>
        AreOnes(bySubject) ? null : Vectors.Gather(bySubject, Vectors.Gather(layout.Subject, layout.EventPlace));

    private static bool AreOnes(double[] weights)
    {
        foreach (double weight in weights)
        {
            if (weight != 1)
            {
                return false;
            }
        }

        return true;
    }
}
