using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// F of every window of a grid, in constant time a window, for as many templates at once as a register has lanes. The templates
/// share their sky position, and so everything but their demodulated data. One instance serves one thread.
/// </summary>
internal interface IWindowKernel
{
    int Lanes { get; }

    /// <summary>Puts the template that a kernel has just demodulated into a lane.</summary>
    void Load(int lane, Kernel demodulated);

    /// <summary>F by [start, lane] of the windows of one duration. The durations are asked for in order, from the first.</summary>
    ReadOnlySpan<float> Row(int duration);

    /// <summary>The largest 2F of a lane in the rows since the first.</summary>
    double Loudest(int lane);
}

/// <summary>
/// A window's sums are the difference of two tails, the sums from its first sample on and from the first after it. F does not
/// change when the window is scaled, so all exponential windows of one duration share the weights exp(-t / duration). Tails are
/// summed from the end, where those weights are least, so the difference loses no digits.
/// </summary>
internal sealed class WindowKernel<TF>(WindowSamples samples, WindowGrid grid) : IWindowKernel
    where TF : struct, IVector<TF, float>
{
    // Re Fa, Im Fa, Re Fb and Im Fb.
    private const int Parts = 4;

    // Weights begin again at 1 after so many durations of starts, which keeps their squares well within single precision.
    private const double StripLength = 16;

    private readonly int[] _firstSamples = [.. grid.Starts.Select(samples.At)];
    private readonly AlignedArray<float> _terms = new(samples.Count * Parts * TF.Count);
    private readonly AlignedArray<float> _tails = new((samples.Count + 1) * Parts * TF.Count);
    private readonly AntennaMatrix[] _matrixTails = new AntennaMatrix[samples.Count + 1];
    private readonly float[] _weights = new float[samples.Count + Vector<float>.Count];
    private readonly AlignedArray<float> _row = new(grid.Starts.Length * TF.Count);
    private readonly AlignedArray<float> _loudest = new(TF.Count);

    public int Lanes => TF.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(int lane, Kernel demodulated)
    {
        var terms = _terms.Span;
        var sampleOfSlot = samples.OfSlot;
        var previous = -1;
        var sum = Vector4.Zero;
        for (var slot = 0; slot < sampleOfSlot.Length; slot++)
        {
            var sample = sampleOfSlot[slot];
            if (sample < 0)
            {
                continue;
            }

            float a = demodulated.A[slot], b = demodulated.B[slot];
            float re = demodulated.Re[slot], im = demodulated.Im[slot];
            sum = (sample == previous ? sum : Vector4.Zero) + new Vector4(a * re, a * im, b * re, b * im);
            previous = sample;
            var at = sample * Parts * TF.Count + lane;
            terms[at] = sum.X;
            terms[at + TF.Count] = sum.Y;
            terms[at + 2 * TF.Count] = sum.Z;
            terms[at + 3 * TF.Count] = sum.W;
        }
    }

    public ReadOnlySpan<float> Row(int duration)
    {
        var starts = grid.Starts;
        var scale = grid.Durations[duration];
        if (duration == 0)
        {
            _loudest.Span.Clear();
        }

        if (grid.Shape == TransientWindow.Rectangular)
        {
            if (duration == 0)
            {
                Array.Fill(_weights, 1);
                SumTails(_firstSamples[0], samples.At(starts[^1] + grid.Durations[^1]));
            }

            Evaluate(0, starts.Length, scale);
            return _row.Span;
        }

        for (int first = 0, end; first < starts.Length; first = end)
        {
            end = Array.BinarySearch(starts, starts[first] + StripLength * scale) is var found && found < 0 ? ~found : found + 1;
            var endSample = samples.At(starts[end - 1] + grid.Reach * scale);
            Weigh(_firstSamples[first], endSample, starts[first], scale);
            SumTails(_firstSamples[first], endSample);
            Evaluate(first, end, grid.Reach * scale);
        }

        return _row.Span;
    }

    public double Loudest(int lane) => 2.0 * _loudest[lane];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(int from, int to, double origin, double scale)
    {
        var times = samples.Times;
        var rate = 1 / scale;
        var half = Vector<double>.Count;
        var sample = from;
        for (; sample < to && sample + 2 * half <= times.Length; sample += 2 * half)
        {
            var lower = (new Vector<double>(origin) - new Vector<double>(times, sample)) * rate;
            var upper = (new Vector<double>(origin) - new Vector<double>(times, sample + half)) * rate;
            Exponential.OfNegative(Vector.Narrow(lower, upper)).CopyTo(_weights, sample);
        }

        for (; sample < to; sample++)
        {
            _weights[sample] = MathF.Exp((float)((origin - times[sample]) * rate));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumTails(int from, int to)
    {
        ref var term = ref Unsafe.Add(ref _terms.Start, to * Parts * TF.Count);
        ref var tail = ref Unsafe.Add(ref _tails.Start, to * Parts * TF.Count);
        ref var matrices = ref MemoryMarshal.GetArrayDataReference(samples.Matrices);
        ref var matrixTails = ref MemoryMarshal.GetArrayDataReference(_matrixTails);
        ref var weights = ref MemoryMarshal.GetArrayDataReference(_weights);
        TF faRe = default, faIm = default, fbRe = default, fbIm = default;
        double a = 0, b = 0, c = 0;
        for (var sample = to; ; sample--)
        {
            TF.Store(faRe, ref tail, 0);
            TF.Store(faIm, ref tail, TF.Count);
            TF.Store(fbRe, ref tail, 2 * TF.Count);
            TF.Store(fbIm, ref tail, 3 * TF.Count);
            Unsafe.Add(ref matrixTails, sample) = new(a, b, c);
            if (sample == from)
            {
                return;
            }

            term = ref Unsafe.Subtract(ref term, Parts * TF.Count);
            tail = ref Unsafe.Subtract(ref tail, Parts * TF.Count);
            var weight = Unsafe.Add(ref weights, sample - 1);
            var lanes = TF.Of(weight);
            faRe = TF.MultiplyAdd(lanes, TF.Load(ref term, 0), faRe);
            faIm = TF.MultiplyAdd(lanes, TF.Load(ref term, TF.Count), faIm);
            fbRe = TF.MultiplyAdd(lanes, TF.Load(ref term, 2 * TF.Count), fbRe);
            fbIm = TF.MultiplyAdd(lanes, TF.Load(ref term, 3 * TF.Count), fbIm);

            ref var matrix = ref Unsafe.Add(ref matrices, sample - 1);
            var square = (double)weight * weight;
            a = double.MultiplyAddEstimate(square, matrix.A, a);
            b = double.MultiplyAddEstimate(square, matrix.B, b);
            c = double.MultiplyAddEstimate(square, matrix.C, c);
        }
    }

    // F = |Fa|^2 / A + |Fb - Fa C / A|^2 A / D is the usual form with its square completed: no large terms cancel.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(int firstStart, int endStart, double length)
    {
        var times = samples.Times;
        var starts = grid.Starts;
        var firstSamples = _firstSamples;
        ref var matrixTails = ref MemoryMarshal.GetArrayDataReference(_matrixTails);
        ref var tails = ref _tails.Start;
        ref var row = ref _row.Start;
        var loudest = TF.Load(ref _loudest.Start, 0);
        var to = samples.At(starts[firstStart] + length);
        for (var start = firstStart; start < endStart; start++)
        {
            to = WindowSamples.Next(times, to, starts[start] + length);
            var from = firstSamples[start];
            var matrix = Unsafe.Add(ref matrixTails, from) - Unsafe.Add(ref matrixTails, to);
            var f = TF.Of((float)SegmentSums.NeutralTwoF / 2);
            if (!matrix.IsDegenerate)
            {
                var determinant = matrix.Determinant;
                var inverse = 1 / (matrix.A * determinant);
                var overA = determinant * inverse;
                var projection = TF.Of((float)(-matrix.C * overA));
                ref var inside = ref Unsafe.Add(ref tails, from * Parts * TF.Count);
                ref var after = ref Unsafe.Add(ref tails, to * Parts * TF.Count);
                var faRe = TF.Load(ref inside, 0) - TF.Load(ref after, 0);
                var faIm = TF.Load(ref inside, TF.Count) - TF.Load(ref after, TF.Count);
                var restRe = TF.MultiplyAdd(projection, faRe, TF.Load(ref inside, 2 * TF.Count) - TF.Load(ref after, 2 * TF.Count));
                var restIm = TF.MultiplyAdd(projection, faIm, TF.Load(ref inside, 3 * TF.Count) - TF.Load(ref after, 3 * TF.Count));
                f = TF.Of((float)overA) * TF.MultiplyAdd(faRe, faRe, faIm * faIm);
                f = TF.MultiplyAdd(TF.Of((float)(matrix.A * matrix.A * inverse)), TF.MultiplyAdd(restRe, restRe, restIm * restIm), f);
            }

            TF.Store(f, ref row, start * TF.Count);
            loudest = TF.Max(loudest, f);
        }

        TF.Store(loudest, ref _loudest.Start, 0);
    }
}

/// <summary>Makes the kernel of a register width.</summary>
internal sealed class WindowKernelFactory(WindowSamples samples, WindowGrid grid) : IVectorFactory<IWindowKernel>
{
    IWindowKernel IVectorFactory<IWindowKernel>.Create<TF, TD>() => new WindowKernel<TF>(samples, grid);
}
