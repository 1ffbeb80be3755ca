using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GlitchSearch.Signals;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GlitchSearch.Statistics;

/// <summary>
/// Fa and Fb of a range of slots at evenly spaced frequencies, by resampling (Jaranowski, Krolak and Schutz 1998). A block
/// of SFTs is short, so the direct sum at a few frequencies fixes its time series at the source. The blocks' series are
/// added, and transformed as one. Starting from the direct sum keeps its 16 bins, so both give the same statistic.
/// </summary>
/// <remarks>The antenna patterns are made orthonormal over the range, so 2F = 2 (|Fa|^2 + |Fb|^2).</remarks>
internal sealed class PartSpectrum<TF>(Kernel kernel, TransformSpace transforms)
    where TF : struct, IVector<TF, float>
{
    private const int Lanes = SftLayout.Lanes;

    private readonly SeriesPair _block = new();
    private float[] _taper = [];

    /// <summary>The spectrum as last computed. Its index 0 is the first frequency of the lower taper.</summary>
    public SeriesPair Values { get; } = new();

    /// <summary>Computes the spectrum, with the phase of every frequency counted from the time <paramref name="origin"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Compute(in ResamplingPlan plan, in ResampledPart part, in AntennaMatrix matrix, double origin)
    {
        var interval = 1 / (plan.FineLength * plan.FineStep);
        var spacing = plan.FineStep * plan.FineLength / plan.BlockLength;
        var lowest = -(plan.Overlap * plan.Oversampling + plan.TaperLength) * plan.FineStep;
        var count = FillTaper(plan);
        Values.Resize(plan.FineLength).Clear();
        _block.Resize(plan.BlockLength);

        // Gram-Schmidt: b loses its part along a.
        var ofA = 1 / Math.Sqrt(matrix.A);
        var ofB = Math.Sqrt(matrix.A / matrix.Determinant);
        var along = matrix.C / matrix.A;
        for (var slot = part.From; slot < part.To;)
        {
            var firstSample = (long)Math.Floor((kernel.Tau[slot] - plan.Ringing - origin) / interval);
            var start = origin + firstSample * interval;
            var end = start + plan.BlockLength * interval - plan.Ringing;
            _block.Clear();
            do
            {
                double a = kernel.A[slot], b = kernel.B[slot], tau = kernel.Tau[slot];
                if (a != 0 || b != 0)
                {
                    var (cycles, frequency) = part.PhaseAt(tau);
                    var track = new Track(
                        cycles - Math.Round(cycles) + lowest * (tau - origin),
                        spacing * (tau - start),
                        (frequency + lowest) * kernel.Scale[slot],
                        spacing * kernel.Scale[slot]);
                    AddSft(slot, track, count, (float)(a * ofA), (float)((b - along * a) * ofB));
                }
            }
            while (++slot < part.To && kernel.Tau[slot] <= end);

            AddBlock(firstSample, count);
        }

        transforms.Forward(Values);
    }

    // The taper at each frequency of a block, with the factor of the inverse transform. Returns how many are not zero.
    private int FillTaper(in ResamplingPlan plan)
    {
        if (_taper.Length < plan.BlockLength)
        {
            _taper = new float[plan.BlockLength];
        }

        var ratio = (double)plan.FineLength / plan.BlockLength;
        var whole = plan.FlatLength + 2.0 * plan.TaperLength;
        var count = (int)Math.Min(plan.BlockLength, Math.Ceiling(whole / ratio / TF.Count) * TF.Count);
        for (var k = 0; k < count; k++)
        {
            _taper[k] = TransformSpace.Rise(Math.Min(k * ratio, whole - k * ratio) / plan.TaperLength) / plan.BlockLength;
        }

        return count;
    }

    // The direct sum of one SFT, with a frequency in each lane. A vector spans less than a bin, so 17 bins serve all its
    // lanes. Bins that are not held count as zero; they reach only frequencies that no template of the search has.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void AddSft(int slot, in Track track, int count, float a, float b)
    {
        var data = kernel.Data;
        var range = data.Ranges[slot / Lanes];
        ref var bins = ref data.Bins[data.Offsets[slot / Lanes] + slot % Lanes];
        ref float aRe = ref _block[0][0], aIm = ref _block[1][0], bRe = ref _block[2][0], bIm = ref _block[3][0];
        TF one = TF.Of(1), half = TF.Of(0.5f);
        for (var k = 0; k < count; k += TF.Count)
        {
            var kappa = track.Kappa + k * track.KappaStep;
            var floor = Math.Floor(kappa);
            var position = TF.MultiplyAdd(TF.Indices, TF.Of((float)track.KappaStep), TF.Of((float)(kappa - floor)));
            var carry = TF.Floor(position);
            var rest = TF.Min(TF.Max(position - carry, TF.Of(1e-6f)), TF.Of(1 - 1e-6f));

            // The lowest bin is in reach of the lanes that have not carried, and the highest of those that have.
            var lowest = double.ConvertToIntegerNative<int>(floor) - TemplateBounds.BinsBelow - range.First;
            TF sumRe = default, sumIm = default;
            if (lowest >= 0 && lowest + 17 <= range.Count)
            {
                ref var low = ref Unsafe.Add(ref bins, lowest * WhitenedData.Stride);
                var weight = (one - carry) * TF.Reciprocal(rest + TF.Of(7));
                sumRe = weight * TF.Of(low);
                sumIm = weight * TF.Of(Unsafe.Add(ref low, Lanes));
                weight = carry * TF.Reciprocal(rest - TF.Of(8));
                var highRe = weight * TF.Of(Unsafe.Add(ref low, 16 * WhitenedData.Stride));
                var highIm = weight * TF.Of(Unsafe.Add(ref low, 16 * WhitenedData.Stride + Lanes));
                var distance = carry + TF.Of(6);
                for (var bin = 1; bin < 16; bin += 3, distance -= TF.Of(3))
                {
                    ref var x = ref Unsafe.Add(ref low, bin * WhitenedData.Stride);
                    AddBin(ref x, 0, distance + rest, ref sumRe, ref sumIm);
                    AddBin(ref x, 1, distance - one + rest, ref highRe, ref highIm);
                    AddBin(ref x, 2, distance - TF.Of(2) + rest, ref sumRe, ref sumIm);
                }

                sumRe += highRe;
                sumIm += highIm;
            }
            else
            {
                for (int bin = Math.Max(0, -lowest), end = Math.Min(17, range.Count - lowest); bin < end; bin++)
                {
                    ref var x = ref Unsafe.Add(ref bins, (lowest + bin) * WhitenedData.Stride);
                    var distance = carry + TF.Of(TemplateBounds.BinsBelow - bin);
                    var weight = TF.WhereLess(TF.Abs(distance + half), TF.Of(8), TF.Reciprocal(distance + rest));
                    sumRe = TF.MultiplyAdd(weight, TF.Of(x), sumRe);
                    sumIm = TF.MultiplyAdd(weight, TF.Of(Unsafe.Add(ref x, Lanes)), sumIm);
                }
            }

            // With kappa = m + r for a whole m, (-1)^k sinc(kappa - k) = (-1)^m sin(pi r) / (pi (kappa - k)).
            var cycles = track.Cycles + k * track.CyclesStep + floor / 2;
            var phase = TF.MultiplyAdd(TF.Indices, TF.Of((float)track.CyclesStep), TF.Of((float)(cycles - Math.Round(cycles))));
            phase = TF.MultiplyAdd(carry, half, phase);
            phase = TF.Round(phase) - phase;
            var height = Turns.Sin(half * TF.Min(rest, one - rest)) * TF.Of(1 / MathF.PI);
            TF sin = height * Turns.Sin(phase), cos = height * Turns.Cos(phase);
            TF re = sumRe * cos - sumIm * sin, im = TF.MultiplyAdd(sumRe, sin, sumIm * cos);
            TF.Store(TF.MultiplyAdd(TF.Of(a), re, TF.Load(ref aRe, k)), ref aRe, k);
            TF.Store(TF.MultiplyAdd(TF.Of(a), im, TF.Load(ref aIm, k)), ref aIm, k);
            TF.Store(TF.MultiplyAdd(TF.Of(b), re, TF.Load(ref bRe, k)), ref bRe, k);
            TF.Store(TF.MultiplyAdd(TF.Of(b), im, TF.Load(ref bIm, k)), ref bIm, k);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void AddBin(ref float bins, int bin, TF distance, ref TF re, ref TF im)
    {
        var weight = TF.Reciprocal(distance);
        re = TF.MultiplyAdd(weight, TF.Of(Unsafe.Add(ref bins, bin * WhitenedData.Stride)), re);
        im = TF.MultiplyAdd(weight, TF.Of(Unsafe.Add(ref bins, bin * WhitenedData.Stride + Lanes)), im);
    }

    // Turns the block's spectrum into samples, and adds them to the series. That repeats with the inverse of the spacing.
    [MethodImpl(AggressiveOptimization)]
    private void AddBlock(long firstSample, int count)
    {
        ref var taper = ref _taper[0];
        for (var row = 0; row < SeriesPair.Rows; row++)
        {
            ref var values = ref _block[row][0];
            for (var k = 0; k < count; k += TF.Count)
            {
                TF.Store(TF.Load(ref values, k) * TF.Load(ref taper, k), ref values, k);
            }
        }

        transforms.Backward(_block);
        for (var done = 0; done < _block.Length;)
        {
            var at = (int)((firstSample + done) & (Values.Length - 1));
            var length = Math.Min(_block.Length - done, Values.Length - at);
            for (var row = 0; row < SeriesPair.Rows; row++)
            {
                Add(_block[row].Slice(done, length), Values[row].Slice(at, length));
            }

            done += length;
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Add(Span<float> values, Span<float> sums)
    {
        ref float value = ref MemoryMarshal.GetReference(values), sum = ref MemoryMarshal.GetReference(sums);
        var i = 0;
        for (; i + TF.Count <= values.Length; i += TF.Count)
        {
            TF.Store(TF.Load(ref sum, i) + TF.Load(ref value, i), ref sum, i);
        }

        for (; i < values.Length; i++)
        {
            sums[i] += values[i];
        }
    }

    /// <summary>An SFT's phase and position in bins at a block's first frequency, and their steps from one to the next.</summary>
    private readonly record struct Track(double Cycles, double CyclesStep, double Kappa, double KappaStep);
}

/// <summary>A range of slots, with the spins at its first frequency and every decay that runs in it.</summary>
internal readonly record struct ResampledPart(int From, int To, double[] Spins, DecayTerm[] Decays)
{
    /// <summary>The tabulated phase, and the GPS time of mid-span from which the part's times count.</summary>
    public (PhaseTable? Table, double MidTime) Wander { get; init; }

    /// <summary>The antenna matrix of all parts, where they share one set of amplitudes; null where this part has its own.</summary>
    public AntennaMatrix? Whole { get; init; }

    /// <summary>The phase and the frequency at a time of emission from mid-span.</summary>
    [MethodImpl(AggressiveInlining)]
    public (double Cycles, double Frequency) PhaseAt(double tau)
    {
        var cycles = Taylor.Cycles(Spins, tau);
        var frequency = Taylor.Frequency(Spins, tau);
        foreach (var decay in Decays)
        {
            var remaining = decay.Remaining(tau);
            cycles += decay.F0 * decay.Time * (1 - remaining);
            frequency += decay.F0 * remaining;
        }

        var wander = Wander.Table?.At(Wander.MidTime + tau) ?? default;
        return (cycles + wander.Cycles, frequency + wander.Frequency);
    }
}
