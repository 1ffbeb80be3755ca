namespace GlitchSearch.PowerShell;

/// <summary>Lets a folder stand for the files of one kind in it.</summary>
internal static class Folders
{
    /// <summary>A file as it is, or those in a folder that match a pattern in any letter case: at least one, in ordinal order.</summary>
    public static string[] Expand(string path, bool recurse, params string[] patterns) =>
        !Directory.Exists(path) ? [path]
        : Matching(path, recurse, patterns) is [_, ..] files ? files
        : throw new InputException(
            $"The folder '{path}' holds no {string.Join(" or ", patterns)}. Name the files themselves, or another folder.");

    /// <summary>The matching files of a folder, without hidden ones such as the ._ files that macOS leaves.</summary>
    public static string[] Matching(string folder, bool recurse, params string[] patterns)
    {
        // The depth ends a loop of links.
        var options = new EnumerationOptions
        {
            MatchCasing = MatchCasing.CaseInsensitive,
            RecurseSubdirectories = recurse,
            MaxRecursionDepth = 8,
            IgnoreInaccessible = false,
        };
        var files = patterns.SelectMany(pattern => Directory.EnumerateFiles(folder, pattern, options));
        return [.. files.Where(file => Path.GetFileName(file)[0] != '.').Distinct().Order(StringComparer.Ordinal)];
    }
}
