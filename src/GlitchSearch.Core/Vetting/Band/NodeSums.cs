using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>What the ladder reads off the sums of the nodes.</summary>
internal static class NodeSums
{
    /// <summary>The sums of the covered nodes in a range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SegmentSums Total(this SegmentSums[] sums, TimeNodes nodes, Coverage cover, int from = 0, int to = int.MaxValue)
    {
        from = Math.Max(from, cover.From);
        to = Math.Min(to, cover.To);
        if (cover is { Holes.Count: 0, Fades: false })
        {
            return from < to ? Sum(sums.AsSpan(from..to)) : default;
        }

        SegmentSums total = default;
        for (var node = from; node < to; node++)
        {
            total += sums[node].Times(cover.Weight(nodes, node));
        }

        return total;
    }

    /// <summary>The sums of the covered nodes between each edge and the next.</summary>
    public static SegmentSums[] Between(this SegmentSums[] sums, TimeNodes nodes, Coverage cover, int[] edges)
    {
        var parts = new SegmentSums[edges.Length - 1];
        for (var part = 0; part < parts.Length; part++)
        {
            parts[part] = sums.Total(nodes, cover, edges[part], edges[part + 1]);
        }

        return parts;
    }

    /// <summary>The coherent sum of one part or more.</summary>
    public static SegmentSums Joined(this IEnumerable<SegmentSums> parts) => parts.Aggregate((sum, part) => sum + part);

    /// <summary>The sums of all nodes before each, and of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SegmentSums[] Running(this SegmentSums[] sums, SegmentSums[] running)
    {
        running[0] = default;
        for (var node = 0; node < sums.Length; node++)
        {
            running[node + 1] = running[node] + sums[node];
        }

        return running;
    }

    /// <summary>The sums for a signal whose amplitude is so many times as large.</summary>
    public static SegmentSums Times(in this SegmentSums sums, double factor) => new(
        sums.Fa * factor,
        sums.Fb * factor,
        new(sums.Matrix.A * factor * factor, sums.Matrix.B * factor * factor, sums.Matrix.C * factor * factor));

    /// <summary>The matched filter of a signal with known amplitudes; its mean is half of that signal's squared SNR.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Overlap(in this SegmentSums sums, in (Complex OfA, Complex OfB) amplitudes) =>
        Complex.Conjugate(amplitudes.OfA) * sums.Fa + Complex.Conjugate(amplitudes.OfB) * sums.Fb;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SnrSquared(in this SegmentSums sums, in (Complex OfA, Complex OfB) amplitudes) =>
        sums.Matrix.SnrSquared(amplitudes.OfA, amplitudes.OfB);

    /// <summary>
    /// The posterior mean of the amplitudes, when each has a normal prior of this variance. Unlike the best fit it exists
    /// for a segment of any length. An infinite variance gives the best fit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Complex OfA, Complex OfB) Amplitudes(in this SegmentSums sums, double variance = double.PositiveInfinity)
    {
        // Too short a stretch cannot part the polarisations; a little prior keeps the louder one.
        var ridge = Math.Max(1 / variance, 1e-5 * (sums.Matrix.A + sums.Matrix.B)) + 1e-30;
        var matrix = sums.Matrix + new AntennaMatrix(ridge, ridge, 0);
        var scale = 1 / matrix.Determinant;
        return ((matrix.B * sums.Fa - matrix.C * sums.Fb) * scale, (matrix.A * sums.Fb - matrix.C * sums.Fa) * scale);
    }

    /// <summary>F, or with a finite variance the part of the log Bayes factor that depends on the data.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double F(in this SegmentSums sums, double variance = double.PositiveInfinity)
    {
        var amplitudes = sums.Amplitudes(variance);
        var overlap = sums.Overlap(amplitudes).Real;
        return double.IsFinite(variance) ? overlap : 2 * overlap - sums.SnrSquared(amplitudes) / 2;
    }

    /// <summary>The logarithm of the Bayes factor for amplitudes of a finite variance against noise.</summary>
    public static double LnBayesFactor(in this SegmentSums sums, double variance) =>
        sums.F(variance) - Math.Log(1 + variance * (sums.Matrix.A + sums.Matrix.B + variance * Math.Max(0, sums.Matrix.Determinant)));

    // Seven numbers stay in registers, where a SegmentSums would not.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static SegmentSums Sum(ReadOnlySpan<SegmentSums> sums)
    {
        double faRe = 0, faIm = 0, fbRe = 0, fbIm = 0, a = 0, b = 0, c = 0;
        foreach (ref readonly var each in sums)
        {
            faRe += each.Fa.Real;
            faIm += each.Fa.Imaginary;
            fbRe += each.Fb.Real;
            fbIm += each.Fb.Imaginary;
            a += each.Matrix.A;
            b += each.Matrix.B;
            c += each.Matrix.C;
        }

        return new(new(faRe, faIm), new(fbRe, fbIm), new(a, b, c));
    }
}
