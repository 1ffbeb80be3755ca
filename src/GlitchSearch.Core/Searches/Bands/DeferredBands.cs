using GlitchSearch.Statistics;

namespace GlitchSearch.Data;

/// <summary>
/// Makes the data that results hold in place of a loaded band. It is that band in every respect, but reads its bins again when
/// something asks for them, so any number of results can be kept. Safe to use from several threads.
/// </summary>
internal sealed class DeferredBands(BandSource source)
{
    // Results of one band share one instance, unless so many other bands have come between.
    private const int MostKnown = 4096;

    // The bins that were read last stay in memory: at least so many bands, and more within this share of the budget.
    private const int LeastHeld = 2;
    private const double HeldShare = 1.0 / 8, MostHeldBytes = 1e9;

    private readonly Dictionary<BinRange, SftData> _known = [];
    private readonly Queue<float[][]> _held = [];

    public BandSource Source => source;

    /// <summary>What stands for a band that is loaded.</summary>
    public SftData For(SftData band) => source.IsWhole ? band : For(BandNote.Of(band, source.Outline));

    public SftData For(BandNote note)
    {
        lock (_known)
        {
            if (_known.Count == MostKnown)
            {
                _known.Clear();
            }

            return _known.TryGetValue(note.Bins, out var known) ? known : _known[note.Bins] = Make(note);
        }
    }

    private SftData Make(BandNote note)
    {
        var bins = new WeakReference<float[][]?>(null);
        var series = (note.Rows ?? BandRows.Of(source.Outline))
            .Select((rows, i) => new SftSeries(rows.Detector, rows.Times, note.Bins.Count, () => Bins()[i], rows.Window));
        return source.Outline.WithSeries(series, note.Bins.First) with
        {
            Origin = source.OriginOf(note.Bins),
            Warnings = note.Warnings,
            KnownFingerprint = note.Fingerprint,
        };

        float[][] Bins() => bins.TryGetTarget(out var loaded) ? loaded : Reload(note, bins);
    }

    private float[][] Reload(BandNote note, WeakReference<float[][]?> bins)
    {
        lock (_held)
        {
            if (bins.TryGetTarget(out var loaded))
            {
                return loaded;
            }

            var room = Math.Min(HeldShare * MemoryBudget.Bytes, MostHeldBytes) - note.Bins.Count * source.BytesPerBin;
            while (_held.Count >= LeastHeld && _held.Sum(band => band.Sum(one => (long)one.Length * sizeof(float))) > room)
            {
                _held.Dequeue();
            }

            var data = source.Load(note.Bins, RunContext.Default);
            loaded = data.Fingerprint == note.Fingerprint
                ? [.. data.Series.Select(series => series.Bins)]
                : throw new InputException($"The data behind a result ({data}) has changed since the result was made. Put its files back.");
            bins.SetTarget(loaded);
            _held.Enqueue(loaded);
            return loaded;
        }
    }
}
