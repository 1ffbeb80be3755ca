using System.Text.RegularExpressions;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>The toplist of LALSuite's Hough driver, with or without its chi-square test.</summary>
internal static partial class HoughToplist
{
    private const int ShortestSft = 60, LongestSft = 20_000, RowsForGrid = 1000;

    // The Earth's speed over that of light, as the program rounds it for the size of its pixels.
    private const double Doppler = 1.06e-4;

    private static readonly string[] Plain = ["F0", "Alpha", "Delta", "F1", "significance"];
    private static readonly string[] Tested = ["F0", "Alpha", "Delta", "F1", "recomputedSignificance", "significance", "chi2"];

    public static BareToplist? Find(TextFile file, CandidateOptions options)
    {
        var first = file.Lines.FirstOrDefault().Text ?? "";
        var numbers = first.Length < 200 ? ProgramOptions.NumbersIn(first) : [];
        var columns = numbers.Length == Plain.Length && file.Text.AsSpan().TrimEnd().EndsWith("\n%DONE") ? Plain
            : numbers.Length == Tested.Length && TestedRow().IsMatch(first) ? Tested
            : null;
        if (columns is null)
        {
            return null;
        }

        var folder = Path.GetDirectoryName(Path.GetFullPath(file.Path));
        var logs = BareToplist.LogsIn(Path.Join(folder, "logfiles")).Concat(BareToplist.LogsIn(Path.Join(folder, "outMulti", "logfiles")));
        bool Belongs(ProgramOptions log) =>
            log.Range("f0", "freqBand", 0) is { } band && numbers[0] > band.Minimum - 0.02 && numbers[0] < band.Maximum + 0.06;

        var log = BareToplist.Log(options, "the Hough driver", logs, "## LOG FILE FOR Hough", Belongs);
        FirstStage search = new() { Program = FirstStage.Hough, Statistic = "significance", CoherenceTime = SftLength(file) };
        var referenceTime = log is null ? null : ProgramOptions.OfLog(log).Positive("refTime");
        var warning = referenceTime is not null || options.ReferenceTime is not null ? null
            : "The file has no header, and was read as the Hough driver's, whose spins hold at the start of its first SFT unless it was "
                + "given --refTime. Group-Candidate and the follow-up take the start of the data, and other commands its middle. "
                + "Give -ReferenceTime to settle it.";
        return new(columns, log is null ? search : Described(search, log, numbers[0]), [("ReferenceTime", referenceTime)], warning);
    }

    // The program searches the frequencies of the SFTs' bins, so their length is the shortest that makes every frequency a whole number
    // of cycles. Few distinct frequencies may give a fraction of it, which only makes the errors larger.
    private static double? SftLength(TextFile file)
    {
        var rows = file.Lines.Where(line => !line.IsComment).Select(line => ProgramOptions.NumbersIn(line.Text).FirstOrDefault());
        var frequencies = rows.Take(100 * RowsForGrid).Distinct().Take(RowsForGrid).ToArray();
        bool Fits(int length) => Array.TrueForAll(frequencies, f => Math.Abs(Math.IEEERemainder(f * length, 1)) < 1e-12 * f * length);

        return Enumerable.Range(1, LongestSft).FirstOrDefault(Fits) is >= ShortestSft and var found ? found : null;
    }

    private static FirstStage Described(FirstStage search, TextFile log, double frequency)
    {
        var options = ProgramOptions.OfLog(log);
        var grid = new SearchGrid();
        var lowest = options.Number("f0") ?? 310;
        grid.Add(nameof(Candidate.F0), new(lowest, lowest + (options.Positive("freqBand") ?? 0.05), 1 / search.CoherenceTime ?? 0));

        // The log repeats the file of patches: the middle and the size of each.
        var area = options.Text("skyRegion") is not { } region
            ? log.Lines.Select(line => ProgramOptions.NumbersIn(line.Text)).Where(row => row.Length == 4).Sum(patch => patch[2] * patch[3])
            : grid.AddSky(region) ? Area(grid.Ranges[nameof(Candidate.Alpha)], grid.Ranges[nameof(Candidate.Delta)]) : 0;
        var pixel = 1 / (Doppler * (options.Positive("pixelFactor") ?? 2) * frequency * search.CoherenceTime ?? 0);
        grid.SkyCount = Math.Max(1, area / (pixel * pixel));
        var spinDowns = Math.Max(1, (options.Positive("nfSizeCylinder") ?? 21) / (options.Positive("spindownJump") ?? 1));
        var trials = area > 0 && grid.Count * spinDowns is < 1e100 and var count ? Math.Round(count) : (double?)null;
        return search with { Ranges = grid.Ranges, Trials = trials };
    }

    private static double Area(SearchedRange alpha, SearchedRange delta) =>
        (alpha.Maximum - alpha.Minimum) * (Math.Sin(delta.Maximum) - Math.Sin(delta.Minimum));

    [GeneratedRegex(@"^\S+  \S+ \S+  \S+  \S+ \S+  \S+\z", RegexOptions.NonBacktracking)]
    private static partial Regex TestedRow();
}
