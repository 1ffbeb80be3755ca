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
    private PhaseModel? _model;

    /// <summary>Prepares the data; without <paramref name="assumeSqrtSn"/> the noise is estimated by a running median.</summary>
    public FStatistic(SftData data, NoiseLevels? assumeSqrtSn = null, RunContext? context = null)
        : this(new SftLayout(data, context ?? RunContext.Default), assumeSqrtSn, context ?? RunContext.Default)
    {
    }

    internal FStatistic(SftLayout layout, NoiseLevels? assumeSqrtSn, RunContext context)
    {
        _layout = layout;
        _noise = assumeSqrtSn;
        _context = context;
    }

    /// <summary>How often the noise has been estimated.</summary>
    internal int Preparations { get; private set; }

    private SftData Data => _layout.Data;

    /// <summary>2F of a template: summed over equal segments, where a glitch cuts its segment in two.</summary>
    /// <param name="template">The template.</param>
    /// <param name="segments">The number of equal segments.</param>
    /// <param name="coherent">Join the parts under one set of amplitudes, with the best phase jump at each glitch.</param>
    public FStatisticResult Compute(Template template, int segments = 1, bool coherent = false)
    {
        var (kernel, parts, warnings) = Demodulate(template, segments, coherent);
        var byDetector = SumsByDetector(kernel, template, parts);
        var sums = Together(byDetector);
        var thin = sums.Count(s => s.Matrix.IsDegenerate);
        if (thin > 0 && !coherent)
        {
            warnings.Add(Invariant(
                $"{thin} of {sums.Length} segments hold too little data for the statistic; each counts 2F = 4, the mean in noise."));
        }

        var angles = new double[sums.Length];
        SegmentSums[] Joined(SegmentSums[] each) => coherent ? [CoherentSum.Maximise(each, angles)] : each;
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
            Segments = segments,
            Coherent = coherent,
            DeltaPhi = coherent
                ? [.. template.DeltaPhi.Select((own, k) => Math.IEEERemainder(own + angles[k + 1] - angles[k], Math.Tau))]
                : [],
        };
    }

    /// <summary>The mean and spread of 2F for a signal that the template matches exactly.</summary>
    public PredictedFStatisticResult Predict(Signal signal, int segments = 1, bool coherent = false)
    {
        var (kernel, parts, warnings) = Demodulate(signal, segments, coherent);
        var (ofA, ofB) = Scaled(signal.Amplitude, kernel);
        var running = kernel.RunningMatrix();
        AntennaMatrix[] matrices = coherent ? [running[^1]] : [.. parts.Select(part => running[part.To] - running[part.From])];
        var snrSquared = matrices.Where(p => !p.IsDegenerate).Sum(p => p.SnrSquared(ofA, ofB));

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
            Segments = segments,
            Coherent = coherent,
        };
    }

    /// <summary>
    /// 2F of the data up to each of so many times. The prediction uses the amplitudes of <paramref name="template"/> if it
    /// is a <see cref="Signal"/>, else those of simulated data, else those fitted to the loudest stretch.
    /// </summary>
    public CumulativeResult Cumulative(Template template, int points = 200)
    {
        InputException.RequireBetween(points, 1, Limits.MapCells, "Points");
        var (kernel, parts, warnings) = Demodulate(template, 1, false);
        var running = RunningSums(kernel);
        var known = (template as Signal ?? Data.Signal)?.Amplitude;
        var loudest = parts.Select(part => running[part.To] - running[part.From]).MaxBy(sums => sums.TwoF);
        var (ofA, ofB) = known is not null ? Scaled(known, kernel) : loudest.Fit();
        var rows = new CumulativePoint[points];
        for (var i = 0; i < points; i++)
        {
            var time = Data.StartTime + Data.Duration * (i + 1) / points;
            var now = _layout.SlotAt(time);
            double twoF = 0, snrSquared = 0, freedom = 0;
            for (var k = 0; k < parts.Length && (k == 0 || parts[k].From < now || i == points - 1); k++)
            {
                var part = running[Math.Clamp(now, parts[k].From, parts[k].To)] - running[parts[k].From];
                twoF += part.TwoF;
                freedom += 4;
                snrSquared += part.Matrix.IsDegenerate ? 0 : part.Matrix.SnrSquared(ofA, ofB);
            }

            rows[i] = new(time, twoF, freedom + snrSquared, Math.Sqrt(2 * (freedom + 2 * snrSquared)));
        }

        return new()
        {
            Data = Data,
            Template = template,
            AssumeSqrtSn = _noise,
            Warnings = warnings,
            Points = rows,
            AmplitudesFitted = known is null,
        };
    }

    /// <summary>The whole band that a template needs, whitened.</summary>
    internal WhitenedData Whitened(Template template) => Demodulate(template, 1, false).Kernel.Data;

    /// <summary>Refuses a template that does not fit the data or the statistic asked for.</summary>
    internal static void Check(SftData data, Template template, int segments, bool coherent)
    {
        SearchRules.CheckSegments(segments, coherent);
        foreach (var glitch in template.Glitches)
        {
            DataSpan.RequireInside(glitch.Time, data.StartTime, data.EndTime, "GlitchTime");
        }

        if (template.Transient is { } window)
        {
            DataSpan.RequireOverlap(window.Start, window.End, data.StartTime, data.EndTime);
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

    private (Kernel Kernel, TimePart[] Parts, List<string> Warnings) Demodulate(Template template, int segments, bool coherent)
    {
        Check(Data, template, segments, coherent);

        // The templates of a list mostly differ in their values alone.
        _model = _model?.Describes(template) == true ? _model : PhaseModel.Of(template);
        var values = _model.ValuesOf(template);
        var bounds = TemplateBounds.Of(_model, values);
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

        kernel.Demodulate(template);
        return (kernel, TimePartition.Of(_layout, _model, values, segments), DataWarnings.For(kernel.Data, bounds, _noise is not null));
    }

    // With the phases of the template, which is zero at its reference time and continuous across its glitches.
    private SegmentSums[][] SumsByDetector(Kernel kernel, Template template, TimePart[] parts)
    {
        SegmentSums[][] sums = [.. Data.Series.Select(_ => new SegmentSums[parts.Length])];
        for (var k = 0; k < parts.Length; k++)
        {
            var angle = template.PhaseAfter(parts[k].Glitches, _layout.MidTime);
            foreach (var (detector, own) in kernel.ByDetector(parts[k].From, parts[k].To).Index())
            {
                sums[detector][k] = own.Advance(angle);
            }
        }

        return sums;
    }
}
