using System.Text.RegularExpressions;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>What files of heterodyned data may leave unsaid, and the part of them to read.</summary>
public sealed record HeterodynedOptions
{
    /// <summary>
    /// The star whose phase was taken out; null takes the timing solution that cwinpy's HDF5 files hold. One from a par file is
    /// read as the heterodyne read it, at the frequency factor that the files state.
    /// </summary>
    public Candidate? Candidate { get; init; }

    /// <summary>The detector of all files, or of each in turn; empty takes what each file or its name says.</summary>
    public IReadOnlyList<string> Detectors { get; init => field = value.Freeze(); } = [];

    /// <summary>Keeps the samples at or after this GPS time.</summary>
    public double? StartTime { get; init; }

    /// <summary>Keeps the samples before this GPS time.</summary>
    public double? EndTime { get; init; }

    /// <summary>Keeps the samples that stand far out of the noise about them.</summary>
    public bool KeepOutliers { get; init; }
}

/// <summary>Reads the heterodyned time series of LALSuite and cwinpy. The content decides the format, not the file's name.</summary>
public static partial class HeterodynedFile
{
    // Real data loses some samples in ten thousand.
    private const double UsualOutlierShare = 0.01;

    /// <summary>The data of one star from any number of files and detectors.</summary>
    public static SftData Read(IEnumerable<string> paths, HeterodynedOptions? options = null, RunContext? context = null)
    {
        options ??= new();
        context ??= RunContext.Default;
        new SftSelection { StartTime = options.StartTime, EndTime = options.EndTime, Detectors = options.Detectors }.Validate();
        List<string> warnings = [];
        var parts = ReadParts([.. paths.Select(Path.GetFullPath)], options.Detectors, warnings, context);
        var candidate = HeterodynedStar.Of(parts, options.Candidate, warnings, context);

        List<HeterodynedSamples> detectors = [];
        var outliers = 0;
        foreach (var files in parts.GroupBy(part => part.Detector!).OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            var joined = HeterodynedJoin.Join([.. files], warnings);
            var chosen = joined.Where(i => !(joined.Times[i] < options.StartTime || joined.Times[i] >= options.EndTime));
            RequireEnough(chosen, joined);
            var kept = options.KeepOutliers ? chosen : SampleNoise.WithoutOutliers(chosen, context);
            var dropped = chosen.Count - kept.Count;
            if (dropped > UsualOutlierShare * chosen.Count)
            {
                warnings.Add(Invariant($"{dropped} of {chosen.Count} samples of {files.Key} stand far out of the noise and were left out."));
            }

            outliers += dropped;
            detectors.Add(WithNoise(kept, warnings, context));
        }

        var middle = (detectors.Min(samples => samples.Times[0]) + detectors.Max(samples => samples.Times[^1])) / 2;
        var heterodyne = new Heterodyne
        {
            Candidate = candidate with { ReferenceTime = candidate.ReferenceTime ?? middle },
            SampleInterval = detectors.Max(samples => samples.Interval),
            OutlierCount = outliers,
            GlitchesRemoved = parts[0].GlitchesRemoved,
            OrbitRemoved = parts[0].OrbitRemoved,
            WanderRemoved = parts[0].WanderRemoved || candidate.Wander is null,
        };
        return HeterodynedSfts.Build(detectors, heterodyne, Ephemeris.De405, context) with { Warnings = [.. warnings.Distinct()] };
    }

    private static HeterodynedPart[] ReadParts(string[] paths, IReadOnlyList<string> detectors, List<string> warnings, RunContext context)
    {
        _ = InputFile.Distinct(paths);
        if (detectors.Count > 1 && detectors.Count != paths.Length)
        {
            throw new InputException(Invariant(
                $"Detector has {detectors.Count} names for {paths.Length} files. Give one for all files, or one for each in their order."));
        }

        List<HeterodynedPart> parts = [];
        foreach (var (index, path) in paths.Index().DistinctBy(pair => pair.Item))
        {
            context.Report("Reading heterodyned data", (double)index / paths.Length);
            var runs = ReadFile(path, context);
            if (runs.Exists(part => part.IsCoarse))
            {
                throw new InputException(
                    $"'{path}' is the coarse first stage of a heterodyne, with the Doppler shift still in it. Give the file of the fine stage.");
            }

            var given = detectors.ElementAtOrDefault(detectors.Count == 1 ? 0 : index);
            var name = given is null ? null : Detector.Named(given).Name;
            parts.AddRange(runs.Select(part => part with { Detector = DetectorOf(part, name, warnings) }));
        }

        return [.. parts];
    }

