namespace RecurrentPS.Core.Inference;

internal enum VarianceMethod
{
    Asymptotic,
    Bootstrap,
    None,
}

internal sealed record VarianceOptions(VarianceMethod Method = VarianceMethod.Asymptotic, int Replicates = 200, int Seed = 0, double Level = Wald.DefaultLevel);
