using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>The coherent segments that a search was given.</summary>
internal static class SegmentList
{
    /// <summary>The GPS times in the first two columns of a file; null if a row lacks them.</summary>
    public static (double Start, double End)[]? Read(string path)
    {
        var rows = TextFile.Read(path).Lines.Where(line => !line.IsComment).Select(line => ProgramOptions.NumbersIn(line.Code)).ToArray();
        return Array.TrueForAll(rows, row => row.Length > 1) ? Array.ConvertAll(rows, row => (row[0], row[1])) : null;
    }

    /// <summary>The search with these segments, if they are valid. The root of their mean square length sets the resolution.</summary>
    public static FirstStage Describe(FirstStage search, (double Start, double End)[]? segments) =>
        segments is not [_, ..] || !Array.TrueForAll(segments, each => each.Start > 1e8 && each.End > each.Start && each.End < 1e10)
            ? search
            : search with
            {
                Segments = segments.Length,
                CoherenceTime = Math.Sqrt(segments.Average(each => (each.End - each.Start) * (each.End - each.Start))),
                StartTime = segments.Min(each => each.Start),
                EndTime = segments.Max(each => each.End),
            };
}
