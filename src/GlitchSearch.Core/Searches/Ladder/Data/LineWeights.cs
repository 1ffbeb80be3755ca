using System.Numerics;
using GlitchSearch.Data;
using GlitchSearch.Signals;
using MathNet.Numerics.Distributions;

namespace GlitchSearch.Ladder;

/// <summary>
/// Weights that keep lines out. Where one detector holds more power along a track than noise can, for hours or for days, that
/// power counts as noise. A line then costs only the SFTs that it touches, and a loud signal is still found, if less loudly.
/// </summary>
internal static class LineWeights
{
    // The chance that noise alone lowers the weight of one SFT in one average.
    private const double FalseAlarm = 1e-7;

    // The SFTs in each average: a line that the track sweeps through, and one that it stays near.
    private static readonly int[] Lengths = [16, 128];

    /// <summary>The weights for any template within <paramref name="reach"/> Hz of one.</summary>
    public static float[] Along(Fitter fitter, Template template, double reach, IReadOnlyList<KnownLine> known)
    {
        var duration = fitter.Data.Data.SftDuration;
        var steps = (int)Math.Round(2 * reach * duration);
        var weights = Unlisted(fitter, template, reach, known);
        for (var step = -steps; step <= steps; step++)
        {
            Lower(weights, fitter.Data, Residual(fitter, template.Shifted(step / (2 * duration)), null));
        }

        return weights;
    }

    /// <summary>The weights from what a fit leaves over, under which its own power no longer counts as noise.</summary>
    public static float[] Beside(Fitter fitter, TrackFit fit, IReadOnlyList<KnownLine> known)
    {
        var weights = Unlisted(fitter, fit.Template, 0, known);
        Lower(weights, fitter.Data, Residual(fitter, fit.Template, fit));
        return weights;
    }

    /// <summary>Zero for each slot in which a template within reach of this one is within a bin of a listed line, else 1.</summary>
    public static float[] Unlisted(Fitter fitter, Template template, double reach, IReadOnlyList<KnownLine> known)
    {
        var data = fitter.Data;
        var weights = data.EqualWeights();
        if (known.Count == 0)
        {
            return weights;
        }

        var frequencies = Frequencies(data, template);
        var margin = reach + 1 / data.Data.SftDuration;
        foreach (var (detector, series) in data.Data.Series.Index())
        {
            var lines = known.SelectMany(line => line.Intervals(series.Detector, frequencies.Min() - margin, frequencies.Max() + margin));
            foreach (var (low, high) in lines)
            {
                for (var slot = 0; slot < weights.Length; slot++)
                {
                    if (data.Layout.Sfts[slot].Detector == detector && frequencies[slot] > low - margin && frequencies[slot] < high + margin)
                    {
                        weights[slot] = 0;
                    }
                }
            }
        }

        return weights;
    }

    /// <summary>The frequency of a template at the detector of each slot.</summary>
    public static double[] Frequencies(OutlierData data, Template template)
    {
        var layout = data.Layout;
        var direction = new Astronomy.SkyFrame(template.Sky).Direction;
        return
        [
            .. layout.Times.Select((time, slot) =>
                template.Phase(time, direction.Dot(layout.Position(slot))).Frequency * (1 + direction.Dot(layout.Velocity(slot)))),
        ];
    }

    /// <summary>Each slot's whitened power along a template, less the signal of a fit if one is given; 1 in noise.</summary>
    public static double[] Residual(Fitter fitter, Template template, TrackFit? fit)
    {
        var nodes = fitter.Data.Nodes;
        var kernel = fitter.Demodulator.Kernel;
        kernel.DemodulateInPhase(template);
        var power = new double[fitter.Data.Layout.SlotCount];
        var (ofA, ofB) = fit?.Amplitudes ?? default;
        for (var node = 0; node < nodes.Count; node++)
        {
            var weight = fit?.Cover.Weight(nodes, node) ?? 0;
            for (var slot = nodes.Slots[node]; slot < nodes.Slots[node + 1]; slot++)
            {
                var left = new Complex(kernel.Re[slot], kernel.Im[slot]) - weight * (kernel.A[slot] * ofA + kernel.B[slot] * ofB);
                power[slot] = left.Real * left.Real + left.Imaginary * left.Imaginary;
            }
        }

        return power;
    }

    private static void Lower(float[] weights, OutlierData data, double[] power)
    {
        foreach (var slots in data.DetectorSlots)
        {
            var running = new double[slots.Length + 1];
            for (var i = 0; i < slots.Length; i++)
            {
                running[i + 1] = running[i] + power[slots[i]];
            }

            foreach (var length in Lengths.Select(length => Math.Min(length, slots.Length)).Where(length => length > 0))
            {
                // The mean of n unit exponentials is a gamma variable.
                var threshold = Gamma.InvCDF(length, length, 1 - FalseAlarm);
                for (var i = 0; i < slots.Length; i++)
                {
                    var first = Math.Clamp(i - length / 2, 0, slots.Length - length);
                    var mean = (running[first + length] - running[first]) / length;
                    if (mean > threshold)
                    {
                        weights[slots[i]] = Math.Min(weights[slots[i]], (float)(1 / mean));
                    }
                }
            }
        }
    }
}
