using System.Runtime.CompilerServices;
using GlitchSearch.Signals;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GlitchSearch.Statistics;

// The block sum of many templates. One template is a chain of steps that each wait for the last. Here each step is taken for all
// in turn, so that the processor works on several at once, and two parts that meet inside a group share its direct sum.
internal sealed partial class VectorKernel<TF, TD>
{
    private const int Places = PartColumns.Places, PartLanes = 7 * Lanes, PositionLanes = 3 * Lanes;

    // For each place: the lanes of a part and of the next, and the position of each slot in the group where they meet.
    private AlignedArray<float>? _batchLanes;

    // The places whose two parts share that group.
    private readonly int[] _sharing = new int[Places];

    [MethodImpl(AggressiveOptimization)]
    public override void SumEach(ReadOnlySpan<PartColumns> parts, int count)
    {
        var blocks = Tables ?? throw new InvalidOperationException("A batch needs block tables.");
        var scratch = (_batchLanes ??= new(Places * (2 * PartLanes + PositionLanes))).Span;
        var lanes = scratch[..(Places * PartLanes)];
        var laterLanes = scratch.Slice(lanes.Length, lanes.Length);
        ref var positions = ref scratch[2 * lanes.Length];
        Begin(blocks, parts[0], count, ref lanes[0]);
        for (var p = 0; p < parts.Length; p++)
        {
            if (p + 1 < parts.Length)
            {
                Begin(blocks, parts[p + 1], count, ref laterLanes[0]);
                var sharing = _sharing.AsSpan(0, AddEdges(parts[p], parts[p + 1], count, ref lanes[0], ref laterLanes[0]));
                LocateCutGroups(parts[p], parts[p + 1], sharing, ref positions);
                AddCutGroups(parts[p].To, sharing, ref positions, ref lanes[0], ref laterLanes[0]);
            }

            AddInteriors(blocks, parts[p], count, ref lanes[0]);
            var done = lanes;
            lanes = laterLanes;
            laterLanes = done;
        }

        GC.KeepAlive(blocks);
    }

    [MethodImpl(AggressiveInlining)]
    private static int GroupFrom(int slot) => (int)((uint)(slot + Lanes - 1) / Lanes);

    [MethodImpl(AggressiveInlining)]
    private static int GroupOf(int slot) => (int)((uint)slot / Lanes);

