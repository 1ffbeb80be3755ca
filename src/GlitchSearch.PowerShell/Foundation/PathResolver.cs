namespace GlitchSearch.PowerShell;

/// <summary>
/// Turns PowerShell paths (relative to the current location, on any drive, with ~ or wildcards) into full file-system paths.
/// </summary>
internal readonly struct PathResolver(SessionState session)
{
    /// <summary>The full path of a file or folder that need not exist. No character is a wildcard.</summary>
    public string Full(string path)
    {
        try
        {
            var full = session.Path.GetUnresolvedProviderPathFromPSPath(path, out var provider, out _);
            return provider.Name == "FileSystem"
                ? Path.GetFullPath(full)
                : throw new InputException($"'{path}' belongs to the {provider.Name} provider. Give a path in the file system.");
        }
        catch (Exception e) when (e is SessionStateException or ArgumentException or NotSupportedException)
        {
            throw new InputException($"'{path}' is not a usable path: {e.Message}", e);
        }
    }

    /// <summary>The full path of a file to write, in a folder that exists.</summary>
    public string ForWriting(string path)
    {
        var full = Full(path);
        if (Path.GetFileName(full).AsSpan().ContainsAny('*', '?'))
        {
            throw new InputException($"'{path}' has a wildcard. Give the name of one file.");
        }

        return Path.GetDirectoryName(full) is not { } folder || Directory.Exists(folder)
            ? full
            : throw new InputException($"The folder '{folder}' does not exist. Create it, or give another path.");
    }

    /// <summary>The files and folders that a path names: at least one, in ordinal order.</summary>
    /// <remarks>Brackets are more often part of a name than a wildcard, so they are tried as text first.</remarks>
    public string[] Existing(string path, bool literal = false)
    {
        var full = Full(path);
        if (Path.Exists(full))
        {
            return [full];
        }

        if (literal || !WildcardPattern.ContainsWildcardCharacters(path) && !path.Contains('`'))
        {
            throw new InputException($"'{full}' does not exist. Check the path.");
        }

        var matches = Expand(full.Replace("[", "`[").Replace("]", "`]"));
        matches = matches.Length > 0 ? matches : Expand(path);
        return matches.Length > 0 ? matches : throw new InputException($"No file matches '{path}'. Check the folder and the pattern.");
    }

    private string[] Expand(string pattern)
    {
        try
        {
            return [.. session.Path.GetResolvedProviderPathFromPSPath(pattern, out _).Order(StringComparer.Ordinal)];
        }
        catch (RuntimeException e) when (e is SessionStateException or WildcardPatternException or ProviderInvocationException)
        {
            return [];
        }
    }
}
