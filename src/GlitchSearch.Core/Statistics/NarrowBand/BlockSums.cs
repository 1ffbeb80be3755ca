using System.Runtime.CompilerServices;
using GlitchSearch.Signals;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GlitchSearch.Statistics;

/// <summary>Fa and Fb of each block for one template, from <see cref="NarrowBandTables"/>. One instance serves one thread.</summary>
internal sealed class BlockSums<TF, TD>(NarrowBandTables tables)
    where TF : struct, IVector<TF, float>
    where TD : struct, IVector<TD, double>
{
    private const int Lanes = SftLayout.Lanes;

    private readonly int _count = tables.BlockCount, _cellReach = tables.Plan.CellReach;
    private readonly float _cellStep = (float)(tables.Plan.CellStep / tables.Plan.HalfWidth);
    private readonly float _cellsPerOffset = (float)(tables.Plan.HalfWidth / tables.Plan.CellStep);
    private readonly (int Length, int SlopePower, float SkyFactor)[] _terms =
        [.. tables.Plan.Terms.Select(term => (term.Length, term.PowerOf(Offset.Slope), 1f))];

    // By the block: minus the phase in turns, the residual frequency in half widths, and the residual slope as a share of the most.
    private readonly AlignedArray<float> _phases = new(tables.BlockCount);
    private readonly AlignedArray<float> _offsets = new(tables.BlockCount);
    private readonly AlignedArray<float> _slopes = new(tables.BlockCount);

    // [Re Fa, Im Fa, Re Fb, Im Fb][block], and the same for one vector.
    private readonly AlignedArray<float> _values = new(4 * tables.BlockCount), _spare = new(4 * Lanes);
    private readonly double[] _coefficients = new double[tables.Bounds.Terms];
    private readonly BlockDecays _decays = new(tables.BlockCount);

    // For each vector of blocks: the address of its lanes in a cell, and that cell's frequency offset.
    private readonly (nint Rows, float Centre)[] _chosen = new (nint, float)[tables.BlockCount / TF.Count];
    private CellBuilder<TF>? _builder;

    /// <summary>The blocks that the last call could not serve; <see cref="Set"/> gives them their values.</summary>
    public List<int> Missed { get; } = new(tables.BlockCount);

    /// <summary>Sets the offsets on the sky, from -1 to 1 across the tile.</summary>
    [MethodImpl(AggressiveInlining)]
    public void PointAt(double alongAlpha, double alongDelta)
    {
        ReadOnlySpan<double> offsets = [1, alongAlpha, alongDelta, 1];
        for (var term = 0; term < _terms.Length; term++)
        {
            var (first, second, _) = tables.Plan.Terms[term];
            _terms[term].SkyFactor = (float)(offsets[(int)first] * offsets[(int)second]);
        }
    }

    /// <summary>Computes the blocks from <paramref name="from"/> up to, and without, <paramref name="to"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Compute(SkyTile tile, BlockTiming timing, ReadOnlySpan<double> spins, ReadOnlySpan<DecayTerm> decays, int from, int to)
    {
        Missed.Clear();
        if (!decays.IsEmpty)
        {
            _decays.Fill(decays, timing.Emission, from & -Lanes, (to + Lanes - 1) & -Lanes);
        }

        FindResiduals(tile, timing, spins, decays.IsEmpty ? null : _decays, from & -TF.Count, to);
        ChooseCells(tile, from, to);
        Evaluate(from & -TF.Count, to, ref _values[from & -TF.Count], _count);
        for (var block = from & -TF.Count; block < to; block += TF.Count)
        {
            var offset = TF.Load(ref _offsets.Start, block) - TF.Of(_chosen[(uint)block / (uint)TF.Count].Centre);
            if (!TF.AllAtMost(TF.Max(TF.Abs(offset), TF.Abs(TF.Load(ref _slopes.Start, block))), TF.Of(1)))
            {
                Mend(tile, block, Math.Max(block, from), Math.Min(block + TF.Count, to));
            }
        }
    }

    public void Set(int block, in SegmentSums sums)
    {
        _values[block] = (float)sums.Fa.Real;
        _values[_count + block] = (float)sums.Fa.Imaginary;
        _values[2 * _count + block] = (float)sums.Fb.Real;
        _values[3 * _count + block] = (float)sums.Fb.Imaginary;
    }

    /// <summary>The sums of a range of blocks as last computed, with their matrix.</summary>
    [MethodImpl(AggressiveInlining)]
    public SegmentSums Total(int from, int to, in AntennaMatrix matrix)
    {
        ref var aRe = ref _values.Start;
        ref float aIm = ref Unsafe.Add(ref aRe, _count), bRe = ref Unsafe.Add(ref aIm, _count), bIm = ref Unsafe.Add(ref bRe, _count);
        if (to - from < 8)
        {
            float faRe = 0, faIm = 0, fbRe = 0, fbIm = 0;
            for (var block = from; block < to; block++)
            {
                faRe += Unsafe.Add(ref aRe, block);
                faIm += Unsafe.Add(ref aIm, block);
                fbRe += Unsafe.Add(ref bRe, block);
                fbIm += Unsafe.Add(ref bIm, block);
            }

            return new(new(faRe, faIm), new(fbRe, fbIm), matrix);
        }

        return new(new(Add(ref aRe, from, to), Add(ref aIm, from, to)), new(Add(ref bRe, from, to), Add(ref bIm, from, to)), matrix);
    }

    [MethodImpl(AggressiveInlining)]
    private static float Add(ref float values, int from, int to)
    {
        int block = from & -TF.Count, last = (to - 1) & -TF.Count;
        var sum = TF.WhereLess(TF.Of(from - block - 1), TF.Indices, TF.Load(ref values, block));
        if (block == last)
        {
            return TF.Sum(TF.WhereLess(TF.Indices, TF.Of(to - last), sum));
        }

        for (block += TF.Count; block < last; block += TF.Count)
        {
            sum += TF.Load(ref values, block);
        }

        return TF.Sum(sum + TF.WhereLess(TF.Indices, TF.Of(to - last), TF.Load(ref values, last)));
    }

    // The phase, the frequency and its slope at the middle of each block, in double precision, against the reference's.
    [MethodImpl(AggressiveOptimization)]
    private void FindResiduals(SkyTile tile, BlockTiming timing, ReadOnlySpan<double> spins, BlockDecays? decays, int from, int to)
    {
        var coefficients = _coefficients;
        var factor = 1.0;
        for (var k = 0; k < coefficients.Length; k++)
        {
            factor *= Taylor.Reciprocals[k];
            coefficients[k] = spins[k] * factor;
        }

        ref var reference = ref Unsafe.Add(ref tile.Blocks.Start, (int)BlockRow.Frequency * _count);
        ref double emission = ref timing.Emission.Start, rates = ref timing.Rate.Start, bends = ref timing.Bend.Start;
        TF perHertz = TF.Of((float)(1 / tables.Plan.HalfWidth)), perSlope = TF.Of((float)(1 / tables.Plan.MostSlope));
        var meanSquare = TD.Of(tables.MeanSquareTime / 2);
        TD lowerPhase = default, lowerOffset = default, lowerSlope = default;
        for (int block = from, end = (to + TF.Count - 1) & -TF.Count; block < end; block += TD.Count)
        {
            // Horner's rule for a polynomial and its first two derivatives.
            TD tau = TD.Load(ref emission, block), cycles = TD.Of(coefficients[^1]), frequency = default, slope = default;
            for (var k = coefficients.Length - 2; k >= 0; k--)
            {
                slope = TD.MultiplyAdd(slope, tau, frequency);
                frequency = TD.MultiplyAdd(frequency, tau, cycles);
                cycles = TD.MultiplyAdd(cycles, tau, TD.Of(coefficients[k]));
            }

            slope = TD.MultiplyAdd(slope, tau, frequency);
            slope += slope;
            frequency = TD.MultiplyAdd(frequency, tau, cycles);
            cycles *= tau;
            if (decays is not null)
            {
                cycles += TD.Load(ref decays.Cycles.Start, block);
                frequency += TD.Load(ref decays.Frequency.Start, block);
                slope += TD.Load(ref decays.Slope.Start, block);
            }

            var rate = TD.Load(ref rates, block);
            var offset = frequency * rate - TD.Load(ref reference, block);
            slope = TD.MultiplyAdd(slope * rate, rate, frequency * TD.Load(ref bends, block)) - TD.Load(ref reference, _count + block);
            cycles = TD.MultiplyAdd(slope, meanSquare, cycles);
            var phase = TD.Round(cycles) - cycles;
            if ((block & TD.Count) != 0)
            {
                TF.Store(TF.Narrow(lowerPhase, phase), ref _phases.Start, block - TD.Count);
                TF.Store(TF.Narrow(lowerOffset, offset) * perHertz, ref _offsets.Start, block - TD.Count);
                TF.Store(TF.Narrow(lowerSlope, slope) * perSlope, ref _slopes.Start, block - TD.Count);
            }

            lowerPhase = phase;
            lowerOffset = offset;
            lowerSlope = slope;
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void ChooseCells(SkyTile tile, int from, int to)
    {
        ref var offsets = ref _offsets.Start;
        for (var block = from & -TF.Count; block < to; block += TF.Count)
        {
            int first = Math.Max(block, from), last = Math.Min(block + TF.Count, to) - 1;
            var ends = Unsafe.Add(ref offsets, first) + Unsafe.Add(ref offsets, last);
            Choose(tile, block, 0.3f * Unsafe.Add(ref offsets, (first + last) >> 1) + 0.35f * ends);
        }
    }

    // Gives a vector of blocks the cell nearest to a frequency offset.
    [MethodImpl(AggressiveInlining)]
    private void Choose(SkyTile tile, int block, float offset)
    {
        var nearest = float.ConvertToIntegerNative<int>(MathF.Round(offset * _cellsPerOffset));
        var index = Math.Max(-_cellReach, Math.Min(nearest, _cellReach));
        var place = (int)((uint)block / Lanes) * (2 * _cellReach + 1) + _cellReach + index;
        var cell = tile.CellAt(place);
        if (cell == 0)
        {
            cell = Build(tile, block / Lanes, index, place);
        }

        _chosen[(uint)block / (uint)TF.Count] = (cell + (block & (Lanes - 1)) * sizeof(float), index * _cellStep);
    }

    [MethodImpl(NoInlining)]
    private nint Build(SkyTile tile, int run, int index, int place) =>
        tile.Keep(place, (_builder ??= new(tables)).Build(tile, run, (float)(index * _cellStep * tables.Plan.HalfWidth)));

    // Blocks out of their cell's range take others, where there are any. Each new cell reaches on towards the last block.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Mend(SkyTile tile, int vector, int from, int to)
    {
        ref var centre = ref _chosen[(uint)vector / (uint)TF.Count].Centre;
        var firstCentre = centre;
        for (var block = from; block < to; block++)
        {
            var offset = _offsets[block];
            var isSmooth = Math.Abs(_slopes[block]) <= 1;
            if (isSmooth && Math.Abs(offset - firstCentre) <= 1)
            {
                continue;
            }

            if (isSmooth && Math.Abs(offset - centre) > 1)
            {
                var slack = 0.99f - _cellStep / 2;
                Choose(tile, vector, offset + Math.Clamp(_offsets[to - 1] - offset, -slack, slack));
                Evaluate(vector, vector + 1, ref _spare.Start, Lanes);
            }

            if (!(isSmooth && Math.Abs(offset - centre) <= 1))
            {
                Missed.Add(block);
                continue;
            }

            for (var part = 0; part < 4; part++)
            {
                _values[part * _count + block] = _spare[part * Lanes + block - vector];
            }
        }
    }

    // It calls nothing, so that no register is spilled.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private unsafe void Evaluate(int from, int to, ref float target, int stride)
    {
        ref float offsets = ref _offsets.Start, slopes = ref _slopes.Start, phases = ref _phases.Start;
        var terms = _terms;
        for (var block = from; block < to; block += TF.Count, target = ref Unsafe.Add(ref target, TF.Count))
        {
            var (address, centre) = _chosen[(uint)block / (uint)TF.Count];
            var row = (float*)address;
            TF x = TF.Load(ref offsets, block) - TF.Of(centre), slope = TF.Load(ref slopes, block);
            TF faRe = TF.Load(ref *row, 0), faIm = TF.Load(ref *row, Lanes);
            TF fbRe = TF.Load(ref *row, 2 * Lanes), fbIm = TF.Load(ref *row, 3 * Lanes);
            var end = row + terms[0].Length * 4 * Lanes;
            for (row += 4 * Lanes; row < end; row += 4 * Lanes)
            {
                faRe = TF.MultiplyAdd(faRe, x, TF.Load(ref *row, 0));
                faIm = TF.MultiplyAdd(faIm, x, TF.Load(ref *row, Lanes));
                fbRe = TF.MultiplyAdd(fbRe, x, TF.Load(ref *row, 2 * Lanes));
                fbIm = TF.MultiplyAdd(fbIm, x, TF.Load(ref *row, 3 * Lanes));
            }

            // The small terms hold a real and an imaginary part in each float.
            foreach (ref readonly var term in terms.AsSpan(1))
            {
                TF aRe = TF.Load(ref *row, 0), bRe = TF.Load(ref *row, Lanes);
                TF aIm = TF.LowerHalves(aRe), bIm = TF.LowerHalves(bRe);
                end = row + term.Length * 2 * Lanes;
                for (row += 2 * Lanes; row < end; row += 2 * Lanes)
                {
                    TF a = TF.Load(ref *row, 0), b = TF.Load(ref *row, Lanes);
                    aRe = TF.MultiplyAdd(aRe, x, a);
                    aIm = TF.MultiplyAdd(aIm, x, TF.LowerHalves(a));
                    bRe = TF.MultiplyAdd(bRe, x, b);
                    bIm = TF.MultiplyAdd(bIm, x, TF.LowerHalves(b));
                }

                var factor = TF.Of(term.SkyFactor);
                if (term.SlopePower > 0)
                {
                    factor *= term.SlopePower == 1 ? slope : slope * slope;
                }

                faRe = TF.MultiplyAdd(factor, aRe, faRe);
                faIm = TF.MultiplyAdd(factor, aIm, faIm);
                fbRe = TF.MultiplyAdd(factor, bRe, fbRe);
                fbIm = TF.MultiplyAdd(factor, bIm, fbIm);
            }

            var phase = TF.Load(ref phases, block);
            TF sin = Turns.Sin(phase), cos = Turns.Cos(phase);
            TF.Store(faRe * cos - faIm * sin, ref target, 0);
            TF.Store(TF.MultiplyAdd(faRe, sin, faIm * cos), ref target, stride);
            TF.Store(fbRe * cos - fbIm * sin, ref target, 2 * stride);
            TF.Store(TF.MultiplyAdd(fbRe, sin, fbIm * cos), ref target, 3 * stride);
        }
    }
}
