using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Astronomy;
using GlitchSearch.Signals;

namespace GlitchSearch.Statistics;

/// <summary>
/// Evaluates templates on prepared data without allocating. Spins are given at <see cref="SftLayout.MidTime"/>, where the
/// phase is zero. One instance serves one thread.
/// </summary>
internal abstract class Kernel(WhitenedData data, BlockTables? tables)
{
    private double _alpha = double.NaN, _delta = double.NaN;

    public WhitenedData Data { get; } = data;

    /// <summary>Each slot's barycentric time from the middle of the data.</summary>
    public AlignedArray<double> Tau { get; } = new(data.Layout.SlotCount);

    /// <summary>Each slot's antenna patterns times the root of its weight.</summary>
    public AlignedArray<float> A { get; } = new(data.Layout.SlotCount);

    /// <inheritdoc cref="A"/>
    public AlignedArray<float> B { get; } = new(data.Layout.SlotCount);

    /// <summary>Each slot's z, as last demodulated.</summary>
    public AlignedArray<float> Re { get; } = new(data.Layout.SlotCount);

    /// <inheritdoc cref="Re"/>
    public AlignedArray<float> Im { get; } = new(data.Layout.SlotCount);

    /// <summary>Each slot's bins per hertz, Doppler shift included.</summary>
    protected AlignedArray<double> Scale { get; } = new(data.Layout.SlotCount);

    protected BlockTables? Tables { get; } = tables;

    /// <summary>A kernel for any sky position or, with <paramref name="tables"/>, a faster one for theirs alone.</summary>
    public static Kernel Create(WhitenedData data, BlockTables? tables = null, int? bits = null)
    {
        var kernel = VectorWidth.Create(bits ?? VectorWidth.Best, new Factory(data, tables));
        if (tables is not null)
        {
            kernel.PointAt(tables.Alpha, tables.Delta);
        }

        return kernel;
    }

    /// <summary>Sets the sky position of what follows; true if it changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool PointAt(double alpha, double delta)
    {
        if (alpha == _alpha && delta == _delta)
        {
            return false;
        }

        (_alpha, _delta) = (alpha, delta);
        Project(new SkyFrame(alpha, delta));
        return true;
    }

    /// <summary>The sums over the slots from <paramref name="from"/> up to, and without, <paramref name="to"/>.</summary>
    public abstract void Sum(ReadOnlySpan<double> spins, int from, int to, out SegmentSums sums);

    /// <summary>Writes z of those slots to <see cref="Re"/> and <see cref="Im"/>, and leaves the others as they are.</summary>
    public abstract void Demodulate(ReadOnlySpan<double> spins, int from, int to);

    /// <summary>Demodulates every slot with the spins that hold there; returns the first slot of each stretch, and the slot count.</summary>
    public int[] Demodulate(Template template)
    {
        var layout = Data.Layout;
        PointAt(template.Alpha, template.Delta);
        int[] edges = [0, .. template.Glitches.Select(g => layout.SlotAt(g.Time)), layout.SlotCount];
        for (var k = 0; k < edges.Length - 1; k++)
        {
            Demodulate(template.SpinsAfter(k, layout.MidTime), edges[k], edges[k + 1]);
        }

        return edges;
    }

    /// <summary>Fa and Fb of a range of slots, as last demodulated.</summary>
    public abstract (Complex Fa, Complex Fb) Total(int from, int to);

    /// <summary>The sums of a range of slots as last demodulated, for each detector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SegmentSums[] ByDetector(int from, int to)
    {
        var (sfts, sums) = (Data.Layout.Sfts, new SegmentSums[Data.Layout.Data.Series.Count]);
        for (var detector = 0; detector < sums.Length; detector++)
        {
            double faRe = 0, faIm = 0, fbRe = 0, fbIm = 0, aa = 0, bb = 0, ab = 0;
            for (var slot = from; slot < to; slot++)
            {
                if (sfts[slot].Detector == detector)
                {
                    double a = A[slot], b = B[slot], re = Re[slot], im = Im[slot];
                    (faRe, faIm, fbRe, fbIm, aa, bb, ab) = (faRe + a * re, faIm + a * im, fbRe + b * re, fbIm + b * im, aa + a * a, bb + b * b, ab + a * b);
                }
            }

            sums[detector] = new(new(faRe, faIm), new(fbRe, fbIm), new(aa, bb, ab));
        }

        return sums;
    }

    /// <summary>What one slot adds to a segment, as last demodulated.</summary>
    public SegmentSums Term(int slot)
    {
        double a = A[slot], b = B[slot], re = Re[slot], im = Im[slot];
        return new(new(a * re, a * im), new(b * re, b * im), new(a * a, b * b, a * b));
    }

    /// <summary>The antenna matrix of all slots before each slot, and of all.</summary>
    public AntennaMatrix[] RunningMatrix()
    {
        var running = new AntennaMatrix[A.Length + 1];
        for (var slot = 0; slot < A.Length; slot++)
        {
            running[slot + 1] = running[slot] + Term(slot).Matrix;
        }

        return running;
    }

    protected abstract void Project(in SkyFrame sky);

    private sealed class Factory(WhitenedData data, BlockTables? tables) : IVectorFactory<Kernel>
    {
        Kernel IVectorFactory<Kernel>.Create<TF, TD>() => new VectorKernel<TF, TD>(data, tables);
    }
}
