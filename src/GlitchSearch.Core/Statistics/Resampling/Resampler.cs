using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GlitchSearch.Signals;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GlitchSearch.Statistics;

/// <summary>
/// 2F of parts of the data at evenly spaced frequencies, by Fourier transforms, at the pointing that its kernel has. One
/// instance serves one thread.
/// </summary>
internal abstract class Resampler
{
    /// <summary>
    /// The most that the spin-down may differ from the reference's, times the square of an SFT's duration. The direct sum takes
    /// the phase as linear within an SFT, and a chirp does not; this keeps the two within 1e-4 radians.
    /// </summary>
    public const double MostBend = 3e-4;

    private const double MostPower = 3e5;

    public static Resampler Create(Kernel kernel, int? bits = null) =>
        VectorWidth.Create(bits ?? VectorWidth.Best, new Factory(kernel, bits ?? VectorWidth.Best));

    /// <summary>False where a signal is so loud that errors, which scale with it, would show between its peaks.</summary>
    public static bool Suits(WhitenedData data) => data.ExcessPower <= MostPower;

    /// <summary>The length that an array of 2F needs for so many frequencies: whole vectors.</summary>
    public static int Padded(int count) => (count + SftLayout.Lanes - 1) & -SftLayout.Lanes;

    /// <summary>Adds a part's 2F at its own spins, for a plan without drift; false if the part is degenerate.</summary>
    /// <remarks>With <paramref name="kept"/>, Fa and Fb are written there and 2F stays as it is.</remarks>
    public abstract bool AddTwoF(in ResamplingPlan plan, in ResampledPart part, Span<float> twoF, SeriesPair? kept = null);

    /// <summary>Resamples a part about its spins, and keeps it under an index.</summary>
    public abstract void Prepare(int index, in ResamplingPlan plan, in ResampledPart part);

    /// <summary>Adds the 2F of a prepared part at other spins, which are within its plan's drift and <see cref="MostBend"/>.</summary>
    /// <remarks>With <paramref name="kept"/>, Fa and Fb are written there and 2F stays as it is.</remarks>
    public abstract void AddTwoF(int index, ReadOnlySpan<double> spins, Span<float> twoF, SeriesPair? kept = null);

    private sealed class Factory(Kernel kernel, int bits) : IVectorFactory<Resampler>
    {
        Resampler IVectorFactory<Resampler>.Create<TF, TD>() => new VectorResampler<TF, TD>(kernel, new(bits));
    }
}

