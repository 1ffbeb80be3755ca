using System.Runtime.CompilerServices;
using GlitchSearch.Signals;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GlitchSearch.Statistics;

// The block sum of many parts. One part is a chain of steps that each wait for the last. Here each step is taken for all parts
// in turn, so that the processor works on several at once, and two parts that meet inside a group share its direct sum.
internal sealed partial class VectorKernel<TF, TD>
{
    private const int BatchParts = 32, PartLanes = 7 * Lanes;

    // For each part of a batch: its reference (no address where the block sum does not serve it), and its lanes.
    private readonly (nint Address, float Offset, float Slope, float Bend)[] _references = new (nint, float, float, float)[BatchParts];
    private AlignedArray<float>? _batchLanes;

    public override void SumEach(ReadOnlySpan<double> spins, int terms, ReadOnlySpan<TimePart> parts, Span<SegmentSums> sums)
    {
        var blocks = Tables ?? throw new InvalidOperationException("A batch needs block tables.");
        var lanes = _batchLanes ??= new(BatchParts * PartLanes);
        for (var first = 0; first < parts.Length; first += BatchParts)
        {
            var batch = parts.Slice(first, Math.Min(BatchParts, parts.Length - first));
            FindReferences(blocks, spins[(first * terms)..], terms, batch, sums[first..], ref lanes.Start);
            AddEdges(spins[(first * terms)..], terms, batch, ref lanes.Start);
            AddInteriors(blocks, batch, sums[first..], ref lanes.Start);
        }

        GC.KeepAlive(blocks);
    }

    [MethodImpl(AggressiveInlining)]
    private static int FirstGroup(in TimePart part) => (int)((uint)(part.From + Lanes - 1) / Lanes);

    [MethodImpl(AggressiveInlining)]
    private static int EndGroup(in TimePart part) => (int)((uint)part.To / Lanes);

