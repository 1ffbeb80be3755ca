using GlitchSearch.Data;

namespace GlitchSearch.Formats;

/// <summary>Joins SFT files: all headers first, so that sizes and conflicts are known before the bins are allocated.</summary>
internal static class SftReader
{
    private const string Activity = "Reading SFTs";
    private const double HeaderShare = 0.1;

    public static SftData Read(string[] paths, SftSelection selection, RunContext context)
    {
        selection.Validate();
        var all = new SftIndex[paths.Length];
        for (var i = 0; i < paths.Length; i++)
        {
            context.Report(Activity, HeaderShare * i / paths.Length);
            all[i] = SftIndex.Scan(paths[i], selection, context);
        }

        return Join(all, selection, context);
    }

    /// <summary>The selected bins of files whose headers have been read.</summary>
    public static SftData Join(SftIndex[] all, SftSelection selection, RunContext context)
    {
        List<string> warnings = [];
        var files = Selected(all, selection, warnings);
        var (duration, window) = (CommonDuration(files), CommonWindow(files, warnings));
        var asked = selection.Bins(duration);
        SftJoin[] joins = [.. files.GroupBy(f => f.Detector)
            .OrderBy(g => g.Key, StringComparer.Ordinal)
            .Select(g => new SftJoin(g, asked.First, asked.End))];
        var (first, count) = CommonBand(files, joins, selection, warnings);
        SftRows.RequireMemory(joins.Select(j => (j.Detector, (long)j.Times.Length)), count);

        double done = 0, total = files.Sum(f => (double)f.Times.Count * f.Header.BlockLength);
        List<SftSeries> series = [];
        foreach (var join in joins)
        {
            var bins = join.Read(first, count, warnings, bytes =>
                context.Report(Activity, HeaderShare + (1 - HeaderShare) * (done += bytes) / total));
            if (SftRows.ToSeries(join.Detector, join.Times, bins, window, duration, warnings) is { } one)
            {
                series.Add(one);
            }
        }

        return series.Count > 0 ? new(series, duration, first) { Warnings = warnings }
            : throw new InputException($"Every SFT in '{files[0].Path}'{(files.Length > 1 ? " and the other files" : "")} holds only "
                + "zeros, or NaN, in the band. Check how the files were made.");
    }

    public static SftIndex[] Selected(SftIndex[] all, SftSelection selection, List<string> warnings)
    {
        selection.RequireDetectors(all.Select(f => f.Detector), "these files");
        var named = Array.FindAll(all, f => selection.Keeps(f.Detector));
        var wanted = Array.FindAll(named, f => f.Wanted);
        if (wanted.Length == 0)
        {
            throw selection.MissesBand(
                named.Min(f => f.Header.FirstBin / f.Header.Duration), named.Max(f => (f.Header.EndBin - 1) / f.Header.Duration));
        }

        var files = Array.FindAll(wanted, f => f.Count > 0);
        if (files.Length == 0)
        {
            throw selection.MissesTimes(wanted.Min(f => f.Header.Time), wanted.Max(f => f.EndTime));
        }

        selection.RequireDetectors(files.Select(f => f.Detector), "the selected band and times");
        warnings.AddRange(named.Select(f => f.Detector)
            .Except(files.Select(f => f.Detector))
            .Select(d => $"{d} has no SFT in the selected band and times, and was left out."));
        return files;
    }

    public static double CommonDuration(SftIndex[] files) =>
        Array.Find(files, f => f.Header.Duration != files[0].Header.Duration) is not { } other ? files[0].Header.Duration
        : throw new InputException(
            Invariant($"The SFT lengths are mixed: the duration is {files[0].Header.Duration} s in '{files[0].Path}' and ")
                + Invariant($"{other.Header.Duration} s in '{other.Path}'. Give SFTs of one length."));

    public static int CommonWindow(SftIndex[] files, List<string> warnings)
    {
        if (Array.Find(files, f => f.Header.Window != SftWindow.Unknown) is not { } stated)
        {
            return SftWindow.Unknown;
        }

        var window = stated.Header.Window;
        if (Array.Find(files, f => f.Header.Window != SftWindow.Unknown && !SftWindow.Same(f.Header.Window, window)) is { } other)
        {
            throw new InputException(
                $"The SFT windows are mixed: {SftWindow.Name(window)} in '{stated.Path}' and {SftWindow.Name(other.Header.Window)} in "
                    + $"'{other.Path}'. Give SFTs with one window.");
        }

        if (Array.Find(files, f => f.Header.Window == SftWindow.Unknown) is { } silent)
        {
            warnings.Add(
                $"'{silent.Path}' does not state its window. It was taken to be {SftWindow.Name(window)}, as in '{stated.Path}'.");
        }

        if (SftWindow.LossWarning(window) is { } loss)
        {
            warnings.Add(loss);
        }

        return window;
    }

    private static (int First, int Count) CommonBand(SftIndex[] files, SftJoin[] joins, SftSelection selection, List<string> warnings)
    {
        var (low, high) = (joins.MaxBy(j => j.First)!, joins.MinBy(j => j.End)!);
        var duration = files[0].Header.Duration;
        string Band(long first, long end) => Invariant($"{first / duration:0.######} to {(end - 1) / duration:0.######} Hz");
        string Of(SftIndex file) => $"'{file.Path}' has {Band(file.Header.FirstBin, file.Header.EndBin)}";
        if (low.First >= high.End)
        {
            throw new InputException(
                $"The SFTs have no frequency band in common: {Of(high.HighEdge)} and {Of(low.LowEdge)}, "
                    + "for other times or another detector. Select one band with MinFrequency and MaxFrequency.");
        }

        var asked = selection.Bins(duration);
        var lowest = Math.Max(asked.First, files.Min(f => f.Header.FirstBin));
        var highest = Math.Min(asked.End, files.Max(f => f.Header.EndBin));
        if (low.First > lowest || high.End < highest)
        {
            warnings.Add($"The files' bands differ ({Of(low.First > lowest ? low.LowEdge : high.HighEdge)}). "
                + $"Only {Band(low.First, high.End)}, which every SFT has, was read.");
        }
        else if ((selection.MinFrequency is not null && lowest > asked.First + 1)
            || (selection.MaxFrequency is not null && highest < asked.End - 1))
        {
            warnings.Add($"The files hold only {Band(lowest, highest)} of the band asked for.");
        }

        return ((int)low.First, (int)(high.End - low.First));
    }
}
