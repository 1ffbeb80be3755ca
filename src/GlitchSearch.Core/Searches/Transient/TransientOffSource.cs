using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>What noise gives: the loudest 2F of the same search at nearby frequencies of the same data.</summary>
/// <param name="TwoF">The loudest of each search.</param>
/// <param name="Share">The share of the band in F0 that each covers.</param>
/// <param name="Bins">The bins that they read, by group of SFTs.</param>
internal sealed record TransientOffSource(double[] TwoF, double Share, BinRange[] Bins)
{
    // Clear of a signal's sidereal sidebands, which reach 4.6e-5 Hz.
    private const double Clearance = 1e-4;

    // A wide band is judged by parts of at least so many frequencies. The loudest of the whole is the loudest of its parts,
    // so all off-source searches together then cost about as much as the search itself.
    private const long LeastPart = 512;

    public static TransientOffSource Measure(
        SftLayout layout, NoiseLevels? noise, SpinGrid band, WindowGrid windows, int count, RunContext context)
    {
        var cells = Math.Min(band.Counts[0], Math.Max(LeastPart, band.Counts[0] / Math.Max(1, count)));
        var share = (double)cells / band.Counts[0];

        // Frequencies further apart than the inverse of the shortest window see other noise.
        var gap = Math.Max(Clearance, 2 / Math.Max(2 * layout.Data.SftDuration, windows.Durations[0]));
        var spacing = cells * band.Step(0) + gap;
        double[] above =
            Fitting(layout, band, cells, [.. Enumerable.Range(0, count).Select(k => band.Ranges[0].Width + 2 * gap + k * spacing)]);
        double[] below = Fitting(layout, band, cells, [.. Enumerable.Range(1, count).Select(k => -gap - k * spacing)]);

        // Half on each side, or more on the side where the data has room.
        var fromAbove = Math.Min(above.Length, Math.Max(count / 2, count - below.Length));
        SpinGrid[] parts = [.. below.Take(count - fromAbove).Concat(above.Take(fromAbove)).Order().Select(offset => band.Part(cells, offset))];
        if (parts.Length == 0)
        {
            return new([], share, []);
        }

        var track = parts[0].Bounds.Track(layout).Zip(parts[^1].Bounds.Track(layout), (low, high) => low.Union(high)).ToArray();
        var whitened = new WhitenedData(layout, noise, track, WhitenedData.Band(layout.Data, track), context);
        var kernel = Kernel.Create(whitened);
        kernel.DemodulateInPhase(parts[0].With(parts[0].SpinsAt(0)));
        var loudest = new BandScan(whitened, new(kernel), windows, context).Loudest(parts, "Searching off source");
        return new([.. loudest.Select(each => each.TwoF)], share, whitened.Ranges);
    }

    /// <summary>The chance that noise gives as loud a 2F anywhere in the band; NaN with too few searches.</summary>
    public double FalseAlarmProbability(double twoF) => LoudestInNoise.Fit(TwoF)?.Tail(twoF, 1 / Share) ?? double.NaN;

    // The offsets lead away from the band, so those that the data holds come first.
    private static double[] Fitting(SftLayout layout, SpinGrid band, long cells, double[] offsets)
    {
        bool Fits(double offset) =>
            band.Ranges[0].Minimum + offset > 0 && WhitenedData.TryBand(layout.Data, band.Part(cells, offset).Bounds.Track(layout)) is not null;

        return offsets.Length == 0 || Fits(offsets[^1]) ? offsets : [.. offsets.TakeWhile(Fits)];
    }
}
