using GlitchSearch.Searches;
using GlitchSearch.Statistics;

namespace GlitchSearch.Tests.Statistics;

public class ReferenceTests
{
    [Theory]
    [InlineData("one-glitch")]
    [InlineData("no-glitch")]
    [InlineData("small-glitch")]
    [InlineData("network")]
    [InlineData("o1-pulsar03")]
    public void Both_kernels_match_LALSuite_on_every_template(string name)
    {
        var reference = new ReferenceCase(name);
        var layout = new SftLayout(reference.Data, RunContext.Default);
        double worst = 0;
        foreach (var entry in reference.Json.GetProperty("Templates").EnumerateArray())
        {
            var (template, segments) = (ReferenceCase.ToTemplate(entry), entry.GetProperty("Segments").GetInt32());
            var (noise, expected) = (ReferenceCase.Noise(entry.GetProperty("AssumeSqrtSn")), ReferenceCase.Number(entry, "TwoF"));
            var plain = new PlainKernel(WhitenedData.For(layout, noise, TemplateBounds.Of(template), RunContext.Default)).TwoF(template, segments);
            var fast = new FStatistic(layout, noise, RunContext.Default).Compute(template, segments);
            Assert.Equal(expected, plain, 0.005 * expected + 0.2);
            Assert.Equal(expected, fast.TwoF, 0.005 * expected + 0.2);
            Assert.Equal(plain, fast.TwoF, FastPath.Tolerance(plain));
            Assert.All(entry.GetProperty("SegmentTwoF").EnumerateArray().Select(s => s.GetDouble()).Zip(fast.SegmentTwoF), p => Assert.Equal(p.First, p.Second, 0.005 * p.First + 0.2));
            worst = Math.Max(worst, Math.Abs(fast.TwoF - expected) / (0.005 * expected + 0.2));
        }

        TestContext.Current.SendDiagnosticMessage($"{name}: the worst difference is {worst:P0} of the tolerance.");
    }

    [Fact]
    public void The_amplitudes_of_the_O1_hardware_injection_are_recovered()
    {
        var reference = new ReferenceCase("o1-pulsar03");
        var fit = new FStatistic(reference.Data).Compute(reference.Signal).Amplitudes[0];
        Assert.Equal(8.7e-25, fit.H0, 0.1e-25);
        Assert.Equal(-0.10, fit.CosIota, 0.01);
        Assert.Equal(0.447, fit.Psi, 0.005);
    }
}
