using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Benchmarks;

/// <summary>The simulated data and the priors of the benchmarks.</summary>
internal static class Sources
{
    public const double Day = 86400;

    public static readonly RunContext OneThread = new() { ThreadCount = 1 };

    private static readonly SkyPosition Sky = new(1.4596048908088417, 0.38422376285103965);

    /// <summary>The paper's source, from H1 for so many days or from three detectors.</summary>
    public static SftData Paper(double days, params string[] detectors) => Simulator.Simulate(
        new() { Duration = days * Day, Detectors = detectors.Length > 0 ? detectors : ["H1"] },
        new Signal(new([30, -1e-10], Sky, 1e9 + days * Day / 2), new(5e-24)),
        1);

    /// <summary>The default priors for one glitch.</summary>
    public static SearchSpace Glitch(SftData data, bool skyMoves) => SearchSpace.Resolve(
        skyMoves ? new() { Alpha = Prior.Uniform(1.459, 1.460), Delta = Prior.Uniform(0.384, 0.385) } : new(),
        data);

    /// <summary>A year of H1 and L1 at 150 Hz, and the box of an outlier from a search that is coherent for days.</summary>
    public static (SftData Data, SearchSpace Space) Outlier(bool inOrbit)
    {
        const double Middle = 1e9 + 180 * Day;
        var template = new Template([150, -1e-10], Sky, Middle) { Orbit = inOrbit ? new(10, 35 * Day, Middle) : null };
        var data = Simulator.Simulate(new() { Duration = 360 * Day, Detectors = ["H1", "L1"] }, new Signal(template, new(2e-24)), 1);
        var space = SearchSpace.Of(template);
        void Free(ParameterKind kind, double value, double reach, int order = 0) =>
            space = space.With(kind, Prior.Uniform(value - reach, value + reach), order);

        Free(ParameterKind.Spin, template.F0, 6e-6);
        Free(ParameterKind.Spin, template.F1, inOrbit ? 3e-13 : 9e-13, 1);
        if (template.Orbit is { } orbit)
        {
            Free(ParameterKind.OrbitAsini, orbit.Asini, 6e-3);
            Free(ParameterKind.OrbitPeriod, orbit.Period, 60);
            Free(ParameterKind.OrbitTp, orbit.Tp, 300);
        }
        else
        {
            Free(ParameterKind.Alpha, Sky.Alpha, 2e-3);
            Free(ParameterKind.Delta, Sky.Delta, 2e-3);
        }

        return (data, space);
    }

    /// <summary>Hands on the values of so many templates from all over the prior, and adds up what comes back.</summary>
    public static double Sample(SearchModel model, int count, Func<double[], double> evaluate)
    {
        var values = model.Map.Medians();
        var point = new double[model.Dimension];
        var random = new RandomStream(1);
        double total = 0;
        for (var i = 0; i < count; i++)
        {
            for (var k = 0; k < point.Length; k++)
            {
                point[k] = random.NextDouble();
            }

            model.Map.ToValues(point, values);
            total += evaluate(values);
        }

        return total;
    }
}
