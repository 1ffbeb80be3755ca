using GlitchSearch.Sampling;
using MathNet.Numerics.Integration;

namespace GlitchSearch.Tests.Sampling;

public class PriorTests
{
    [Theory]
    [InlineData(PriorKind.Uniform, -2, 5)]
    [InlineData(PriorKind.LogUniform, 1e-9, 1e-4)]
    [InlineData(PriorKind.LogUniform, -1e-12, -1e-16)]
    [InlineData(PriorKind.Normal, 30, 1e-6)]
    [InlineData(PriorKind.HalfNormal, 0, 2e-6)]
    [InlineData(PriorKind.HalfNormal, 1, -3)]
    [InlineData(PriorKind.GlitchPopulation, 1e-14, 1e-3)]
    [InlineData(PriorKind.GlitchPopulation, 1e-7, 5e-5)]
    public void Draws_follow_the_density(PriorKind kind, double first, double second)
    {
        var prior = new Prior(kind, first, second);
        var draws = prior.Sample(20000, 1).Order().ToArray();
        Assert.InRange(draws[0], prior.Minimum, prior.Maximum);
        Assert.InRange(draws[^1], prior.Minimum, prior.Maximum);

        // Kolmogorov's distance from the integrated density, at the 0.1 % level.
        double mass = 0, edge = prior.Minimum;
        for (var i = 19; i < draws.Length; edge = draws[i], i += 20)
        {
            mass += GaussLegendreRule.Integrate(prior.Density, edge, draws[i], 32);
            Assert.Equal((i + 1.0) / draws.Length, mass, 1.95 / Math.Sqrt(draws.Length));
            Assert.Equal(mass, prior.Cumulative(draws[i]), 1e-3);
        }
    }

    [Fact]
    public void The_glitch_population_has_the_mean_of_its_skew_normals_doubled()
    {
        static double Mean(double location, double scale, double shape) => location + scale * shape / Math.Sqrt(1 + shape * shape) * Math.Sqrt(2 / Math.PI);
        var expected = 0.701 * Mean(-8.413, 1.590, 1.084) + 0.299 * Mean(-4.407, 0.534, -9.660) + Math.Log10(2);
        var prior = Prior.GlitchPopulation(1e-15, 0.1);
        Assert.Equal(expected, Enumerable.Range(0, 10000).Average(i => Math.Log10(prior.Quantile((i + 0.5) / 10000))), 2e-3);
    }

    [Theory]
    [InlineData(PriorKind.Uniform, 2, 1, "reversed")]
    [InlineData(PriorKind.LogUniform, 0, 1, "zero")]
    [InlineData(PriorKind.Normal, 0, -1, "standard deviation")]
    [InlineData(PriorKind.Uniform, 0, double.NaN, "finite")]
    public void A_bad_prior_says_what_is_wrong(PriorKind kind, double first, double second, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => new Prior(kind, first, second)).Message);
}
