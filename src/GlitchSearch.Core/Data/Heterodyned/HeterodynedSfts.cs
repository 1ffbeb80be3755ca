using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Astronomy;
using GlitchSearch.Signals;

namespace GlitchSearch.Data;

/// <summary>
/// Turns heterodyned samples into SFTs, so that every analysis can read them.
/// <list type="bullet">
/// <item>An SFT holds one block of samples, however few, weighted by their noise and centred on them.</item>
/// <item>The 16-bin kernel answers unevenly along an SFT, worst at its ends. So an SFT is twice as long as a block, and each
/// sample is divided by the answer that it gets: at the phase that was taken out, the kernels sum the samples exactly.</item>
/// <item>The phase is put back as the kernels take it, linear about the midpoint, so no orbit or spin-down is too fast.</item>
/// </list>
/// </summary>
internal static class HeterodynedSfts
{
    /// <summary>Beyond this interval the antenna patterns change too much within one sample.</summary>
    public const double LongestInterval = 1800;

    // Holding the antenna patterns constant over this many seconds costs under 0.1 % of the amplitude.
    private const double BlockSeconds = 900;

    private const int MostBlockSamples = 60;

    // Bins beyond the supported band: eight for the kernel, the rest for the slack in a search's bounds.
    private const int ExtraBins = 12;

    private const int KernelBins = 16;

    /// <summary>The data of series whose variances are known.</summary>
    public static SftData Build(IReadOnlyList<HeterodynedSamples> detectors, Heterodyne heterodyne, Ephemeris ephemeris, RunContext context)
    {
        var blockLength = heterodyne.SampleInterval * Math.Clamp(Math.Round(BlockSeconds / heterodyne.SampleInterval), 1, MostBlockSamples);
        var duration = 2 * blockLength;
        heterodyne = heterodyne with { Span = (detectors.Min(each => each.Times[0]), detectors.Max(each => each.Times[^1])) };
        var removed = heterodyne.Removed();
        Block[][] blocks = [.. detectors.Select(samples => Blocks(samples, blockLength, removed, ephemeris))];

        var reach = heterodyne.HalfBand * duration + ExtraBins;
        var (firstBin, binCount) = Band(blocks, duration, reach, removed);
        var series = detectors.Zip(blocks, (samples, own) =>
        {
            var bins = new float[2 * binCount * own.Length];
            context.For(own.Length, i =>
            {
                context.Report($"Transforming {samples.Detector}", (double)i / own.Length);
                Transform(samples, own[i], duration, reach, firstBin, bins.AsSpan(2 * binCount * i, 2 * binCount));
            });
            return new SftSeries(samples.Detector, Array.ConvertAll(own, block => block.Middle - duration / 2), bins)
            {
                Blocks = new(
                    samples,
                    NoisePowers: Array.ConvertAll(own, block => duration * duration / block.Weight),
                    LiveFractions: Array.ConvertAll(own, block => block.EffectiveCount * samples.Interval / duration),
                    Frequencies: Array.ConvertAll(own, block => block.Frequency)),
            };
        });
        return new(series, duration, firstBin) { Heterodyne = heterodyne, Ephemeris = ephemeris };
    }

    /// <summary>Heterodyned data with each detector's samples changed; a detector that has none left is dropped.</summary>
    public static SftData? Rebuild(SftData data, Func<HeterodynedSamples, HeterodynedSamples> change, RunContext context)
    {
        HeterodynedSamples[] changed = [.. data.Series.Select(series => change(series.Blocks!.Samples)).Where(samples => samples.Count > 0)];
        if (changed.Length == 0)
        {
            return null;
        }

        var built = Build(changed, data.Heterodyne!, data.Ephemeris, context);
        return built with { Signal = data.Signal, Origin = data.Origin, Warnings = data.Warnings };
    }

    /// <summary>A copy of heterodyned data with a signal added to its samples. Their noise levels stay.</summary>
    public static SftData Inject(SftData data, Signal signal, RunContext context)
    {
        var heterodyne = data.Heterodyne!;
        var removed = heterodyne.Removed();
        var sky = new SkyFrame(signal.Sky);
        var removedSky = new SkyFrame(removed.Sky);
        var (ofA, ofB) = signal.Amplitude.Coefficients();
        HeterodynedSamples Add(HeterodynedSamples samples)
        {
            var detector = Detector.Named(samples.Detector);
            var values = new Complex[samples.Count];
            context.For(samples.Count, i =>
            {
                var time = samples.Times[i];
                var state = new DetectorState(detector, time, data.Ephemeris);
                var wave = Arriving(signal, state, sky, time);
                var taken = Arriving(removed, state, removedSky, time);
                var offset = wave.Frequency - taken.Frequency;
                if (!(Math.Abs(offset) <= heterodyne.HalfBand))
                {
                    throw new InputException(
                        Invariant($"At GPS {time} the signal lies {offset:G3} Hz from {heterodyne.Candidate}, with which the data was heterodyned, ")
                        + Invariant($"but the samples hold only {heterodyne.HalfBand:G3} Hz on each side. Change the signal's spins, sky or orbit."));
                }

                var (a, b) = state.Antenna(sky);
                var height = samples.Response(offset) * (signal.Transient?.Weight(time) ?? 1) / 2;
                var phase = signal.Phi0 + Math.Tau * (wave.Cycles - taken.Cycles);
                values[i] = samples.Values[i] + (a * ofA + b * ofB) * Complex.FromPolarCoordinates(height, phase);
            });
            return samples with { Values = values };
        }

        return Rebuild(data, Add, context)! with { Signal = signal };
    }

