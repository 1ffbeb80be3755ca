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
        _ofA = (float)(scale * matrix.B);
        _ofB = (float)(scale * matrix.A);
        _mixed = (float)(-2 * scale * matrix.C);
        _constant = matrix.IsDegenerate ? (float)(beta * SegmentSums.NeutralTwoF / 2) : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Of(Vector<float> aRe, Vector<float> aIm, Vector<float> bRe, Vector<float> bIm) =>
        Vector.MultiplyAddEstimate(aRe, Vector.MultiplyAddEstimate(aRe, new(_ofA), bRe * _mixed),
            Vector.MultiplyAddEstimate(aIm, Vector.MultiplyAddEstimate(aIm, new(_ofA), bIm * _mixed),
                Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(bRe, bRe, bIm * bIm), new(_ofB), new(_constant))));
}

/// <summary>
/// One interval between glitches within a slice, over a range of lattice frequencies. Running sums over blocks give F for
/// every pair of a start and an end, so summing over the start's epoch is cheap.
/// </summary>
internal sealed class LatticeInterval
{
    // The block edges at which running sums are kept, and the index among them of each start, end and edge of a segment.
    private readonly int[] _edges, _startEdges, _endEdges, _segmentEdges;

    // The segment that holds each start and end, and the number of starts before each end.
    private readonly int[] _startSegments, _endSegments, _startsBefore;

    // For each end and start; from each start to the end of its segment; likewise back from each end; for whole segments.
    private readonly StatisticForm[] _forms, _headForms, _tailForms, _segmentForms;
    private readonly (int Offset, float Cos, float Sin)[] _shifts;

    // [vector of frequencies][edge][Re Fa, Im Fa, Re Fb, Im Fb]: one vector's sums lie together, in the first-level cache.
    private Vector<float>[] _running = [];

    // [vector of frequencies][segment]: the statistic of all whole segments before it.
    private Vector<float>[] _earlier = [];

