using GlitchSearch.Data;

namespace GlitchSearch.Formats;

/// <summary>Makes a catalogue. It keeps a few numbers for each file, and the times of each detector once.</summary>
internal static class CatalogScan
{
    public static CatalogBands Run(string[] paths, SftSelection selection, RunContext context)
    {
        selection.Validate();
        var all = new SftIndex[paths.Length];
        var times = new Dictionary<string, HashSet<double>>(StringComparer.Ordinal);
        var done = 0;
        context.For(paths.Length, i =>
        {
            var index = all[i] = SftIndex.Scan(paths[i], selection, context);
            lock (times)
            {
                times.TryAdd(index.Detector, []);
                times[index.Detector].UnionWith(index.Times);
                SftRows.RequireWithinLimits(index.Detector, times[index.Detector].Count, 1);
            }

            index.ForgetRows();
            context.Report("Reading the headers of SFTs", (double)Interlocked.Increment(ref done) / paths.Length);
        });

        List<string> warnings = [];
        var files = SftReader.Selected(all, selection, warnings);
        var (duration, window) = (SftReader.CommonDuration(files), SftReader.CommonWindow(files, warnings));
        var series = times.Where(pair => pair.Value.Count > 0)
            .Select(pair => new SftSeries(pair.Key, [.. pair.Value.Order()], new float[2 * pair.Value.Count], window));
        var outline = new SftData(series, duration, 0) { Warnings = warnings };
        return new([.. files.Select(CatalogFile.Of)], outline, selection with { Detectors = [] });
    }
}