    private static List<HeterodynedPart> ReadFile(string path, RunContext context)
    {
        if (CwinpyFile.Recognises(path))
        {
            return [CwinpyFile.Read(path, context)];
        }

        var bytes = TextFile.Unpack(path);
        return HeterodynedBinary.Recognises(bytes)
            ? HeterodynedBinary.Read(path, bytes, context)
            : HeterodynedText.Read(TextFile.Read(path, bytes, context));
    }

    private static string DetectorOf(HeterodynedPart part, string? given, List<string> warnings)
    {
        var named = Detectors(Path.GetFileName(part.Path));
        var stated = part.Detector?.Trim().ToUpperInvariant();
        if (given is not null)
        {
            if (stated is not null && stated != given)
            {
                throw new InputException(
                    $"Detector is {given} for '{part.Path}', which says that it is from {TextFile.Quote(stated)}. Correct Detector, or leave it out.");
            }

            if (stated is null && named is [var other] && other != given)
            {
                warnings.Add($"'{part.Path}' was read as data of {given}, although its name says {other}. Check the order of Detector.");
            }

            return given;
        }

        if (stated is not null)
        {
            return Detector.All.Any(detector => detector.Name == stated) ? stated : throw new InputException(
                $"'{part.Path}' is from the detector {TextFile.Quote(stated)}. Give data of {string.Join(", ", Detector.All.Select(d => d.Name))}.");
        }

        // Pipelines keep each detector's files in a folder of its name.
        var folders = Path.GetDirectoryName(part.Path)!.Split(Path.DirectorySeparatorChar);
        named = named.Length > 0 ? named : [.. Detector.All.Select(detector => detector.Name).Intersect(folders)];
        return named is [var only] ? only : throw new InputException(
            $"The name of '{part.Path}' shows {(named.Length == 0 ? "no detector" : string.Join(" and ", named))}. Give its Detector, such as H1.");
    }

    private static string[] Detectors(string fileName) =>
        [.. Detector.All.Select(detector => detector.Name).Intersect(DetectorName().Matches(fileName).Select(m => m.Value.ToUpperInvariant()))];

    private static void RequireEnough(HeterodynedSamples chosen, HeterodynedSamples all)
    {
        if (chosen.Count >= (chosen.Variances.Length > 0 ? 1 : SampleNoise.LeastSamples))
        {
            return;
        }

        throw new InputException(chosen.Count < all.Count
            ? Invariant($"{all.Detector} has only {chosen.Count} samples between StartTime and EndTime; its data runs from GPS ")
                + Invariant($"{all.Times[0]} to {all.Times[^1]}. Give a longer span in that range, or leave its files out.")
            : Invariant($"{all.Detector} has only {all.Count} samples, and its noise level needs {SampleNoise.LeastSamples}. Give more data."));
    }

    private static HeterodynedSamples WithNoise(HeterodynedSamples samples, List<string> warnings, RunContext context)
    {
        if (samples.Variances.Length == 0)
        {
            return SampleNoise.WithVariances(samples, context);
        }

        if (SampleNoise.InBandExcess(samples) is var excess and (> 1.1 or < 0.8))
        {
            warnings.Add(
                Invariant($"The noise of {samples.Detector} measures {Math.Sqrt(excess):G3} times the standard deviations in its files, ")
                + Invariant($"which scales 2F in noise by {excess:G3}. Correct them, or leave them out to have the noise measured."));
        }

        return samples;
    }

    // In capitals anywhere; in small letters only as a word, since "final1" names no detector.
    [GeneratedRegex("[A-Z][0-9](?![0-9])|(?<![A-Za-z])[a-z][0-9](?![0-9])")]
    private static partial Regex DetectorName();
}
