using System.Numerics;
using GlitchSearch.Data;
using GlitchSearch.Formats.Results;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Tests.Formats;

namespace GlitchSearch.Tests.KnownPulsars;

public class AmplitudePosteriorTests
{
    // One sample to an SFT, so that the antenna patterns are not approximated.
    private static readonly double[] Times = Star.SteadyTimes(200, 900);
    private static readonly Amplitude Weak = new(1.5e-24, 0.4, 0.3, 2);

    private static readonly Dictionary<string, AmplitudeSettings> Priors = new()
    {
        ["uniform"] = new() { H0 = Prior.Uniform(0, 6e-24), Psi = Prior.Uniform(0, Math.PI / 2), Phi0 = Prior.Uniform(0, Math.Tau) },
        ["cut"] = new() { H0 = Prior.Uniform(0, 5e-25), CosIota = Prior.Uniform(-1, 0), Psi = Prior.Uniform(0, Math.PI), Phi0 = Prior.Uniform(3, 4) },
        ["shaped"] = new() { H0 = Prior.LogUniform(1e-26, 4e-24), CosIota = Prior.Normal(0.5, 0.08), Psi = Prior.Normal(0.2, 0.2), Phi0 = Prior.Normal(2, 0.7) },
        ["fixed"] = new() { H0 = Prior.HalfNormal(0, 2e-24), CosIota = Prior.Fixed(0.4), Psi = Prior.Fixed(0.3), Phi0 = Prior.Fixed(2) },
    };

    [Theory]
    [InlineData("uniform")]
    [InlineData("cut")]
    [InlineData("shaped")]
    [InlineData("fixed")]
    public void Odds_and_quantiles_are_those_of_a_plain_sum_over_the_samples(string name)
    {
        Complex[] values = [.. Star.Noise(Times.Length).Select((z, i) => z + Star.Wave(Weak, "H1", Times[i]))];
        var settings = Priors[name];
        var result = AmplitudeInference.Compute(Star.Load(Times, values, Star.Sigma), Star.Template, settings);

        // The midpoint rule at equal steps of each prior's probability.
        Prior[] priors = [settings.H0!, settings.CosIota ?? Prior.Uniform(-1, 1), settings.Psi!, settings.Phi0!];
        int[] counts = name == "fixed" ? [4000, 1, 1, 1] : [80, 32, 32, 40];
        double[][] nodes = [.. priors.Zip(counts, (prior, n) => Enumerable.Range(0, n).Select(k => prior.Quantile((k + 0.5) / n)).ToArray())];
        double[][] marginals = [.. counts.Select(n => new double[n])];
        Complex[] plus = [.. Times.Select(t => Star.Wave(new(2), "H1", t))], cross = [.. Times.Select(t => Star.Wave(new(2, 0, Math.PI / 4), "H1", t))];
        foreach (var (c, p) in from c in Enumerable.Range(0, counts[1]) from p in Enumerable.Range(0, counts[2]) select (c, p))
        {
            var (ofA, ofB) = new Amplitude(1, nodes[1][c], nodes[2][p]).Coefficients();
            Complex[] wave = [.. plus.Zip(cross, (a, b) => (a * ofA + b * ofB) / Star.Sigma)];
            var overlap = values.Zip(wave, (z, s) => z * Complex.Conjugate(s) / Star.Sigma).Aggregate(Complex.Add);
            var power = wave.Sum(s => s.Magnitude * s.Magnitude);
            for (var f = 0; f < counts[3]; f++)
            {
                var along = (overlap * Complex.FromPolarCoordinates(1, -nodes[3][f])).Real;
                for (var h = 0; h < counts[0]; h++)
                {
                    var ratio = Math.Exp(nodes[0][h] * (along - nodes[0][h] * power / 2));
                    (marginals[0][h], marginals[1][c], marginals[2][p], marginals[3][f]) =
                        (marginals[0][h] + ratio, marginals[1][c] + ratio, marginals[2][p] + ratio, marginals[3][f] + ratio);
                }
            }
        }

        Assert.Equal(Math.Log(marginals[0].Sum() / counts.Aggregate((a, b) => a * b)), result.LnOdds, 0.03);
        foreach (var k in Enumerable.Range(0, 4).Where(k => !priors[k].IsFixed))
        {
            double Below(double x) => marginals[k].Select((m, j) => m * Math.Clamp(priors[k].Cumulative(x) * counts[k] - j, 0, 1)).Sum() / marginals[k].Sum();
            var row = result.Summary[k];
            Assert.Equal([0.05, 0.25, 0.5, 0.75, 0.95], new[] { row.Lower90, row.Lower50, row.Median, row.Upper50, row.Upper90 }.Select(Below), (x, y) => Math.Abs(x - y) < 0.015);
        }
    }

