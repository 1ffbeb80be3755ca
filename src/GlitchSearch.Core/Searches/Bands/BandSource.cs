using GlitchSearch.Statistics;

namespace GlitchSearch.Data;

/// <summary>Data from which work takes the bands that it needs: in memory, in a catalogue's files, or in a batch's folder.</summary>
internal abstract class BandSource
{
    /// <summary>The times, detectors, ephemeris and signal of the data. Its bins mean nothing unless <see cref="IsWhole"/>.</summary>
    public abstract SftData Outline { get; }

    /// <summary>The runs of bins that can be loaded in one piece, rising.</summary>
    public abstract IReadOnlyList<BinRange> Stretches { get; }

    /// <summary>Text that changes with the SFTs.</summary>
    public abstract string Identity { get; }

    /// <summary>True where the data is never cut: every band of it is the same instance.</summary>
    public virtual bool IsWhole => false;

    /// <summary>The lowest and highest frequency, in Hz.</summary>
    public Interval Frequencies => InHertz(new(Stretches[0].First, Stretches[^1].Last));

    /// <summary>The memory that one bin of every SFT takes.</summary>
    public long BytesPerBin => 2L * sizeof(float) * Outline.SftCount;

    public static BandSource Of(SftData data) => new InMemory(data);

    /// <summary>Data that has at least some bins of one stretch.</summary>
    public abstract SftData Load(BinRange bins, RunContext context);

    /// <summary>Data that has as much of a band, in Hz, as there is.</summary>
    public SftData Load(double low, double high, RunContext context) => Load(Cover(new(low, high)), context);

    /// <summary>The command that gives some bins again.</summary>
    public virtual string OriginOf(BinRange bins) => Outline.Origin;

    public Interval InHertz(BinRange bins) => new(bins.First / Outline.SftDuration, bins.Last / Outline.SftDuration);

    /// <summary>The bins of a band in Hz, as far as they lie in the stretch that has most of them.</summary>
    public BinRange Cover(Interval band) => TryCover(band) ?? throw Lacks(band);

    /// <summary>The same; null where there is no data of the band.</summary>
    public BinRange? TryCover(Interval band)
    {
        var first = Math.Floor(band.Low * Outline.SftDuration);
        var last = Math.Ceiling(band.High * Outline.SftDuration);
        var best = Stretches.MaxBy(stretch => Math.Min(last, stretch.Last) - Math.Max(first, stretch.First));
        return first <= best.Last && last >= best.First ? new((int)Math.Max(first, best.First), (int)Math.Min(last, best.Last)) : null;
    }

    /// <summary>The stretches in words; of many, only those nearest to a band.</summary>
    public string Coverage(Interval near)
    {
        const int MostNamed = 3;
        var named = Stretches.Select(InHertz)
            .OrderBy(stretch => Math.Max(stretch.Low - near.Middle, near.Middle - stretch.High))
            .Take(MostNamed)
            .OrderBy(stretch => stretch.Low)
            .Select(stretch => Invariant($"{stretch.Low:0.#####} to {stretch.High:0.#####} Hz"));
        return string.Join(", ", named) + (Stretches.Count > MostNamed ? " and bands further away" : "");
    }

    protected InputException Lacks(Interval band) => new(
        Invariant($"The band {band.Low:0.#####} to {band.High:0.#####} Hz is needed, but the data covers {Coverage(band)}. ")
        + "Correct the frequency, or give data of that band.");

    private sealed class InMemory(SftData data) : BandSource
    {
        public override SftData Outline => data;

        public override IReadOnlyList<BinRange> Stretches => [new(data.FirstBin, data.FirstBin + data.BinCount - 1)];

        public override string Identity => data.Fingerprint;

        public override bool IsWhole => true;

        public override SftData Load(BinRange bins, RunContext context) => data;
    }
}
