using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>F as a quadratic form in Fa and Fb, times an inverse temperature.</summary>
internal readonly struct StatisticForm
{
    private readonly float _ofA, _ofB, _mixed, _constant;

    public StatisticForm(in AntennaMatrix matrix, double beta)
    {
        var scale = matrix.IsDegenerate ? 0 : beta / matrix.Determinant;
        (_ofA, _ofB, _mixed) = ((float)(scale * matrix.B), (float)(scale * matrix.A), (float)(-2 * scale * matrix.C));
        _constant = matrix.IsDegenerate ? (float)(beta * SegmentSums.NeutralTwoF / 2) : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Of(Vector<float> aRe, Vector<float> aIm, Vector<float> bRe, Vector<float> bIm) =>
        Vector.MultiplyAddEstimate(aRe, Vector.MultiplyAddEstimate(aRe, new(_ofA), bRe * _mixed),
            Vector.MultiplyAddEstimate(aIm, Vector.MultiplyAddEstimate(aIm, new(_ofA), bIm * _mixed),
                Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(bRe, bRe, bIm * bIm), new(_ofB), new(_constant))));
}

/// <summary>
/// One stretch between glitches within a row, over a range of lattice frequencies. Running sums over blocks give F for
/// every pair of a start and an end, so summing over the start's epoch is cheap.
/// </summary>
internal sealed class Stretch
{
    private readonly int[] _edges, _startRows, _endRows;
    private readonly bool _isSegmented;
    private readonly StatisticForm[] _forms;
    private readonly int[] _startsBefore;

    // [vector of frequencies][edge][Re Fa, Im Fa, Re Fb, Im Fb]: one vector's sums lie together, in the first-level cache.
    private Vector<float>[] _running = [];
    private readonly (int Offset, float Cos, float Sin)[] _shifts;

    /// <summary>A stretch with these possible starts and ends; for a standard search, one start, one end and its segments' edges.</summary>
    public Stretch(EpochCell[] starts, EpochCell[] ends, int[]? segmentEdges)
    {
        (Starts, Ends, _isSegmented) = (starts, ends, segmentEdges is not null);
        _edges = segmentEdges ?? [.. starts.Concat(ends).Select(c => c.Edge).Distinct().Order()];
        (_startRows, _endRows) = ([.. starts.Select(c => Array.IndexOf(_edges, c.Edge))], [.. ends.Select(c => Array.IndexOf(_edges, c.Edge))]);
        _startsBefore = [.. ends.Select(end => starts.Count(start => start.Time.Low < end.Time.High || start.Time.Width == 0 && start.Time.Low == end.Time.High))];
        _forms = new StatisticForm[_isSegmented ? _edges.Length - 1 : starts.Length * ends.Length];
        _shifts = new (int, float, float)[_edges[^1]];
    }

    public EpochCell[] Starts { get; }

    public EpochCell[] Ends { get; }

    /// <summary>The first lattice frequency in play.</summary>
    public int First { get; private set; }

    /// <summary>The number of frequencies in play, a whole number of vectors.</summary>
    public int Length { get; private set; }

    /// <summary>[start][frequency]: ln of the prior and likelihood of all that comes before.</summary>
    public float[] Entering { get; private set; } = [];

    /// <summary>[end][frequency]: the same with this stretch, summed over its starts.</summary>
    public float[] Leaving { get; private set; } = [];

    public void SetRange(int first, int last)
    {
        (First, Length) = (first, RoughMath.Padded(Math.Max(1, last - first + 1)));
        if (Entering.Length < Starts.Length * Length)
        {
            var room = RoughMath.Padded(Length + Length / 8);
            (Entering, Leaving) = (new float[Starts.Length * room], new float[Ends.Length * room]);
            _running = new Vector<float>[4 * _edges.Length * room / Vector<float>.Count];
        }
    }

