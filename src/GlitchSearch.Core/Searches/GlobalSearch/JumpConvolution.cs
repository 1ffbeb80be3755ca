using System.Numerics;
using System.Runtime.CompilerServices;

namespace GlitchSearch.Searches;

/// <summary>
/// Carries log-weights over frequencies across a glitch: a convolution with the jump's prior. Each flat piece is a sliding
/// sum, made of one suffix and one prefix (van Herk 1992), so that nothing is subtracted and a faint peak survives beside
/// a loud one. One instance serves one thread.
/// </summary>
internal sealed class JumpConvolution
{
    // A double holds exp(-700); weights that span more are first flattened to this range.
    private const double WidestRange = 650;

    private double[] _linear = [], _prefix = [], _suffix = [], _sums = [];

    /// <summary>
    /// Sets <paramref name="after"/>[i] to <paramref name="lnScale"/> plus ln of the sum over jumps d of their mass times
    /// exp(<paramref name="before"/>[i + <paramref name="offset"/> - d]).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<float> before, JumpWindow[] windows, int offset, float lnScale, Span<float> after)
    {
        if (_linear.Length < before.Length || _sums.Length < after.Length)
        {
            var room = Math.Max(before.Length, after.Length);
            _linear = new double[room];
            _prefix = new double[room];
            _suffix = new double[room];
            _sums = new double[room];
        }

        var most = RoughMath.Max(before);
        Pass(before, most, 1, windows, offset, lnScale, after, onlyEmpty: false);
        var least = most;
        foreach (var x in before)
        {
            least = x > RoughMath.Nothing / 2 ? float.MinNative(least, x) : least;
        }

        if (most - least > WidestRange)
        {
            Pass(before, most, (most - least) / WidestRange, windows, offset, lnScale, after, onlyEmpty: true);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pass(
        ReadOnlySpan<float> before, float most, double flattening, JumpWindow[] windows, int offset, float lnScale,
        Span<float> after, bool onlyEmpty)
    {
        var inverse = 1 / flattening;
        for (var i = 0; i < before.Length; i++)
        {
            _linear[i] = RoughMath.Exp((before[i] - most) * inverse);
        }

        var sums = _sums.AsSpan(0, after.Length);
        sums.Clear();
        foreach (var window in windows)
        {
            AddWindow(before.Length, window.Last - window.First + 1, offset - window.Last, Math.Pow(window.Mass, inverse), sums);
        }

        for (var i = 0; i < after.Length; i += Vector<float>.Count)
        {
            var ln = RoughMath.Log(new Vector<double>(_sums, i), new Vector<double>(_sums, i + Vector<double>.Count));
            var isHeld = Vector.GreaterThan(ln, new Vector<float>(-705));
            var restored = ln * (float)flattening + new Vector<float>(most + lnScale);
            var result = Vector.ConditionalSelect(isHeld, restored, new(RoughMath.Nothing));
            var kept = new Vector<float>(after[i..]);
            var isFilled = Vector.GreaterThan(kept, new Vector<float>(RoughMath.Nothing / 2));
            (onlyEmpty ? Vector.ConditionalSelect(isFilled, kept, result) : result).CopyTo(after[i..]);
        }
    }

    // Adds to sums[i] the inputs from i + shift to i + shift + width - 1.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWindow(int count, int width, int shift, double mass, Span<double> sums)
    {
        for (var start = 0; start < count; start += width)
        {
            var length = Math.Min(width, count - start);
            double prefix = 0, suffix = 0;
            for (var i = 0; i < length; i++)
            {
                _prefix[start + i] = mass * (prefix += _linear[start + i]);
                _suffix[start + length - 1 - i] = mass * (suffix += _linear[start + length - 1 - i]);
            }

            // Windows that begin in this block take a suffix of it; those that began before it take a prefix, or all of it.
            Add(_suffix.AsSpan(start, length), sums, start - shift);
            Add(_prefix.AsSpan(start, Math.Min(length, width - 1)), sums, start - shift - width + 1);
            var from = Math.Clamp(start - shift - width + 1 + length, 0, sums.Length);
            var to = Math.Clamp(start - shift, 0, sums.Length);
            for (var i = from; i < to; i++)
            {
                sums[i] += mass * prefix;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ReadOnlySpan<double> source, Span<double> target, int at)
    {
        for (var i = Math.Max(0, -at); i < Math.Min(source.Length, target.Length - at); i++)
        {
            target[at + i] += source[i];
        }
    }
}
