
using GlitchSearch.Data;

namespace GlitchSearch.Vetting;

/// <summary>The lines that a fit's track meets: steady ones that fit better than it does, listed ones, and wandering ones.</summary>
internal sealed class LinesNear
{
    private readonly DetectorBand _band;
    private readonly SteadyLine[] _steady;

    public LinesNear(Workbench bench, TrackFit fit, IReadOnlyList<KnownLine> known)
    {
        var data = bench.Data.Data;
        _band = bench.Use(fitter => new DetectorBand(fitter, fit));
        _steady = SteadyLine.Find(_band, bench.With(bench.Data.Plain).Use(fitter => DetectorSums.Of(fitter, fit)));
        var margin = 1 / data.SftDuration;
        var listed = known.FirstOrDefault(line =>
            data.Detectors.Any(detector => line.Intervals(detector, _band.Track.Low - margin, _band.Track.High + margin).Any()));
        if (_steady.MaxBy(line => line.TwoF) is { } steady)
        {
            Description = Invariant($"A steady line at {steady.Frequency:F6} Hz, without Doppler shift, fits {steady.Detector} better ")
                + Invariant($"(2F {steady.TwoF:F0}) than the template does ({steady.TemplateTwoF:F0}).");
        }
        else if (listed is not null)
        {
            Description = $"The track meets the known {listed}.";
        }
        else if (WanderingLine.Find(_band) is { } wandering)
        {
            Description = Invariant($"{wandering.Detector} has a line that wanders about {wandering.Frequency:F4} Hz: ")
                + "its power follows neither the Doppler shift nor the antenna pattern.";
        }
    }

    /// <summary>The line that matters most, in a sentence; null if there is none.</summary>
    public string? Description { get; }

    /// <summary>True where the track is within a bin of a steady line, which may be too weak to show in single SFTs.</summary>
    public bool IsAtSteadyLine(int slot)
    {
        var layout = _band.Data.Layout;
        return _steady.Any(line => line.Detector == layout.Data.Series[layout.Sfts[slot].Detector].Detector
            && Math.Abs(line.Frequency - _band.Frequencies[slot]) * layout.Data.SftDuration < 1);
    }
}