    /// <summary>An interval with these possible starts and ends, which the edges of the equal segments cut further.</summary>
    public LatticeInterval(EpochCell[] starts, EpochCell[] ends, int[] segmentEdges)
    {
        Starts = starts;
        Ends = ends;
        int[] own = [.. starts.Concat(ends).Select(cell => cell.Edge)];
        int[] cuts = [.. segmentEdges[1..^1].Where(edge => edge >= own.Min() && edge <= own.Max())];
        _edges = [.. own.Concat(cuts).Distinct().Order()];
        _startEdges = [.. starts.Select(cell => Array.BinarySearch(_edges, cell.Edge))];
        _endEdges = [.. ends.Select(cell => Array.BinarySearch(_edges, cell.Edge))];
        _segmentEdges = [0, .. cuts.Select(edge => Array.BinarySearch(_edges, edge)), _edges.Length - 1];

        // The first interval begins in the first segment even if that is empty, so that every path has as many parts.
        int SegmentOf(EpochCell cell) => cell.Time.Low == double.MinValue ? 0 : cuts.Count(edge => edge <= cell.Edge);
        static bool IsBefore(Interval start, Interval end) => start.Low < end.High || (start.Width == 0 && start.Low == end.High);
        _startSegments = [.. starts.Select(SegmentOf)];
        _endSegments = [.. ends.Select(SegmentOf)];
        _startsBefore = [.. ends.Select(end => starts.Count(start => IsBefore(start.Time, end.Time)))];
        _forms = new StatisticForm[starts.Length * ends.Length];
        _headForms = new StatisticForm[starts.Length];
        _tailForms = new StatisticForm[ends.Length];
        _segmentForms = new StatisticForm[cuts.Length + 1];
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

    /// <summary>[end][frequency]: the same with this interval, summed over its starts.</summary>
    public float[] Leaving { get; private set; } = [];

    public void SetRange(int first, int last)
    {
        First = first;
        Length = RoughMath.Padded(Math.Max(1, last - first + 1));
        if (Entering.Length < Starts.Length * Length)
        {
            var room = RoughMath.Padded(Length + Length / 8);
            Entering = new float[Starts.Length * room];
            Leaving = new float[Ends.Length * room];
            _running = new Vector<float>[4 * _edges.Length * room / Vector<float>.Count];
            _earlier = new Vector<float>[_segmentForms.Length * room / Vector<float>.Count];
        }
    }

    /// <summary>
    /// Fills <see cref="Leaving"/>, for spin-downs that differ from the reference by <paramref name="offsets"/>, and decays.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(LatticePlan plan, BlockSpectra spectra, ReadOnlySpan<double> offsets, ReadOnlySpan<DecayTerm> decays, double beta)
    {
        FillForms(spectra.Matrices, beta);

        // A spin-down or a decay moves each block along the frequency axis, and turns its phase.
        for (var b = _edges[0]; b < _edges[^1]; b++)
        {
            var tau = spectra.Centres[b];
            var frequency = Taylor.Frequency(offsets, tau);
            var cycles = Taylor.Cycles(offsets, tau);
            foreach (var decay in decays)
            {
                // Before the slice's rough epoch, the decay runs on backwards at its first frequency.
                var remaining = decay.Remaining(tau);
                frequency += decay.F0 * remaining;
                cycles += decay.F0 * (decay.Time * (1 - remaining) + Math.Min(0, tau - decay.Epoch));
            }

            var shift = Math.Clamp((int)Math.Round(frequency / plan.Step), -plan.Pad, plan.Pad);
            var (sin, cos) = Math.SinCos(Math.Tau * (shift * plan.Step * tau - cycles));
            _shifts[b] = (4 * b * spectra.Stride + plan.Pad + First + shift, (float)cos, (float)sin);
        }

        Span<Vector<float>> terms = stackalloc Vector<float>[Starts.Length];
        for (var j = 0; j < Length; j += Vector<float>.Count)
        {
            Accumulate(spectra, j);
            AddSegments(j);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillForms(AntennaMatrix[] matrices, double beta)
    {
        StatisticForm Form(int from, int to) => new(matrices[_edges[Math.Max(from, to)]] - matrices[_edges[from]], beta);
        for (var i = 0; i < _forms.Length; i++)
        {
            _forms[i] = Form(_startEdges[i % Starts.Length], _endEdges[i / Starts.Length]);
        }

        if (_segmentForms.Length == 1)
        {
            return;
        }

        for (var start = 0; start < Starts.Length; start++)
        {
            _headForms[start] = Form(_startEdges[start], _segmentEdges[_startSegments[start] + 1]);
        }

        for (var end = 0; end < Ends.Length; end++)
        {
            _tailForms[end] = Form(_segmentEdges[_endSegments[end]], _endEdges[end]);
        }

        for (var segment = 0; segment < _segmentForms.Length; segment++)
        {
            _segmentForms[segment] = Form(_segmentEdges[segment], _segmentEdges[segment + 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddSegments(int j)
    {
        ref var running = ref _running[j / Vector<float>.Count * 4 * _edges.Length];
        var earlier = _earlier.AsSpan(j / Vector<float>.Count * _segmentForms.Length, _segmentForms.Length);
        for (var segment = 1; segment < earlier.Length; segment++)
        {
            var last = Between(ref running, _segmentEdges[segment - 1], _segmentEdges[segment], in _segmentForms[segment - 1]);
            earlier[segment] = earlier[segment - 1] + last;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Accumulate(BlockSpectra spectra, int j)
    {
        ref var source = ref spectra.Values[j];
        var target = _running.AsSpan(j / Vector<float>.Count * 4 * _edges.Length, 4 * _edges.Length);
        var stride = (nuint)spectra.Stride;
        Vector<float> aRe = default, aIm = default, bRe = default, bIm = default;
        for (int edge = 0, b = _edges[0]; edge < _edges.Length; edge++)
        {
            for (; b < _edges[edge]; b++)
            {
                ref var block = ref Unsafe.Add(ref source, _shifts[b].Offset);
                var cos = new Vector<float>(_shifts[b].Cos);
                var sin = new Vector<float>(_shifts[b].Sin);
                var re = Vector.LoadUnsafe(ref block);
                var im = Vector.LoadUnsafe(ref block, stride);
                aRe += Vector.MultiplyAddEstimate(re, cos, -im * sin);
                aIm += Vector.MultiplyAddEstimate(re, sin, im * cos);
                re = Vector.LoadUnsafe(ref block, 2 * stride);
                im = Vector.LoadUnsafe(ref block, 3 * stride);
                bRe += Vector.MultiplyAddEstimate(re, cos, -im * sin);
                bIm += Vector.MultiplyAddEstimate(re, sin, im * cos);
            }

            target[4 * edge] = aRe;
            target[4 * edge + 1] = aIm;
            target[4 * edge + 2] = bRe;
            target[4 * edge + 3] = bIm;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Terms(int j, int end, Span<Vector<float>> terms)
    {
        ref var running = ref _running[j / Vector<float>.Count * 4 * _edges.Length];
        ref var entering = ref MemoryMarshal.GetArrayDataReference(Entering);
        var lastSegment = _endSegments[end];
        var start = 0;
        if (lastSegment > 0)
        {
            // From a start in an earlier segment: the rest of that one, whole ones, and the beginning of the last.
            var earlier = _earlier.AsSpan(j / Vector<float>.Count * _segmentForms.Length, _segmentForms.Length);
            var upToEnd = earlier[lastSegment] + Between(ref running, _segmentEdges[lastSegment], _endEdges[end], in _tailForms[end]);
            for (; start < _startsBefore[end] && _startSegments[start] < lastSegment; start++)
            {
                var next = _startSegments[start] + 1;
                var head = Between(ref running, _startEdges[start], _segmentEdges[next], in _headForms[start]);
                terms[start] = Vector.LoadUnsafe(ref entering, (nuint)(start * Length + j)) + head + (upToEnd - earlier[next]);
            }
        }

        for (; start < _startsBefore[end]; start++)
        {
            var whole = Between(ref running, _startEdges[start], _endEdges[end], in _forms[end * Starts.Length + start]);
            terms[start] = Vector.LoadUnsafe(ref entering, (nuint)(start * Length + j)) + whole;
        }

        return _startsBefore[end];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Between(ref Vector<float> running, int from, int to, in StatisticForm form)
    {
        ref var before = ref Unsafe.Add(ref running, 4 * from);
        ref var after = ref Unsafe.Add(ref running, 4 * to);
        return form.Of(
            after - before,
            Unsafe.Add(ref after, 1) - Unsafe.Add(ref before, 1),
            Unsafe.Add(ref after, 2) - Unsafe.Add(ref before, 2),
            Unsafe.Add(ref after, 3) - Unsafe.Add(ref before, 3));
    }
}
