using System.Collections;
using System.Management.Automation.Language;
using RecurrentPS.Binding;
using RecurrentPS.Core;
using RecurrentPS.Hosting;
using RecurrentPS.IO.Import.Importers;
using RecurrentPS.IO.Import.Layouts;

namespace RecurrentPS.Plumbing;

/// <summary>Completes column names from the file, sample or variable already on the line. It runs none of the line's commands.</summary>
public sealed class ColumnCompleter : IArgumentCompleter
{
    /// <summary>Called by PowerShell.</summary>
    public IEnumerable<CompletionResult> CompleteArgument(string commandName, string parameterName, string wordToComplete, CommandAst commandAst, IDictionary fakeBoundParameters)
    {
        SessionState session = ((EngineIntrinsics)ScriptBlock.Create("$ExecutionContext").Invoke()[0].BaseObject).SessionState;
        IEnumerable<CommandBaseAst> sources = (commandAst.Parent as PipelineAst)?.PipelineElements.TakeWhile(element => element != commandAst) ?? [];
        string typed = wordToComplete.Trim('\'', '"');
        try
        {
            // The import itself may name any column, and so may a model that takes plain rows.
            bool everyColumn = parameterName is not ("Covariate" or "Categorical" or "TimeVarying" or "By" or "Strata");
            return
            [
                .. sources.Append(commandAst).SelectMany(source => NamesOf(source, session, everyColumn))
                    .Where(name => name.StartsWith(typed, StringComparison.OrdinalIgnoreCase)).Distinct()
                    .Select(name => new CompletionResult(IsBareWord(name) ? name : $"'{CodeGeneration.EscapeSingleQuotedStringContent(name)}'", name, CompletionResultType.ParameterValue, name)),
            ];
        }
        catch (RecurrentException)
        {
            // A file that cannot be read has no names to offer. Running the line will say why.
            return [];
        }
    }

    private static bool IsBareWord(string name) => char.IsLetter(name[0]) && name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.');

    private static IEnumerable<string> NamesOf(CommandBaseAst source, SessionState session, bool everyColumn)
    {
        if (source is not CommandAst command)
        {
            return NamesOf(ValueOf(((CommandExpressionAst)source).Expression, session));
        }

        Dictionary<string, object?> given = StaticParameterBinder.BindCommand(command, resolve: true).BoundParameters
            .ToDictionary(pair => pair.Key, pair => pair.Value.ConstantValue ?? ValueOf(pair.Value.Value, session), StringComparer.OrdinalIgnoreCase);
        IEnumerable<string> Header(string parameter) => Inputs.Each(given.GetValueOrDefault(parameter)).Take(1).SelectMany(value =>
            Inputs.Bare(value) is string or FileInfo ? TableFiles.Header(Paths.Existing(session, Inputs.Text(value), parameter == "LiteralPath")[0]) : NamesOf(value));
        IEnumerable<string> names = command.GetCommandName()?.ToLowerInvariant() switch
        {
            "get-recurrentsample" when given.GetValueOrDefault("Name") is string sample => TableFiles.Header(Samples.PathOf(sample)),
            "import-recurrentdata" when given.ContainsKey("Roster") && !everyColumn => Header("Roster"),
            "import-recurrentdata" or "import-csv" or "ipcsv" => [.. Header("Path"), .. Header("LiteralPath"), .. Header("Roster"), .. Header("InputObject")],
            _ => NamesOf(given.GetValueOrDefault("InputObject")),
        };
        bool imports = command.GetCommandName()?.Contains("Recurrent", StringComparison.OrdinalIgnoreCase) == true && !given.ContainsKey("InputObject");
        return everyColumn || !imports ? names : names.Where(name =>
            (given.ContainsKey("Roster") || Roles.UsualRole(name) is null) && !given.Values.OfType<string>().Contains(name, StringComparer.OrdinalIgnoreCase));
    }

    private static IEnumerable<string> NamesOf(object? value) => Inputs.Each(value).Take(1).SelectMany(first => Inputs.Bare(first) switch
    {
        RecurrentData data => data.Columns,
        RecurrentFit fit => fit.Fit.Estimator.Map.Variables.Select(variable => variable.Name),
        FileInfo file => TableFiles.Header(file.FullName),
        _ => Inputs.Fields(first, "rows").Select(field => field.Name),
    }).Where(name => name.Length > 0);

    private static object? ValueOf(Ast? expression, SessionState session) => expression switch
    {
        VariableExpressionAst variable => session.PSVariable.GetValue(variable.VariablePath.UserPath),
        ConstantExpressionAst constant => constant.Value,
        ArrayLiteralAst array => ValueOf(array.Elements[0], session),
        ExpandableStringExpressionAst text when text.NestedExpressions.All(part => part is VariableExpressionAst) => session.InvokeCommand.ExpandString(text.Value),
        _ => null,
    };
}
