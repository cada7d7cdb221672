namespace RecurrentPS.Binding;

/// <summary>A confidence level lies strictly between 0 and 1.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ValidateConfidenceLevelAttribute : ValidateArgumentsAttribute
{
    protected override void Validate(object arguments, EngineIntrinsics engineIntrinsics)
    {
        if (Inputs.Bare(arguments) is not double level || !(level > 0 && level < 1))
        {
            throw new ValidationMetadataException("A confidence level lies between 0 and 1. For 95%, give 0.95.");
        }
    }
}
