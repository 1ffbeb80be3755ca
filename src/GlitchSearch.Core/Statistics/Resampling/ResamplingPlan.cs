namespace GlitchSearch.Statistics;

/// <summary>The lengths of the transforms that give one part of the data at evenly spaced frequencies, and their cost.</summary>
/// <remarks>
/// The part's spectrum is computed once, for reference spins. Other spins multiply its time series by a chirp, which mixes
/// only neighbouring frequencies; so the spectrum is cut into overlapping bands, each short enough to stay in the cache.
/// </remarks>
internal readonly record struct ResamplingPlan
{
    /// <summary>The bins over which the spectrum falls to zero on each side; so smooth a fall spreads less than the ringing.</summary>
    public const double TaperBins = 0.82;

    /// <summary>The samples over which a band's time series falls to zero at each end.</summary>
    public const int Ramp = 192;

    // A ramp of r samples in m spreads each frequency over 5.8 m / r others, down to 1e-5.
    private const double Spread = 5.8 / Ramp;

    // The sum over 16 bins makes an SFT's time series ring beyond its ends, by 0.006 / t^2 at t durations from its middle.
    // Beyond this many durations lies 2e-4 of its root mean square.
    private const double UsualRinging = 8;
    private const int UsualBand = 2048, LeastBand = 512, MostLength = 1 << 22;

    /// <param name="data">The data.</param>
    /// <param name="span">The seconds from the part's first SFT to its last.</param>
    /// <param name="step">The spacing of the frequencies.</param>
    /// <param name="count">Their number.</param>
    /// <param name="drift">
    /// The most that other spins differ from the reference in frequency, up to so many seconds outside the part; null for no others.
    /// </param>
    public ResamplingPlan(WhitenedData data, double span, double step, int count, Func<double, double>? drift)
    {
        var sftDuration = data.Layout.Data.SftDuration;
        Ringing = UsualRinging * Loudness(data, span) * sftDuration;
        Step = step;
        Count = count;
        Span = span + 2 * Ringing;
        Oversampling = 1;
        if (drift is not null)
        {
            // The chirp runs on through the ramps, which a longer band shortens.
            var ramp = Ramp / (step * BandFor(count, drift(Ringing) / step));
            var mixed = Math.Ceiling(Math.Min(drift(Ringing + ramp) / step, MostLength));
            BandLength = BandFor(count, mixed);
            Overlap = RoundUp(mixed + Spread * BandLength);
            Oversampling = PowerOfTwo(Span * step + (Ramp + 2.0 * SftLayout.Lanes) / BandLength);
            SeriesLength = RoundUp(Math.Min(Span * step * BandLength, MostLength) + 2 * Ramp);
        }

        TaperLength = (int)Math.Ceiling(Math.Min(TaperBins / sftDuration / FineStep, MostLength));
        FineLength = PowerOfTwo((count + 2.0 * Overlap) * Oversampling + 2.0 * TaperLength);

        // A block holds the ringing on each side, and one to four times as much data.
        BlockLength = PowerOfTwo(3 * Ringing * FineLength * FineStep);
    }

    public double Step { get; }

    public int Count { get; }

    /// <summary>The seconds on each side of an SFT over which its time series is kept.</summary>
    public double Ringing { get; }

    /// <summary>The seconds that the time series covers.</summary>
    public double Span { get; }

    /// <summary>The frequencies of the reference spectrum to each of the grid's, so that its time series does not wrap round.</summary>
    public int Oversampling { get; }

    public double FineStep => Step / Oversampling;

    /// <summary>The length of the reference spectrum.</summary>
    public int FineLength { get; }

    /// <summary>The frequencies of the reference spectrum in each of its two tapers.</summary>
    public int TaperLength { get; }

    /// <summary>The length of the spectrum of a block of SFTs.</summary>
    public int BlockLength { get; }

    /// <summary>The length of a band; zero where only the reference spins are wanted.</summary>
    public int BandLength { get; }

    /// <summary>The frequencies at each end of a band that the chirp spoils.</summary>
    public int Overlap { get; }

    public int UsableLength => BandLength - 2 * Overlap;

    public int BandCount => BandLength == 0 || UsableLength <= 0 ? 0 : (Count + UsableLength - 1) / UsableLength;

    /// <summary>The samples in the time series of a band.</summary>
    public int SeriesLength { get; }

    /// <summary>The frequencies of the reference spectrum that lie between its tapers.</summary>
    public int FlatLength => (Count + 2 * Overlap) * Oversampling;

    /// <summary>The rough time for so many sets of spins on so many SFTs; infinite where a transform would be too long.</summary>
    public double Nanoseconds(int slots, int rows)
    {
        if (Math.Max(FineLength, BlockLength) >= MostLength || (double)BandLength * Oversampling >= MostLength)
        {
            return double.PositiveInfinity;
        }

        var frequencies = (FlatLength + 2.0 * TaperLength) * BlockLength / FineLength;
        var blocks = Math.Min(slots, 1 + 2 * Span * FineStep * FineLength / BlockLength);
        var reference = 2000 + slots * (25 + 0.8 * frequencies) + blocks * 4.0 * BlockLength + 8.0 * FineLength;
        var band = 2.0 * BandLength + 0.4 * SeriesLength;
        return reference + BandCount * (4.0 * BandLength * Oversampling + rows * band) + rows * (SeriesLength + 0.3 * Count);
    }

    // How much more of the ringing a signal calls for. What is cut off shows 8 bins from it, where the sum over bins has a
    // kink. In each SFT that error falls as the ringing to the power 1.5. It also adds up over the SFTs in which the signal lies
    // within 0.04 bins of the same place, to 6e-4 of its amplitude, and that falls only as the ringing does.
    private static double Loudness(WhitenedData data, double span)
    {
        var share = Math.Min(1, (span + data.Layout.Data.SftDuration) / data.Layout.Data.Duration);
        var power = Math.Max(0, data.ExcessPower);
        var aligned = Math.Min(1, 0.04 / (data.TrackDrift * share));
        return Math.Max(Math.Max(1, Math.Cbrt(power / data.Layout.Data.SftCount / 25)), 6e-4 * Math.Sqrt(power * share) * aligned / 2e-3);
    }

    private static int BandFor(int count, double mixed)
    {
        var whole = (count + 2 * mixed + 3 * SftLayout.Lanes) / (1 - 2 * Spread);
        return PowerOfTwo(Math.Max(LeastBand, Math.Min(whole, Math.Max(UsualBand, 8 * mixed))));
    }

    private static int PowerOfTwo(double least) => Fft.LengthFor((int)Math.Ceiling(Math.Min(least, MostLength)));

    private static int RoundUp(double least) => (int)Math.Ceiling(least / SftLayout.Lanes) * SftLayout.Lanes;
}
