using System.Runtime.CompilerServices;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// The times that a window weights, with their antenna matrices: one for each midpoint of usable SFTs, whatever the detector.
/// </summary>
internal sealed class WindowSamples
{
    /// <summary>Takes the antenna patterns of a kernel that has demodulated a template without a window.</summary>
    public WindowSamples(Kernel kernel)
    {
        var layout = kernel.Data.Layout;
        List<double> times = [];
        List<AntennaMatrix> matrices = [];
        OfSlot = new int[layout.SlotCount];
        for (var slot = 0; slot < OfSlot.Length; slot++)
        {
            if (kernel.Data.RootWeights[slot] == 0)
            {
                OfSlot[slot] = -1;
                continue;
            }

            if (times.Count == 0 || layout.Times[slot] > times[^1])
            {
                times.Add(layout.Times[slot]);
                matrices.Add(default);
            }

            OfSlot[slot] = times.Count - 1;
            matrices[^1] += kernel.Term(slot).Matrix;
        }

        Times = [.. times];
        Matrices = [.. matrices];
    }

    /// <summary>The sample that each slot adds to, or -1 for none.</summary>
    public int[] OfSlot { get; }

    /// <summary>GPS times, increasing.</summary>
    public double[] Times { get; }

    public AntennaMatrix[] Matrices { get; }

    public int Count => Times.Length;

    /// <summary>The first sample at or after a GPS time, or <see cref="Count"/>.</summary>
    public int At(double time) => Array.BinarySearch(Times, time) is var found && found < 0 ? ~found : found;

    /// <summary>The same among some times, by walking on from a sample that is not later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Next(double[] times, int sample, double time)
    {
        while ((uint)sample < (uint)times.Length && times[sample] < time)
        {
            // Coarse steps pass many samples at a time.
            sample += sample + 8 < times.Length && times[sample + 7] < time ? 8 : 1;
        }

        return sample;
    }
}
