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
        if (Environment.ProcessorCount > 1)
        {
            // While PowerShell reads the module. A failure here costs only time, and is met again where the code is needed.
            _ = Task.Run(() => LoadFromAssemblyName(new("GlitchSearch.PowerShell"))
                .GetType("GlitchSearch.PowerShell.Rehearsal", throwOnError: true)!.GetMethod("Run")!.Invoke(null, null));
        }
    }

    /// <summary>The one context of this copy of the module, which all runspaces share.</summary>
    public static ModuleContext Instance { get; } = new();

    /// <summary>What PowerShell imports. Core holds no cmdlets; importing it is what lets scripts name its types.</summary>
    public static Assembly[] Imports =>
        [Instance.LoadFromAssemblyName(new("GlitchSearch.Core")), Instance.LoadFromAssemblyName(new("GlitchSearch.PowerShell"))];

    private static string SystemName => OperatingSystem.IsWindows() ? "win" : OperatingSystem.IsMacOS() ? "osx" : "linux";

    private static string Platform => $"{SystemName}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";

    /// <summary>Takes an assembly that was precompiled for this platform, and else the portable one.</summary>
    protected override Assembly? Load(AssemblyName assemblyName)
    {
        var precompiled = Path.Combine(_folder, Platform, assemblyName.Name + ".dll");
        var path = File.Exists(precompiled) ? precompiled : Path.Combine(_folder, assemblyName.Name + ".dll");
        return File.Exists(path) ? LoadFromAssemblyPath(path) : null;
    }

    /// <inheritdoc/>
    protected override nint LoadUnmanagedDll(string unmanagedDllName)
    {
        // One library serves both architectures of macOS.
        var (platform, extension) = OperatingSystem.IsWindows() ? (Platform, ".dll")
            : OperatingSystem.IsMacOS() ? ("osx", ".dylib")
            : (Platform, ".so");
        var path = Path.Combine(_folder, platform, unmanagedDllName + extension);
        return File.Exists(path) ? LoadUnmanagedDllFromPath(path) : 0;
    }
}