    // A part that has no reference gets its whole sums here; the others get their matrix.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void FindReferences(
        BlockTables blocks, ReadOnlySpan<double> spins, int terms, ReadOnlySpan<TimePart> parts, Span<SegmentSums> sums, ref float lanes)
    {
        for (var p = 0; p < parts.Length; p++)
        {
            var part = parts[p];
            var own = spins.Slice(p * terms, terms);
            ref var reference = ref _references[p];
            reference.Address = FirstGroup(part) < EndGroup(part)
                ? blocks.Find(own, this, out reference.Offset, out reference.Slope, out reference.Bend)
                : 0;
            if (reference.Address == 0)
            {
                Sum(own, [], part.From, part.To, out sums[p]);
                continue;
            }

            sums[p] = new(default, default, blocks.Running[part.To] - blocks.Running[part.From]);
            for (var row = 0; row < 4; row++)
            {
                TF.Store(default, ref lanes, p * PartLanes + row * Lanes);
            }
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void AddEdges(ReadOnlySpan<double> spins, int terms, ReadOnlySpan<TimePart> parts, ref float lanes)
    {
        var startIsDone = false;
        for (var p = 0; p < parts.Length; p++)
        {
            if (_references[p].Address == 0)
            {
                continue;
            }

            var part = parts[p];
            ref var own = ref Unsafe.Add(ref lanes, p * PartLanes);
            if (part.From % Lanes != 0 && !startIsDone)
            {
                Sweep(spins.Slice(p * terms, terms), null, part.From, FirstGroup(part) * Lanes, keep: false, ref own);
            }

            // In a wide group the order of the sum over bins depends on all lanes, so sharing would change the last digits.
            var endIsCut = part.To % Lanes != 0;
            startIsDone = endIsCut && p + 1 < parts.Length && parts[p + 1].From == part.To && _references[p + 1].Address != 0
                && Data.Ranges[EndGroup(part)].Count <= NarrowGroup;
            if (startIsDone)
            {
                AddCutGroup(spins.Slice(p * terms, 2 * terms), part.To, ref own);
            }
            else if (endIsCut)
            {
                Sweep(spins.Slice(p * terms, terms), null, EndGroup(part) * Lanes, part.To, keep: false, ref own);
            }
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private unsafe void AddInteriors(BlockTables blocks, ReadOnlySpan<TimePart> parts, Span<SegmentSums> sums, ref float lanes)
    {
        for (var p = 0; p < parts.Length; p++)
        {
            var (address, offset, slope, bend) = _references[p];
            if (address != 0)
            {
                ref var own = ref Unsafe.Add(ref lanes, p * PartLanes);
                AddBlocks(blocks, ref *(float*)address, FirstGroup(parts[p]), EndGroup(parts[p]), offset, slope, bend, ref own);
            }
        }

        for (var p = 0; p < parts.Length; p++)
        {
            if (_references[p].Address != 0)
            {
                var matrix = sums[p].Matrix;
                sums[p] = Reduce(ref Unsafe.Add(ref lanes, p * PartLanes), matrix.A, matrix.B, matrix.C);
            }
        }
    }

    // One direct sum of the group in which two parts meet. The spins and the lanes are those of the earlier, then of the later.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void AddCutGroup(ReadOnlySpan<double> spins, int cut, ref float lanes)
    {
        var group = (int)((uint)cut / Lanes);
        var range = Data.Ranges[group];
        ref var later = ref Unsafe.Add(ref lanes, PartLanes);
        for (var slot = group * Lanes; slot < (group + 1) * Lanes; slot += TF.Count)
        {
            LocateAcross(spins, slot, cut, range.First, out var phase0, out var whole0, out var rest0);
            LocateAcross(spins, slot + TD.Count, cut, range.First, out var phase1, out var whole1, out var rest1);
            ref var bins = ref Unsafe.Add(ref Data.Bins.Start, Data.Offsets[group] + (slot & (Lanes - 1)));
            SumBins(
                ref bins, range.Count, 0, TF.Narrow(phase0, phase1), TF.Narrow(whole0, whole1), TF.Narrow(rest0, rest1),
                out var re, out var im);
            TF a = TF.Load(ref A.Start, slot), b = TF.Load(ref B.Start, slot), edge = TF.Of(cut - slot);
            TF earlierA = TF.WhereLess(TF.Indices, edge, a), earlierB = TF.WhereLess(TF.Indices, edge, b);
            AddProduct(earlierA, re, ref lanes, 0);
            AddProduct(earlierA, im, ref lanes, 1);
            AddProduct(earlierB, re, ref lanes, 2);
            AddProduct(earlierB, im, ref lanes, 3);
            AddProduct(a - earlierA, re, ref later, 0);
            AddProduct(a - earlierA, im, ref later, 1);
            AddProduct(b - earlierB, re, ref later, 2);
            AddProduct(b - earlierB, im, ref later, 3);
        }
    }

    // Slots before the cut take the first half of the spins, and the others the second.
    [MethodImpl(AggressiveInlining)]
    private void LocateAcross(ReadOnlySpan<double> spins, int slot, int cut, int firstBin, out TD phase, out TD whole, out TD rest)
    {
        var terms = spins.Length >> 1;
        TD tau = TD.Load(ref Tau.Start, slot), edge = TD.Of(cut - slot - 0.5);
        var frequency = Either(spins[terms - 1], spins[^1], edge);
        var cycles = frequency * TD.Of(Taylor.Reciprocals[terms - 1]);
        for (var k = terms - 2; k >= 0; k--)
        {
            TD spin = Either(spins[k], spins[terms + k], edge), inverse = TD.Of(Taylor.Reciprocals[k]), step = tau * inverse;
            frequency = TD.MultiplyAdd(frequency, step, spin);
            cycles = TD.MultiplyAdd(cycles, step, spin * inverse);
        }

        Locate(frequency, cycles, tau, TD.Load(ref Scale.Start, slot), default, firstBin, out phase, out whole, out rest);
    }

    [MethodImpl(AggressiveInlining)]
    private static TD Either(double earlier, double later, TD edge) =>
        TD.WhereLess(TD.Indices, edge, TD.Of(earlier)) + TD.WhereLess(edge, TD.Indices, TD.Of(later));
}