    [Theory]
    [InlineData(30, 0.3, -0.5, 4)]
    [InlineData(3000, -0.6, 0.785, 0.001)]
    [InlineData(1e5, 0, -0.785, 6.283)]
    [InlineData(300, 0.8, 0.1, 3)]
    public void A_signal_without_noise_lies_at_the_centre_of_a_posterior_of_the_right_width(double snr, double cosIota, double psi, double phi0)
    {
        var times = Star.SteadyTimes(1500, 60);
        var unit = Math.Sqrt(times.Sum(t => Math.Pow(Star.Wave(new(1, cosIota, psi), "H1", t).Magnitude / Star.Sigma, 2)));
        Amplitude truth = new(snr / unit, cosIota, psi, phi0);
        var data = Star.Clean(times, truth);
        var result = AmplitudeInference.Compute(data, Star.Template);
        var quarters = Math.Round((result.Psi - psi) / (Math.PI / 2));
        double[] misses = [result.H0 / truth.H0 - 1, result.CosIota - cosIota, result.Psi - psi - quarters * Math.PI / 2, Math.IEEERemainder(result.Phi0 - phi0 - quarters * Math.PI, Math.Tau)];
        double[] widths = [result.Summary[0].StandardDeviation / truth.H0, .. result.Summary[1..].Select(row => row.StandardDeviation)];
        Assert.All(misses.Zip(widths), pair => Assert.True(Math.Abs(pair.First) < 0.3 * pair.Second + 2e-3, $"{pair}"));
        Assert.All(widths, width => Assert.InRange(width * snr, 0.4, 100));

        // With the orientation known, h0 and the phase are each measured to one part in the signal-to-noise ratio.
        var oriented = AmplitudeInference.Compute(data, Star.Template, new() { CosIota = Prior.Fixed(cosIota), Psi = Prior.Fixed(psi) });
        Assert.Equal(1, oriented.Summary[0].StandardDeviation / truth.H0 * snr, 0.01);
        Assert.Equal(1, oriented.Summary[3].StandardDeviation * snr, 0.01);
    }

    [Fact]
    public void A_star_seen_face_on_has_a_sharp_phase_sum_and_any_polarisation()
    {
        var result = AmplitudeInference.Compute(Star.Clean(Star.SteadyTimes(1500), new(3e-23, 1, 0.2, 1)), Star.Template);
        Assert.InRange(result.Summary[1].Lower90, 0.8, 1);
        Assert.InRange(result.Summary[2].StandardDeviation, 0.4, 0.5);
        Assert.All(result.GetSamples("psi").Zip(result.GetSamples("Phi0")), p => Assert.Equal(0, Math.IEEERemainder(p.Second + 2 * p.First - 1.4, Math.Tau), 0.03));
    }

    [Fact]
    public void A_known_phase_leaves_half_a_turn_of_polarisation_to_choose_from()
    {
        var data = Star.Clean(Times, new(1e-23, 0.3, 1.55, 4));
        var result = AmplitudeInference.Compute(data, Star.Template, new() { Phi0 = Prior.Fixed(4) });
        Assert.Equal(1.55, result.Psi, 0.01);
        Assert.InRange(result.Summary[2].StandardDeviation, 0.01, 0.05);
    }

    [Fact]
    public void SFTs_give_the_amplitude_that_the_kernel_alone_would_fall_short_of()
    {
        Signal signal = new(Paper.Signal(), new(1e-22, 0.3, 0.4, 1));
        var data = Simulator.Simulate(new() { Duration = 10 * Paper.Day, SqrtSn = NoiseLevels.Of(0) }, signal);
        var result = AmplitudeInference.Compute(data, signal, assumeSqrtSn: Paper.Noise);
        Assert.Equal(1, result.H0 / signal.H0, 0.004);
        Assert.True(new FStatistic(data, Paper.Noise).Compute(signal).Amplitudes[0].H0 < 0.99 * signal.H0);
    }

    [Fact]
    public void An_unknown_phase_jump_costs_little_and_a_wrong_one_the_signal()
    {
        Template Glitching(double jump) =>
            new(Star.Template.Spins, Star.Template.Sky, Star.Template.ReferenceTime, [new(Star.Start + 9e4, 2e-5) { PhaseJump = jump }]);
        Amplitude wave = new(3e-24, 0.3, 0.4, 1);
        var data = Simulator.Inject(Star.Load(Star.SteadyTimes(3000), Star.Noise(3000)), new(Glitching(3), wave));
        var unknown = AmplitudeInference.Compute(data, Glitching(0));
        var known = AmplitudeInference.Compute(data, Glitching(3), new() { KnownPhaseJump = true });
        var wrong = AmplitudeInference.Compute(data, Glitching(0), new() { KnownPhaseJump = true });
        Assert.All([unknown, known], result => Assert.Equal(wave.H0, result.H0, 3 * result.Summary[0].StandardDeviation));
        Assert.All([unknown, known], result => Assert.Equal(wave.Phi0, result.Phi0, 3 * result.Summary[3].StandardDeviation));
        Assert.InRange(wrong.UpperLimit, 0, 0.3 * wave.H0);

        // The odds pay for the share of the turn that the data allows: the jump has the error 2 / snr.
        var snr = new FStatistic(data).Predict(new(Glitching(3), wave)).Snr;
        Assert.InRange(unknown.LnOdds - known.LnOdds - Math.Log(2 / snr / Math.Sqrt(Math.Tau)), -0.1, 4);
    }

