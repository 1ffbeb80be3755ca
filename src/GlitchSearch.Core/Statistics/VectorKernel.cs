using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using GlitchSearch.Astronomy;
using GlitchSearch.Signals;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GlitchSearch.Statistics;

/// <summary>
/// The kernel that searches use. A lane is an SFT in the direct sum, which serves any template, and a group of 16 SFTs in
/// the block sum, which serves templates that <see cref="BlockTables"/> cover. Phases are reduced to a fraction of a
/// cycle in double precision; the rest is single.
/// </summary>
internal sealed partial class VectorKernel<TF, TD>(WhitenedData data, BlockTables? tables) : Kernel(data, tables)
    where TF : struct, IVector<TF, float>
    where TD : struct, IVector<TD, double>
{
    private const int Lanes = SftLayout.Lanes;

    // Up to this many bins in a group, masking them all is cheaper than finding the 16 that each lane needs.
    private const int NarrowGroup = 20;

    // Re Fa, Im Fa, Re Fb, Im Fb, A, B and C by lane. Registers do not survive a call, and the stack is not aligned.
    private readonly AlignedArray<float> _lanes = new(7 * Lanes);

    [MethodImpl(AggressiveOptimization)]
    public override unsafe void Sum(ReadOnlySpan<double> spins, ReadOnlySpan<DecayTerm> decays, int from, int to, out SegmentSums sums)
    {
        ref var lanes = ref _lanes.Start;
        for (var row = 0; row < 4; row++)
        {
            TF.Store(default, ref lanes, row * Lanes);
        }

        int firstGroup = (int)((uint)(from + Lanes - 1) / Lanes), endGroup = (int)((uint)to / Lanes);
        if (Tables is not { } blocks || firstGroup >= endGroup || !decays.IsEmpty
            || blocks.Find(spins, this, out var offset, out var slope, out var bend) is not (not 0 and var cell))
        {
            SumDirectly(spins, decays, from, to, out sums);
            return;
        }

        // The matrix comes from the tables, not from the lanes. It is read early, so that the sums hide the wait for memory.
        var matrix = blocks.Running[to] - blocks.Running[from];
        if (from < firstGroup * Lanes)
        {
            Sweep(spins, PhaseOf(decays, from, firstGroup * Lanes), from, firstGroup * Lanes, keep: false, ref lanes);
        }

        if (endGroup * Lanes < to)
        {
            Sweep(spins, PhaseOf(decays, endGroup * Lanes, to), endGroup * Lanes, to, keep: false, ref lanes);
        }

        AddBlocks(blocks, ref *(float*)cell, firstGroup, endGroup, offset, slope, bend, ref lanes);
        sums = Reduce(ref lanes, matrix.A, matrix.B, matrix.C);
        GC.KeepAlive(blocks);
    }

    public override void Demodulate(ReadOnlySpan<double> spins, ReadOnlySpan<DecayTerm> decays, int from, int to) =>
        Sweep(spins, PhaseOf(decays, from, to), from, to, keep: true, ref _lanes.Start);

    [MethodImpl(AggressiveOptimization)]
    public override (Complex Fa, Complex Fb) Total(int from, int to)
    {
        TF faRe = default, faIm = default, fbRe = default, fbIm = default;
        for (var slot = from & -TF.Count; slot < to; slot += TF.Count)
        {
            TF re = TF.Load(ref Re.Start, slot), im = TF.Load(ref Im.Start, slot);
            TF a = TF.Load(ref A.Start, slot), b = TF.Load(ref B.Start, slot);
            if (slot < from || slot + TF.Count > to)
            {
                re = Inside(slot, from, to, re);
                im = Inside(slot, from, to, im);
            }

            faRe = TF.MultiplyAdd(a, re, faRe);
            faIm = TF.MultiplyAdd(a, im, faIm);
            fbRe = TF.MultiplyAdd(b, re, fbRe);
            fbIm = TF.MultiplyAdd(b, im, fbIm);
        }

        return (new(TF.Sum(faRe), TF.Sum(faIm)), new(TF.Sum(fbRe), TF.Sum(fbIm)));
    }

    protected override void Project(in SkyFrame sky, int from, int to)
    {
        SkyProjection<TF, TD>.Timing(Data.Layout, sky.Direction, from, to, ref Tau.Start, ref Scale.Start);
        SkyProjection<TF, TD>.Patterns(Data, sky, from, to, ref A.Start, ref B.Start);
    }

    [MethodImpl(AggressiveInlining)]
    private static SegmentSums Reduce(ref float lanes, double a, double b, double c) => new(
        new(TF.Sum(TF.Load(ref lanes, 0)), TF.Sum(TF.Load(ref lanes, Lanes))),
        new(TF.Sum(TF.Load(ref lanes, 2 * Lanes)), TF.Sum(TF.Load(ref lanes, 3 * Lanes))),
        new(a, b, c));

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void SumDirectly(ReadOnlySpan<double> spins, ReadOnlySpan<DecayTerm> decays, int from, int to, out SegmentSums sums)
    {
        ref var lanes = ref _lanes.Start;
        for (var row = 4; row < 7; row++)
        {
            TF.Store(default, ref lanes, row * Lanes);
        }

        Sweep(spins, PhaseOf(decays, from, to), from, to, keep: false, ref lanes);
        sums = Reduce(ref lanes, RowSum(ref lanes, 4), RowSum(ref lanes, 5), RowSum(ref lanes, 6));
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void AddBlocks(
        BlockTables blocks, ref float cell, int from, int to, float frequency, float spinDown, float second, ref float lanes)
    {
        ref var powers = ref blocks.Powers.Start;
        TF faRe = TF.Load(ref lanes, 0), faIm = TF.Load(ref lanes, Lanes);
        TF fbRe = TF.Load(ref lanes, 2 * Lanes), fbIm = TF.Load(ref lanes, 3 * Lanes);
        TF offset = TF.Of(frequency), slope = TF.Of(spinDown), bend = TF.Of(second), perHertz = TF.Of(blocks.InverseHalfWidth);

        // Groups are counted from the middle of the range, so that one comparison masks both of its ends.
        TF index = TF.Indices + TF.Of((from & -TF.Count) - (from + to - 1) * 0.5f), reach = TF.Of((to - from) * 0.5f);
        for (var group = from & -TF.Count; group < to; group += TF.Count, index += TF.Of(TF.Count))
        {
            ref var times = ref Unsafe.Add(ref powers, (group & -Lanes) * BlockTables.PowerRows + (group & (Lanes - 1)));
            ref var terms = ref Unsafe.Add(ref cell, (group & -Lanes) * BlockTables.TermRows + (group & (Lanes - 1)));
            TF tau = TF.Load(ref times, 0), square = TF.Load(ref times, Lanes);
            TF x = TF.MultiplyAdd(slope, tau, offset), phase = TF.MultiplyAdd(slope, square, offset * tau);
            if (second != 0)
            {
                x = TF.MultiplyAdd(bend, square, x);
                phase = TF.MultiplyAdd(bend, TF.Load(ref times, 2 * Lanes), phase);
            }

            x *= perHertz;
            phase = TF.Round(phase) - phase;
            var distance = TF.Abs(index);
            TF sin = TF.WhereLess(distance, reach, Turns.Sin(phase)), cos = TF.WhereLess(distance, reach, Turns.Cos(phase));
            TF aRe = Polynomial(ref terms, 0, x), aIm = Polynomial(ref terms, 1, x);
            TF bRe = Polynomial(ref terms, 2, x), bIm = Polynomial(ref terms, 3, x);
            faRe = TF.MultiplyAdd(aRe, cos, faRe) - aIm * sin;
            faIm = TF.MultiplyAdd(aRe, sin, TF.MultiplyAdd(aIm, cos, faIm));
            fbRe = TF.MultiplyAdd(bRe, cos, fbRe) - bIm * sin;
            fbIm = TF.MultiplyAdd(bRe, sin, TF.MultiplyAdd(bIm, cos, fbIm));
        }

        TF.Store(faRe, ref lanes, 0);
        TF.Store(faIm, ref lanes, Lanes);
        TF.Store(fbRe, ref lanes, 2 * Lanes);
        TF.Store(fbIm, ref lanes, 3 * Lanes);
    }

    // The direct sum: z of each slot, either kept or added to the lanes. Its helpers are inlined, so that all stays in registers.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Sweep(ReadOnlySpan<double> spins, DecayPhase? decays, int from, int to, bool keep, ref float lanes)
    {
        var (ranges, offsets) = (Data.Ranges, Data.Offsets);
        ref double tau = ref Tau.Start, scale = ref Scale.Start;
        ref var bins = ref Data.Bins.Start;
        for (var slot = from & -TF.Count; slot < to; slot += TF.Count)
        {
            var range = ranges[(uint)slot / Lanes];
            TD tau0 = TD.Load(ref tau, slot), tau1 = TD.Load(ref tau, slot + TD.Count);
            TD frequency0 = TD.Of(spins[^1]), frequency1 = frequency0;
            TD cycles0 = TD.Of(spins[^1] * Taylor.Reciprocals[spins.Length - 1]), cycles1 = cycles0;
            for (var k = spins.Length - 2; k >= 0; k--)
            {
                TD spin = TD.Of(spins[k]), inverse = TD.Of(Taylor.Reciprocals[k]), step0 = tau0 * inverse, step1 = tau1 * inverse;
                frequency0 = TD.MultiplyAdd(frequency0, step0, spin);
                frequency1 = TD.MultiplyAdd(frequency1, step1, spin);
                cycles0 = TD.MultiplyAdd(cycles0, step0, spin * inverse);
                cycles1 = TD.MultiplyAdd(cycles1, step1, spin * inverse);
            }

            TD extra0 = default, extra1 = default;
            if (decays is not null)
            {
                frequency0 += TD.Load(ref decays.Frequency.Start, slot);
                frequency1 += TD.Load(ref decays.Frequency.Start, slot + TD.Count);
                extra0 = TD.Load(ref decays.Cycles.Start, slot);
                extra1 = TD.Load(ref decays.Cycles.Start, slot + TD.Count);
            }

            ref var own = ref Unsafe.Add(ref bins, offsets[(uint)slot / Lanes] + (slot & (Lanes - 1)));
            var ahead = slot + Lanes < to ? range.Count * WhitenedData.Stride : 0;
            Locate(frequency0, cycles0, tau0, TD.Load(ref scale, slot), extra0, range.First, out var phase0, out var whole0, out var rest0);
            Locate(
                frequency1, cycles1, tau1, TD.Load(ref scale, slot + TD.Count), extra1, range.First,
                out var phase1, out var whole1, out var rest1);
            SumBins(
                ref own, range.Count, ahead, TF.Narrow(phase0, phase1), TF.Narrow(whole0, whole1), TF.Narrow(rest0, rest1),
                out var re, out var im);
            var one = TF.Of(1);
            var inside = slot < from || slot + TF.Count > to ? Inside(slot, from, to, one) : one;
            if (keep)
            {
                TF.Store(TF.MultiplyAdd(inside, re, (one - inside) * TF.Load(ref Re.Start, slot)), ref Re.Start, slot);
                TF.Store(TF.MultiplyAdd(inside, im, (one - inside) * TF.Load(ref Im.Start, slot)), ref Im.Start, slot);
                continue;
            }

            TF a = inside * TF.Load(ref A.Start, slot), b = inside * TF.Load(ref B.Start, slot);
            AddProduct(a, re, ref lanes, 0);
            AddProduct(a, im, ref lanes, 1);
            AddProduct(b, re, ref lanes, 2);
            AddProduct(b, im, ref lanes, 3);
            AddProduct(a, a, ref lanes, 4);
            AddProduct(b, b, ref lanes, 5);
            AddProduct(a, b, ref lanes, 6);
        }
    }

    // Minus the phase in turns, and the frequency in bins from the group's first as a whole number and a rest.
    [MethodImpl(AggressiveInlining)]
    private static void Locate(TD frequency, TD cycles, TD tau, TD scale, TD extra, int firstBin, out TD phase, out TD whole, out TD rest)
    {
        var kappa = frequency * scale;
        var floor = TD.Floor(kappa);
        cycles = TD.MultiplyAdd(cycles, tau, TD.MultiplyAdd(floor, TD.Of(0.5), extra));
        phase = TD.Round(cycles) - cycles;
        whole = floor - TD.Of(firstBin);
        rest = kappa - floor;
    }

    // z of one vector of slots, from the bins of their group.
    // With kappa = m + r for a whole m, (-1)^k sinc(kappa - k) = (-1)^m sin(pi r) / (pi (kappa - k)).
    [MethodImpl(AggressiveInlining)]
    private static void SumBins(ref float bins, int count, int ahead, TF phase, TF whole, TF rest, out TF re, out TF im)
    {
        rest = TF.Min(TF.Max(rest, TF.Of(1e-6f)), TF.Of(1 - 1e-6f));
        int first = 0, end = count;
        if (end > NarrowGroup)
        {
            (first, end) = Reach(whole, end);
        }

        // A lane takes the bins from m - 7 to m + 8. Two sums run side by side, one from each end towards the middle,
        // where the bins that every lane takes need no mask. No hardware prefetcher follows that order.
        ref var low = ref Unsafe.Add(ref bins, first * WhitenedData.Stride);
        ref var high = ref Unsafe.Add(ref low, (end - first - 1) * WhitenedData.Stride);
        TF sumRe = default, sumIm = default, highRe = default, highIm = default;
        TF one = TF.Of(1), above = whole - TF.Of(first), below = whole - TF.Of(end - 1);
        var left = end - first;
        for (var masked = left - 16; left > 1; left -= 2, masked--)
        {
            TF fromLow = TF.Reciprocal(above + rest), fromHigh = TF.Reciprocal(below + rest);
            if (masked > 0)
            {
                fromLow = TF.WhereLess(TF.Abs(above + TF.Of(0.5f)), TF.Of(8), fromLow);
                fromHigh = TF.WhereLess(TF.Abs(below + TF.Of(0.5f)), TF.Of(8), fromHigh);
            }

            if (ahead > 0)
            {
                Prefetch(ref Unsafe.Add(ref low, ahead));
                Prefetch(ref Unsafe.Add(ref high, ahead));
            }

            sumRe = TF.MultiplyAdd(fromLow, TF.Load(ref low, 0), sumRe);
            sumIm = TF.MultiplyAdd(fromLow, TF.Load(ref low, Lanes), sumIm);
            highRe = TF.MultiplyAdd(fromHigh, TF.Load(ref high, 0), highRe);
            highIm = TF.MultiplyAdd(fromHigh, TF.Load(ref high, Lanes), highIm);
            above -= one;
            below += one;
            low = ref Unsafe.Add(ref low, WhitenedData.Stride);
            high = ref Unsafe.Subtract(ref high, WhitenedData.Stride);
        }

        if (left == 1)
        {
            var middle = TF.WhereLess(TF.Abs(above + TF.Of(0.5f)), TF.Of(8), TF.Reciprocal(above + rest));
            sumRe = TF.MultiplyAdd(middle, TF.Load(ref low, 0), sumRe);
            sumIm = TF.MultiplyAdd(middle, TF.Load(ref low, Lanes), sumIm);
        }

        sumRe += highRe;
        sumIm += highIm;
        var height = Turns.Sin(TF.Of(0.5f) * TF.Min(rest, TF.Of(1) - rest)) * TF.Of(1 / MathF.PI);

        // A lane that lacks more than one of its bins has left the data, and gives zero.
        height = TF.WhereLess(TF.Of(TemplateBounds.BinsBelow - 2), whole, height);
        height = TF.WhereLess(whole, TF.Of(count - TemplateBounds.BinsAbove + 1), height);
        TF sin = height * Turns.Sin(phase), cos = height * Turns.Cos(phase);
        re = sumRe * cos - sumIm * sin;
        im = TF.MultiplyAdd(sumRe, sin, sumIm * cos);
    }

    [MethodImpl(AggressiveInlining)]
    private static unsafe void Prefetch(ref float bin)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(ref bin));
            Sse.Prefetch0((float*)Unsafe.AsPointer(ref bin) + Lanes);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static float RowSum(ref float lanes, int row) => TF.Sum(TF.Load(ref lanes, row * Lanes));

    [MethodImpl(AggressiveInlining)]
    private static void AddProduct(TF x, TF y, ref float lanes, int row) =>
        TF.Store(TF.MultiplyAdd(x, y, TF.Load(ref lanes, row * Lanes)), ref lanes, row * Lanes);

    // The bins that any lane needs. Lanes lie close together, so their mean and spread are found without a search.
    [MethodImpl(AggressiveInlining)]
    private static (int First, int End) Reach(TF whole, int count)
    {
        var middle = MathF.Round(TF.Sum(whole) / TF.Count);
        var (distance, spread) = (TF.Abs(whole - TF.Of(middle)), 1);
        while (spread < count && !TF.AllAtMost(distance, TF.Of(spread)))
        {
            spread *= 2;
        }

        var centre = Math.Clamp(float.ConvertToIntegerNative<int>(middle), 0, count);
        return (Math.Max(0, centre - spread - TemplateBounds.BinsBelow), Math.Min(count, centre + spread + TemplateBounds.BinsAbove + 1));
    }

    /// <summary><paramref name="value"/> in the lanes whose index, counted from <paramref name="first"/>, is in the range.</summary>
    [MethodImpl(AggressiveInlining)]
    private static TF Inside(int first, int from, int to, TF value) =>
        TF.WhereLess(TF.Indices, TF.Of(to - first), TF.WhereLess(TF.Of(from - first - 1), TF.Indices, value));

    [MethodImpl(AggressiveInlining)]
    private static TF Polynomial(ref float terms, int part, TF x)
    {
        ref var row = ref Unsafe.Add(ref terms, part * BlockTables.Nodes * Lanes);
        var sum = TF.MultiplyAdd(x, TF.Load(ref row, 4 * Lanes), TF.Load(ref row, 3 * Lanes));
        sum = TF.MultiplyAdd(x, sum, TF.Load(ref row, 2 * Lanes));
        sum = TF.MultiplyAdd(x, sum, TF.Load(ref row, Lanes));
        return TF.MultiplyAdd(x, sum, TF.Load(ref row, 0));
    }
}
