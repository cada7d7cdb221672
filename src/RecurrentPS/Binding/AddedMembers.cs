using System.Reflection;

namespace RecurrentPS.Binding;

/// <summary>Finds the properties that Add-Member or Update-TypeData gave to one object after another.</summary>
internal sealed class AddedMembers
{
    // To list an object's added members costs more than to import it, even if it has none. PowerShell has a quick
    // test, which is not public. Without it the result is the same, and only slower.
    private static readonly MethodInfo? HasInstanceMembers =
        typeof(PSObject).GetMethod("HasInstanceMembers", BindingFlags.NonPublic | BindingFlags.Static);

    // The types that have no added members as such.
    private readonly HashSet<Type> plainTypes = [];

    public PSPropertyInfo[] Of(object row)
    {
        Type type = Inputs.Bare(row)!.GetType();
        if (plainTypes.Contains(type) && !MayHaveOwn(row))
        {
            return [];
        }

        var extended = (PSMemberSet)PSObject.AsPSObject(row).Members[PSObject.ExtendedMemberSetName];
        PSPropertyInfo[] added = [.. extended.Properties];
        if (added.Length == 0 && HasInstanceMembers?.GetParameters() is [_, { IsOut: true }])
        {
            plainTypes.Add(type);
        }

        return added;
    }

    private static bool MayHaveOwn(object row) => HasInstanceMembers!.Invoke(null, [row, null]) is not false;
}
