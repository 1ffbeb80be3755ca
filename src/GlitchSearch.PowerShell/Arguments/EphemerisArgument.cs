using GlitchSearch.Astronomy;
using GlitchSearch.Formats;

namespace GlitchSearch.PowerShell;

/// <summary>The -Ephemeris parameter: what Import-Ephemeris gives, or the paths that it takes.</summary>
internal static class EphemerisArgument
{
    public static Ephemeris Read(object? value, PathResolver paths, RunContext? context = null) => Values.Unwrap(value) switch
    {
        null => Ephemeris.De405,
        Ephemeris ephemeris => ephemeris,
        _ => EphemerisFile.Read(Values.Items(value).SelectMany(item => paths.Existing(PathOf(item))).SelectMany(Tables), context),
    };

    /// <summary>The file itself, or the tables in a folder.</summary>
    public static IEnumerable<string> Tables(string path) =>
        Folders.Expand(path, recurse: false, "earth*.dat", "earth*.dat.gz", "sun*.dat", "sun*.dat.gz");

    /// <summary>The parameter as it is written in a command, with a space before it; empty for the embedded ephemeris.</summary>
    public static string Text(Ephemeris ephemeris) =>
        ephemeris is TabulatedEphemeris { Files.Count: > 0 } tables ? $" -Ephemeris {CommandText.Strings(tables.Files)}" : "";

    private static string PathOf(object? item) => Values.Unwrap(item) switch
    {
        string path => path,
        FileSystemInfo file => file.FullName,
        _ => throw new InputException(
            $"Ephemeris is '{Values.Show(item)}'. Give the result of Import-Ephemeris, or the paths of the Earth and Sun tables."),
    };
}
