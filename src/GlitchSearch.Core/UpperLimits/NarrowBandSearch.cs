using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// The search for a known pulsar whose wave need not keep step with its pulses: a coherent grid of spins about the timing solution. The
/// solution's glitches and recoveries stay as they are, and the phase jump at each is free.
/// </summary>
public static class NarrowBandSearch
{
    internal const int Injections = 12;

    private const int Peaks = 10;

    // A spin whose whole range costs less than this share of the mismatch needs no axis.
    private const double NegligibleShare = 0.1;

    /// <summary>Searches the band, and sets its limit.</summary>
    public static NarrowBandResult Run(SftData data, Candidate pulsar, NarrowBandSettings? settings = null, RunContext? context = null)
    {
        (settings, context) = (settings ?? new(), context ?? RunContext.Default);
        Check(settings);
        settings = settings with { Seed = settings.Seed ?? RandomStream.NewSeed() };
        var layout = new SftLayout(data, context);
        var space = SpaceOf(pulsar, (data.StartTime, data.EndTime), settings);
        var searched = WithoutNegligibleSpins(space, layout, settings.Mismatch);
        var spacing = new GridSettings { Mismatch = settings.Mismatch, Top = Peaks };
        var shape = new GridShape(layout, new(searched), spacing);
        var model = new SearchModel(SearchModel.Whiten(layout, [searched], context), searched) { Templates = 1000 };
        var grid = GridSearch.Run(model, shape, spacing, context);

        var noise = new GridNoise(model, shape, grid.Axes[0]);
        var top = Refine(model, grid.Top, context);
        var falseAlarm = noise.Tail(grid.TwoF);
        var detectors = ByDetector(model, top[0]);
        var result = new NarrowBandResult
        {
            Data = data,
            Space = space,
            Best = top[0],
            TwoF = top[0].TwoF,
            Settings = settings,
            TemplateCount = grid.PointCount,
            FalseAlarmProbability = falseAlarm,
            Top = top,
            DetectorTwoF = detectors,
            Frequencies = grid.Axes[0].Values,
            LoudestTwoF = grid.Axes[0].TwoF,
            OnePercentTwoF = noise.Level(0.01),
            Warnings = [.. model.Warnings(), .. Doubts(top[0].TwoF, detectors, falseAlarm)],
        };
        if (settings.Limit is not { } wanted)
        {
            return result;
        }

        var signals = StudyOf(result, Injections, settings.Seed.Value);
        var limit = UpperLimit.RunBand(signals, wanted with { Threshold = [result.TwoF], BandWidth = null }, 0, context);
        limit = limit with { Warnings = [.. limit.Warnings, .. UpperLimit.Doubts(falseAlarm)] };
        return result with { Limit = limit, Warnings = [.. result.Warnings.Union(limit.Warnings)] };
    }

    /// <summary>The same for data of which only the pulsar's band is loaded.</summary>
    internal static NarrowBandResult Run(BandSource source, Candidate pulsar, NarrowBandSettings settings, RunContext context)
    {
        Check(settings);
        var span = (source.Outline.StartTime, source.Outline.EndTime);
        var band = InjectionBand.Of(SpaceOf(pulsar, span, settings).Bounds(), span, source.Outline.SftDuration);
        return Run(source.Load(band.Low, band.High, context), pulsar, settings, context);
    }

    /// <summary>The study of signals anywhere in a search's band.</summary>
    internal static StudySettings StudyOf(NarrowBandResult search, int count, long seed) => UpperLimit.StudyOf(search, search.Space, count, seed);

    private static void Check(NarrowBandSettings settings)
    {
        InputException.RequireBetween(settings.Width, 1e-12, 0.1, nameof(settings.Width));
        InputException.RequireBetween(settings.Mismatch, 1e-3, 0.5, nameof(settings.Mismatch));
        settings.Limit?.Check();
    }

    // At the middle of the data, frequency and spin-down are uncorrelated.
    private static SearchSpace SpaceOf(Candidate pulsar, (double Start, double End) span, NarrowBandSettings settings)
    {
        var timed = pulsar.ToTemplate(span.Start, span.End);
        var middle = (span.Start + span.End) / 2;
        var centre = new Template(timed)
        {
            Spins = timed.SpinsAfter(0, middle).Freeze(),
            ReferenceTime = middle,
            Glitches = timed.Glitches.Select(glitch => new Glitch(glitch.Time, glitch.Jumps) { Decays = glitch.Decays }).Freeze(),
            Transient = null,
        };
        Prior About(double spin) =>
            Math.Abs(spin * settings.Width) is var reach && spin + reach > spin ? Prior.Uniform(spin - reach, spin + reach) : Prior.Fixed(spin);

        return SearchSpace.Of(centre) with
        {
            Spins = [.. centre.Spins.Select(About)],
            Coherent = centre.Glitches.Count > 0,
            AssumeSqrtSn = settings.AssumeSqrtSn,
            Candidate = pulsar,
        };
    }

    // The axes share the mismatch equally, so an axis of one point would only make the others finer.
    private static SearchSpace WithoutNegligibleSpins(SearchSpace space, SftLayout layout, double mismatch)
    {
        var map = new ParameterMap(space);
        foreach (var (order, reach) in map.Free.Zip(PhaseMetric.Reach(layout, map, NegligibleShare * mismatch)).Skip(1))
        {
            var range = space.Spins[order];
            space = range.Width < 2 * reach ? space.With(ParameterKind.Spin, Prior.Fixed(range.Middle), order) : space;
        }

        return space;
    }

    // The limit compares signals at their true spins with the loudest template, so that must be the top of its peak too.
    private static Peak[] Refine(SearchModel model, Peak[] peaks, RunContext context)
    {
        var map = model.Map;
        LocalMaximum Start(Peak peak)
        {
            var point = new double[map.Free.Length];
            map.ToPoint(map.Model.ValuesOf(peak), point);
            return new(Array.ConvertAll(point, x => Math.Clamp(x, 1e-15, 1 - 1e-15)), peak.TwoF);
        }

        var climber = new Climber(model);
        var evaluator = model.CreateEvaluator();
        Peak At(LocalMaximum maximum)
        {
            var twoF = evaluator.TwoF(maximum.Point);
            return new(evaluator.ToTemplate(), twoF);
        }

        return [.. climber.Distinct(climber.ClimbAll([.. peaks.Select(Start)], Climber.ShortSweeps, context), Peaks).Select(At)];
    }

    private static SortedList<string, double> ByDetector(SearchModel model, Template best)
    {
        var kernel = Kernel.Create(model.Whitened);
        var edges = kernel.Demodulate(best);
        SegmentSums[][] parts = [.. edges.Zip(edges.Skip(1), kernel.ByDetector)];
        double TwoF(int detector) => CoherentSum.Maximise([.. parts.Select(sums => sums[detector])], new double[parts.Length]).TwoF;
        return new(model.Data.Detectors.Index().ToDictionary(each => each.Item, each => TwoF(each.Index)), StringComparer.OrdinalIgnoreCase);
    }

    private static IEnumerable<string> Doubts(double twoF, SortedList<string, double> detectors, double falseAlarm)
    {
        if (falseAlarm < 0.01 && detectors.Count > 1 && detectors.MaxBy(each => each.Value) is var (name, own) && own > twoF)
        {
            yield return Invariant($"{name} alone has 2F {own:F1} at the loudest template, against {twoF:F1} for all detectors, ")
                + "so it is probably a line of that detector.";
        }
    }
}
