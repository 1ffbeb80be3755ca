using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>The map of a window that slides over evenly spaced frequencies, with one Fourier transform for each window.</summary>
internal sealed class SlidingSpectra(WhitenedData data, Template lowest, double step, int count, (int From, int To)[] windows)
{
    // The time that one frequency takes without transforms: for each slot, and for each window.
    private const double DirectPerSlot = 5, DirectPerWindow = 30;

    /// <summary>True where the transforms are accurate, and faster than the direct sum.</summary>
    public bool Pays => lowest is { Glitches.Count: 0, Wander: null } && Resampler.Suits(data)
        && windows.Where(window => window.From < window.To).Sum(Nanoseconds)
            < count * (DirectPerSlot * data.Layout.SlotCount + DirectPerWindow * windows.Length);

    /// <summary>Fills 2F by [window, frequency], and marks the windows that hold enough data.</summary>
    public void Fill(double[,] twoF, bool[] usable, RunContext context, int? bits = null)
    {
        var spins = lowest.SpinsAfter(0, data.Layout.MidTime);
        DecayTerm[] decays = [.. lowest.OngoingDecays.Select(decay => DecayTerm.Of(decay, data.Layout.MidTime))];
        (Kernel Kernel, Resampler Resampler, float[] Row) Create()
        {
            var kernel = Kernel.Create(data, bits: bits);
            kernel.PointAt(Pointing.Of(lowest));
            return (kernel, Resampler.Create(kernel, bits), new float[Resampler.Padded(count)]);
        }

        context.For(windows.Length, Create, (index, scratch) =>
        {
            context.Report("Sliding the window", (double)index / windows.Length);
            var (from, to) = windows[index];
            var span = from < to ? scratch.Kernel.Tau[to - 1] - scratch.Kernel.Tau[from] : 0;
            Array.Clear(scratch.Row);
            usable[index] = scratch.Resampler.AddTwoF(Plan(span), new(from, to, spins, decays), scratch.Row);
            for (var k = 0; k < count; k++)
            {
                twoF[index, k] = scratch.Row[k];
            }
        });
    }

    private ResamplingPlan Plan(double span) => new(data, span, step, count, null);

    private double Nanoseconds((int From, int To) window) =>
        Plan(data.Layout.Times[window.To - 1] - data.Layout.Times[window.From]).Nanoseconds(window.To - window.From, 1);
}