internal sealed class VectorResampler<TF, TD>(Kernel kernel, TransformSpace transforms) : Resampler
    where TF : struct, IVector<TF, float>
    where TD : struct, IVector<TD, double>
{
    private readonly PartSpectrum<TF> _spectrum = new(kernel, transforms);
    private readonly List<Prepared> _parts = [];
    private readonly SeriesPair _work = new();

    // Its first two rows are the chirp, or the window.
    private readonly SeriesPair _factor = new();

    private static float[] RampValues { get; } =
        [.. Enumerable.Range(0, ResamplingPlan.Ramp).Select(n => TransformSpace.Rise((n + 0.5) / ResamplingPlan.Ramp))];

    public override bool AddTwoF(in ResamplingPlan plan, in ResampledPart part, Span<float> twoF, SeriesPair? kept = null)
    {
        var matrix = part.Whole ?? Matrix(part.From, part.To);
        if (matrix.IsDegenerate)
        {
            AddNeutral(twoF[..plan.Count]);
            return false;
        }

        _spectrum.Compute(plan, part, matrix, kernel.Tau[part.From]);
        if (kept is not null)
        {
            for (var row = 0; row < SeriesPair.Rows; row++)
            {
                _spectrum.Values[row].Slice(plan.TaperLength, plan.Count).CopyTo(kept[row]);
            }

            return true;
        }

        AddPower(ref _spectrum.Values[0][plan.TaperLength], ref _spectrum.Values[1][plan.TaperLength], twoF[..Padded(plan.Count)]);
        AddPower(ref _spectrum.Values[2][plan.TaperLength], ref _spectrum.Values[3][plan.TaperLength], twoF[..Padded(plan.Count)]);
        return true;
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Prepare(int index, in ResamplingPlan plan, in ResampledPart part)
    {
        while (_parts.Count <= index)
        {
            _parts.Add(new());
        }

        var prepared = _parts[index];
        var matrix = part.Whole ?? Matrix(part.From, part.To);
        prepared.Plan = plan;
        prepared.Spins = part.Spins;
        prepared.IsDegenerate = matrix.IsDegenerate;
        if (matrix.IsDegenerate)
        {
            return;
        }

        prepared.Origin = kernel.Tau[part.From] - plan.Ringing - ResamplingPlan.Ramp / (plan.BandLength * plan.Step);
        _spectrum.Compute(plan, part, matrix, prepared.Origin);

        // The window is flat over the data, and carries the factor of the inverse transform.
        var length = plan.BandLength * plan.Oversampling;
        var window = _factor.Resize(plan.SeriesLength)[0];
        window.Fill(1f / length);
        for (var n = 0; n < ResamplingPlan.Ramp; n++)
        {
            window[n] = window[^(n + 1)] = RampValues[n] / length;
        }

        prepared.Series.Resize(plan.BandCount * plan.SeriesLength);
        _work.Resize(length);
        for (var band = 0; band < plan.BandCount; band++)
        {
            var first = band * plan.UsableLength * plan.Oversampling;
            var known = Math.Min(length, plan.FlatLength - first);
            for (var row = 0; row < SeriesPair.Rows; row++)
            {
                _spectrum.Values[row].Slice(plan.TaperLength + first, known).CopyTo(_work[row]);
                _work[row][known..].Clear();
            }

            transforms.Backward(_work);
            for (var row = 0; row < SeriesPair.Rows; row++)
            {
                ref float source = ref _work[row][0], target = ref prepared.Series[row][band * plan.SeriesLength];
                for (var n = 0; n < window.Length; n += TF.Count)
                {
                    TF.Store(TF.Load(ref source, n & (length - 1)) * TF.Load(ref window[0], n), ref target, n);
                }
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override void AddTwoF(int index, ReadOnlySpan<double> spins, Span<float> twoF, SeriesPair? kept = null)
    {
        var prepared = _parts[index];
        var plan = prepared.Plan;
        if (prepared.IsDegenerate)
        {
            AddNeutral(twoF[..plan.Count]);
            return;
        }

        FillChirp(prepared, spins);
        _work.Resize(plan.BandLength);
        Span<float> re = _work[0], im = _work[1];
        for (var band = 0; band < plan.BandCount; band++)
        {
            var first = band * plan.UsableLength;
            var target = twoF.Slice(first, Math.Min(plan.UsableLength, Padded(plan.Count) - first));
            for (var row = 0; row < SeriesPair.Rows; row += 2)
            {
                var start = band * plan.SeriesLength;
                Fold(ref prepared.Series[row][start], ref prepared.Series[row + 1][start], re, im);
                transforms.Forward(re, im);
                if (kept is null)
                {
                    AddPower(ref re[plan.Overlap], ref im[plan.Overlap], target);
                    continue;
                }

                re.Slice(plan.Overlap, target.Length).CopyTo(kept[row][first..]);
                im.Slice(plan.Overlap, target.Length).CopyTo(kept[row + 1][first..]);
            }
        }
    }

    private static void AddNeutral(Span<float> twoF)
    {
        foreach (ref var value in twoF)
        {
            value += (float)SegmentSums.NeutralTwoF;
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void AddPower(ref float re, ref float im, Span<float> twoF)
    {
        ref var sums = ref MemoryMarshal.GetReference(twoF);
        for (var k = 0; k < twoF.Length; k += TF.Count)
        {
            TF x = TF.Load(ref re, k), y = TF.Load(ref im, k);
            TF.Store(TF.MultiplyAdd(TF.Of(2), TF.MultiplyAdd(x, x, y * y), TF.Load(ref sums, k)), ref sums, k);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private AntennaMatrix Matrix(int from, int to)
    {
        double aa = 0, bb = 0, ab = 0;
        for (var slot = from; slot < to; slot++)
        {
            double a = kernel.A[slot], b = kernel.B[slot];
            aa += a * a;
            bb += b * b;
            ab += a * b;
        }

        return new(aa, bb, ab);
    }

    [MethodImpl(AggressiveOptimization)]
    private void FillChirp(Prepared prepared, ReadOnlySpan<double> spins)
    {
        var interval = 1 / (prepared.Plan.BandLength * prepared.Plan.Step);
        _factor.Resize(prepared.Plan.SeriesLength);
        ref float cos = ref _factor[0][0], sin = ref _factor[1][0];
        for (var n = 0; n < _factor.Length; n += TF.Count)
        {
            var lowerTime = TD.MultiplyAdd(TD.Indices, TD.Of(interval), TD.Of(prepared.Origin + n * interval));
            var upperTime = lowerTime + TD.Of(TD.Count * interval);
            TD lower = default, upper = default;
            for (var k = spins.Length - 1; k >= 0; k--)
            {
                var offset = TD.Of(spins[k] - prepared.Spins[k]);
                lower = (lower + offset) * lowerTime * TD.Of(Taylor.Reciprocals[k]);
                upper = (upper + offset) * upperTime * TD.Of(Taylor.Reciprocals[k]);
            }

            var phase = TF.Narrow(TD.Round(lower) - lower, TD.Round(upper) - upper);
            TF.Store(Turns.Cos(phase), ref cos, n);
            TF.Store(Turns.Sin(phase), ref sin, n);
        }
    }

    // The series times the chirp. Samples a whole transform apart have the same phase at every frequency, and are added.
    [MethodImpl(AggressiveOptimization)]
    private void Fold(ref float seriesRe, ref float seriesIm, Span<float> re, Span<float> im)
    {
        ref float cos = ref _factor[0][0], sin = ref _factor[1][0], toRe = ref re[0], toIm = ref im[0];
        var length = _factor.Length;
        for (var n = 0; n < length; n += TF.Count)
        {
            TF x = TF.Load(ref seriesRe, n), y = TF.Load(ref seriesIm, n), c = TF.Load(ref cos, n), s = TF.Load(ref sin, n);
            TF productRe = x * c - y * s, productIm = TF.MultiplyAdd(x, s, y * c);
            var at = n & (re.Length - 1);
            if (n >= re.Length)
            {
                productRe += TF.Load(ref toRe, at);
                productIm += TF.Load(ref toIm, at);
            }

            TF.Store(productRe, ref toRe, at);
            TF.Store(productIm, ref toIm, at);
        }

        re[Math.Min(length, re.Length)..].Clear();
        im[Math.Min(length, re.Length)..].Clear();
    }

    private sealed class Prepared
    {
        public ResamplingPlan Plan { get; set; }

        public double[] Spins { get; set; } = [];

        public bool IsDegenerate { get; set; }

        /// <summary>The time of the first sample, from mid-span.</summary>
        public double Origin { get; set; }

        /// <summary>The windowed time series of each band in turn.</summary>
        public SeriesPair Series { get; } = new();
    }
}
