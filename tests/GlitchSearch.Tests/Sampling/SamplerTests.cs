using GlitchSearch.Sampling;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Tests.Sampling;

public class SamplerTests
{
    private static readonly Mixture Gaussian = new(4, (0.4, 0.01, 3));
    private static readonly Mixture TwoPeaks = new(2, (0.25, 0.02, 1), (0.7, 0.03, 3));
    private static readonly Mixture NeedleBesideHill = new(3, (0.3, 0.05, 1), (0.8, 1e-4, 4));

    [Fact]
    public void The_ensemble_recovers_a_Gaussian()
    {
        var x = Sample(Gaussian, [1, 0.3], null);
        var diagnostics = new ChainDiagnostics(x, 40);
        var error = Math.Sqrt(diagnostics.AutocorrelationTime / x.Length);
        Assert.Equal(0.4, x.Mean(), 4 * 0.01 * error);
        Assert.Equal(0.01, x.StandardDeviation(), 4 * 0.01 * error);
        Assert.Equal(0.4 + 1.6449 * 0.01, diagnostics.Percentile(95), 4 * 0.021 * error);
        Assert.InRange(diagnostics.RHat, 0.99, 1.05);
    }

    [Fact]
    public void Tempering_gives_two_peaks_their_weights() => AssertShare(0.75, Sample(TwoPeaks, [1, 0.2, 0.04, 0.008], null));

    [Fact]
    public void A_guide_with_wrong_weights_still_gives_the_right_ones() => AssertShare(0.8, Sample(NeedleBesideHill, [1], NeedleBesideHill.EvenApproximation()));

    [Theory]
    [InlineData("Gaussian", true)]
    [InlineData("Gaussian", false)]
    [InlineData("TwoPeaks", true)]
    [InlineData("TwoPeaks", false)]
    [InlineData("Needle", true)]
    [InlineData("Needle", false)]
    public void Known_evidences_are_recovered_within_the_stated_error(string name, bool nested)
    {
        var (target, approximation) = name switch { "Gaussian" => (Gaussian, null), "TwoPeaks" => (TwoPeaks, null), _ => (NeedleBesideHill, NeedleBesideHill.EvenApproximation()) };
        var integral = Integral.Replicate(RunContext.Default, "", () => "", (run, report) =>
            nested ? NestedSampler.Run(target, approximation, 400, new(1, run), report) : ThermodynamicIntegrator.Run(target, approximation, 200, new(1, run), report));
        Assert.InRange(integral.Error, 0.001, 0.25);
        Assert.Equal(target.LnEvidence, integral.Ln, 3 * integral.Error);
        Assert.True(nested || integral.Ladder is [(0, _), .., (1, _)]);
    }

    [Fact]
    public void The_autocorrelation_time_of_a_known_process_is_measured()
    {
        var (x, random) = (new double[50 * 4000], new RandomStream(1));
        for (var i = 50; i < x.Length; i++)
        {
            x[i] = 0.9 * x[i - 50] + random.NextNormals().First;
        }

        Assert.Equal((1 + 0.9) / (1 - 0.9), new ChainDiagnostics(x, 50).AutocorrelationTime, 3.0);
    }

    [Fact]
    public void A_walker_stuck_apart_raises_R_hat()
    {
        var random = new RandomStream(1);
        double[] x = [.. Enumerable.Range(0, 8 * 500).Select(i => random.NextNormals().First + (i % 8 == 0 ? 10 : 0))];
        Assert.True(new ChainDiagnostics(x, 8).RHat > 1.1);
    }

    private static void AssertShare(double expected, double[] x)
    {
        double[] inSecond = [.. x.Select(v => v > 0.5 ? 1.0 : 0)];
        var effective = x.Length / new ChainDiagnostics(inSecond, 40).AutocorrelationTime;
        Assert.True(effective > 500);
        Assert.Equal(expected, inSecond.Mean(), 4 * Math.Sqrt(expected * (1 - expected) / effective));
    }

    private static double[] Sample(Mixture target, double[] betas, PosteriorApproximation? approximation)
    {
        var random = new RandomStream(1);
        var sampler = new TemperedEnsemble(target, Population.FromPrior(target, target.CreateLikelihood, 40 * betas.Length, ref random), betas, 2000, approximation?.Guide, 1);
        sampler.Run(RunContext.Default, () => "");
        return sampler.Chain[0][(500 * 40)..];
    }
}
