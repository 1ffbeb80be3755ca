using System.Numerics;
using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<float>;

namespace GlitchSearch.Statistics;

/// <summary>
/// <see cref="CoherentSum.Maximise"/> at a row of frequencies, one in each lane. The parts' antenna patterns are orthonormal over all
/// of them together, so 2F = 2 |u1 + exp(i a2) u2 + ...|^2 for u = (Fa, Fb). One instance serves one thread.
/// </summary>
internal sealed class JoinedSpectra
{
    private const int MostSweeps = 200;

    // A sweep that raises no lane's 2F by more than this share is the last.
    private const float LeastGain = 1e-5f;

    private readonly List<SeriesPair> _parts = [];
    private int _count;

    /// <summary>The rough time of <see cref="Maximise"/> for one frequency.</summary>
    public static double Nanoseconds(int parts) => parts <= 2 ? 2 : 5 * parts * parts;

    public void Clear() => _count = 0;

    /// <summary>The place for one more part's Fa and Fb, at a whole number of vectors of frequencies.</summary>
    public SeriesPair Add(int length)
    {
        if (_count == _parts.Count)
        {
            _parts.Add(new());
        }

        var part = _parts[_count++].Resize(length);
        part.Clear();
        return part;
    }

    /// <summary>Writes 2F at the best phase of each part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Maximise(Span<float> twoF)
    {
        Span<Sums> parts = stackalloc Sums[_count], turned = stackalloc Sums[_count];
        for (var k = 0; k < twoF.Length; k += Lanes.Count)
        {
            for (var p = 0; p < parts.Length; p++)
            {
                var part = _parts[p];
                parts[p] = new(new(part[0][k..]), new(part[1][k..]), new(part[2][k..]), new(part[3][k..]));
            }

            var best = Lanes.Zero;
            for (var anchor = 0; anchor < (parts.Length > 2 ? parts.Length : 1); anchor++)
            {
                best = Vector.MaxNative(best, From(anchor, parts, turned));
            }

            (2 * best).CopyTo(twoF[k..]);
        }
    }

    // Aligns each part with those before it, and then again and again with all the others.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes From(int anchor, ReadOnlySpan<Sums> parts, Span<Sums> turned)
    {
        var total = turned[anchor] = parts[anchor];
        for (var step = 1; step < parts.Length; step++)
        {
            var p = (anchor + step) % parts.Length;
            total += turned[p] = parts[p].AlignedWith(total);
        }

        for (var sweep = 0; parts.Length > 2 && sweep < MostSweeps; sweep++)
        {
            var before = total.Power;
            for (var p = 0; p < parts.Length; p++)
            {
                total -= turned[p];
                total += turned[p] = parts[p].AlignedWith(total);
            }

            if (!Vector.GreaterThanAny(total.Power, before * (1 + LeastGain)))
            {
                break;
            }
        }

        return total.Power;
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly record struct Sums(Lanes ARe, Lanes AIm, Lanes BRe, Lanes BIm)
    {
        public Lanes Power
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => ARe * ARe + AIm * AIm + BRe * BRe + BIm * BIm;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Sums operator +(in Sums x, in Sums y) => new(x.ARe + y.ARe, x.AIm + y.AIm, x.BRe + y.BRe, x.BIm + y.BIm);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Sums operator -(in Sums x, in Sums y) => new(x.ARe - y.ARe, x.AIm - y.AIm, x.BRe - y.BRe, x.BIm - y.BIm);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Sums AlignedWith(in Sums other)
        {
            // The small term gives parts without any overlap the phase zero.
            var re = other.ARe * ARe + other.AIm * AIm + other.BRe * BRe + other.BIm * BIm + new Lanes(1e-15f);
            var im = other.AIm * ARe - other.ARe * AIm + other.BIm * BRe - other.BRe * BIm;
            var inverse = Lanes.One / Vector.SquareRoot(re * re + im * im);
            Lanes cos = re * inverse, sin = im * inverse;
            return new(ARe * cos - AIm * sin, ARe * sin + AIm * cos, BRe * cos - BIm * sin, BRe * sin + BIm * cos);
        }
    }
}
