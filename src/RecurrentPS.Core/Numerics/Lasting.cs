namespace RecurrentPS.Core.Numerics;

/// <summary>
/// Arrays that the user will hold, such as a study's rows. Before .NET collects large arrays, it lets the dead ones
/// grow to 3.5 times the live ones of the same heap. So these go on its pinned heap, where they do not raise the limit
/// for the tables that each fit leaves behind. They are freed like any others.
/// </summary>
internal static class Lasting
{
    // A smaller array weighs too little to matter.
    private const int FewestItems = 800_000;

    /// <summary>It is not cleared.</summary>
    public static T[] Array<T>(int length) => GC.AllocateUninitializedArray<T>(length, length >= FewestItems);
}
