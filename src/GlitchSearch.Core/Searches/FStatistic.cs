using System.Numerics;
using GlitchSearch.Data;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// The F-statistic of single templates. The data is prepared once for all templates that need the same bins. An instance
/// serves one thread.
/// </summary>
public sealed class FStatistic
{
    private const int MostBandsKept = 16;

    private readonly SftLayout _layout;
    private readonly NoiseLevels? _noise;
    private readonly RunContext _context;
    private readonly Dictionary<BinRange, Kernel> _kernels = [];

    /// <summary>Prepares the data; without <paramref name="assumeSqrtSn"/> the noise is estimated by a running median.</summary>
    public FStatistic(SftData data, NoiseLevels? assumeSqrtSn = null, RunContext? context = null)
        : this(new SftLayout(data, context ?? RunContext.Default), assumeSqrtSn, context ?? RunContext.Default)
    {
    }

    internal FStatistic(SftLayout layout, NoiseLevels? assumeSqrtSn, RunContext context) => (_layout, _noise, _context) = (layout, assumeSqrtSn, context);

    /// <summary>How often the noise has been estimated.</summary>
    internal int Preparations { get; private set; }

    private SftData Data => _layout.Data;

    /// <summary>2F of a template: summed over the stretches between its glitches, or over equal segments if it has none.</summary>
    /// <param name="template">The template.</param>
    /// <param name="segments">The number of equal segments.</param>
    /// <param name="coherent">Join the stretches under one set of amplitudes, with the best phase jump at each glitch.</param>
    public FStatisticResult Compute(Template template, int segments = 1, bool coherent = false)
    {
        var (kernel, edges, warnings) = Demodulate(template, segments, coherent);
        var byDetector = SumsByDetector(kernel, template, edges);
        var sums = Together(byDetector);
        if (sums.Count(s => s.Matrix.IsDegenerate) is > 0 and var thin && !coherent)
        {
            warnings.Add(Invariant($"{thin} of {sums.Length} segments hold too little data for the statistic; each counts 2F = 4, the mean in noise."));
        }

        var angles = new double[sums.Length];
        SegmentSums[] Joined(SegmentSums[] parts) => coherent ? [CoherentSum.Maximise(parts, angles)] : parts;
        var detectors = new SortedList<string, double>(StringComparer.OrdinalIgnoreCase);
        for (var d = 0; d < byDetector.Length; d++)
        {
            detectors[Data.Series[d].Detector] = Joined(byDetector[d]).Sum(s => s.TwoF);
        }

        var joined = Joined(sums);
        return new()
        {
            Data = Data,
            Template = template,
            AssumeSqrtSn = _noise,
            Warnings = warnings,
            TwoF = joined.Sum(s => s.TwoF),
            SegmentTwoF = [.. sums.Select(s => s.TwoF)],
            DetectorTwoF = detectors,
            Amplitudes = [.. joined.Select(s => s.FitAmplitude(kernel.Data.Gain))],
            Coherent = coherent,
            DeltaPhi = coherent ? [.. angles.Skip(1).Select((angle, k) => Math.IEEERemainder(angle - angles[k], Math.Tau))] : [],
        };
    }

    /// <summary>The mean and spread of 2F for a signal that the template matches exactly.</summary>
    public PredictedFStatisticResult Predict(Signal signal, int segments = 1, bool coherent = false)
    {
        var (kernel, edges, warnings) = Demodulate(signal, segments, coherent);
        var (ofA, ofB) = Scaled(signal.Amplitude, kernel);
        var running = kernel.RunningMatrix();
        AntennaMatrix[] parts = coherent ? [running[^1]] : [.. edges.Skip(1).Select((end, k) => running[end] - running[edges[k]])];
        var snrSquared = parts.Where(p => !p.IsDegenerate).Sum(p => p.SnrSquared(ofA, ofB));

        // Each fitted phase jump adds one degree of freedom.
        var freedom = coherent ? 4 + signal.Glitches.Count : 4 * parts.Length;
        return new()
        {
            Data = Data,
            Template = signal,
            AssumeSqrtSn = _noise,
            Warnings = warnings,
            TwoF = freedom + snrSquared,
            StandardDeviation = Math.Sqrt(2 * (freedom + 2 * snrSquared)),
            Snr = Math.Sqrt(snrSquared),
        };
    }

    /// <summary>
    /// 2F of the data up to each of so many times. The prediction uses the amplitudes of <paramref name="template"/> if it
    /// is a <see cref="Signal"/>, else those of simulated data, else those fitted to the loudest stretch.
    /// </summary>
    public CumulativeResult Cumulative(Template template, int points = 200)
    {
        InputException.RequireBetween(points, 1, Limits.MapCells, "Points");
        var (kernel, edges, warnings) = Demodulate(template, 1, false);
        var running = RunningSums(kernel);
        var known = (template as Signal ?? Data.Signal)?.Amplitude;
        var (ofA, ofB) = known is not null ? Scaled(known, kernel) : edges.Skip(1).Select((end, k) => running[end] - running[edges[k]]).MaxBy(s => s.TwoF).Fit();
        var rows = new CumulativePoint[points];
        for (var i = 0; i < points; i++)
        {
            var time = Data.StartTime + Data.Duration * (i + 1) / points;
            var now = _layout.SlotAt(time);
            double twoF = 0, snrSquared = 0, freedom = 0;
            for (var k = 0; k < edges.Length - 1 && (k == 0 || edges[k] < now || i == points - 1); k++)
            {
                var part = running[Math.Min(now, edges[k + 1])] - running[edges[k]];
                (twoF, freedom) = (twoF + part.TwoF, freedom + 4);
                snrSquared += part.Matrix.IsDegenerate ? 0 : part.Matrix.SnrSquared(ofA, ofB);
            }

            rows[i] = new(time, twoF, freedom + snrSquared, Math.Sqrt(2 * (freedom + 2 * snrSquared)));
        }

        return new() { Data = Data, Template = template, AssumeSqrtSn = _noise, Warnings = warnings, Points = rows, AmplitudesFitted = known is null };
    }

