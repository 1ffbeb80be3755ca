using GlitchSearch.Astronomy;
using GlitchSearch.Signals;

namespace GlitchSearch.Data;

/// <summary>Makes SFTs of Gaussian noise and signals.</summary>
public static class Simulator
{
    private const double MaxDoppler = 1.06e-4;
    private const int Chunk = 64;
    private const double BytesPerBin = 2 * sizeof(float);

    /// <summary>Simulates noise and, if one is given, a signal. The same seed gives the same data.</summary>
    public static SftData Simulate(SimulationSettings settings, Signal? signal, long? seed = null, RunContext? context = null)
    {
        context ??= RunContext.Default;
        var observations = settings.Observations();
        var levels = settings.SqrtSn.For([.. observations.Select(o => o.Detector.Name)], nameof(settings.SqrtSn), allowZero: true);
        if (levels.Contains(0) && !(signal?.H0 > 0))
        {
            throw new InputException("SqrtSn is 0 and there is no signal, so the data would be empty. Give SqrtSn or H0 above zero.");
        }

        var (start, end) = settings.GetSpan();
        if (signal is not null)
        {
            CheckTimes(signal, start, end);
        }

        var (firstBin, binCount) = Band(settings, signal, start, end, observations.Max(o => o.Times.Length));
        var bytes = BytesPerBin * binCount * observations.Sum(o => (double)o.Times.Length);
        MemoryBudget.Require(bytes, "The simulation", "Narrow the band, shorten Duration, or simulate fewer detectors.");
        var noiseSeed = seed ?? RandomStream.NewSeed();
        var series = observations.Select((o, d) =>
        {
            // A detector's noise follows its name, so that adding another detector leaves it as it was.
            var stream = RandomStream.Derive(noiseSeed, 256 * o.Detector.Name[0] + o.Detector.Name[1]);
            var bins = new float[2 * binCount * o.Times.Length];

            // E|X|^2 = T Sn / 2, half of it in each part.
            var scale = levels[d] * Math.Sqrt(settings.SftDuration) / 2;
            void AddNoise(int i) => new RandomStream(stream, i).FillNormals(bins.AsSpan(2 * binCount * i, 2 * binCount), scale);
            context.For(scale > 0 ? o.Times.Length : 0, AddNoise);
            return new SftSeries(o.Detector.Name, o.Times, bins);
        });
        var data = new SftData(series, settings.SftDuration, firstBin) { SqrtSn = levels, Ephemeris = settings.Ephemeris };
        return signal is null ? data : AddInPlace(data, signal, context);
    }

    /// <summary>A copy of the data with a signal added; its noise, gaps and window stay as they are.</summary>
    public static SftData Inject(SftData data, Signal signal, RunContext? context = null)
    {
        DataSpan.RequireEphemeris(data);
        CheckTimes(signal, data.StartTime, data.EndTime);
        if (data.Heterodyne is not null)
        {
            return HeterodynedSfts.Inject(data, signal, context ?? RunContext.Default);
        }

        var bytes = 2 * BytesPerBin * data.BinCount * data.SftCount;
        MemoryBudget.Require(bytes, "The data with its injected copy", "Load a narrower band, with MinFrequency and MaxFrequency.");
        var copy = data.WithSeries(data.Series.Select(s => new SftSeries(s.Detector, s.Times, [.. s.Bins], s.Window)), data.FirstBin);
        if (signal.H0 > 0 && !data.Series.All(series => SftTaper.IsKnown(series.Window)))
        {
            copy = copy with { Warnings = [.. data.Warnings.Union([SftTaper.UnknownWarning])] };
        }

        return AddInPlace(copy, signal, context ?? RunContext.Default);
    }

    private static SftData AddInPlace(SftData data, Signal signal, RunContext context)
    {
        RequireInBand(data, signal);
        foreach (var series in data.Series.Where(_ => signal.H0 > 0))
        {
            var detector = Detector.Named(series.Detector);
            var length = 2 * series.BinCount;
            context.For(
                (series.Count + Chunk - 1) / Chunk,
                () => new SignalSynthesis(detector, data.Ephemeris, signal, data.SftDuration, SftTaper.Of(series.Window), data.MidTime),
                (chunk, synthesis) =>
                {
                    context.Report($"Simulating {series.Detector}", (double)chunk * Chunk / series.Count);
                    for (var i = chunk * Chunk; i < Math.Min(series.Count, (chunk + 1) * Chunk); i++)
                    {
                        synthesis.Add(series.Times[i], data.FirstBin, series.Bins.AsSpan(i * length, length));
                    }
                });
        }

        return data with { Signal = signal };
    }

