using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GlitchSearch.Statistics;

/// <summary>Merges the SFTs of one run of blocks into a cell's polynomials. One instance serves one thread.</summary>
/// <remarks>
/// An offset p adds G p to an SFT's phase, k p to its position in bins and a' p to its pattern. Its term in Fa becomes
/// (a + a' p) exp(-i G p) (z + z' k p), with z' the slope of z by the bin. That is expanded to second order in the offsets,
/// summed over the block at a few frequencies, and fitted.
/// </remarks>
internal sealed class CellBuilder<TF>(NarrowBandTables tables)
    where TF : struct, IVector<TF, float>
{
    private const int Lanes = SftLayout.Lanes, Parts = 4, Offsets = 4;

    private readonly ExpansionTerm[] _terms = tables.Plan.Terms;
    private readonly float[] _nodes = tables.Nodes.Positions;

    // The sum over bins of each slot of the run, as a parabola in the frequency offset: [power][Re, Im][slot].
    private AlignedArray<float> _parabolas;

    // [node][Re z, Im z, Re z', Im z'] of one vector of slots.
    private readonly AlignedArray<float> _atNodes = new(NarrowBandPlan.MostNodes * Parts * Lanes);

    // [offset][G, k, a', b'] of one vector of slots. Those of Offset.None stay zero.
    private readonly AlignedArray<float> _gradients = new(Offsets * Parts * Lanes);

    // [term][node][part], by the lane while a block is summed, and then by the block.
    private readonly AlignedArray<float> _byLane = new(tables.Plan.Terms.Length * NarrowBandPlan.MostNodes * Parts * Lanes);
    private readonly AlignedArray<float> _byBlock = new(tables.Plan.Terms.Length * NarrowBandPlan.MostNodes * Parts * Lanes);

    /// <summary>A run's polynomials about a frequency offset: [term][power][Re Fa, Im Fa, Re Fb, Im Fb][block].</summary>
    [MethodImpl(AggressiveOptimization)]
    public AlignedArray<float> Build(SkyTile tile, int run, float centre)
    {
        var origin = tables.Starts[run * Lanes] & -Lanes;
        var stride = (tables.Starts[(run + 1) * Lanes] - origin + 2 * Lanes) & -Lanes;
        if (_parabolas.Length < 6 * stride)
        {
            _parabolas = new(12 * stride);
        }

        for (var slot = origin; slot < tables.Starts[(run + 1) * Lanes]; slot += TF.Count)
        {
            FitParabola(tile, slot, centre, ref _parabolas[slot - origin], stride);
        }

        var rows = _terms.Length * _nodes.Length * Parts;
        for (var lane = 0; lane < Lanes; lane++)
        {
            _byLane.Span[..(rows * Lanes)].Clear();
            var end = tables.Starts[run * Lanes + lane + 1];
            for (var slot = tables.Starts[run * Lanes + lane]; slot < end; slot += TF.Count)
            {
                Sample(tile, slot, centre, ref _parabolas[slot - origin], stride);
                AddTerms(tile, slot, end - slot);
            }

            ref float byLane = ref _byLane.Start, byBlock = ref _byBlock[lane];
            for (var row = 0; row < rows; row++)
            {
                Unsafe.Add(ref byBlock, row * Lanes) = TF.Sum(TF.Load(ref byLane, row * Lanes));
            }
        }

        return Fit();
    }

    [MethodImpl(AggressiveInlining)]
    private static TF Load(SkyTile tile, SlotRow row, int slot) => TF.Load(ref tile.Slots.Start, (int)row * tile.SlotStride + slot);

    // Through the three Chebyshev nodes.
    [MethodImpl(AggressiveOptimization)]
    private void FitParabola(SkyTile tile, int slot, float centre, ref float parabola, int stride)
    {
        const float Node = 0.8660254f;
        var step = Node * (float)tables.Plan.HalfWidth;
        for (var node = 0; node < 3; node++)
        {
            SumBins(tile, slot, centre + (node - 1) * step, ref Unsafe.Add(ref parabola, 2 * node * stride), stride);
        }

        for (var part = 0; part < 2 * stride; part += stride)
        {
            TF below = TF.Load(ref parabola, part), middle = TF.Load(ref parabola, part + 2 * stride);
            var above = TF.Load(ref parabola, part + 4 * stride);
            TF.Store(middle, ref parabola, part);
            TF.Store((above - below) * TF.Of(0.5f / Node), ref parabola, part + 2 * stride);
            TF.Store((above + below - middle - middle) * TF.Of(0.5f / (Node * Node)), ref parabola, part + 4 * stride);
        }
    }

    // The direct sum over 16 bins, so many hertz from the reference. Bins that are not held reach no template of the box.
    [MethodImpl(AggressiveOptimization)]
    private void SumBins(SkyTile tile, int slot, float hertz, ref float target, int stride)
    {
        TF one = TF.Of(1), half = TF.Of(0.5f);
        var position = TF.MultiplyAdd(Load(tile, SlotRow.BinsPerHertz, slot), TF.Of(hertz), Load(tile, SlotRow.Rest, slot));
        var carry = TF.Floor(position);
        var rest = TF.Min(TF.Max(position - carry, TF.Of(1e-6f)), TF.Of(1 - 1e-6f));
        var whole = Load(tile, SlotRow.Whole, slot) + carry;

        var held = tables.Data.Ranges[slot / Lanes].Count;
        var middle = MathF.Round(TF.Sum(whole) / TF.Count);
        var spread = 1;
        while (spread < held && !TF.AllAtMost(TF.Abs(whole - TF.Of(middle)), TF.Of(spread)))
        {
            spread *= 2;
        }

        var first = Math.Max(0, (int)middle - spread - TemplateBounds.BinsBelow);
        var end = Math.Min(held, (int)middle + spread + TemplateBounds.BinsAbove + 1);
        ref var bins = ref tables.Data.Bins[tables.Data.Offsets[slot / Lanes] + slot % Lanes];
        TF re = default, im = default, distance = whole - TF.Of(first);
        for (var bin = first; bin < end; bin++, distance -= one)
        {
            var weight = TF.WhereLess(TF.Abs(distance + half), TF.Of(8), one / (distance + rest));
            re = TF.MultiplyAdd(weight, TF.Load(ref bins, bin * WhitenedData.Stride), re);
            im = TF.MultiplyAdd(weight, TF.Load(ref bins, bin * WhitenedData.Stride + Lanes), im);
        }

        var sign = one - TF.Of(4) * (carry * half - TF.Floor(carry * half));
        var height = sign * SinPi(TF.Min(rest, one - rest));
        TF.Store(height * re, ref target, 0);
        TF.Store(height * im, ref target, stride);
    }

    // sin(pi x) / pi up to x = 1/2, to 1e-7: the parabola's slope divides its error by a hundredth of a bin.
    [MethodImpl(AggressiveInlining)]
    private static TF SinPi(TF x)
    {
        var square = x * x * TF.Of(MathF.PI * MathF.PI);
        var sum = TF.MultiplyAdd(square, TF.Of(-1f / 39916800), TF.Of(1f / 362880));
        sum = TF.MultiplyAdd(square, sum, TF.Of(-1f / 5040));
        sum = TF.MultiplyAdd(square, sum, TF.Of(1f / 120));
        sum = TF.MultiplyAdd(square, sum, TF.Of(-1f / 6));
        return x * TF.MultiplyAdd(square, sum, TF.Of(1));
    }

    // z and z' at every node, and the gradients.
    [MethodImpl(AggressiveOptimization)]
    private void Sample(SkyTile tile, int slot, float centre, ref float parabola, int stride)
    {
        var plan = tables.Plan;
        var halfWidth = (float)plan.HalfWidth;
        var perBin = TF.Of((float)(1 / (plan.HalfWidth * tables.Data.Layout.Data.SftDuration)));
        var time = Load(tile, SlotRow.Time, slot);
        var middle = TF.MultiplyAdd(time, TF.Of(centre), Load(tile, SlotRow.Phase, slot));
        TF constantRe = TF.Load(ref parabola, 0), constantIm = TF.Load(ref parabola, stride);
        TF linearRe = TF.Load(ref parabola, 2 * stride), linearIm = TF.Load(ref parabola, 3 * stride);
        TF squareRe = TF.Load(ref parabola, 4 * stride), squareIm = TF.Load(ref parabola, 5 * stride);
        for (var node = 0; node < _nodes.Length; node++)
        {
            var x = TF.Of(_nodes[node]);
            var phase = TF.MultiplyAdd(time, TF.Of(_nodes[node] * halfWidth), middle);
            phase = TF.Round(phase) - phase;
            TF sin = Turns.Sin(phase), cos = Turns.Cos(phase);
            TF innerRe = TF.MultiplyAdd(x, squareRe, linearRe), innerIm = TF.MultiplyAdd(x, squareIm, linearIm);
            TF re = TF.MultiplyAdd(x, innerRe, constantRe), im = TF.MultiplyAdd(x, innerIm, constantIm);
            TF slopeRe = perBin * TF.MultiplyAdd(x, squareRe, innerRe), slopeIm = perBin * TF.MultiplyAdd(x, squareIm, innerIm);
            ref var target = ref _atNodes[node * Parts * Lanes];
            TF.Store(re * cos - im * sin, ref target, 0);
            TF.Store(TF.MultiplyAdd(re, sin, im * cos), ref target, Lanes);
            TF.Store(slopeRe * cos - slopeIm * sin, ref target, 2 * Lanes);
            TF.Store(TF.MultiplyAdd(slopeRe, sin, slopeIm * cos), ref target, 3 * Lanes);
        }

        ref var gradients = ref _gradients.Start;
        for (var row = 0; row < 2 * Parts && !tables.Bounds.SkyIsFixed; row++)
        {
            TF.Store(Load(tile, SlotRow.AlphaPhase + row, slot), ref gradients, ((int)Offset.Alpha * Parts + row) * Lanes);
        }

        var square = time * time - TF.Of((float)tables.MeanSquareTime);
        TF.Store(square * TF.Of((float)(Math.PI * plan.MostSlope)), ref gradients, (int)Offset.Slope * Parts * Lanes);
        var bins = time * TF.Of((float)(plan.MostSlope * tables.Data.Layout.Data.SftDuration));
        TF.Store(bins, ref gradients, ((int)Offset.Slope * Parts + 1) * Lanes);
    }

    [MethodImpl(AggressiveOptimization)]
    private void AddTerms(SkyTile tile, int slot, int count)
    {
        var inside = TF.WhereLess(TF.Indices, TF.Of(count), TF.Of(1));
        for (var term = 0; term < _terms.Length; term++)
        {
            var (first, second, _) = _terms[term];
            ref float p = ref _gradients[(int)first * Parts * Lanes], q = ref _gradients[(int)second * Parts * Lanes];
            TF phaseP = TF.Load(ref p, 0), binsP = TF.Load(ref p, Lanes), phaseQ = TF.Load(ref q, 0), binsQ = TF.Load(ref q, Lanes);
            for (var pattern = 0; pattern < 2; pattern++)
            {
                TF a = inside * Load(tile, SlotRow.A + pattern, slot);
                TF alongP = inside * TF.Load(ref p, (2 + pattern) * Lanes), alongQ = inside * TF.Load(ref q, (2 + pattern) * Lanes);

                // The term is (real - i imaginary) z + (slopeReal - i slopeImaginary) z'.
                TF real = a, imaginary = default, slopeReal = default, slopeImaginary = default;
                if (second != Offset.None)
                {
                    var share = TF.Of(first == second ? 0.5f : 1);
                    real = default(TF) - share * a * phaseP * phaseQ;
                    imaginary = share * TF.MultiplyAdd(alongP, phaseQ, alongQ * phaseP);
                    slopeReal = share * TF.MultiplyAdd(alongP, binsQ, alongQ * binsP);
                    slopeImaginary = share * a * TF.MultiplyAdd(phaseP, binsQ, phaseQ * binsP);
                }
                else if (first != Offset.None)
                {
                    real = alongP;
                    imaginary = a * phaseP;
                    slopeReal = a * binsP;
                }

                ref float z = ref _atNodes.Start, sums = ref _byLane[(term * _nodes.Length * Parts + 2 * pattern) * Lanes];
                for (int at = 0, end = _nodes.Length * Parts * Lanes; at < end; at += Parts * Lanes)
                {
                    TF re = TF.Load(ref z, at), im = TF.Load(ref z, at + Lanes);
                    TF slopeRe = TF.Load(ref z, at + 2 * Lanes), slopeIm = TF.Load(ref z, at + 3 * Lanes);
                    var sumRe = TF.MultiplyAdd(real, re, TF.MultiplyAdd(imaginary, im, TF.Load(ref sums, at)));
                    var sumIm = TF.MultiplyAdd(real, im, TF.MultiplyAdd(slopeReal, slopeIm, TF.Load(ref sums, at + Lanes)));
                    TF.Store(TF.MultiplyAdd(slopeReal, slopeRe, TF.MultiplyAdd(slopeImaginary, slopeIm, sumRe)), ref sums, at);
                    TF.Store(sumIm - TF.MultiplyAdd(imaginary, re, slopeImaginary * slopeRe), ref sums, at + Lanes);
                }
            }
        }
    }

    // Reading the cells is what a template spends its time on. The terms after the first are small, so the upper 16 bits of
    // a float hold them well enough: the imaginary part goes below the real one, which is rounded with that in place.
    [MethodImpl(AggressiveInlining)]
    private static float Pack(float re, float im)
    {
        var lower = (BitConverter.SingleToUInt32Bits(im) + 0x8000) >> 16;
        var bits = BitConverter.SingleToUInt32Bits(re);
        var magnitude = Math.Max(bits & 0x7fffffff, 0x8000) + 0x8000 - lower;
        return BitConverter.UInt32BitsToSingle((bits & 0x80000000) | (magnitude & 0x7fff0000) | lower);
    }

    [MethodImpl(AggressiveOptimization)]
    private AlignedArray<float> Fit()
    {
        const int Width = Parts * Lanes;
        var cell = new AlignedArray<float>(tables.Rows * Lanes);
        var target = cell.Span;
        var parts = _byLane.Span[..Width];
        for (var term = 0; term < _terms.Length; term++)
        {
            ref var samples = ref _byBlock[term * _nodes.Length * Width];
            for (var power = 0; power < _terms[term].Length; power++)
            {
                var weights = tables.Nodes.Weights[term].AsSpan(power * _nodes.Length, _nodes.Length);
                for (var i = 0; i < Width; i += TF.Count)
                {
                    TF sum = default;
                    for (var node = 0; node < weights.Length; node++)
                    {
                        sum = TF.MultiplyAdd(TF.Of(weights[node]), TF.Load(ref samples, node * Width + i), sum);
                    }

                    TF.Store(sum, ref term == 0 ? ref target[0] : ref parts[0], i);
                }

                for (var lane = 0; term > 0 && lane < Lanes; lane++)
                {
                    target[lane] = Pack(parts[lane], parts[Lanes + lane]);
                    target[Lanes + lane] = Pack(parts[2 * Lanes + lane], parts[3 * Lanes + lane]);
                }

                target = target[(term == 0 ? Width : Width / 2)..];
            }
        }

        return cell;
    }
}
