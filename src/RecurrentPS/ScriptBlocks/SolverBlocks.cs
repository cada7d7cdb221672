using System.Collections;
using RecurrentPS.Core;
using RecurrentPS.Core.Solver;

namespace RecurrentPS.ScriptBlocks;

/// <summary>
/// Turns a user's blocks into the solver's functions. Each call gets its own copies of Theta and Lambda, which it may
/// change freely.
/// </summary>
internal sealed class SolverBlocks(int thetas, int lambdas, object?[] arguments, Work work)
{
    /// <summary>The iteration under way, for messages.</summary>
    public int Iteration { get; set; } = 1;

    public Func<double[], double[], double[]> Vector(object block, string name, int length) =>
        Bind(block, name, (result, where) => Callable.Vector(result, length, where));

    public Func<double[], double[], double[][]>? Matrix(object? block, string name, int rows, int columns) =>
        block is null ? null : Bind(block, name, (result, where) => Callable.Matrix(result, rows, columns, where));

    public Func<double[], double[], Jacobian>? MatrixOrDiagonal(object? block, string name) =>
        block is null ? null : Bind(block, name, ReadJacobian);

    public Func<Iterate, Update> Step(object block)
    {
        var state = new Hashtable(StringComparer.OrdinalIgnoreCase);
        Func<double[], double[], Update> step = Bind(block, "-Step", ReadUpdate, state);
        return at => step(at.Theta, at.Lambda);
    }

    private Jacobian ReadJacobian(object? result, Func<string> where) => Callable.IsVector(result, lambdas)
        ? new Jacobian(null, Callable.Vector(result, lambdas, where))
        : new Jacobian(Callable.Matrix(result, lambdas, lambdas, where));

    private Update ReadUpdate(object? result, Func<string> where)
    {
        object? update = Callable.Unwrap(result);
        const string Rule = "It must return only @{ Theta = changes; Lambda = changes }, and write nothing else";
        object? Entry(string name) =>
            update is IDictionary table ? table[name] : (update as PSObject)?.Properties[name]?.Value;
        double[] Part(string name, int length) => Entry(name) is { } changes
            ? Callable.Vector(changes, length, () => $"{where()} for {name},")
            : throw Callable.Bad(where, $"no {name}. {Rule}");
        return new Update(Part("Theta", thetas), Part("Lambda", lambdas));
    }

    private Func<double[], double[], T> Bind<T>(
        object block, string name, Func<object?, Func<string>, T> read, params object[] extra)
    {
        var callable = new Callable(block, name);
        string Where() => $"{name}, in iteration {Iteration},";
        return (theta, lambda) =>
        {
            work.ThrowIfStopped();
            return read(callable.Call(Where, [theta.Clone(), lambda.Clone(), .. extra, .. arguments]), Where);
        };
    }
}
