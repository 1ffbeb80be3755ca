using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;
using Lanes = System.Numerics.Vector<double>;

namespace GlitchSearch.Searches;

/// <summary>
/// 2F of every window of a grid at one template, in double precision, with a duration in each lane. A sample's tail is the
/// sum from it on, weighted by exp(-lag / duration). A window is the tail of its first sample less that of the first after it.
/// </summary>
internal sealed class MapKernel
{
    // Re Fa, Im Fa, Re Fb and Im Fb, which take the weight; A, B and C, which take its square.
    private const int Rows = 7;

    private readonly WindowSamples _samples;
    private readonly WindowGrid _grid;
    private readonly int[] _firstSamples;
    private readonly SegmentSums[] _terms;

    // The samples' times, and one more that ends every search.
    private readonly double[] _times;

    private MapKernel(Kernel demodulated, WindowSamples samples, WindowGrid grid)
    {
        _samples = samples;
        _grid = grid;
        _firstSamples = Array.ConvertAll(grid.Starts, samples.At);
        _times = [.. samples.Times, double.MaxValue];
        _terms = new SegmentSums[samples.Count];
        for (var slot = 0; slot < samples.OfSlot.Length; slot++)
        {
            if (samples.OfSlot[slot] is >= 0 and var sample)
            {
                _terms[sample] += demodulated.Term(slot);
            }
        }
    }

    /// <summary>2F by [start, duration] of the template that a kernel has just demodulated.</summary>
    public static double[,] Map(Kernel demodulated, WindowSamples samples, WindowGrid grid, RunContext context)
    {
        var kernel = new MapKernel(demodulated, samples, grid);
        var map = new double[grid.Starts.Length, grid.Durations.Length];
        var tails = ArrayPool<Lanes>.Shared.Rent(Rows * (samples.Count + 1));
        var fades = grid.Shape == TransientWindow.Exponential;
        Span<double> durations = stackalloc double[Lanes.Count];
        for (var first = 0; first < grid.Durations.Length; first += Lanes.Count)
        {
            context.Report("Mapping the windows", (double)first / grid.Durations.Length);
            var count = Math.Min(Lanes.Count, grid.Durations.Length - first);
            durations.Fill(grid.Durations[first + count - 1]);
            grid.Durations.AsSpan(first, count).CopyTo(durations);
            var rates = fades ? Lanes.One / new Lanes(durations) : Lanes.Zero;

            // Rectangular windows of all durations share their tails.
            if (fades || first == 0)
            {
                kernel.SumTails(tails, rates, fades ? durations[^1] : grid.Durations[^1]);
            }

            kernel.Evaluate(tails, rates, durations, ref map[0, first], count);
        }

        ArrayPool<Lanes>.Shared.Return(tails);
        return map;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumTails(Span<Lanes> tails, Lanes rates, double longest)
    {
        var times = _times;
        var end = _samples.At(_grid.Starts[^1] + _grid.Reach * longest);
        tails.Slice(end * Rows, Rows).Clear();
        Lanes faRe = default, faIm = default, fbRe = default, fbIm = default, a = default, b = default, c = default;
        var fading = new Fading(rates);
        for (var sample = end - 1; sample >= _firstSamples[0]; sample--)
        {
            var weight = fading.After(new(times[sample + 1] - times[sample]));
            var square = weight * weight;
            ref var term = ref _terms[sample];
            var tail = tails.Slice(sample * Rows, Rows);
            tail[0] = faRe = Vector.MultiplyAddEstimate(weight, faRe, new(term.Fa.Real));
            tail[1] = faIm = Vector.MultiplyAddEstimate(weight, faIm, new(term.Fa.Imaginary));
            tail[2] = fbRe = Vector.MultiplyAddEstimate(weight, fbRe, new(term.Fb.Real));
            tail[3] = fbIm = Vector.MultiplyAddEstimate(weight, fbIm, new(term.Fb.Imaginary));
            tail[4] = a = Vector.MultiplyAddEstimate(square, a, new(term.Matrix.A));
            tail[5] = b = Vector.MultiplyAddEstimate(square, b, new(term.Matrix.B));
            tail[6] = c = Vector.MultiplyAddEstimate(square, c, new(term.Matrix.C));
        }
    }

    // Writes so many columns of the map, from the one at whose top the reference points.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(ReadOnlySpan<Lanes> tails, Lanes rates, ReadOnlySpan<double> durations, ref double columns, int count)
    {
        var times = _times;
        var starts = _grid.Starts;
        var width = _grid.Durations.Length;
        var reach = _grid.Reach;
        var fading = new Fading(rates);
        Span<int> ends = stackalloc int[Lanes.Count];
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            ends[lane] = _samples.At(starts[0] + reach * durations[lane]);
        }

        for (var start = 0; start < starts.Length; start++)
        {
            // Each lane takes the tail at the end of its own window.
            Lanes faRe = default, faIm = default, fbRe = default, fbIm = default, a = default, b = default, c = default, endTimes = default;
            for (var lane = 0; lane < Lanes.Count; lane++)
            {
                var end = ends[lane] = WindowSamples.Next(times, ends[lane], starts[start] + reach * durations[lane]);
                var isOwn = Vector.Equals(Lanes.Indices, new(lane));
                var after = tails.Slice(end * Rows, Rows);
                faRe = Vector.ConditionalSelect(isOwn, after[0], faRe);
                faIm = Vector.ConditionalSelect(isOwn, after[1], faIm);
                fbRe = Vector.ConditionalSelect(isOwn, after[2], fbRe);
                fbIm = Vector.ConditionalSelect(isOwn, after[3], fbIm);
                a = Vector.ConditionalSelect(isOwn, after[4], a);
                b = Vector.ConditionalSelect(isOwn, after[5], b);
                c = Vector.ConditionalSelect(isOwn, after[6], c);
                endTimes = Vector.ConditionalSelect(isOwn, new Lanes(times[end]), endTimes);
            }

            var first = _firstSamples[start];
            var own = tails.Slice(first * Rows, Rows);
            var weight = fading.After(endTimes - new Lanes(times[first]));
            var square = weight * weight;
            var twoF = SegmentSums.TwoFOf(
                own[0] - weight * faRe, own[1] - weight * faIm, own[2] - weight * fbRe, own[3] - weight * fbIm,
                own[4] - square * a, own[5] - square * b, own[6] - square * c);
            var cells = MemoryMarshal.CreateSpan(ref Unsafe.Add(ref columns, start * width), count);
            if (!twoF.TryCopyTo(cells))
            {
                for (var lane = 0; lane < cells.Length; lane++)
                {
                    cells[lane] = twoF[lane];
                }
            }
        }
    }

    /// <summary>exp(-lag * rate). Between gaps the lags repeat, so the last result is kept.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Fading(Lanes rates)
    {
        // What lies further back weighs nothing, and the exponential is slow where it underflows.
        private const double MostExponent = 100;

        private Lanes _exponents = Lanes.Zero;
        private Lanes _weights = Lanes.One;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes After(Lanes lags)
        {
            var exponents = Vector.MinNative(lags * rates, new(MostExponent));
            if (exponents != _exponents)
            {
                _exponents = exponents;
                _weights = Vector.Exp(-exponents);
            }

            return _weights;
        }
    }
}
