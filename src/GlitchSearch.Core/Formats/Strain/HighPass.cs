using System.Numerics;
using System.Runtime.CompilerServices;

namespace GlitchSearch.Formats;

/// <summary>
/// A causal Butterworth high-pass of order 10, as five second-order sections. It keeps the seismic noise from leaking
/// into the band; dividing each bin by <see cref="Response"/> afterwards restores a steady wave's amplitude and phase.
/// </summary>
internal sealed class HighPass
{
    private const int Sections = 5;

    private readonly Section[] _sections;
    private double _offset;

    /// <summary>The corner is in cycles per sample; zero passes everything.</summary>
    public HighPass(double corner)
    {
        // The bilinear transform of s^2 / (s^2 + damping s + 1).
        var k = Math.Tan(Math.PI * corner);
        _sections = corner == 0 ? [] : [.. Enumerable.Range(0, Sections).Select(i =>
        {
            var damping = 2 * Math.Sin(Math.PI * (2 * i + 1) / (4 * Sections));
            var gain = 1 / (1 + damping * k + k * k);
            return new Section { Gain = gain, A1 = 2 * (k * k - 1) * gain, A2 = (1 - damping * k + k * k) * gain };
        })];

        // The slowest section decays by e in about one period of the corner.
        SettlingLength = corner == 0 ? 1 : (int)Math.Min(20 / corner, 1 << 22);
    }

    /// <summary>The samples after which the filter has forgotten how it started.</summary>
    public int SettlingLength { get; }

    /// <summary>The complex gain at a frequency in cycles per sample.</summary>
    public Complex Response(double frequency)
    {
        var (z, response) = (Complex.FromPolarCoordinates(1, -Math.Tau * frequency), Complex.One);
        foreach (var section in _sections)
        {
            response *= section.Gain * (1 - z) * (1 - z) / (1 + z * (section.A1 + z * section.A2));
        }

        return response;
    }

    /// <summary>Starts a new stretch, warmed up on the point reflection of its first samples so that its start is no step.</summary>
    public void Start(ReadOnlySpan<double> first)
    {
        foreach (ref var section in _sections.AsSpan())
        {
            (section.S1, section.S2) = (0, 0);
        }

        _offset = first[0];
        Span<double> sample = stackalloc double[1];
        for (var i = first.Length - 1; i > 0; i--)
        {
            sample[0] = 2 * first[0] - first[i];
            Apply(sample);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<double> samples)
    {
        if (_sections is not [var a, var b, var c, var d, var e])
        {
            return;
        }

        foreach (ref var x in samples)
        {
            x = e.Next(d.Next(c.Next(b.Next(a.Next(x - _offset)))));
        }

        (_sections[0], _sections[1], _sections[2], _sections[3], _sections[4]) = (a, b, c, d, e);
    }

    private struct Section
    {
        public double Gain, A1, A2, S1, S2;

        /// <summary>One step of the transposed direct form II.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Next(double x)
        {
            x *= Gain;
            var y = x + S1;
            S1 = S2 - 2 * x - A1 * y;
            S2 = x - A2 * y;
            return y;
        }
    }
}
