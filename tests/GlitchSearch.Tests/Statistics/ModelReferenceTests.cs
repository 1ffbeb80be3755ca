using GlitchSearch.Data;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;
using static GlitchSearch.Tests.ReferenceCase;

namespace GlitchSearch.Tests.Statistics;

/// <summary>Orbits and windows against LALSuite's values and its simulated data.</summary>
public class ModelReferenceTests
{
    private static readonly NoiseLevels Level = NoiseLevels.Of(1e-23);

    [Fact]
    public void Every_value_of_the_binary_case_is_met()
    {
        var reference = new ReferenceCase("binary");
        var statistic = new FStatistic(reference.Data, Level);
        double worst = 0;
        void AssertNear(double expected, double actual, double tolerance)
        {
            Assert.Equal(expected, actual, tolerance);
            worst = Math.Max(worst, Math.Abs(actual - expected) / tolerance);
        }

        foreach (var entry in reference.Json.GetProperty("Templates").EnumerateArray())
        {
            var template = ToTemplate(entry);
            var result = statistic.Compute(template);
            var twoF = Number(entry, "TwoF");
            AssertNear(twoF, result.TwoF, Tolerance(twoF));
            AssertNear(twoF, new PlainKernel(statistic.Whitened(template)).TwoF(template), Tolerance(twoF));
            AssertNear(Number(entry, "Log10BSGL"), result.Log10BSGL!.Value, Tolerance(twoF) / 2 / Math.Log(10));
            foreach (var (expected, actual) in entry.GetProperty("DetectorTwoF").EnumerateArray().Zip(result.DetectorTwoF.Values))
            {
                AssertNear(expected.GetDouble(), actual, Tolerance(expected.GetDouble()));
            }
        }

        TestContext.Current.SendDiagnosticMessage($"binary: the worst difference is {worst:P0} of the tolerance.");
    }

    [Fact]
    public void The_loudest_window_of_each_transient_map_has_its_2F_as_a_template()
    {
        var reference = new ReferenceCase("transient");
        Assert.All(reference.Json.GetProperty("Maps").EnumerateArray(), map =>
        {
            var template = Parameter.Of(ParameterKind.Spin).With(new(reference.Signal) { Transient = ToWindow(map) }, Number(map, "F0"));
            Assert.Equal(Number(map, "TwoF"), new FStatistic(reference.Data, Level).Compute(template).TwoF, Tolerance(Number(map, "TwoF")));
        });
    }

    [Theory]
    [InlineData("binary")]
    [InlineData("transient")]
    public void Our_simulation_of_the_signal_cancels_theirs(string name)
    {
        var reference = new ReferenceCase(name);
        var opposite = new Signal(reference.Signal, reference.Signal.Amplitude with { Phi0 = reference.Signal.Phi0 + Math.PI });
        var statistic = new FStatistic(reference.Data, Level);
        var predicted = statistic.Predict(reference.Signal);
        Assert.Equal(predicted.TwoF, statistic.Compute(reference.Signal).TwoF, 3 * predicted.StandardDeviation);

        // Noise passes 18.5 once in a thousand.
        Assert.InRange(new FStatistic(Simulator.Inject(reference.Data, opposite), Level).Compute(reference.Signal).TwoF, 0, 18.5);
    }

    [Fact]
    public void The_line_robust_statistic_is_there_for_every_statistic_of_several_detectors()
    {
        var signal = Source.Signal(glitches: Source.Recovering);
        var settings = new SimulationSettings { Duration = 10 * Source.Day, Detectors = ["H1", "L1"] };
        var both = Simulator.Simulate(settings, signal, 1);
        var quiet = Simulator.Simulate(settings, new Signal(signal, new(0)), 1);
        var one = both.WithSeries([both.Series[0], quiet.Series[1]], both.FirstBin);
        foreach (var (segments, coherent) in new[] { (1, false), (8, false), (1, true) })
        {
            Assert.InRange(new FStatistic(both).Compute(signal, segments, coherent).Log10BSGL!.Value, 50, 500);
            Assert.InRange(new FStatistic(one).Compute(signal, segments, coherent).Log10BSGL!.Value, -500, -10);
        }

        Assert.Null(new FStatistic(Source.Simulate(signal)).Compute(signal).Log10BSGL);

        // Chi-squared with 8 and with 400 degrees of freedom passes 42.70 and 549.1 once in a million.
        Assert.Equal(42.701 / 2, LineRobustStatistic.Transition(8), 1e-3);
        Assert.Equal(549.1 / 2, LineRobustStatistic.Transition(400), 0.1);
        Assert.InRange(LineRobustStatistic.Transition(4 * Limits.Segments), 200_000, 203_000);
    }

    private static double Tolerance(double twoF) => 0.005 * twoF + 0.2;
}
