using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Tests;

/// <summary>The example of Ashton, Prix and Jones (2018), and variations on it.</summary>
internal static class Paper
{
    public const double Day = 86400, Start = 1e9, Mid = Start + 25 * Day;

    public static SkyPosition Sky => new(1.4596048908088417, 0.38422376285103965);

    public static NoiseLevels Noise => NoiseLevels.Of(1e-22);

    public static SearchRequest Priors => new()
    {
        Spins = [Prior.Uniform(30 - 4e-6, 30 + 4e-6), Prior.Uniform(-1e-10 - 1.8e-12, -1e-10 + 1.8e-12)],
        Alpha = Prior.Fixed(Sky.Alpha),
        Delta = Prior.Fixed(Sky.Delta),
        ReferenceTime = Mid,
        AssumeSqrtSn = Noise,
    };

    public static double Number(this InjectionResult row, string column) => (double)row.Columns.Single(c => c.Key == column).Value;

    public static Signal Signal(double h0 = 5e-24, params Glitch[] glitches) => new(new([30, -1e-10], Sky, Mid, glitches), new(h0));

    public static Glitch Glitch(double day, params double[] jumps) => new(Start + day * Day, jumps);

    public static SftData Simulate(Signal signal, long seed = 1, params string[] detectors) =>
        Simulator.Simulate(new() { Detectors = detectors.Length > 0 ? detectors : ["H1"] }, signal, seed);
}