    /// <summary>Fills <see cref="Leaving"/>, for spin-downs that differ from the reference by <paramref name="offsets"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(LatticePlan plan, BlockSpectra spectra, ReadOnlySpan<double> offsets, double beta)
    {
        for (var i = 0; i < _forms.Length; i++)
        {
            var (from, to) = _isSegmented ? (_edges[i], _edges[i + 1]) : (Starts[i % Starts.Length].Edge, Ends[i / Starts.Length].Edge);
            _forms[i] = new(spectra.Matrices[Math.Max(from, to)] - spectra.Matrices[from], beta);
        }

        // A spin-down moves each block along the frequency axis, and turns its phase.
        for (var b = _edges[0]; b < _edges[^1]; b++)
        {
            var tau = spectra.Centres[b];
            var shift = Math.Clamp((int)Math.Round(Taylor.Frequency(offsets, tau) / plan.Step), -plan.Pad, plan.Pad);
            var (sin, cos) = Math.SinCos(Math.Tau * (shift * plan.Step * tau - Taylor.Cycles(offsets, tau)));
            _shifts[b] = (4 * b * spectra.Stride + plan.Pad + First + shift, (float)cos, (float)sin);
        }

        Span<Vector<float>> terms = stackalloc Vector<float>[Starts.Length];
        for (var j = 0; j < Length; j += Vector<float>.Count)
        {
            Accumulate(spectra, j);
            for (var end = 0; end < Ends.Length; end++)
            {
                var count = Terms(j, end, terms);
                Vector<float> most = new(RoughMath.Nothing), sum = Vector<float>.Zero;
                foreach (var term in terms[..count])
                {
                    most = Vector.MaxNative(most, term);
                }

                foreach (var term in terms[..(count > 1 ? count : 0)])
                {
                    sum += RoughMath.Exp(term - most);
                }

                (count > 1 ? most + RoughMath.Log(sum) : most).CopyTo(Leaving, end * Length + j);
            }
        }
    }

    /// <summary>What each start adds to <see cref="Leaving"/> at one frequency in play; returns the number of possible starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int StartWeights(int frequency, int end, Span<float> weights)
    {
        Span<Vector<float>> terms = stackalloc Vector<float>[Starts.Length];
        var count = Terms(frequency & -Vector<float>.Count, end, terms);
        for (var start = 0; start < count; start++)
        {
            weights[start] = terms[start][frequency & (Vector<float>.Count - 1)];
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Accumulate(BlockSpectra spectra, int j)
    {
        ref var source = ref spectra.Values[j];
        var target = _running.AsSpan(j / Vector<float>.Count * 4 * _edges.Length, 4 * _edges.Length);
        var stride = (nuint)spectra.Stride;
        Vector<float> aRe = default, aIm = default, bRe = default, bIm = default;
        for (int row = 0, b = _edges[0]; row < _edges.Length; row++)
        {
            for (; b < _edges[row]; b++)
            {
                ref var block = ref Unsafe.Add(ref source, _shifts[b].Offset);
                Vector<float> cos = new(_shifts[b].Cos), sin = new(_shifts[b].Sin), re = Vector.LoadUnsafe(ref block), im = Vector.LoadUnsafe(ref block, stride);
                aRe += Vector.MultiplyAddEstimate(re, cos, -im * sin);
                aIm += Vector.MultiplyAddEstimate(re, sin, im * cos);
                re = Vector.LoadUnsafe(ref block, 2 * stride);
                im = Vector.LoadUnsafe(ref block, 3 * stride);
                bRe += Vector.MultiplyAddEstimate(re, cos, -im * sin);
                bIm += Vector.MultiplyAddEstimate(re, sin, im * cos);
            }

            target[4 * row] = aRe;
            target[4 * row + 1] = aIm;
            target[4 * row + 2] = bRe;
            target[4 * row + 3] = bIm;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Terms(int j, int end, Span<Vector<float>> terms)
    {
        ref var running = ref _running[j / Vector<float>.Count * 4 * _edges.Length];
        if (_isSegmented)
        {
            terms[0] = new(Entering, j);
            for (var k = 0; k < _forms.Length; k++)
            {
                terms[0] += Between(ref running, k, k + 1, in _forms[k]);
            }

            return 1;
        }

        ref var entering = ref MemoryMarshal.GetArrayDataReference(Entering);
        for (var start = 0; start < _startsBefore[end]; start++)
        {
            terms[start] = Vector.LoadUnsafe(ref entering, (nuint)(start * Length + j)) + Between(ref running, _startRows[start], _endRows[end], in _forms[end * Starts.Length + start]);
        }

        return _startsBefore[end];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Between(ref Vector<float> running, int from, int to, in StatisticForm form)
    {
        ref var before = ref Unsafe.Add(ref running, 4 * from);
        ref var after = ref Unsafe.Add(ref running, 4 * to);
        return form.Of(
            after - before, Unsafe.Add(ref after, 1) - Unsafe.Add(ref before, 1), Unsafe.Add(ref after, 2) - Unsafe.Add(ref before, 2), Unsafe.Add(ref after, 3) - Unsafe.Add(ref before, 3));
    }
}
