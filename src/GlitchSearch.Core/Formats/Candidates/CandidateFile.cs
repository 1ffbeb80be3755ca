using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>
/// Reads candidates from TEMPO par files, the pulsar catalogue, LALSuite's and PyFstat's files, tables and JSON. The content
/// decides the format, not the file's name.
/// </summary>
public static class CandidateFile
{
    internal const int MaxCandidates = 1_000_000;

    private const string GuessedEncoding =
        "The file's encoding is not UTF-8, so the name was read as Windows-1252. If it looks wrong, save the file as UTF-8.";

    /// <summary>All the candidates of a file, or an error: never some of them.</summary>
    public static IReadOnlyList<Candidate> Read(string path, CandidateOptions? options = null, RunContext? context = null)
    {
        options ??= new();
        InputException.RequireFinite(options.ReferenceTime ?? 0, nameof(options.ReferenceTime));
        var file = TextFile.Read(path, context);
        var found = Parse(file, options);
        if (found.Count == 0)
        {
            throw file.Error(0, "there are no candidates in it. Add at least one.");
        }

        var stem = Path.GetFileNameWithoutExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path);
        return [.. found.Select((candidate, i) => candidate with
        {
            Name = candidate.Name.Length > 0 ? candidate.Name.Normalize() : found.Count == 1 ? stem : Invariant($"{stem}-{i + 1}"),
            Source = Path.GetFullPath(path),
            Warnings = file.EncodingIsGuessed && !System.Text.Ascii.IsValid(candidate.Name)
                ? [.. candidate.Warnings, GuessedEncoding]
                : candidate.Warnings,
        })];
    }

    private static List<Candidate> Parse(TextFile file, CandidateOptions options)
    {
        if (options.Header.Count > 0)
        {
            return new CandidateTable(file, TableLayout.Named(file, options.Header)).Read(options);
        }

        return JsonCandidates.Recognises(file) ? JsonCandidates.Read(file, options)
            : CatalogueTable.Find(file) is { } catalogue ? catalogue.Read(options)
            : TableLayout.Find(file) is { } layout ? new CandidateTable(file, layout).Read(options)
            : ParRecords.Recognises(file) ? TempoPar.Read(file, ParRecords.Read(file), options)
            : AssignmentFile.Read(file, options);
    }

    internal static void RequireRoom(TextFile file, int count)
    {
        if (count >= MaxCandidates)
        {
            throw file.Error(0, Invariant($"there are more than {MaxCandidates} candidates, which is the limit. Split the file."));
        }
    }
}

/// <summary>What a file of candidates may leave unsaid.</summary>
public sealed record CandidateOptions
{
    /// <summary>Whose frequencies the file holds.</summary>
    public FrequencyConvention Convention { get; init; }

    /// <summary>Whether a sky position without a unit is in degrees, not radians.</summary>
    public bool Degrees { get; init; }

    /// <summary>The GPS reference time of the candidates that state none.</summary>
    public double? ReferenceTime { get; init; }

    /// <summary>The names of a table's columns, in place of a header line. An empty name or a dash skips a column.</summary>
    public IReadOnlyList<string> Header { get; init => field = value.Freeze(); } = [];

    /// <summary>
    /// Takes the error of each candidate that cannot be read, which is then left out. Without it, one error ends the reading.
    /// </summary>
    internal Action<string>? OnInvalid { get; init; }
}

/// <summary>Whose frequencies a file holds.</summary>
public enum FrequencyConvention
{
    /// <summary>The star's in a par file, a pulsar catalogue and a list of periods; the wave's elsewhere.</summary>
    Auto,

    /// <summary>The wave's: they are taken as they are.</summary>
    Wave,

    /// <summary>The star's rotation: frequencies, derivatives and jumps are doubled.</summary>
    Spin,
}
