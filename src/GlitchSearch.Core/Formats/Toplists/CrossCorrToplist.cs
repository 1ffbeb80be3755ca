using System.Text.RegularExpressions;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>The toplist of LALSuite's crosscorr_v2. Its sky position and reference time are only in the program's log file.</summary>
internal static partial class CrossCorrToplist
{
    private const string Program = "crosscorr_v2";

    private static readonly string[] Columns =
        ["F0", "OrbitTp", "OrbitArgp", "OrbitAsini", "OrbitEccentricity", "OrbitPeriod", "estSens", "evSquared", "rho"];

    public static BareToplist? Find(TextFile file, CandidateOptions options)
    {
        if (file.Lines.FirstOrDefault().Text is not { } first || !Row().IsMatch(first))
        {
            return null;
        }

        var path = Path.GetFullPath(file.Path);
        var twin = Path.ChangeExtension(path, ".log");
        var name = Path.GetFileName(path);
        var frequency = ProgramOptions.NumbersIn(first.Split(' ')[0]).FirstOrDefault();
        bool Belongs(ProgramOptions log) =>
            name.StartsWith(log.Text("toplistFilename")?.Split('/')[^1] ?? "toplist_crosscorr.dat", StringComparison.Ordinal)
            && (log.Range("fStart", "fBand", 0) is not { } band
                || Math.Abs(frequency - Math.Clamp(frequency, band.Minimum, band.Maximum)) < 0.1);

        var logs = File.Exists(twin) ? [twin] : BareToplist.LogsIn(Path.GetDirectoryName(path));
        FirstStage search = new() { Program = Program, Statistic = "rho" };
        return BareToplist.Log(options, Program, logs, "[UserInput]", Belongs) is { } found
            ? Described(search, ProgramOptions.OfLog(found))
            : new(Columns, search, [("F1", 0)], "This is a toplist of crosscorr_v2, whose sky position, reference time and maximum lag "
                + "are only in the file that it wrote as --logFilename. Give that file as -LogFile.");
    }

    private static BareToplist Described(FirstStage search, ProgramOptions log)
    {
        var (alpha, delta) = (log.Number("alphaRad") ?? 0, log.Number("deltaRad") ?? 0);
        var grid = new SearchGrid();
        grid.Add(nameof(Candidate.F0), log.Range("fStart", "fBand", log.Positive("FSpacing")));
        grid.AddSky([alpha, delta]);
        grid.Add(nameof(Candidate.OrbitAsini), log.Range("orbitAsiniSec", "orbitAsiniSecBand", log.Positive("ASpacing")));
        grid.Add(nameof(Candidate.OrbitTp), log.Range("orbitTimeAsc", "orbitTimeAscBand", log.Positive("TSpacing")));
        if (log.Number("orbitPSecMin") is { } shortest && log.Number("orbitPSecMax") is { } longest)
        {
            grid.Add(nameof(Candidate.OrbitPeriod), new(shortest, longest, longest > shortest ? log.Positive("PSpacing") ?? 0 : 0));
        }

        var (start, end) = (log.Positive("startTime"), log.Positive("endTime"));
        search = search with
        {
            // The length of the segments that have the same metric in frequency, (pi T)^2 / 3: about 1.4 times the maximum lag.
            CoherenceTime = Math.Sqrt(3 * log.Positive("g_ff") ?? 0) / Math.PI is > 0 and var length ? length : null,
            StartTime = end > start ? start : null,
            EndTime = end > start ? end : null,
            Mismatch = log.Positive("mismatchMax"),
            Ranges = grid.Ranges,
            Trials = log.Positive("TemplatenumTotal"),
        };
        var referenceTime = log.Positive("refTime") ?? (start + end) / 2;
        return new(Columns, search, [("F1", 0), ("Alpha", alpha), ("Delta", delta), ("ReferenceTime", referenceTime)], null);
    }

    [GeneratedRegex(
        @"^[0-9]+\.[0-9]{10} [0-9]+\.[0-9]{10} \S+ [0-9]+\.[0-9]{10} \S+ [0-9]+\.[0-9]{5} \S+ \S+ \S+\z", RegexOptions.NonBacktracking)]
    private static partial Regex Row();
}