    private static void CheckTimes(Signal signal, double start, double end)
    {
        foreach (var glitch in signal.Glitches)
        {
            DataSpan.RequireInside(glitch.Time, start, end, "GlitchTime");
        }

        if (signal.Transient is { } window)
        {
            DataSpan.RequireOverlap(window.Start, window.End, start, end);
        }
    }

    private static void RequireInBand(SftData data, Signal signal)
    {
        var sky = new SkyFrame(signal.Sky);
        var detector = Detector.Named(data.Series[0].Detector);
        var times = Instants(data.StartTime, data.EndTime);
        if (signal.Orbit is { } orbit)
        {
            // Evenly spaced times could all meet the same orbital phase.
            times = times.Concat(Instants(data.StartTime, Math.Min(data.EndTime, data.StartTime + orbit.Period)));
        }

        double[] track =
            [.. times.Select(t => signal.Phase(t).Frequency * (1 + new DetectorState(detector, t, data.Ephemeris).Timing(sky).Rate))];
        if (!(track.Min() >= data.MinFrequency && track.Max() <= data.MaxFrequency))
        {
            throw new InputException(Invariant(
                $"The signal runs from {track.Min():F6} to {track.Max():F6} Hz, ")
                + Invariant($"but the data covers {data.MinFrequency:F6} to {data.MaxFrequency:F6} Hz. ")
                + "Change F0, or give a band that holds it.");
        }
    }

    private static IEnumerable<double> Instants(double start, double end) =>
        Enumerable.Range(0, 65).Select(i => start + (end - start) * i / 64);

    private static (int FirstBin, int Count) Band(SimulationSettings settings, Signal? signal, double start, double end, int sfts)
    {
        var low = settings.MinFrequency * settings.SftDuration;
        var high = settings.MaxFrequency * settings.SftDuration;
        if (signal is not null)
        {
            // The spins before and after each glitch over the whole span, from any sky position, with room for the kernel, the running
            // median and the default prior, which widens as the span shrinks.
            var reach = Enumerable.Range(0, signal.Glitches.Count + 1)
                .SelectMany(k => Instants(start, end).Select(t => signal.SpinsAfter(k, t)[0] * settings.SftDuration)).ToArray();
            var margin = 64 + settings.SftDuration * (5e-4 + 200 / (end - start));
            margin += settings.SftDuration * signal.DecaysAfter(signal.Glitches.Count)
                .Sum(each => Math.Abs(each.Decay.Frequency(start - each.Start)));
            var (slowest, fastest) = signal.Wander?.FrequencyRange(start, end) ?? default;
            margin += settings.SftDuration * Math.Max(-slowest, fastest);

            // The orbit gets a fifth more than its own Doppler shift, for a search over its parameters.
            var doppler = MaxDoppler + 1.2 * (signal.Orbit?.MostSpeed ?? 0);
            low ??= Math.Max(0, reach.Min() * (1 - doppler) - margin);
            high ??= reach.Max() * (1 + doppler) + margin;
        }

        if (low is null || high is null)
        {
            throw new InputException("Noise without a signal needs a band. Give MinFrequency and MaxFrequency, or F0.");
        }

        var first = Math.Floor(low.Value + 1e-6);
        var last = Math.Ceiling(high.Value - 1e-6);
        var band = Invariant($"{low / settings.SftDuration} to {high / settings.SftDuration} Hz");
        if (!(first >= 0 && high > low && last < int.MaxValue))
        {
            throw new InputException($"The band would be {band}. Give F0, or MinFrequency below MaxFrequency, from 0 to a few kHz.");
        }

        if (last - first >= Limits.BinsPerSft || (last - first + 1) * sfts > Limits.BinsPerDetector)
        {
            throw new InputException(Invariant(
                $"The band {band} over {sfts} SFTs is more than the {Limits.BinsPerDetector} bins that a detector may hold. ")
                + "Narrow the band, shorten Duration, or check F1.");
        }

        return ((int)first, (int)(last - first) + 1);
    }
}
