using System.Collections;
using System.Management.Automation.Language;
using RecurrentPS.Completion;
using RecurrentPS.Core;
using RecurrentPS.Hosting;
using RecurrentPS.IO.Import.Importers;
using RecurrentPS.IO.Import.Layouts;

namespace RecurrentPS.Plumbing;

/// <summary>
/// Completes column names from the file, sample or variable already on the line. It runs none of the line's commands.
/// </summary>
public sealed class ColumnCompleter : IArgumentCompleter
{
    /// <summary>Called by PowerShell.</summary>
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters)
    {
        var engine = (EngineIntrinsics)ScriptBlock.Create("$ExecutionContext").Invoke()[0].BaseObject;
        var pipeline = commandAst.Parent as PipelineAst;
        IEnumerable<CommandBaseAst> upstream = pipeline?.PipelineElements.TakeWhile(one => one != commandAst) ?? [];
        string typed = wordToComplete.Trim('\'', '"');

        // The import itself may name any column, and so may a model that takes plain rows.
        bool everyColumn = parameterName is not ("Covariate" or "Categorical" or "TimeVarying" or "By" or "Strata");
        try
        {
            return
            [
                .. upstream.Append(commandAst)
                    .SelectMany(source => NamesOf(source, engine.SessionState, everyColumn))
                    .Where(name => name.Length > 0 && name.StartsWith(typed, StringComparison.OrdinalIgnoreCase))
                    .Distinct()
                    .Select(ResultFor),
            ];
        }
        catch (RecurrentException)
        {
            // A file that cannot be read has no names to offer. Running the line will say why.
            return [];
        }
    }

    private static CompletionResult ResultFor(string name)
    {
        bool isBareWord = char.IsLetter(name[0]) && name.All(one => char.IsLetterOrDigit(one) || one is '_' or '.');
        string text = isBareWord ? name : $"'{CodeGeneration.EscapeSingleQuotedStringContent(name)}'";
        return new CompletionResult(text, name, CompletionResultType.ParameterValue, name);
    }

    private static IEnumerable<string> NamesOf(CommandBaseAst source, SessionState session, bool everyColumn)
    {
        if (source is not CommandAst command)
        {
            return KnownColumns.Of(ValueOf(((CommandExpressionAst)source).Expression, session), session);
        }

        Dictionary<string, object?> given = ArgumentsOf(command, session);
        IEnumerable<string> Columns(string parameter) => KnownColumns.Of(given.GetValueOrDefault(parameter), session);
        string commandName = command.GetCommandName()?.ToLowerInvariant() ?? "";
        IEnumerable<string> names = commandName switch
        {
            "get-recurrentsample" when given.GetValueOrDefault("Name") is string sample =>
                TableFiles.Header(Samples.PathOf(sample)),
            "import-recurrentdata" when given.ContainsKey("Roster") && !everyColumn => Columns("Roster"),
            "import-recurrentdata" or "import-csv" or "ipcsv" =>
                [.. Columns("Path"), .. Columns("LiteralPath"), .. Columns("Roster"), .. Columns("InputObject")],
            _ => Columns("InputObject"),
        };
        bool imports = commandName.Contains("recurrent", StringComparison.Ordinal) && !given.ContainsKey("InputObject");
        bool FillsRole(string name) => (!given.ContainsKey("Roster") && Roles.UsualRole(name) is not null)
            || given.Values.OfType<string>().Contains(name, StringComparer.OrdinalIgnoreCase);
        return everyColumn || !imports ? names : names.Where(name => !FillsRole(name));
    }

    private static Dictionary<string, object?> ArgumentsOf(CommandAst command, SessionState session) =>
        StaticParameterBinder.BindCommand(command, resolve: true).BoundParameters.ToDictionary(
            pair => pair.Key,
            pair => pair.Value.ConstantValue ?? ValueOf(pair.Value.Value, session),
            StringComparer.OrdinalIgnoreCase);

    private static object? ValueOf(Ast? expression, SessionState session) => expression switch
    {
        VariableExpressionAst variable => session.PSVariable.GetValue(variable.VariablePath.UserPath),
        ConstantExpressionAst constant => constant.Value,
        ArrayLiteralAst array => ValueOf(array.Elements[0], session),
        ExpandableStringExpressionAst text when text.NestedExpressions.All(part => part is VariableExpressionAst) =>
            session.InvokeCommand.ExpandString(text.Value),
        _ => null,
    };
}
