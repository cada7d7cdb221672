using System.Collections;
using System.Reflection;
using RecurrentPS.Binding;
using RecurrentPS.Core;

namespace RecurrentPS.ScriptBlocks;

/// <summary>A user's script block, delegate or method, whose failures and results are checked.</summary>
internal sealed class Callable
{
    private readonly Func<object?[], object?> invoke;

    public Callable(object given, string parameter) => invoke = Inputs.Bare(given) switch
    {
        ScriptBlock block => arguments => block.Invoke(arguments),
        Delegate function => arguments => function.DynamicInvoke(Converted(arguments, function)),
        PSMethodInfo method => method.Invoke,
        var other => throw new RecurrentException(ErrorId.InvalidArgument,
            $"{parameter} must be a script block or a .NET delegate, and is {Describe(other)}."),
    };

    private Callable(Func<object?[], object?> invoke) => this.invoke = invoke;

    /// <summary>A block that gets its one argument as $_, as those of Where-Object do.</summary>
    public static Callable OfCurrentItem(ScriptBlock block) =>
        new(arguments => block.InvokeWithContext(null, [new PSVariable("_", arguments[0])], arguments));

    /// <summary>
    /// <paramref name="where"/> names the block and the occasion. It is asked only if something is wrong.
    /// </summary>
    public static double Number(object? result, Func<string> where) => Items(result) is [var only]
        ? Finite(only, where)
        : throw Bad(where, $"{Count(Items(result))}, and must return one finite number");

    public static double[] Vector(object? result, int length, Func<string> where)
    {
        List<object?> items = Items(result);
        return items.Count == length
            ? [.. items.Select(item => Finite(item, where))]
            : throw Bad(where, $"{Count(items)}, and must return {Words.Count(length, "number")}");
    }

    /// <summary>PowerShell unrolls a returned double[,] into its cells, row by row, so that is a matrix too.</summary>
    public static double[][] Matrix(object? result, int rows, int columns, Func<string> where)
    {
        string wanted = $"and must return a matrix of {Words.Count(rows, "row")} by {Words.Count(columns, "column")}";
        if (Unwrap(result) is Array { Rank: 2 } grid && (grid.GetLength(0) != rows || grid.GetLength(1) != columns))
        {
            throw Bad(where, $"a matrix of {grid.GetLength(0)} by {grid.GetLength(1)}, {wanted}");
        }

        List<object?> items = Items(result);
        if (!items.Exists(IsCollection))
        {
            return items.Count == (long)rows * columns
                ? [.. items.Select(item => Finite(item, where)).Chunk(columns)]
                : throw Bad(where, $"{Count(items)}, {wanted}");
        }

        List<object?>[] lines = [.. items.Select(Items)];
        if (lines.Length != rows || lines.Any(line => line.Count != columns))
        {
            string lengths = string.Join(" or ", lines.Select(line => line.Count).Distinct().Take(3));
            throw Bad(where, $"{Words.Count(lines.Length, "row")} of {lengths}, {wanted}");
        }

        return Array.ConvertAll(lines, line => line.Select(item => Finite(item, where)).ToArray());
    }

    public static bool IsVector(object? result, int length)
    {
        List<object?> items = Items(result);
        return Unwrap(result) is not Array { Rank: 2 } && items.Count == length && !items.Exists(IsCollection);
    }

    /// <summary>The result without the collections of one that PowerShell puts around it.</summary>
    public static object? Unwrap(object? result)
    {
        object? bare = Inputs.Bare(result);
        return bare is IList { Count: 1 } single and not Array { Rank: > 1 } ? Unwrap(single[0]) : bare;
    }

    public static RecurrentException Bad(Func<string> where, string what) =>
        new(ErrorId.BadBlockResult, $"{where()} returned {what}.");

    public object? Call(Func<string> where, params object?[] arguments)
    {
        try
        {
            return invoke(arguments);
        }
        catch (Exception error) when (CauseOf(error) is not PipelineStoppedException)
        {
            Exception cause = CauseOf(error);
            if (KeywordOf(cause) is { } keyword)
            {
                throw new RecurrentException(ErrorId.BlockFailed,
                    $"{where()} ran '{keyword}', which would leave the block with no result. " +
                    "Give the result with 'return', or stop with 'throw'.");
            }

            throw new RecurrentException(ErrorId.BlockFailed, $"{where()} failed: {cause.Message}", cause);
        }
    }

    private static object?[] Converted(object?[] arguments, Delegate function)
    {
        static object? Convert(ParameterInfo wanted, object? value) =>
            LanguagePrimitives.ConvertTo(value, wanted.ParameterType, CultureInfo.InvariantCulture);
        return [.. function.GetType().GetMethod("Invoke")!.GetParameters().Zip(arguments, Convert)];
    }

    private static Exception CauseOf(Exception error) =>
        error is TargetInvocationException { InnerException: { } inner } ? inner : error;

    // PowerShell carries these keywords out by exceptions that have no message.
    private static string? KeywordOf(Exception error) => error switch
    {
        BreakException => "break",
        ContinueException => "continue",
        ExitException => "exit",
        _ => null,
    };

    private static bool IsCollection(object? value) =>
        Inputs.Bare(value) is IEnumerable and not (string or IDictionary);

    private static List<object?> Items(object? result) => Unwrap(result) switch
    {
        null => [],
        var value when IsCollection(value) => [.. (IEnumerable)value],
        var value => [value],
    };

    private static string Count(List<object?> items) => items switch
    {
        [] => "nothing",
        [var only] => Describe(only),
        _ => Words.Count(items.Count, "value"),
    };

    private static double Finite(object? item, Func<string> where)
    {
        object? given = Unwrap(item);
        bool isNumber = given is double or float or decimal
            or int or long or short or byte or uint or ulong or ushort or sbyte;
        double value = isNumber ? Convert.ToDouble(given, CultureInfo.InvariantCulture) : double.NaN;
        return double.IsFinite(value) ? value : throw Bad(where, $"{Describe(given)} where a finite number belongs");
    }

    private static string Describe(object? value) => value switch
    {
        null => "$null",
        string text => $"the text {Words.Quote(text)}",
        bool flag => $"${(flag ? "true" : "false")} (write [int] (...) around a comparison)",
        IFormattable => Inputs.Text(value),
        _ => $"a value of type {value.GetType().Name}",
    };
}
