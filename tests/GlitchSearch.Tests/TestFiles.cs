namespace GlitchSearch.Tests;

/// <summary>Finds test data in the checkout or, for data that is too large or not ours, in a folder beside it.</summary>
internal static class TestFiles
{
    public static string Root { get; } = FindRoot();

    /// <summary>A file under the test project.</summary>
    public static string Local(string relative) => Path.Combine(Root, "tests", "GlitchSearch.Tests", relative);

    /// <summary>A path under <c>../shared</c>; skips the test where it is absent.</summary>
    public static string Shared(string relative)
    {
        var path = Path.GetFullPath(Path.Combine(Root, "..", "shared", relative));
        Assert.SkipUnless(Path.Exists(path), $"../shared/{relative} is absent.");
        return path;
    }

    /// <summary>A reference case: the checkout's copy if there is one.</summary>
    public static string Reference(string relative) =>
        Local($"reference/{relative}") is var local && Path.Exists(local) ? local : Shared($"reference/{relative}");

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "GlitchSearch.slnx")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
