using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace GlitchSearch.Loader;

/// <summary>
/// Keeps the module's assemblies apart from those of other modules, so that each may have its own version of a library.
/// An assembly is loaded when it is first used.
/// </summary>
public sealed class ModuleContext : AssemblyLoadContext
{
    private readonly string _folder = Path.GetDirectoryName(typeof(ModuleContext).Assembly.Location)!;

    private ModuleContext()
        : base("GlitchSearch")
    {
    }

    /// <summary>The one context of this copy of the module, which all runspaces share.</summary>
    public static ModuleContext Instance { get; } = new();

    /// <inheritdoc/>
    protected override Assembly? Load(AssemblyName assemblyName) =>
        Path.Combine(_folder, assemblyName.Name + ".dll") is var path && File.Exists(path) ? LoadFromAssemblyPath(path) : null;

    /// <inheritdoc/>
    protected override nint LoadUnmanagedDll(string unmanagedDllName)
    {
        var architecture = RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();
        var (platform, extension) = OperatingSystem.IsWindows() ? ($"win-{architecture}", ".dll")
            : OperatingSystem.IsMacOS() ? ("osx", ".dylib")
            : ($"linux-{architecture}", ".so");
        var path = Path.Combine(_folder, platform, unmanagedDllName + extension);
        return File.Exists(path) ? LoadUnmanagedDllFromPath(path) : 0;
    }
}
