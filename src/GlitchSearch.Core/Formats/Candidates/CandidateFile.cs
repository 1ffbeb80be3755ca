using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>
/// Reads candidates from TEMPO par files, the pulsar catalogue, LALSuite's and PyFstat's files, toplists, tables and JSON. The content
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
        context ??= RunContext.Default;
        var overrides = new StageOverrides(options.Search);
        var file = FitsFile.Recognises(path) ? null : TextFile.Read(path, context);
        var stem = Path.GetFileNameWithoutExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path);
        var source = Path.GetFullPath(path);
        var firstIsNamed = false;
        List<Candidate> found = [];
        foreach (var candidate in file is null ? new FitsCandidates(path, options, context).Read() : Parse(file, options))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (found.Count == MaxCandidates)
            {
                RequireRoom(TextFile.Of(path, ""), found.Count);
            }

            firstIsNamed |= found.Count == 0 && candidate.Name.Length > 0;
            var warnings = overrides.Conflict(candidate.Search) is { } conflict ? [.. candidate.Warnings, conflict] : candidate.Warnings;
            found.Add(candidate with
            {
                Name = candidate.Name.Length > 0 ? candidate.Name.Normalize() : Invariant($"{stem}-{found.Count + 1}"),
                Source = source,
                Search = overrides.Apply(candidate.Search),
                Warnings = file is { EncodingIsGuessed: true } && !System.Text.Ascii.IsValid(candidate.Name)
                    ? [.. warnings, GuessedEncoding]
                    : warnings,
            });
        }

        return found switch
        {
            [] => throw new InputException($"'{path}': there are no candidates in it. Add at least one."),
            [var only] when !firstIsNamed => [only with { Name = stem }],
            _ => [.. found],
        };
    }

    private static IEnumerable<Candidate> Parse(TextFile file, CandidateOptions options)
    {
        if (options.Header.Count > 0)
        {
            return new CandidateTable(file, TableLayout.Named(file, options.Header)).Read(options);
        }

        if ((CrossCorrToplist.Find(file, options) ?? HoughToplist.Find(file, options)) is { } toplist)
        {
            return new CandidateTable(file, TableLayout.Named(file, toplist.Columns)).Read(options, toplist);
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

    /// <summary>The coherence time, mismatch and trials of the search, where they are to replace what the file says or leaves out.</summary>
    public FirstStage? Search { get; init; }

    /// <summary>The log of crosscorr_v2 or the Hough driver, whose toplists have no header; null to look for it beside the toplist.</summary>
    public string? LogFile { get; init; }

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
