using RecurrentPS.Core;

namespace RecurrentPS.Binding;

/// <summary>Stops PowerShell's own conversion from reading $null or '' as 0, and the text '1,5' as 15.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class PlainNumbersAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData)
    {
        if (inputData is null || Inputs.Bare(inputData) is double[])
        {
            return inputData;
        }

        IEnumerable<object?> items = LanguagePrimitives.GetEnumerable(inputData)?.Cast<object?>() ?? [inputData];
        foreach (object? item in items.Select(Inputs.Bare))
        {
            if (item is null || (item is string text && (string.IsNullOrWhiteSpace(text) || text.Contains(','))))
            {
                throw new ArgumentTransformationMetadataException(
                    $"{Words.Quote(Inputs.Text(item))} is not one number. " +
                    "Give every value, with a decimal point and no comma inside it.");
            }
        }

        return inputData;
    }
}