    /// <summary>Each detector's 2F, and what the amplitudes fitted to all of them, or to one, predict for it.</summary>
    internal DetectorShare[] Shares(Template template, string? fittedTo = null)
    {
        var (kernel, edges, _) = Demodulate(template, 1, false);
        var byDetector = SumsByDetector(kernel, template, edges);
        bool IsFitted(int d) => fittedTo is null || fittedTo == Data.Series[d].Detector;
        var fitted = Together([.. byDetector.Where((_, d) => IsFitted(d))]);

        // Fitted amplitudes already hold the noise of the detectors that they were fitted to, each by its weight.
        double Expected(int d, AntennaMatrix own, SegmentSums all) => own.IsDegenerate || all.Matrix.IsDegenerate
            ? SegmentSums.NeutralTwoF
            : own.SnrSquared(all.Fit().OfA, all.Fit().OfB) + SegmentSums.NeutralTwoF * (1 - (IsFitted(d) ? (own.A + own.B) / (all.Matrix.A + all.Matrix.B) : 0));
        return [.. byDetector.Select((parts, d) => new DetectorShare(Data.Series[d].Detector, parts.Sum(p => p.TwoF), parts.Zip(fitted, (p, all) => Expected(d, p.Matrix, all)).Sum()))];
    }

    /// <summary>The whole band that a template needs, whitened.</summary>
    internal WhitenedData Whitened(Template template) => Demodulate(template, 1, false).Kernel.Data;

    /// <summary>Refuses a template that does not fit the data or the statistic asked for.</summary>
    internal static void Check(SftData data, Template template, int segments, bool coherent)
    {
        SearchRules.CheckSegments(segments, template.Glitches.Count, coherent);
        foreach (var glitch in template.Glitches)
        {
            DataSpan.RequireInside(glitch.Time, data.StartTime, data.EndTime, "GlitchTime");
        }
    }

    /// <summary>The sums of all slots before each, after the kernel has demodulated them.</summary>
    internal static SegmentSums[] RunningSums(Kernel kernel, SegmentSums[]? running = null)
    {
        running ??= new SegmentSums[kernel.Data.Layout.SlotCount + 1];
        for (var slot = 0; slot < running.Length - 1; slot++)
        {
            running[slot + 1] = running[slot] + kernel.Term(slot);
        }

        return running;
    }

    private static SegmentSums[] Together(SegmentSums[][] byDetector) =>
        [.. byDetector[0].Select((_, k) => byDetector.Aggregate(default(SegmentSums), (sum, d) => sum + d[k]))];

    private static (Complex OfA, Complex OfB) Scaled(Amplitude amplitude, Kernel kernel)
    {
        var (ofA, ofB) = amplitude.Coefficients();
        return (kernel.Data.Gain * ofA, kernel.Data.Gain * ofB);
    }

    private (Kernel Kernel, int[] Edges, List<string> Warnings) Demodulate(Template template, int segments, bool coherent)
    {
        Check(Data, template, segments, coherent);
        var bounds = TemplateBounds.Of(template);
        var band = WhitenedData.Band(Data, bounds.Track(_layout));
        if (!_kernels.TryGetValue(band, out var kernel))
        {
            if (_kernels.Count == MostBandsKept)
            {
                _kernels.Clear();
            }

            var everywhere = Enumerable.Repeat(new Interval(band.First, band.Last), _layout.GroupCount).ToArray();
            kernel = _kernels[band] = Kernel.Create(new WhitenedData(_layout, _noise, everywhere, band, _context));
            Preparations++;
        }

        var edges = kernel.Demodulate(template);
        return (kernel, segments > 1 ? _layout.EqualSegments(segments) : edges, DataWarnings.For(kernel.Data, bounds, _noise is not null));
    }

    // With the phases of the template, which is zero at its reference time and continuous across its glitches.
    private SegmentSums[][] SumsByDetector(Kernel kernel, Template template, int[] edges)
    {
        SegmentSums[][] sums = [.. Data.Series.Select(_ => new SegmentSums[edges.Length - 1])];
        for (var k = 0; k < edges.Length - 1; k++)
        {
            var (parts, angle) = (kernel.ByDetector(edges[k], edges[k + 1]), template.PhaseAfter(Math.Min(k, template.Glitches.Count), _layout.MidTime));
            for (var d = 0; d < parts.Length; d++)
            {
                sums[d][k] = parts[d].Advance(angle);
            }
        }

        return sums;
    }
}
