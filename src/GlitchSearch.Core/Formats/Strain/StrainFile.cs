using GlitchSearch.Data;

namespace GlitchSearch.Formats;

/// <summary>Makes SFTs from the HDF5 strain files of the Gravitational Wave Open Science Center, or of gwpy.</summary>
public static class StrainFile
{
    private const string Activity = "Making SFTs from strain";

    // Open data at 4096 Hz is thinned from 16384 Hz through a filter that starts to cut at about 1700 Hz.
    private const double UnfilteredShare = 1700.0 / 4096;

    /// <summary>
    /// Fills every unbroken stretch of usable strain with whole SFTs, across the ends of files. Beyond the SFTs
    /// themselves, memory does not depend on the number or length of the files.
    /// </summary>
    public static SftData Read(IEnumerable<string> paths, StrainSettings? settings = null, RunContext? context = null)
    {
        settings ??= new();
        context ??= RunContext.Default;
        settings.Validate();
        var files = Selected(InputFile.Distinct(paths), settings.Selection, context);
        var (first, count, corner) = Band(files, settings);
        StrainInfo[][] detectors =
            [.. files.GroupBy(f => f.Detector).OrderBy(g => g.Key, StringComparer.Ordinal).Select(g => g.OrderBy(f => f.Start).ToArray())];
        double Seconds(StrainInfo file) =>
            Math.Min(file.End, settings.Selection.EndTime ?? file.End) - Math.Max(file.Start, settings.Selection.StartTime ?? file.Start);
        SftRows.RequireMemory(detectors.Select(d => (d[0].Detector, (long)(d.Sum(Seconds) / settings.SftDuration))), count);
        Array.ForEach(detectors, d => RequireRate(d, settings.SftDuration, count));

        var (total, done) = (files.Sum(f => Seconds(f) * f.Rate), 0L);
        var made = new (SftSeries? Series, List<string> Warnings)[detectors.Length];
        context.For(detectors.Length, d =>
        {
            var maker = new SftMaker(detectors[d][0].Rate, settings, first, count, corner);
            var stream = new StrainStream(maker, settings, samples =>
                context.Report(Activity, Interlocked.Add(ref done, samples) / total));
            Array.ForEach(detectors[d], stream.Read);
            List<string> warnings = [];
            made[d] = (Collect(detectors[d][0].Detector, maker, stream, settings, warnings), warnings);
        });

        List<string> all = [.. made.SelectMany(m => m.Warnings)];
        if (made.All(m => m.Series is null))
        {
            throw new InputException(
                string.Join(' ', all.Prepend($"'{files[0].Path}'{(files.Length > 1 ? " and the other files give" : " gives")} no SFT."))
                + " Give a shorter SftDuration, more files or other QualityFlag names.");
        }

        if (SftWindow.LossWarning(SftWindow.Tukey(settings.TukeyBeta)) is { } loss)
        {
            all.Add(loss);
        }

        all.AddRange(Doubts(files, (first + count - 1) / settings.SftDuration, settings));
        return new(made.Select(m => m.Series).OfType<SftSeries>(), settings.SftDuration, first) { Warnings = all };
    }

    private static IEnumerable<string> Doubts(StrainInfo[] files, double highest, StrainSettings settings)
    {
        var rate = files.Min(file => file.Rate);
        if (highest > UnfilteredShare * rate + 1 / settings.SftDuration)
        {
            yield return Invariant($"The band reaches {highest:0.###} Hz. In strain of {rate} samples a second, the filter against ")
                + Invariant($"aliasing weakens signals and noise above about {UnfilteredShare * rate:F0} Hz. ")
                + "Use files with a higher sample rate there.";
        }

        if (settings.QualityFlags is null && Array.Find(files, file => !file.HasFlags) is { } unflagged)
        {
            yield return $"'{unflagged.Path}' has no quality flags, so all its samples but NaN were used. "
                + "-QualityFlag DATA confirms that.";
        }

        if (Array.Find(files, file => file.Unit.ToLowerInvariant() is not ("" or "strain" or "dimensionless")) is { } other)
        {
            yield return $"{TextFile.Quote(other.Dataset)} in '{other.Path}' has the unit {TextFile.Quote(other.Unit)}, "
                + "and was taken for strain.";
        }
    }

