using System.Text.RegularExpressions;
using GlitchSearch.Data;

namespace GlitchSearch.Formats;

/// <summary>Reads lists of known instrumental lines and combs.</summary>
public static partial class LineList
{
    private const int MaxLines = 1_000_000;

    /// <summary>All the lines of a file, or an error: never some of them.</summary>
    /// <param name="path">A list in the layout of the LIGO Scientific Collaboration, or a table with named columns.</param>
    /// <param name="detector">
    /// Whose lines they are; where the file has a column of detectors, whose rows to take. Without it, a single detector in the
    /// file's name counts, and else the lines hold for all.
    /// </param>
    /// <param name="context">Cancels the reading.</param>
    public static IReadOnlyList<KnownLine> Read(string path, string? detector = null, RunContext? context = null)
    {
        var wanted = detector is null ? null : Astronomy.Detector.Named(detector).Name;
        var file = TextFile.Read(path, context);
        var table = new LineTable(file, MaxLines);
        var owner = wanted ?? DetectorInName(path);
        return table.Lines()
            .Where(line => wanted is null || line.Detector is null || line.Detector == wanted)
            .Select(line => line.Detector is null ? line with { Detector = owner } : line)
            .Freeze();
    }

    /// <summary>The one detector in a name such as O3H1lines.csv.</summary>
    private static string? DetectorInName(string path)
    {
        var named = DetectorName().Matches(Path.GetFileName(path)).Select(match => match.Value).Distinct().ToArray();
        return named.Length == 1 ? named[0] : null;
    }

    // V1 after a word break is as often a version as Virgo, so it counts only at the start or after a run's name.
    [GeneratedRegex("(?:(?<![A-Z])(?:H1|H2|L1|K1|G1)|(?<=^|[OS][0-9][abc]?[_-]?|[HL]1[_-]?)V1)(?![0-9])")]
    private static partial Regex DetectorName();
}
