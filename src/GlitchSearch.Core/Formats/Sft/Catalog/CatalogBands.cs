using GlitchSearch.Data;
using GlitchSearch.Formats.Results;
using GlitchSearch.Statistics;

namespace GlitchSearch.Formats;

/// <summary>Loads the bands of a catalogue from its files. Safe to use from several threads.</summary>
internal sealed class CatalogBands : BandSource
{
    private readonly Lazy<string> _identity;

    /// <summary>Opens no file.</summary>
    /// <param name="files">At least one.</param>
    /// <param name="outline">The times of each detector.</param>
    /// <param name="selection">The band and the times that were selected.</param>
    /// <param name="verifies">Whether the checksums of broad files are verified.</param>
    public CatalogBands(IReadOnlyList<CatalogFile> files, SftData outline, SftSelection selection, bool verifies = true)
    {
        (Files, Outline, Selection, Verifies) = (files, outline, selection, verifies);
        Stretches = FindStretches();
        _identity = new(Identify);
    }

    public IReadOnlyList<CatalogFile> Files { get; }

    public SftSelection Selection { get; }

    public bool Verifies { get; }

    public override SftData Outline { get; }

    /// <summary>The runs of bins that have no gap and the same detectors throughout.</summary>
    public override IReadOnlyList<BinRange> Stretches { get; }

    public override string Identity => _identity.Value;

    private SftSelection Times => new() { StartTime = Selection.StartTime, EndTime = Selection.EndTime };

    public override SftData Load(BinRange bins, RunContext context)
    {
        var band = InHertz(bins);
        CatalogFile[] files = [.. Files.Where(file => file.Overlaps(bins))];
        var indices = files.Length > 0 ? Open(files, context) : throw Lacks(band);
        var data = SftReader.Join(indices, Times with { MinFrequency = band.Low, MaxFrequency = band.High }, context);

        // The window may be one that the user stated.
        var window = Outline.Series[0].Window;
        var series = data.Series.Select(one => one.Window == window ? one : new(one.Detector, one.Times, one.Bins, window));
        var absent = Outline.Detectors.Except(data.Detectors)
            .Select(detector => Invariant($"{detector} has no SFTs from {band.Low:0.#####} to {band.High:0.#####} Hz, and was left out."));
        return Outline.WithSeries(series, data.FirstBin) with
        {
            Origin = OriginOf(new(data.FirstBin, data.FirstBin + data.BinCount - 1)),
            Warnings = [.. Outline.Warnings.Union(data.Warnings).Concat(absent)],
        };
    }

    public override string OriginOf(BinRange bins) =>
        Outline.Origin.Length == 0 ? "" : Invariant($"({Outline.Origin}).Load({InHertz(bins).Low:R}, {InHertz(bins).High:R})");

    /// <summary>Verifies now the broad files that some work will use, so that its parts need not each do so.</summary>
    public void Verify(Func<CatalogFile, bool> isUsed, RunContext context) =>
        Open([.. Files.Where(file => Verifies && !file.IsNarrow && isUsed(file))], context, keep: false);

    private SftIndex[] Open(CatalogFile[] files, RunContext context, bool keep = true)
    {
        var indices = new SftIndex[files.Length];
        var done = 0;
        context.For(files.Length, i =>
        {
            context.Report("Checking SFT files", (double)Interlocked.Increment(ref done) / (files.Length + 1));
            indices[i] = files[i].Open(Times, Verifies, context);
            if (!keep)
            {
                indices[i].ForgetRows();
            }
        });
        return indices;
    }

    private BinRange[] FindStretches()
    {
        var (lowest, end) = Selection.Bins(Outline.SftDuration);
        var detectors = Outline.Detectors;
        var open = new int[detectors.Length];
        var edges = Files.Select(file => (Bin: file.Bins.First, Step: 1, file.Detector))
            .Concat(Files.Select(file => (Bin: file.Bins.Last + 1, Step: -1, file.Detector)))
            .GroupBy(edge => edge.Bin)
            .OrderBy(same => same.Key);
        List<BinRange> stretches = [];
        var first = 0;
        foreach (var edge in edges)
        {
            var before = Array.ConvertAll(open, count => count > 0);
            foreach (var (_, step, detector) in edge)
            {
                open[Array.IndexOf(detectors, detector)] += step;
            }

            if (!before.SequenceEqual(open.Select(count => count > 0)))
            {
                var stretch = new BinRange((int)Math.Max(first, lowest), (int)Math.Min(edge.Key, end) - 1);
                stretches.AddRange(before.Contains(true) && stretch.Count > 0 ? [stretch] : []);
                first = edge.Key;
            }
        }

        return [.. stretches];
    }

    private string Identify() => Checksum.Of(new()
    {
        ["files"] = Files.Select(file => file.Digest).Order().ToArray(),
        ["stretches"] = Stretches.SelectMany(stretch => new[] { stretch.First, stretch.Last }),
        ["times"] = Outline.Fingerprint,
        ["window"] = Outline.Series[0].Window,
    });
}
