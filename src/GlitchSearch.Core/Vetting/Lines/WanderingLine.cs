using GlitchSearch.Astronomy;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>
/// Excess power that stays in a few bins of one detector. That of a wave would follow the Doppler shift, and rise and fall with
/// the antenna pattern; both can be seen without its phase.
/// </summary>
internal sealed record WanderingLine(string Detector, double Frequency, double Excess)
{
    // Standard deviations of excess power that noise does not reach in any of some thousand bands.
    private const double LeastDeviations = 6;

    /// <summary>The loudest such line; null if there is none.</summary>
    public static WanderingLine? Find(DetectorBand band) =>
        band.Data.UsableDetectors.Select(detector => Find(band, detector)).OfType<WanderingLine>().MaxBy(line => line.Excess);

    private static WanderingLine? Find(DetectorBand band, int detector)
    {
        const int Width = 2 * DetectorBand.Margin + 1;
        var data = band.Data;
        var slots = data.DetectorSlots[detector];
        var spectrum = band.Spectrum(detector);
        var loudest = Enumerable.Range(0, spectrum.Length - Width + 1).MaxBy(first => spectrum[first..(first + Width)].Sum());
        var centre = band.Bins.First + loudest + DetectorBand.Margin;
        double Around(int slot, int bin) => Enumerable.Range(bin - DetectorBand.Margin, Width).Sum(each => band.Excess(slot, each));

        double[] power = [.. slots.Select(slot => Around(slot, centre))];
        var alongTrack = slots.Sum(slot => Around(slot, (int)Math.Round(band.Frequencies[slot] * data.Data.SftDuration)));
        var excess = power.Sum();
        if (excess < LeastDeviations * Math.Sqrt(Width * slots.Length) || excess < 0.9 * alongTrack)
        {
            return null;
        }

        // The power of a wave of any orientation is about proportional to a^2 + b^2: its slope against that is 1, and a line's 0.
        var site = Astronomy.Detector.Named(data.Data.Series[detector].Detector);
        var sky = new SkyFrame(band.Fit.Template.Sky);
        var patterns = slots.Select(slot => new DetectorState(site, data.Layout.Times[slot], data.Data.Ephemeris).Antenna(sky));
        double[] response = [.. patterns.Select(pattern => pattern.A * pattern.A + pattern.B * pattern.B)];
        var slope = power.Covariance(response) / response.Variance() * response.Mean() / power.Mean();

        // Near a celestial pole the pattern hardly changes, and the slope says nothing.
        var error = Math.Sqrt(power.Variance() / response.Variance() / slots.Length) * response.Mean() / power.Mean();
        var ignoresPattern = slope < 0.5 && 1 - slope > LeastDeviations / 2 * error;
        var staysBehind = excess > 2 * alongTrack;
        return staysBehind || ignoresPattern ? new(site.Name, centre / data.Data.SftDuration, excess) : null;
    }
}