    private static StrainInfo[] Selected(string[] paths, SftSelection selection, RunContext context)
    {
        var all = paths.SelectMany(path =>
        {
            context.Report(Activity, 0);
            using var file = new StrainReader(path);
            return file.Series();
        }).ToArray();
        selection.RequireDetectors(all.Select(f => f.Detector), "these files");
        var named = Array.FindAll(all, f => selection.Keeps(f.Detector));
        return Array.FindAll(named, f => !(f.End <= selection.StartTime || f.Start >= selection.EndTime)) is [_, ..] files ? files
            : throw selection.MissesTimes(named.Min(f => f.Start), named.Max(f => f.End));
    }

    private static (int First, int Count, double Corner) Band(StrainInfo[] files, StrainSettings settings)
    {
        var (slowest, duration) = (files.MinBy(f => f.Rate)!, settings.SftDuration);
        var max = settings.Selection.MaxFrequency ?? Math.Max(0.4 * slowest.Rate, settings.Selection.MinFrequency ?? 0);
        var min = settings.Selection.MinFrequency ?? Math.Min(20, max / 2);
        var (first, end) = new SftSelection { MinFrequency = min, MaxFrequency = max }.Bins(duration);
        if (end - 1 > slowest.Rate * duration / 2)
        {
            throw new InputException(Invariant($"MaxFrequency is {max} Hz, above the Nyquist frequency of '{slowest.Path}', ")
                + Invariant($"{slowest.Rate / 2} Hz. Give a lower band, or files with a higher sample rate."));
        }

        if (end > int.MaxValue)
        {
            throw new InputException(Invariant($"SftDuration {duration} s puts {max} Hz at bin {end - 1}, ")
                + Invariant($"above the limit of {int.MaxValue - 1}. Give a shorter SftDuration."));
        }

        var corner = settings.HighPassFrequency ?? Math.Min(0.7 * first / duration, 40);
        return corner <= (first + 0.999) / duration && (first > 0 || corner == 0) && corner < slowest.Rate / 2
            ? ((int)first, (int)(end - first), corner)
            : throw new InputException(Invariant($"HighPassFrequency is {corner} Hz, above the band's start at {first / duration} Hz. ")
                + "Give a lower one, or 0 for no filter.");
    }

    private static void RequireRate(StrainInfo[] files, double duration, int bins)
    {
        if (Array.Find(files, f => f.Rate != files[0].Rate) is { } other)
        {
            throw new InputException(Invariant($"The sample rates are mixed: {files[0].Rate} Hz in '{files[0].Path}' and {other.Rate} Hz ")
                + Invariant($"in '{other.Path}'. Give files of one rate for each detector."));
        }

        var samples = files[0].Rate * duration;
        if (Math.Abs(samples - Math.Round(samples)) > 1e-6 || samples < 2)
        {
            throw new InputException(Invariant($"SftDuration is {duration} s, which is {samples} samples of '{files[0].Path}'. ")
                + "Give a whole number of samples, at least two.");
        }

        if (BandTransform.GridLength((long)Math.Round(samples), bins) is > BandTransform.MaxGrid and var grid)
        {
            throw new InputException(Invariant($"{bins} bins of an SFT of {duration} s need a transform of {grid} points, ")
                + Invariant($"above the limit of {BandTransform.MaxGrid}. Narrow the band with MinFrequency and MaxFrequency, ")
                + "or give a shorter SftDuration.");
        }
    }

    private static SftSeries? Collect(string detector, SftMaker maker, StrainStream stream, StrainSettings settings, List<string> warnings)
    {
        if (stream.Repeated > 0)
        {
            warnings.Add(Invariant($"{stream.Repeated:0.###} s of {detector} are in more than one file; each was counted once."));
        }

        if (stream.Unusable > 0)
        {
            warnings.Add(Invariant($"{stream.Unusable:0.####} s of the {stream.Total:0.###} s of {detector} are NaN or fail the quality ")
                + "flags, and were left out.");
        }

        if (maker.Rows.Count == 0)
        {
            warnings.Add(Invariant($"The longest unbroken stretch of {detector} is {maker.LongestStretch:0.###} s, ")
                + Invariant($"too short for an SFT of {settings.SftDuration} s."));
            return null;
        }

        var bins = new float[maker.Rows.Count * maker.Rows[0].Length];
        for (var i = 0; i < maker.Rows.Count; i++)
        {
            maker.Rows[i].CopyTo(bins, i * maker.Rows[0].Length);
        }

        return SftRows.ToSeries(detector, [.. maker.Times], bins, SftWindow.Tukey(settings.TukeyBeta), settings.SftDuration, warnings);
    }
}
