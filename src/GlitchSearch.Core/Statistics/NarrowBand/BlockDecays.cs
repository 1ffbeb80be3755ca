using System.Numerics;
using System.Runtime.CompilerServices;

namespace GlitchSearch.Statistics;

/// <summary>The cycles, the frequency and the spin-down that decays add at the middle of each block.</summary>
internal sealed class BlockDecays(int blocks)
{
    // After so many time scales nothing is left, and the exponential stays clear of the slow numbers near zero.
    private const double Spent = 60;

    public AlignedArray<double> Cycles { get; } = new(blocks);

    public AlignedArray<double> Frequency { get; } = new(blocks);

    public AlignedArray<double> Slope { get; } = new(blocks);

    /// <summary>Fills a range of whole runs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ReadOnlySpan<DecayTerm> decays, AlignedArray<double> emission, int from, int to)
    {
        for (var block = from; block < to; block += Vector<double>.Count)
        {
            var tau = new Vector<double>(emission.Span[block..]);
            Vector<double> cycles = default, frequency = default, slope = default;
            foreach (var decay in decays)
            {
                var rate = 1 / decay.Time;
                var exponent = (new Vector<double>(decay.Epoch) - tau) * rate;
                var remaining = Vector.Exp(Vector.ClampNative(exponent, new(-Spent), Vector<double>.Zero));
                cycles += (Vector<double>.One - remaining) * (decay.F0 * decay.Time);
                frequency += remaining * decay.F0;
                slope -= remaining * (decay.F0 * rate);
            }

            cycles.CopyTo(Cycles.Span[block..]);
            frequency.CopyTo(Frequency.Span[block..]);
            slope.CopyTo(Slope.Span[block..]);
        }
    }
}
