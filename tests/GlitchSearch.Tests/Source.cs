using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Tests;

/// <summary>The paper's source over ten days, with an orbit, a recovery or a window: small enough for many searches.</summary>
internal static class Source
{
    public const double Day = Paper.Day, Start = Paper.Start, Mid = Start + 5 * Day;

    public static McmcSettings Short => new() { Walkers = 32, Temperatures = 2, BurnIn = 60, Steps = 200, Seed = 1 };

    public static Orbit Binary => new(2, 3 * Day, Start + Day, 0.3, 1.1);

    public static Glitch Recovering => new(Start + 3 * Day, 1e-5) { Decays = [new(2e-5, 1.5 * Day)] };

    public static Signal Signal(Orbit? orbit = null, Transient? window = null, double h0 = 2e-23, params Glitch[] glitches) =>
        new(new([30, -1e-10], Paper.Sky, Mid, glitches) { Orbit = orbit, Transient = window }, new(h0, 0.3, 0.2, 1));

    public static SftData Simulate(Signal signal, double noise = 1e-22) =>
        Simulator.Simulate(new() { Duration = 10 * Day, SqrtSn = NoiseLevels.Of(noise) }, signal, 1);

    public static SearchRequest Free(this SearchRequest request, ParameterKind kind, double low, double high) =>
        request.With(kind, [Prior.Uniform(low, high)]);
}
