using System.Numerics;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>The bins that a fit's track sweeps, at all times. A line stays in its bins while the track moves on.</summary>
internal sealed class DetectorBand
{
    /// <summary>The bins on each side of the track, or of a line, that count as its own.</summary>
    public const int Margin = 2;

    public DetectorBand(Fitter fitter, TrackFit fit)
    {
        var data = fitter.Data;
        Data = data;
        Fit = fit;
        Frequencies = [.. fitter.Demodulator.Positions(fit.Template).Select(position => position / data.Data.SftDuration)];
        var covered = Frequencies[data.Nodes.Slots[fit.Cover.From]..data.Nodes.Slots[fit.Cover.To]];
        Track = new(covered.Min(), covered.Max());
        var duration = data.Data.SftDuration;
        Bins = new((int)Math.Floor(Track.Low * duration) - Margin, (int)Math.Ceiling(Track.High * duration) + Margin);
    }

    public OutlierData Data { get; }

    public TrackFit Fit { get; }

    /// <summary>The template's frequency at the detector of each slot.</summary>
    public double[] Frequencies { get; }

    /// <summary>Their range within the fit's window.</summary>
    public Interval Track { get; }

    public BinRange Bins { get; }

    /// <summary>
    /// One whitened bin of one slot, or null where it lies far from the candidate's track at that time. A line there is too
    /// far off to have misled the search.
    /// </summary>
    public Complex? this[int slot, int bin]
    {
        get
        {
            var held = Data.Whitened.Ranges[slot / SftLayout.Lanes];
            return bin >= held.First && bin <= held.Last ? Data.Whitened[slot, bin] : null;
        }
    }

    /// <summary>The power of a bin above that of noise; zero where it is not held.</summary>
    public double Excess(int slot, int bin) =>
        this[slot, bin] is { } x ? (x.Real * x.Real + x.Imaginary * x.Imaginary) / Data.NoisePower(slot) - 1 : 0;

    /// <summary>The excess power of each of <see cref="Bins"/> in one detector, summed over time.</summary>
    public double[] Spectrum(int detector)
    {
        var spectrum = new double[Bins.Count];
        foreach (var slot in Data.DetectorSlots[detector])
        {
            var held = Data.Whitened.Ranges[slot / SftLayout.Lanes];
            for (var bin = Math.Max(held.First, Bins.First); bin <= Math.Min(held.Last, Bins.Last); bin++)
            {
                spectrum[bin - Bins.First] += Excess(slot, bin);
            }
        }

        return spectrum;
    }
}
