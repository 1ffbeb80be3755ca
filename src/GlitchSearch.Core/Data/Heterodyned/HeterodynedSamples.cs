using System.Numerics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using GlitchSearch.Signals;

namespace GlitchSearch.Data;

/// <summary>
/// One detector's heterodyned time series. A signal with the phase that was taken out is (F+ A+ - i Fx Ax) exp(i phi0) / 2
/// in it (Dupuis and Woan 2005).
/// </summary>
/// <param name="Detector">The two-letter name.</param>
/// <param name="Interval">The seconds that one sample averages over.</param>
/// <param name="Times">The GPS middle of each sample, increasing.</param>
/// <param name="Values">The samples, in strain.</param>
/// <param name="Variances">The mean squared modulus of each sample's noise; empty until it is known.</param>
internal sealed record HeterodynedSamples(string Detector, double Interval, double[] Times, Complex[] Values, double[] Variances)
{
    public int Count => Times.Length;

    /// <summary>The samples whose index passes a test.</summary>
    public HeterodynedSamples Where(Func<int, bool> keep)
    {
        int[] kept = [.. Enumerable.Range(0, Count).Where(keep)];
        return kept.Length == Count ? this : this with
        {
            Times = Array.ConvertAll(kept, i => Times[i]),
            Values = Array.ConvertAll(kept, i => Values[i]),
            Variances = Variances.Length == 0 ? [] : Array.ConvertAll(kept, i => Variances[i]),
        };
    }

    /// <summary>True if a sample comes straight after the one before it.</summary>
    public bool Follows(int index) => index > 0 && Times[index] - Times[index - 1] < 1.5 * Interval;

    /// <summary>The share of a wave's amplitude that a sample keeps, so many hertz from the phase that was taken out.</summary>
    public double Response(double offset) => MathNet.Numerics.Trig.Sinc(offset * Interval);

    /// <summary>Adds the samples, and the phase that was taken out of them, to a fingerprint.</summary>
    public void AppendTo(IncrementalHash hash, Template removed)
    {
        double[] orbit = removed.Orbit is { } o ? [o.Asini, o.Period, o.Tp, o.Eccentricity, o.Argp] : [];
        var glitches = removed.Glitches.SelectMany(g => (double[])[g.Time, g.PhaseJump, g.DecayF0, g.DecayTime, .. g.Jumps]);
        double[] phase = [Interval, removed.Alpha, removed.Delta, removed.ReferenceTime, .. removed.Spins, .. orbit, .. glitches];
        hash.AppendData(Encoding.UTF8.GetBytes(Invariant($"{Detector} heterodyned {Count} {phase.Length}\n")));
        hash.AppendData(MemoryMarshal.AsBytes(phase.AsSpan()));
        hash.AppendData(MemoryMarshal.AsBytes(Times.AsSpan()));
        hash.AppendData(MemoryMarshal.AsBytes(Values.AsSpan()));
        hash.AppendData(MemoryMarshal.AsBytes(Variances.AsSpan()));
    }
}

/// <summary>The samples behind a series of SFTs, and what the running median cannot tell of each SFT.</summary>
/// <param name="Samples">The time series.</param>
/// <param name="NoisePowers">The mean of |X|^2 in noise.</param>
/// <param name="LiveFractions">The share of the SFT's length that holds samples.</param>
/// <param name="Frequencies">The frequency at the detector of the phase that was taken out, in Hz.</param>
internal sealed record SampleBlocks(HeterodynedSamples Samples, double[] NoisePowers, double[] LiveFractions, double[] Frequencies)
{
    /// <summary>The noise power of one SFT: the measured one, or that which a full SFT's assumed power implies.</summary>
    public double NoisePower(int sft, double? assumed) => assumed / LiveFractions[sft] ?? NoisePowers[sft];
}