    [MethodImpl(AggressiveInlining)]
    private static void Write(in SegmentSums sums, double[] columns, int place)
    {
        columns[6 * Places + place] = sums.Matrix.C;
        columns[5 * Places + place] = sums.Matrix.B;
        columns[4 * Places + place] = sums.Matrix.A;
        columns[3 * Places + place] = sums.Fb.Imaginary;
        columns[2 * Places + place] = sums.Fb.Real;
        columns[Places + place] = sums.Fa.Imaginary;
        columns[place] = sums.Fa.Real;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Begin(BlockTables blocks, PartColumns part, int count, ref float lanes)
    {
        blocks.FindCells(part, count);
        for (var place = 0; place < count; place++)
        {
            var cell = double.ConvertToIntegerNative<int>(part.Cells[place]);
            part.Addresses[place] = cell >= 0 && GroupFrom(part.From[place]) < GroupOf(part.To[place]) ? blocks.Address(cell, this) : 0;
            for (var row = 0; row < 4; row++)
            {
                TF.Store(default, ref lanes, place * PartLanes + row * Lanes);
            }
        }
    }

    // Lists the places that can share the group in which the parts meet, and sums that group for the others.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private int AddEdges(PartColumns part, PartColumns later, int count, ref float lanes, ref float laterLanes)
    {
        Span<double> spins = stackalloc double[Limits.SpinOrder + 1];
        var sharing = 0;
        for (var place = 0; place < count; place++)
        {
            var cut = part.To[place];
            var hasBlocks = part.Addresses[place] != 0;
            var laterHasBlocks = later.Addresses[place] != 0;

            // In a wide group the order of the sum over bins depends on all lanes, so sharing would change the last digits.
            if (hasBlocks && laterHasBlocks && Data.Ranges[GroupOf(cut)].Count <= NarrowGroup)
            {
                _sharing[sharing] = place;
                sharing += Unsafe.BitCast<bool, byte>(cut % Lanes != 0);
                continue;
            }

            if (hasBlocks && cut % Lanes != 0)
            {
                Sweep(part.SpinsOf(place, spins), null, GroupOf(cut) * Lanes, cut, keep: false, ref Unsafe.Add(ref lanes, place * PartLanes));
            }

            if (laterHasBlocks && cut % Lanes != 0)
            {
                ref var own = ref Unsafe.Add(ref laterLanes, place * PartLanes);
                Sweep(later.SpinsOf(place, spins), null, cut, GroupFrom(cut) * Lanes, keep: false, ref own);
            }
        }

        return sharing;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private unsafe void AddInteriors(BlockTables blocks, PartColumns part, int count, ref float lanes)
    {
        for (var place = 0; place < count; place++)
        {
            if (part.Addresses[place] is not 0 and var address)
            {
                AddBlocks(
                    blocks, ref *(float*)address, GroupFrom(part.From[place]), GroupOf(part.To[place]),
                    (float)part.Offsets[place], (float)part.Slopes[place], (float)part.Bends[place], ref Unsafe.Add(ref lanes, place * PartLanes));
            }
        }

        for (var place = 0; place < count; place++)
        {
            if (part.Addresses[place] == 0)
            {
                SumAlone(part, place);
                continue;
            }

            var matrix = blocks.Running[part.To[place]] - blocks.Running[part.From[place]];
            Write(Reduce(ref Unsafe.Add(ref lanes, place * PartLanes), matrix.A, matrix.B, matrix.C), part.Sums, place);
        }
    }

    [MethodImpl(NoInlining)]
    private void SumAlone(PartColumns part, int place)
    {
        Sum(part.SpinsOf(place, stackalloc double[part.Spins.Length]), [], part.From[place], part.To[place], out var sums);
        Write(sums, part.Sums, place);
    }

    // Slots before the cut take the spins of the earlier part, and the others those of the later.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void LocateCutGroups(PartColumns part, PartColumns later, ReadOnlySpan<int> places, ref float positions)
    {
        var earlierSpins = part.Spins;
        var laterSpins = later.Spins;
        foreach (var place in places)
        {
            var cut = part.To[place];
            var firstBin = Data.Ranges[GroupOf(cut)].First;
            for (var lane = 0; lane < Lanes; lane += TF.Count)
            {
                var slot = GroupOf(cut) * Lanes + lane;
                TD tau0 = TD.Load(ref Tau.Start, slot), tau1 = TD.Load(ref Tau.Start, slot + TD.Count);
                TD edge0 = TD.Of(cut - slot), edge1 = TD.Of(cut - slot - TD.Count);
                TD earlier = TD.Of(earlierSpins[^1][place]), after = TD.Of(laterSpins[^1][place]);
                TD frequency0 = TD.Select(TD.Indices, edge0, earlier, after), frequency1 = TD.Select(TD.Indices, edge1, earlier, after);
                var inverse = TD.Of(Taylor.Reciprocals[earlierSpins.Length - 1]);
                TD cycles0 = frequency0 * inverse, cycles1 = frequency1 * inverse;
                for (var k = earlierSpins.Length - 2; k >= 0; k--)
                {
                    earlier = TD.Of(earlierSpins[k][place]);
                    after = TD.Of(laterSpins[k][place]);
                    inverse = TD.Of(Taylor.Reciprocals[k]);
                    TD spin0 = TD.Select(TD.Indices, edge0, earlier, after), spin1 = TD.Select(TD.Indices, edge1, earlier, after);
                    TD step0 = tau0 * inverse, step1 = tau1 * inverse;
                    frequency0 = TD.MultiplyAdd(frequency0, step0, spin0);
                    frequency1 = TD.MultiplyAdd(frequency1, step1, spin1);
                    cycles0 = TD.MultiplyAdd(cycles0, step0, spin0 * inverse);
                    cycles1 = TD.MultiplyAdd(cycles1, step1, spin1 * inverse);
                }

                TD scale0 = TD.Load(ref Scale.Start, slot), scale1 = TD.Load(ref Scale.Start, slot + TD.Count);
                Locate(frequency0, cycles0, tau0, scale0, default, firstBin, out var phase0, out var whole0, out var rest0);
                Locate(frequency1, cycles1, tau1, scale1, default, firstBin, out var phase1, out var whole1, out var rest1);
                ref var position = ref Unsafe.Add(ref positions, place * PositionLanes + lane);
                TF.Store(TF.Narrow(phase0, phase1), ref position, 0);
                TF.Store(TF.Narrow(whole0, whole1), ref position, Lanes);
                TF.Store(TF.Narrow(rest0, rest1), ref position, 2 * Lanes);
            }
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void AddCutGroups(int[] cuts, ReadOnlySpan<int> places, ref float positions, ref float lanes, ref float laterLanes)
    {
        foreach (var place in places)
        {
            var group = GroupOf(cuts[place]);
            ref var own = ref Unsafe.Add(ref lanes, place * PartLanes);
            ref var later = ref Unsafe.Add(ref laterLanes, place * PartLanes);
            for (var lane = 0; lane < Lanes; lane += TF.Count)
            {
                var slot = group * Lanes + lane;
                ref var position = ref Unsafe.Add(ref positions, place * PositionLanes + lane);
                SumBins(
                    ref Unsafe.Add(ref Data.Bins.Start, Data.Offsets[group] + lane), Data.Ranges[group].Count, 0,
                    TF.Load(ref position, 0), TF.Load(ref position, Lanes), TF.Load(ref position, 2 * Lanes), out var re, out var im);
                TF a = TF.Load(ref A.Start, slot), b = TF.Load(ref B.Start, slot), edge = TF.Of(cuts[place] - slot);
                TF earlierA = TF.WhereLess(TF.Indices, edge, a), earlierB = TF.WhereLess(TF.Indices, edge, b);
                AddProduct(earlierA, re, ref own, 0);
                AddProduct(earlierA, im, ref own, 1);
                AddProduct(earlierB, re, ref own, 2);
                AddProduct(earlierB, im, ref own, 3);
                AddProduct(a - earlierA, re, ref later, 0);
                AddProduct(a - earlierA, im, ref later, 1);
                AddProduct(b - earlierB, re, ref later, 2);
                AddProduct(b - earlierB, im, ref later, 3);
            }
        }
    }
}
