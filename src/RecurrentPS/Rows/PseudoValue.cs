namespace RecurrentPS.Rows;

/// <summary>A pseudo-observation's Value, which also remembers the subject's follow-up for the plot without being one more column.</summary>
internal sealed class PseudoValue(object? value, double followUp, string? timeUnit) : PSNoteProperty("Value", value)
{
    public double FollowUp => followUp;

    public string? TimeUnit => timeUnit;

    public override PSMemberInfo Copy() => new PseudoValue(Value, followUp, timeUnit);
}
