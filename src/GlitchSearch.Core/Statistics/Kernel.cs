using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Astronomy;
using GlitchSearch.Signals;

namespace GlitchSearch.Statistics;

/// <summary>
/// Evaluates templates on prepared data without allocating. Spins are given at <see cref="SftLayout.MidTime"/>, where the
/// phase is zero. One instance serves one thread.
/// </summary>
internal abstract class Kernel(WhitenedData data, BlockTables? tables) : IPartKernel
{
    private Pointing _pointing = new(double.NaN, double.NaN);
    private bool _isSkyAlone = true;
    private SourceProjection? _source;
    private DecayPhase? _decayPhase;

    public WhitenedData Data { get; } = data;

    /// <summary>Each slot's time of emission, from the middle of the data.</summary>
    public AlignedArray<double> Tau { get; } = new(data.Layout.SlotCount);

    /// <summary>Each slot's antenna patterns times the root of its weight, and times the window.</summary>
    public AlignedArray<float> A { get; } = new(data.Layout.SlotCount);

    /// <inheritdoc cref="A"/>
    public AlignedArray<float> B { get; } = new(data.Layout.SlotCount);

    /// <summary>Each slot's z, as last demodulated.</summary>
    public AlignedArray<float> Re { get; } = new(data.Layout.SlotCount);

    /// <inheritdoc cref="Re"/>
    public AlignedArray<float> Im { get; } = new(data.Layout.SlotCount);

    /// <summary>Each slot's bins per hertz, Doppler shift included.</summary>
    public AlignedArray<double> Scale { get; } = new(data.Layout.SlotCount);

    protected BlockTables? Tables { get; } = tables;

    /// <summary>A kernel for any pointing or, with <paramref name="tables"/>, a faster one for theirs alone.</summary>
    public static Kernel Create(WhitenedData data, BlockTables? tables = null, int? bits = null)
    {
        var kernel = VectorWidth.Create(bits ?? VectorWidth.Best, new Factory(data, tables));
        if (tables is not null)
        {
            kernel.PointAt(tables.Pointing);
        }

        return kernel;
    }

    /// <summary>Points at an isolated, steady source; true if that is a change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool PointAt(double alpha, double delta) =>
        !(alpha == _pointing.Alpha && delta == _pointing.Delta && _isSkyAlone) && PointAt(new Pointing(alpha, delta));

    /// <summary>Sets the sky position, orbit and window of what follows; true if any changed.</summary>
    public bool PointAt(in Pointing pointing)
    {
        if (pointing == _pointing)
        {
            return false;
        }

        var isFresh = _isSkyAlone || pointing.IsSkyAlone || pointing.Alpha != _pointing.Alpha || pointing.Delta != _pointing.Delta;
        if (isFresh)
        {
            Project(new SkyFrame(pointing.Alpha, pointing.Delta), 0, Tau.Length);
        }

        if (!pointing.IsSkyAlone)
        {
            (_source ??= new(this)).Apply(pointing, isFresh ? null : _pointing);
        }

        _pointing = pointing;
        _isSkyAlone = pointing.IsSkyAlone;
        return true;
    }