    [Fact]
    public void Over_a_search_the_odds_are_the_mean_of_those_of_its_templates()
    {
        var data = Simulator.Inject(Star.Load(Times, Star.Noise(Times.Length), Star.Sigma), new(Star.Template, Weak with { H0 = 2.5e-24 }));
        var (centre, middle) = (Star.Template.SpinsAfter(0, data.MidTime), data.MidTime);
        var frequency = Prior.Uniform(centre[0] - 1e-5, centre[0] + 1e-5);
        SearchRequest request = new() { Candidate = Star.Candidate, Spins = [frequency, Prior.Fixed(centre[1])], ReferenceTime = middle, GlitchCount = 0 };
        var search = McmcSearch.Run(data, SearchSpace.Resolve(request, data), new() { Seed = 1, Walkers = 20 });
        var result = AmplitudeInference.Compute(search);

        var whitened = SearchModel.Prepare(data, search.Space, RunContext.Default).Whitened;
        AmplitudePosteriorResult[] each =
            [.. Enumerable.Range(0, 60).Select(k => AmplitudeInference.Quick(whitened, new([frequency.Quantile((k + 0.5) / 60), centre[1]], Star.Template.Sky, middle)))];
        Assert.All(each, one => Assert.Equal(result.Settings.H0, one.Settings.H0));
        var total = each.Sum(one => Math.Exp(one.LnOdds));
        Assert.Equal(Math.Log(total / each.Length), result.LnOdds, 0.05);
        Assert.Equal(0.95, each.Sum(one => Math.Exp(one.LnOdds) * one.Samples[0].Count(h => h < result.UpperLimit) / one.SampleCount) / total, 0.005);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void The_result_is_the_same_on_any_number_of_threads_and_from_a_file()
    {
        using var folder = new ScratchFolder();
        var data = Star.Clean(Times, Weak);
        var result = AmplitudeInference.Compute(data, Star.Template, context: new() { ThreadCount = 3 });
        ResultFile.Write(folder["result.h5"], false, [AmplitudeInference.Compute(data, Star.Template, context: new() { ThreadCount = 1 })]);
        var read = (AmplitudePosteriorResult)ResultFile.Read(folder["result.h5"]).Single();
        Assert.Equal(result.Summary, read.Summary);
        Assert.Equal(result.GetSamples("H0"), read.GetSamples("H0"));
    }

    [Fact]
    public void A_limit_that_the_prior_sets_is_flagged_and_impossible_priors_are_refused()
    {
        var data = Star.Clean(Times, Weak);
        AmplitudePosteriorResult With(AmplitudeSettings settings) => AmplitudeInference.Compute(data, Star.Template, settings);
        Assert.Contains("upper edge", With(new() { H0 = Prior.Uniform(0, 1e-25) }).Warnings.Single());
        Assert.Empty(With(new() { H0 = Prior.Normal(1e-24, 1e-24), CosIota = Prior.Normal(0.9, 0.3) }).Warnings);
        Assert.Contains("half of all waves", With(new() { Psi = Prior.Uniform(0, 1.57), Phi0 = Prior.Uniform(0, 3.14) }).Warnings.Single());
        Assert.Contains("H0 has the prior", Assert.Throws<InputException>(() => With(new() { H0 = Prior.Uniform(-1, 1) })).Message);
        Assert.Contains("from -1 to 1", Assert.Throws<InputException>(() => With(new() { CosIota = Prior.Fixed(60) })).Message);
        Assert.Contains("30deg", Assert.Throws<InputException>(() => With(new() { Psi = Prior.Uniform(0, 90) })).Message);
        Assert.Contains("Distance is -2", Assert.Throws<InputException>(() => With(new() { Distance = -2 })).Message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3.7)]
    [InlineData(3.8)]
    [InlineData(600)]
    public void The_scaled_Bessel_function_is_right(double x) =>
        Assert.Equal(1, AmplitudeLikelihood.ScaledBesselI0(x) / (MathNet.Numerics.SpecialFunctions.BesselI0(x) * Math.Exp(-x)), 1e-6);
}