    // The cycles, less whole ones, and the frequency at the detector.
    private static (double Cycles, double Frequency) Arriving(Template template, in DetectorState state, in SkyFrame sky, double time)
    {
        var (delay, rate) = state.Timing(sky);
        var (cycles, frequency) = template.Phase(time, delay);
        return (cycles - Math.Floor(cycles), frequency * (1 + rate));
    }

    private static Block[] Blocks(HeterodynedSamples samples, double length, Template removed, Ephemeris ephemeris)
    {
        var detector = Detector.Named(samples.Detector);
        var sky = new SkyFrame(removed.Sky);
        ephemeris.Require(samples.Times[0] - length, $"The first sample of {samples.Detector}");
        ephemeris.Require(samples.Times[^1] + length, $"The last sample of {samples.Detector}");
        List<Block> blocks = [];
        for (var end = 0; end < samples.Count;)
        {
            var first = end;
            double weight = 0;
            double squares = 0;
            double moment = 0;
            for (; end < samples.Count && samples.Times[end] - samples.Times[first] < length - samples.Interval / 2; end++)
            {
                // Relative to the first sample, so that the square stays in range.
                var share = samples.Variances[first] / samples.Variances[end];
                weight += share;
                squares += share * share;
                moment += share * (samples.Times[end] - samples.Times[first]);
            }

            // Whole seconds, where that cannot make two midpoints equal.
            var middle = samples.Times[first] + moment / weight;
            middle = samples.Interval >= 4 ? Math.Round(middle) : middle;
            var (cycles, frequency) = Arriving(removed, new(detector, middle, ephemeris), sky, middle);
            blocks.Add(new(first, end, middle, weight / samples.Variances[first], weight * weight / squares, cycles, frequency));
        }

        return [.. blocks];
    }

    private static (int First, int Count) Band(Block[][] blocks, double duration, double reach, Template removed)
    {
        // Searches bound an orbit by its greatest speed in either direction, which the blocks need not sample.
        var spare = removed.Orbit is { } orbit ? orbit.MostSpeed * (orbit.Eccentricity + 0.05) * 2 : 0;
        var lowest = blocks.Min(own => own.Min(block => block.Frequency));
        var highest = blocks.Max(own => own.Max(block => block.Frequency));
        var first = Math.Floor(lowest * (1 - spare) * duration - reach);
        var last = Math.Ceiling(highest * (1 + spare) * duration + reach);
        var longest = blocks.Max(own => own.Length);
        if (!(first >= 0 && last < int.MaxValue && (last - first + 1) * longest <= Limits.BinsPerDetector))
        {
            throw new InputException(
                Invariant($"The Candidate runs from {lowest:G6} to {highest:G6} Hz during the data. That is below zero, or more than the ")
                + Invariant($"{Limits.BinsPerDetector} bins that a detector may hold. Check its spins and ReferenceTime, or load less time."));
        }

        return ((int)first, (int)(last - first) + 1);
    }

    // X_k = T (-1)^k exp(2 pi i cycles) times the weighted mean of B exp(2 pi i (kappa - k) u), with u the time from the midpoint in T.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transform(HeterodynedSamples samples, Block block, double duration, double reach, int firstBin, Span<float> row)
    {
        var kappa = block.Frequency * duration;
        var from = (int)Math.Ceiling(kappa - reach);
        Span<Complex> sums = stackalloc Complex[(int)Math.Floor(kappa + reach) - from + 1];
        sums.Clear();
        var kernelFrom = (int)Math.Floor(kappa) + 1 - KernelBins / 2;
        Span<double> kernel = stackalloc double[KernelBins];
        for (var k = 0; k < KernelBins; k++)
        {
            kernel[k] = MathNet.Numerics.Trig.Sinc(kappa - kernelFrom - k);
        }

        for (var j = block.First; j < block.End; j++)
        {
            var u = (samples.Times[j] - block.Middle) / duration;
            var height = (from % 2 == 0 ? duration : -duration) / (samples.Variances[j] * block.Weight);
            var term = samples.Values[j] * Complex.FromPolarCoordinates(height, Math.Tau * (block.Cycles + (kappa - from) * u));
            var turn = Complex.FromPolarCoordinates(1, -Math.Tau * u);
            Complex answer = 0;
            for (var k = KernelBins - 1; k >= 0; k--)
            {
                answer = answer * turn + kernel[k];
            }

            term /= answer * Complex.FromPolarCoordinates(1, Math.Tau * (kappa - kernelFrom) * u);
            for (var k = 0; k < sums.Length; k++)
            {
                sums[k] += term;
                term *= -turn;
            }
        }

        for (var k = 0; k < sums.Length; k++)
        {
            row[2 * (from - firstBin + k)] = (float)sums[k].Real;
            row[2 * (from - firstBin + k) + 1] = (float)sums[k].Imaginary;
        }
    }

    /// <summary>The samples from <paramref name="First"/> up to <paramref name="End"/>; the weight is the sum of 1 / variance.</summary>
    private sealed record Block(int First, int End, double Middle, double Weight, double EffectiveCount, double Cycles, double Frequency);
}
