using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using GlitchSearch.Astronomy;
using GlitchSearch.Signals;

namespace GlitchSearch.Data;

/// <summary>SFTs of one length and one frequency band, from any number of detectors.</summary>
public sealed record SftData
{
    private readonly Lazy<string> _fingerprint;

    /// <summary>Joins the series of several detectors; bin k of an SFT is at frequency k / <paramref name="sftDuration"/>.</summary>
    public SftData(IEnumerable<SftSeries> series, double sftDuration, int firstBin)
    {
        InputException.RequirePositive(sftDuration, nameof(SftDuration));
        InputException.RequireBetween(firstBin, 0, int.MaxValue, nameof(FirstBin));
        Series = series.OrderBy(s => s.Detector, StringComparer.Ordinal).Freeze();
        (SftDuration, FirstBin) = (sftDuration, firstBin);
        if (Series.Count == 0 || Series.Any(s => s.BinCount != BinCount) || Detectors.Distinct().Count() != Series.Count)
        {
            throw new InputException("The data needs one series of SFTs per detector, all with the same bins.");
        }

        (StartTime, EndTime) = (Series.Min(s => s.Times[0]), Series.Max(s => s.Times[^1]) + sftDuration);
        _fingerprint = new(Hash);
    }

    /// <summary>The detectors in name order.</summary>
    public string[] Detectors => [.. Series.Select(s => s.Detector)];

    /// <summary>The number of SFTs over all detectors.</summary>
    public int SftCount => Series.Sum(s => s.Count);

    /// <summary>The GPS start of the first SFT.</summary>
    public double StartTime { get; }

    /// <summary>The GPS end of the last SFT.</summary>
    public double EndTime { get; }

    /// <summary>The span in seconds, gaps included.</summary>
    public double Duration => EndTime - StartTime;

    /// <summary>The frequency of the first bin, in Hz.</summary>
    public double MinFrequency => FirstBin / SftDuration;

    /// <summary>The frequency of the last bin, in Hz.</summary>
    public double MaxFrequency => (FirstBin + (BinCount - 1.0)) / SftDuration;

    /// <summary>The length of one SFT in seconds.</summary>
    public double SftDuration { get; }

    /// <summary>The index of the first bin.</summary>
    public int FirstBin { get; }

    /// <summary>The number of bins in each SFT.</summary>
    public int BinCount => Series[0].BinCount;

    /// <summary>The SFTs of each detector, in name order.</summary>
    public IReadOnlyList<SftSeries> Series { get; }

    /// <summary>The signal last injected, or null for real data and noise.</summary>
    public Signal? Signal { get; init; }

    /// <summary>How the data was heterodyned; null unless it came as a heterodyned time series.</summary>
    public Heterodyne? Heterodyne { get; internal init; }

    /// <summary>The amplitude spectral density of each detector where the noise was simulated, else empty.</summary>
    public IReadOnlyList<double> SqrtSn { get; init => field = value.Freeze(); } = [];

    /// <summary>The ephemeris that every analysis of this data uses.</summary>
    public Ephemeris Ephemeris { get; init; } = Ephemeris.De405;

    /// <summary>The command that gives this data again, for reports; empty where it is not known.</summary>
    public string Origin { get; init; } = "";

    /// <summary>What was left out or looked wrong when the data was read or made.</summary>
    public IReadOnlyList<string> Warnings { get; init => field = value.Freeze(); } = [];

    /// <summary>The SHA-256 of the detectors, times and bins, in hexadecimal.</summary>
    public string Fingerprint => _fingerprint.Value;

    /// <summary>Gives the fingerprint of data whose bins are not in memory.</summary>
    internal string KnownFingerprint
    {
        init => _fingerprint = new(value);
    }

    /// <summary>What analyses have prepared of this data and may use again.</summary>
    internal WeakReference<object?> Prepared { get; } = new(null);

    internal double MidTime => (StartTime + EndTime) / 2;

    /// <summary>What an analysis looks at when it is given no candidate: the injected signal, else the heterodyned star.</summary>
    internal Candidate? KnownCandidate => Signal is null ? Heterodyne?.Candidate : Candidate.From(Signal);

    /// <summary>The same for a search, which is not told how a simulated signal wanders.</summary>
    internal Candidate? DefaultCandidate => KnownCandidate is { } known ? known with { Wander = Heterodyne?.Candidate.Wander } : null;

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{SftCount} SFTs of {string.Join(", ", Detectors)}, {MinFrequency:0.####} to {MaxFrequency:0.####} Hz");

    /// <summary>Other SFTs of the same length, with this data's signal, ephemeris and notes.</summary>
    internal SftData WithSeries(IEnumerable<SftSeries> series, int firstBin) =>
        new(series, SftDuration, firstBin)
        {
            Signal = Signal,
            Heterodyne = Heterodyne,
            SqrtSn = SqrtSn,
            Ephemeris = Ephemeris,
            Origin = Origin,
            Warnings = Warnings,
        };

    private string Hash()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var series in Series)
        {
            // The last bits of SFTs made from samples depend on the platform's sines; the samples do not.
            if (Heterodyne is not null)
            {
                series.Blocks!.Samples.AppendTo(hash, Heterodyne.Removed());
                continue;
            }

            hash.AppendData(Encoding.UTF8.GetBytes(Invariant($"{series.Detector} {SftDuration:R} {FirstBin} {BinCount} {series.Count}\n")));
            hash.AppendData(MemoryMarshal.AsBytes(series.Times.AsSpan()));
            for (var i = 0; i < series.Count; i++)
            {
                hash.AppendData(MemoryMarshal.AsBytes(series.Row(i)));
            }
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