    /// <summary>Points only the groups that hold a range of slots, at a steady source; the other slots are then undefined.</summary>
    public void PointSlotsAt(double alpha, double delta, in OrbitElements orbit, int from, int to)
    {
        from &= -SftLayout.Lanes;
        to = (to + SftLayout.Lanes - 1) & -SftLayout.Lanes;
        Project(new SkyFrame(alpha, delta), from, to);
        if (orbit.Exists)
        {
            Span<double> tau = Tau.Span[from..to], scale = Scale.Span[from..to];
            OrbitProjection.Apply(orbit, Data.Layout.MidTime, tau, scale, tau, scale);
        }

        _pointing = new(double.NaN, double.NaN);
        _isSkyAlone = true;
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(ReadOnlySpan<double> spins, ReadOnlySpan<DecayTerm> decays, ReadOnlySpan<TimePart> parts, Span<SegmentSums> sums)
    {
        for (var k = 0; k < parts.Length; k++)
        {
            Sum(spins, decays, parts[k].From, parts[k].To, out sums[k]);
        }
    }

    /// <summary>The sums over the slots from <paramref name="from"/> up to, and without, <paramref name="to"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Sum(ReadOnlySpan<double> spins, int from, int to, out SegmentSums sums) => Sum(spins, [], from, to, out sums);

    /// <summary>The same, with decays on top of the spins.</summary>
    public abstract void Sum(ReadOnlySpan<double> spins, ReadOnlySpan<DecayTerm> decays, int from, int to, out SegmentSums sums);

    /// <summary>
    /// The sums of the first <paramref name="count"/> templates of a batch, whose parts follow each other through all the data, to
    /// the last digit as one by one. It needs tables, and a pointing without decays.
    /// </summary>
    public abstract void SumEach(ReadOnlySpan<PartColumns> parts, int count);

    /// <summary>Writes z of those slots to <see cref="Re"/> and <see cref="Im"/>, and leaves the others as they are.</summary>
    public void Demodulate(ReadOnlySpan<double> spins, int from, int to) => Demodulate(spins, [], from, to);

    /// <summary>The same, with decays on top of the spins.</summary>
    public abstract void Demodulate(ReadOnlySpan<double> spins, ReadOnlySpan<DecayTerm> decays, int from, int to);

    /// <summary>
    /// Demodulates every slot, and returns the first slot of each interval between glitches and the slot count. Each
    /// interval lacks the constant phase that <see cref="Template.PhaseAfter"/> gives at mid-span.
    /// </summary>
    public int[] Demodulate(Template template)
    {
        var layout = Data.Layout;
        PointAt(Pointing.Of(template));
        var glitches = template.Glitches.Span();
        var edges = new int[glitches.Length + 2];
        edges[^1] = layout.SlotCount;

        // The decays of glitches before the data belong to the pointing.
        DecayTerm[] decays = [];
        for (var k = 0; k < glitches.Length; k++)
        {
            edges[k + 1] = layout.SlotAt(glitches[k].Time);
            Demodulate(template.SpinsAfter(k, layout.MidTime), decays, edges[k], edges[k + 1]);
            foreach (var decay in glitches[k].Decays.Span())
            {
                decays = [.. decays, DecayTerm.Of(new(glitches[k].Time, decay), layout.MidTime)];
            }
        }

        Demodulate(template.SpinsAfter(glitches.Length, layout.MidTime), decays, edges[^2], edges[^1]);
        return edges;
    }

    /// <summary>The same with the template's whole phase, so that z may be added across glitches.</summary>
    public int[] DemodulateInPhase(Template template)
    {
        var edges = Demodulate(template);
        for (var k = 0; k < edges.Length - 1; k++)
        {
            var (sin, cos) = Math.SinCos(template.PhaseAfter(k, Data.Layout.MidTime));
            for (var slot = edges[k]; slot < edges[k + 1]; slot++)
            {
                var re = Re[slot];
                Re[slot] = (float)(re * cos + Im[slot] * sin);
                Im[slot] = (float)(Im[slot] * cos - re * sin);
            }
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
                    faRe += a * re;
                    faIm += a * im;
                    fbRe += b * re;
                    fbIm += b * im;
                    aa += a * a;
                    bb += b * b;
                    ab += a * b;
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

    /// <summary>Points a range of whole groups at a sky position.</summary>
    protected abstract void Project(in SkyFrame sky, int from, int to);

    /// <summary>What these decays, and the decays and the wander of the pointing, add to a range of slots; null where there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected DecayPhase? PhaseOf(ReadOnlySpan<DecayTerm> decays, int from, int to)
    {
        if (decays.IsEmpty && _pointing.OngoingDecays is null && _pointing.Wander is null)
        {
            return null;
        }

        (_decayPhase ??= new(this)).Fill(_pointing, decays, from, to);
        return _decayPhase;
    }

    private sealed class Factory(WhitenedData data, BlockTables? tables) : IVectorFactory<Kernel>
    {
        Kernel IVectorFactory<Kernel>.Create<TF, TD>() => new VectorKernel<TF, TD>(data, tables);
    }
}
