using System.Text;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>A candidate to write, and the GPS times between which it is wanted; without them, at all times.</summary>
internal sealed record WrittenCandidate(Candidate Candidate, (double Start, double End)? Span = null);

/// <summary>Writes candidates in the format that a file's extension names. <see cref="CandidateFile"/> reads each of them.</summary>
internal static class CandidateWriter
{
    private delegate string Format(IReadOnlyList<WrittenCandidate> candidates, List<string> warnings, RunContext context);

    /// <summary>Refuses a path that names no format.</summary>
    public static void Check(string path) => FormatOf(path);

    /// <summary>Writes the whole file or none of it, and gives the warnings about what the format could not hold.</summary>
    public static List<string> Write(string path, IReadOnlyList<WrittenCandidate> candidates, bool overwrite, RunContext context)
    {
        List<string> warnings = [];
        if (candidates.FirstOrDefault(each => each.Candidate.Spins.Count == 0) is { } empty)
        {
            throw new InputException($"Candidate '{SafeText.Line(empty.Candidate.Name)}' has no frequency. Give it an F0.");
        }

        var text = FormatOf(path)(candidates, warnings, context);
        AtomicFile.Write(path, overwrite, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        return warnings;
    }

    /// <summary>The shortest text that gives the same double again.</summary>
    public static string Number(double value) => Invariant($"{value:R}").Replace('E', 'e');

    /// <summary>A name as one word that no program takes for anything else.</summary>
    public static string Word(string name)
    {
        const int Longest = 60;
        return string.Concat(name.Trim().Take(Longest)
            .Select((c, i) => char.IsAsciiLetterOrDigit(c) || (i > 0 && c is '+' or '-' or '.') ? c : '_'));
    }

    /// <summary>Refuses a candidate that lacks what a program needs to work out its phase.</summary>
    public static void RequireWhole(Candidate candidate, string format)
    {
        var missing =
            candidate.Alpha is null || candidate.Delta is null ? "sky position" : candidate.ReferenceTime is null ? "ReferenceTime" : null;
        if (missing is not null)
        {
            throw new InputException(
                $"Candidate '{candidate}' has no {missing}, which a {format} file needs. Give it one, or write a .csv file.");
        }
    }

    /// <summary>The wave's phase at the reference time, with that of the glitches that were folded into the spins.</summary>
    public static double? Phi0(Candidate candidate) => candidate.Phi0 + candidate.PhaseOffset is { } phase && Math.Abs(phase) > Math.Tau
        ? phase % Math.Tau
        : candidate.Phi0 + candidate.PhaseOffset;

    /// <summary>
    /// A candidate's wander in at most so many points. A timing solution's harmonics run for ever, so they are cut to the span of its
    /// fit (START to FINISH) where no other is given.
    /// </summary>
    public static PhaseTable? Wander(WrittenCandidate item, int mostPoints, List<string> warnings)
    {
        const double Notable = 0.01;
        var (candidate, span) = item;
        if (candidate.Wander is not { } table)
        {
            return null;
        }

        if (span is null && table.Times.Count > mostPoints && FittedSpan(candidate) is { } fitted)
        {
            span = fitted;
            warnings.Add($"The timing noise of '{candidate}' was written from its START to its FINISH. For other times, give -Span.");
        }

        var (thinned, error) =
            (span is var (start, end) ? table.Within(start - Durations.Day, end + Durations.Day) : table).Thinned(mostPoints);
        if (Math.Tau * error > Notable)
        {
            warnings.Add(
                Invariant($"The timing noise of '{candidate}' was thinned to {mostPoints} points, which changes the wave's phase ")
                + Invariant($"by up to {Math.Tau * error:G2} rad. A shorter -Span keeps more of it."));
        }

        return thinned;
    }

    /// <summary>The GPS times of a timing solution's START and FINISH, or null.</summary>
    public static (double Start, double End)? FittedSpan(Candidate candidate)
    {
        double? Time(string key) =>
            double.TryParse(candidate.Extra.GetValueOrDefault(key), System.Globalization.CultureInfo.InvariantCulture, out var mjd)
            && mjd is > 1.5e4 and < 1e5 ? Times.MjdToGps((decimal)mjd) : null;
        return (Time("START"), Time("FINISH")) is ({ } start, { } end) && start < end ? (start, end) : null;
    }

    private static Format FormatOf(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".PAR" => (candidates, warnings, _) => ParWriter.Text(candidates, warnings),
        ".CFF" => CffWriter.Text,
        ".CSV" => (candidates, warnings, context) => TableWriter.Text(candidates, ',', warnings, context),
        ".TSV" or ".TXT" => (candidates, warnings, context) => TableWriter.Text(candidates, '\t', warnings, context),
        _ => throw new InputException(
            $"Path '{path}' names no format of candidates. "
            + "End it in .par for TEMPO2, .cff for LALSuite, or .csv, .tsv or .txt for a table."),
    };
}
