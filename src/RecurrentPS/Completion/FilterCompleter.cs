using System.Collections;
using System.Management.Automation.Language;

namespace RecurrentPS.Plumbing;

/// <summary>Completes a filter with a hashtable for each column, such as @{ Kind = '' }.</summary>
public sealed class FilterCompleter : IArgumentCompleter
{
    /// <summary>Called by PowerShell.</summary>
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters)
    {
        IEnumerable<CompletionResult> columns = new ColumnCompleter()
            .CompleteArgument(commandName, parameterName, wordToComplete, commandAst, fakeBoundParameters);
        return columns.Select(column => AsFilter(column.ListItemText));
    }

    // A key with a dot or a space needs quotes.
    private static CompletionResult AsFilter(string name)
    {
        bool isBare = char.IsLetter(name[0]) && name.All(char.IsLetterOrDigit);
        string key = isBare ? name : $"'{CodeGeneration.EscapeSingleQuotedStringContent(name)}'";
        return new CompletionResult($"@{{ {key} = '' }}", name, CompletionResultType.ParameterValue, name);
    }
}
