using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Tests.Statistics;

/// <summary>Random gappy data with a signal of any model, and a random box of templates about it.</summary>
internal sealed class RandomSource
{
    public static readonly int Cases = FastPath.Cases(30);

    private readonly Random _random;

    public RandomSource(int seed, int mostRuns = 8, double loudest = 3e5)
    {
        _random = new(seed);
        Span = LogBetween(3, 500) * Paper.Day;
        var length = OneIn(4) ? 300.0 : 1800;
        var start = Math.Floor(Between(8e8, 1.4e9));
        var frequency = LogBetween(10, 1500);
        string[] detectors = [.. new[] { "H1", "L1", "V1" }.Take(1 + _random.Next(3))];
        IEnumerable<double> Run(double from) =>
            Enumerable.Range(0, 1 + _random.Next(150)).Select(i => Math.Floor(from) + i * length).Where(t => t < start + Span - length);
        var times = detectors.ToDictionary(d => d, _ => Enumerable.Range(0, 2 + _random.Next(mostRuns))
            .SelectMany(run => run == 0 ? [start, start + Span - length] : Run(start + Between(0, Span - length))).ToArray());

        var glitchCount = OneIn(2) ? 0 : 1 + _random.Next(2);
        double Epoch(int k) => start + Span * (k + Between(-0.3, 0.3)) / (glitchCount + 1);
        var glitches = Enumerable.Range(1, glitchCount).Select(k => new Glitch(Epoch(k), LogBetween(1e-7, 2e-5))
        {
            Decays = OneIn(3) ? [new(LogBetween(1e-7, 1e-5), LogBetween(0.3, 100) * Paper.Day)] : [],
        });

        // One source in four lies on the ecliptic, where the Sun passes it during the run.
        var longitude = Math.Tau * ((start + Between(0, Span) - 637_572_900) / (365.256 * Paper.Day));
        SkyPosition sky = OneIn(4)
            ? new(Math.PI + Math.Atan2(-0.9175 * Math.Sin(longitude), -Math.Cos(longitude)), Math.Asin(0.3978 * Math.Sin(longitude)))
            : new(Between(0.01, 6.27), Math.Asin(Between(-0.999, 0.999)));
        var eccentricity = OneIn(2) ? 0 : LogBetween(1e-3, 0.8);
        var period = LogBetween(1, 200) * Paper.Day;
        var asini = Math.Min(LogBetween(0.1, 30), 0.01 / frequency * Math.Pow(period / length / Math.Tau * (1 - eccentricity), 2));
        double[] spins = [frequency, -LogBetween(1e-13, 1e-9), Between(0, 1e-20)];
        var template = new Template(spins, sky, start + Span * Between(0, 1), [.. glitches])
        {
            Orbit = OneIn(3) ? new(asini, period, start + Span * Between(0, 1), eccentricity, Between(0.1, 6)) : null,
            OngoingDecays = OneIn(8) ? [new(start - Paper.Day, new(LogBetween(1e-7, 1e-5), LogBetween(1, 100) * Paper.Day))] : [],
            Transient = !OneIn(8) ? null
                : new(OneIn(2) ? TransientWindow.Rectangular : TransientWindow.Exponential, start + 0.1 * Span, 0.8 * Span),
        };

        // The root's argument is about 2F.
        var h0 = 1e-22 * Math.Sqrt(LogBetween(loudest / 3e5, loudest) / (0.16 * length * times.Sum(each => each.Value.Length)));
        Signal = new(template, new(h0, Between(-1, 1), Between(-1, 1), Between(0, 6)));
        Data = Simulator.Simulate(new() { Detectors = detectors, Timestamps = times, SftDuration = length }, Signal, _random.Next());
    }

    public SftData Data { get; }

    public Signal Signal { get; }

    public double Span { get; }

    public bool OneIn(int count) => _random.Next(count) == 0;

    public double Between(double low, double high) => low + (high - low) * _random.NextDouble();

    public double LogBetween(double low, double high) => Math.Exp(Between(Math.Log(low), Math.Log(high)));

    /// <summary>A box in which each parameter that <paramref name="isFree"/> picks spans up to some hundred cycles of phase.</summary>
    public SearchSpace Box(Func<Parameter, bool> isFree)
    {
        var map = new ParameterMap(SearchSpace.Of(Signal));
        Prior About(Prior prior, int index)
        {
            var (parameter, value) = (map.Parameters[index], prior.First);
            var orbitPhase = LogBetween(0.01, 3) / (Signal.F0 * Signal.OrbitAsini ?? 1);
            var width = parameter.Kind switch
            {
                ParameterKind.Spin or ParameterKind.Jump =>
                    Math.Min(LogBetween(0.1, 300), 3e-4 * Span) / Math.Pow(Span, parameter.Order + 1),
                ParameterKind.Alpha or ParameterKind.Delta => Math.Min(LogBetween(1e-3, 1) / Signal.F0, 0.04),
                ParameterKind.GlitchTime or ParameterKind.TransientStart or ParameterKind.TransientDuration => 0.03 * Span,
                ParameterKind.DecayF0 or ParameterKind.DecayTime => 0.7 * value,
                ParameterKind.OrbitAsini => value * Math.Min(0.1, orbitPhase),
                ParameterKind.OrbitPeriod => value * Math.Min(0.01, orbitPhase * value / Span / Math.Tau),
                ParameterKind.OrbitTp => Signal.OrbitPeriod!.Value * Math.Min(0.1, orbitPhase / Math.Tau),
                ParameterKind.OrbitEccentricity => Math.Min(0.1 * value, orbitPhase),
                ParameterKind.OrbitArgp => Math.Min(0.1, orbitPhase),
                _ => 0,
            };
            return width > 0 && isFree(parameter) ? Prior.Uniform(value - width * Between(0, 1), value + width * Between(0.1, 1)) : prior;
        }

        return map.With([.. map.Priors.Select(About)]) with
        {
            Segments = OneIn(3) ? 2 + _random.Next(20) : 1,
            AssumeSqrtSn = OneIn(2) ? Paper.Noise : null,
        };
    }

    public SearchModel Model(SearchSpace space, int bits) =>
        new(SearchModel.Whiten(new SftLayout(Data, RunContext.Default.Inner), [space], RunContext.Default.Inner), space, bits);
}
