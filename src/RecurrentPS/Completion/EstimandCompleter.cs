using System.Collections;
using System.Management.Automation.Language;
using RecurrentPS.Core.Summaries;

namespace RecurrentPS.Plumbing;

/// <summary>Completes -Estimand, which cannot have a fixed set because a cause may be named.</summary>
public sealed class EstimandCompleter : IArgumentCompleter
{
    /// <summary>Called by PowerShell.</summary>
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters) => Enum.GetNames<EstimandKind>()
            .Where(name => name.StartsWith(wordToComplete, StringComparison.OrdinalIgnoreCase))
            .Select(name => new CompletionResult(name));
}
