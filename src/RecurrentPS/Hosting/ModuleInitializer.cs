using System.Reflection;
using System.Runtime.Loader;

namespace RecurrentPS.Plumbing;

/// <summary>Loads everything in deps/ into a context of its own, so that another module's version of a library cannot clash with ours.</summary>
public sealed class ModuleInitializer : IModuleAssemblyInitializer
{
    // One for the process, and never removed: data and fits outlive an import, and other runspaces may be using them.
    private static readonly Lazy<Dependencies> Shared = new(() => new Dependencies());

    internal static string Folder => Path.GetDirectoryName(typeof(ModuleInitializer).Assembly.Location)!;

    /// <summary>Called by PowerShell.</summary>
    public void OnImport() => _ = Shared.Value;

    private sealed class Dependencies : AssemblyLoadContext
    {
        public Dependencies() : base("RecurrentPS") =>
            Default.Resolving += (_, name) => name.Name is "RecurrentPS.Core" or "RecurrentPS.IO" ? LoadFromAssemblyName(name) : null;

        protected override Assembly? Load(AssemblyName name) =>
            Path.Combine(Folder, "deps", $"{name.Name}.dll") is var path && File.Exists(path) ? LoadFromAssemblyPath(path) : null;
    }
}
