using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static GlitchSearch.Tests.Vetting.Outliers;
using static System.FormattableString;

namespace GlitchSearch.Tests.Vetting;

/// <summary>The odds that decide a verdict agree with a direct integral to 1 in ln, wherever that is within 10 of a threshold.</summary>
public class OddsTests(ITestOutputHelper output)
{
    private const double Days = 6, Near = 10;

    private static readonly Template Star = new([30, -1e-10], Paper.Sky, Paper.Start + Days / 2 * Paper.Day);

    private static readonly SearchRequest Box = new SearchRequest
    {
        Spins = [Prior.Uniform(30 - 7e-6, 30 + 6e-6), Prior.Uniform(-1e-10 - 3e-11, -1e-10 + 4e-11), Prior.Fixed(0)],
        Alpha = Prior.Fixed(Paper.Sky.Alpha),
        Delta = Prior.Fixed(Paper.Sky.Delta),
        ReferenceTime = Star.ReferenceTime,
        AssumeSqrtSn = Paper.Noise,
        GlitchTime = [Prior.Uniform(Paper.Start + 0.2 * Days * Paper.Day, Paper.Start + 0.8 * Days * Paper.Day)],
        Jumps = [[Prior.Uniform(0, 8e-6)], [Prior.Fixed(0)]],
    }.With(ParameterKind.DecayF0, [Prior.Fixed(0)]).With(ParameterKind.DecayTime, [Prior.Fixed(Paper.Day)]);

    private static readonly FollowUpPriors Quiet = new() { TimingNoise = [0], SpinDownNoise = [0], TransientOdds = 0, FaultOdds = 0 };

    [Fact]
    public void The_odds_of_a_signal_against_noise_are_those_of_a_grid()
    {
        List<double> differences = [];
        foreach (var (seed, h0) in new[] { 1, 2, 3 }.SelectMany(seed => new[] { 3.5e-24, 4.3e-24, 5e-24, 5.6e-24 }.Select(h0 => (seed, h0))))
        {
            var data = Data(Star, h0, seed);
            var direct = new DirectIntegral(data, Star, Box).LnOfSmooth();
            if (Math.Abs(direct - Math.Log(1000)) < Near)
            {
                var ours = Follow(data, Quiet with { GlitchRate = 1e-12 }).Check("Gaussian noise").Value;
                output.WriteLine(Invariant($"Seed {seed}, h0 {h0}: {ours:F2} against {direct:F2}"));
                differences.Add(ours - direct);
            }
        }

        Assert.InRange(differences.Count, 6, 12);
        Assert.All(differences, difference => Assert.InRange(difference, -1, 1));
    }

    [Fact]
    public void The_odds_of_a_glitch_against_none_are_those_of_nested_sampling()
    {
        // A count with a gamma-distributed rate of shape 0.2 is negative binomial.
        const double Mean = Days / 365.25;
        var lnPriorOdds = Math.Log(0.2 * Mean / (0.2 + Mean));
        List<double> differences = [];
        foreach (var (seed, day, jump) in new[] { (2, 3, 2e-6), (3, 2.2, 3e-6), (4, 3, 3.5e-6), (5, 4, 4e-6), (6, 3.3, 4.5e-6) })
        {
            var data = Data(new(Star.Spins, Star.Sky, Star.ReferenceTime, [Paper.Glitch(day, jump)]), 1.05e-23, seed);
            var integral = new DirectIntegral(data, Star, Box);
            var nested = integral.OfGlitch();
            var direct = lnPriorOdds + nested.Ln - integral.LnOfSmooth();
            var probability = Follow(data, Quiet).GlitchCountProbability;
            var ours = Math.Log(probability[1] / probability[0]);
            output.WriteLine(Invariant($"Seed {seed}, {jump} Hz: {ours:F2} against {direct:F2} ± {nested.Error:F2}"));
            if (Math.Abs(direct) < Math.Log(19) + Near)
            {
                differences.Add(ours - direct);
            }
        }

        Assert.InRange(differences.Count, 4, 5);
        Assert.All(differences, difference => Assert.InRange(difference, -1, 1));
    }

    private static SftData Data(Template template, double h0, int seed) =>
        Simulator.Simulate(Network with { Detectors = ["H1"], Duration = Days * Paper.Day }, new(template, new(h0)), seed);

    private static FollowUpResult Follow(SftData data, FollowUpPriors priors) => Vet(data, Box, new() { OffSourceCount = 0, MaxGlitchCount = 1, Priors = priors });
}
