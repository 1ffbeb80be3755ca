namespace GlitchSearch.Formats;

/// <summary>A text file that names other files, as LALSuite's list: patterns and cache files do.</summary>
internal static class FileList
{
    /// <summary>The paths as they are written, without the file:// of a URL.</summary>
    public static string[] Read(string path, RunContext context)
    {
        var file = TextFile.Read(path, context);
        string[] paths = [.. file.Lines.Where(line => !line.IsComment).Select(line => PathIn(line.Code))];
        return paths.Length > 0 ? paths : throw file.Error(0, "it names no files. Write one path a line.");
    }

    private static string PathIn(string line)
    {
        // In a cache file the URL follows the site, the kind, the start and the length.
        foreach (var prefix in (string[])["file://localhost/", "file:///"])
        {
            if (line.IndexOf(prefix, StringComparison.Ordinal) is >= 0 and var at)
            {
                var rest = line[(at + prefix.Length)..];
                return rest is [_, ':', ..] ? rest : "/" + rest;
            }
        }

        return line.Trim('"');
    }
}
