using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>A toplist without a header, which is known by the form of its rows.</summary>
/// <param name="Columns">The names of its columns.</param>
/// <param name="Search">What is known of the search.</param>
/// <param name="Shared">The values that its log file gives for all rows, by name.</param>
/// <param name="Warning">What had to be assumed, or null.</param>
internal sealed record BareToplist(string[] Columns, FirstStage Search, (string Name, double? Value)[] Shared, string? Warning)
{
    private const int MostLogs = 50, MostLogBytes = 1 << 20;

    /// <summary>
    /// The log that the user named, else the only one among some files that belongs to this toplist; null if there is none.
    /// </summary>
    public static TextFile? Log(
        CandidateOptions options, string program, IEnumerable<string> paths, string mark, Func<ProgramOptions, bool> belongs)
    {
        bool IsLog(TextFile log) => log.Text.StartsWith(mark, StringComparison.Ordinal);

        if (options.LogFile is { } given)
        {
            return TextFile.Read(given) is var log && IsLog(log)
                ? log
                : throw new InputException($"LogFile '{given}' is not a log of {program}, which starts with '{mark}'. Give that file.");
        }

        var logs = paths.Take(MostLogs)
            .Select(path => ProgramOptions.Optional(path, _ => new FileInfo(path).Length < MostLogBytes ? TextFile.Read(path) : null));
        return logs.OfType<TextFile>().Where(log => IsLog(log) && belongs(ProgramOptions.OfLog(log))).ToArray() is [var only] ? only : null;
    }

    /// <summary>The files *.log of a folder, in a fixed order.</summary>
    public static IEnumerable<string> LogsIn(string? folder) =>
        Directory.Exists(folder) ? Directory.EnumerateFiles(folder, "*.log", new EnumerationOptions()).Order(StringComparer.Ordinal) : [];

    /// <summary>Gives a source what holds for all rows.</summary>
    public void Share(CandidateSource source)
    {
        source.Search = Search;
        source.Share(Shared.Where(each => each.Value is not null)
            .Select(each => new Field(CandidateKey.Parse(each.Name), Invariant($"{each.Value}"), 0)));
        if (Warning is not null)
        {
            source.Warn(Warning);
        }
    }
}
