using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Signals;

namespace GlitchSearch.Statistics;

/// <summary>A decay as the kernels take it: its size in Hz, its time scale, and its epoch in seconds from mid-span.</summary>
internal readonly record struct DecayTerm(double F0, double Time, double Epoch)
{
    public static DecayTerm Of(OngoingDecay ongoing, double midTime) => new(ongoing.Decay.F0, ongoing.Decay.Time, ongoing.Start - midTime);

    /// <summary>The share of it that is left at a time from mid-span.</summary>
    public double Remaining(double tau) => Math.Exp(-Math.Max(0, tau - Epoch) / Time);
}

/// <summary>The cycles and the frequency that decays and a tabulated phase add at each slot of a kernel.</summary>
internal sealed class DecayPhase(Kernel kernel)
{
    // After so many time scales nothing is left, and the exponential stays clear of the slow numbers near zero.
    private const double Spent = 60;

    // The wander at each slot, which holds for as long as the pointing does.
    private double[] _wanderCycles = [], _wanderFrequency = [];
    private Pointing _tabulated;

    public AlignedArray<double> Cycles { get; } = new(kernel.Tau.Length);

    public AlignedArray<double> Frequency { get; } = new(kernel.Tau.Length);

    /// <summary>Fills the groups that hold a range of slots.</summary>
    public void Fill(in Pointing pointing, ReadOnlySpan<DecayTerm> decays, int from, int to)
    {
        var slots = (from & -SftLayout.Lanes)..((to + SftLayout.Lanes - 1) & -SftLayout.Lanes);
        if (pointing.Wander is { } wander)
        {
            Tabulate(pointing, wander);
            _wanderCycles.AsSpan(slots).CopyTo(Cycles.Span[slots]);
            _wanderFrequency.AsSpan(slots).CopyTo(Frequency.Span[slots]);
        }
        else
        {
            Cycles.Span[slots].Clear();
            Frequency.Span[slots].Clear();
        }

        var ongoing = pointing.OngoingDecays;
        for (var k = 0; k < ongoing?.Count; k++)
        {
            Add(DecayTerm.Of(ongoing[k], kernel.Data.Layout.MidTime), kernel.Tau.Span[slots], Cycles.Span[slots], Frequency.Span[slots]);
        }

        foreach (var decay in decays)
        {
            Add(decay, kernel.Tau.Span[slots], Cycles.Span[slots], Frequency.Span[slots]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(DecayTerm decay, ReadOnlySpan<double> tau, Span<double> cycles, Span<double> frequency)
    {
        var epoch = new Vector<double>(decay.Epoch);
        var rate = 1 / decay.Time;
        for (var i = 0; i < tau.Length; i += Vector<double>.Count)
        {
            var exponent = Vector.ClampNative((epoch - new Vector<double>(tau[i..])) * rate, new(-Spent), Vector<double>.Zero);
            var remaining = Vector.Exp(exponent);
            (new Vector<double>(cycles[i..]) + (Vector<double>.One - remaining) * (decay.F0 * decay.Time)).CopyTo(cycles[i..]);
            (new Vector<double>(frequency[i..]) + remaining * decay.F0).CopyTo(frequency[i..]);
        }
    }

    private void Tabulate(in Pointing pointing, PhaseTable wander)
    {
        if (pointing == _tabulated)
        {
            return;
        }

        if (_wanderCycles.Length == 0)
        {
            (_wanderCycles, _wanderFrequency) = (new double[kernel.Tau.Length], new double[kernel.Tau.Length]);
        }

        wander.At(kernel.Data.Layout.MidTime, kernel.Tau.Span, _wanderCycles, _wanderFrequency);
        _tabulated = pointing;
    }
}
