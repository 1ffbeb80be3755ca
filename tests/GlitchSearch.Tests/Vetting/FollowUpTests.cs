using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using static GlitchSearch.Tests.Vetting.Outliers;

namespace GlitchSearch.Tests.Vetting;

public class FollowUpTests
{
    private static readonly Lazy<SftData> Glitching = new(() => Simulate(With(Paper.Glitch(8, 2e-5))));
    private static readonly Lazy<FollowUpResult> Result = new(() => Vet(Glitching.Value, settings: new() { OffSourceCount = 8 }));

    [Fact]
    public void A_pulsar_of_known_spins_and_epoch_keeps_them()
    {
        var epoch = Paper.Start + 8 * Paper.Day;
        var result = Vet(Glitching.Value, new SearchRequest
        {
            Spins = [Prior.Fixed(30), Prior.Fixed(-1e-10), Prior.Fixed(0)],
            Alpha = Prior.Fixed(Smooth.Alpha),
            Delta = Prior.Fixed(Smooth.Delta),
            GlitchTime = [Prior.Fixed(epoch)],
        });
        Assert.Equal((Verdict.Glitch, 2), (result.Verdict, result.Searches.Length));
        Assert.Equal((30, -1e-10, Smooth.Sky, epoch), (result.Best.F0, result.Best.F1, result.Best.Sky, result.Best.GlitchTime[0]));
        Assert.Equal(new FStatistic(Glitching.Value).Compute(Smooth).TwoF, result.Searches[0].TwoF, 0.2);
    }

    [Fact]
    public void A_jump_outside_the_given_range_is_not_taken_for_its_sideband()
    {
        var result = Vet(Glitching.Value, new SearchRequest { Jumps = [[Prior.Uniform(3e-5, 5e-5)]] });
        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.Contains("Widen DeltaF0", result.Reasons[0]);
    }

    [Fact]
    public void The_ladder_climbs_to_the_whole_span_as_a_signal_would()
    {
        var stages = Result.Value.Stages;
        Assert.True(stages[0].CoherenceTime < Span / 10);
        Assert.Equal((1, 1, Span), (stages[^1].Segments, stages[^1].GlitchCount, stages[^1].CoherenceTime));
        Assert.Equal(stages[^1].ExpectedTwoF, stages[^1].TwoF, 5.0);
        Assert.All(Result.Value.Checks, check => Assert.NotEqual(CheckOutcome.Failed, check.Outcome));
    }

    [Fact]
    public void The_posterior_is_that_of_an_MCMC_search_of_the_same_priors()
    {
        var space = Result.Value.Space with { Coherent = true };
        var request = space.ToRequest().With(ParameterKind.Jump, [Prior.Fixed(0)], 1);
        var ours = Vet(Glitching.Value, request, new() { MaxGlitchCount = 1, OffSourceCount = 0 }).Searches[1];
        var theirs = McmcSearch.Run(Glitching.Value, SearchSpace.Resolve(request, Glitching.Value), new() { Seed = 1 });
        Assert.All(ours.Summary.Where(row => row.Name != "DeltaPhi"), row =>
        {
            var other = theirs.Summary.Single(each => each.Name == row.Name);
            Assert.Equal(other.Median, row.Median, 0.25 * other.StandardDeviation);
            Assert.InRange((row.Upper90 - row.Lower90) / (other.Upper90 - other.Lower90), 0.8, 1.25);
        });
    }

    [Fact]
    public void With_the_sky_given_its_Bayes_factor_is_that_of_the_space_that_it_hands_on()
    {
        var result = Vet(Glitching.Value, new SearchRequest { Spins = [null, null, Prior.Fixed(0)], Alpha = Prior.Fixed(Smooth.Alpha), Delta = Prior.Fixed(Smooth.Delta) });
        Assert.Equal(BayesFactor.Compute(Glitching.Value, result.Space)[0].LnBayesFactor, result.LnBayesFactor, 0.05);
    }

    [Fact]
    public void It_is_the_same_on_one_thread_and_on_its_band_alone()
    {
        var request = new SearchRequest { Candidate = Outlier };
        var settings = Result.Value.Settings;
        var wide = Simulate(With(Paper.Glitch(8, 2e-5)), settings: Network with { MinFrequency = 29.9, MaxFrequency = 30.1 });
        var band = FollowUp.Band(request, settings, wide.StartTime, wide.EndTime, wide.SftDuration);
        var cut = new SftSelection { MinFrequency = band.Low, MaxFrequency = band.High }.Apply(wide);
        var first = FollowUp.Run(wide, request, settings, new() { ThreadCount = 3 });
        var second = FollowUp.Run(cut, request, settings, new() { ThreadCount = 1 });
        Assert.True(cut.BinCount < wide.BinCount);
        Assert.Equal(first.Reasons, second.Reasons);
        Assert.Equal(first.Searches[1].Chain.TwoF, second.Searches[1].Chain.TwoF);
        Assert.Equal(first.Significance.OffSourceTwoF, second.Significance.OffSourceTwoF);
    }

    [Fact]
    public void A_given_window_that_covers_all_the_data_makes_no_transient()
    {
        var request = new SearchRequest()
            .With(ParameterKind.TransientStart, [Prior.Fixed(Paper.Start)])
            .With(ParameterKind.TransientDuration, [Prior.Fixed(2 * Span)]);
        Assert.Equal(Verdict.Smooth, Vet(Simulate(Smooth), request).Verdict);
    }

    [Fact]
    public void It_lets_go_of_its_data()
    {
        var data = FollowedUpAndDropped();
        GC.Collect();
        GC.WaitForPendingFinalizers();
        GC.Collect();
        Assert.False(data.IsAlive);

        [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
        static WeakReference FollowedUpAndDropped()
        {
            var noise = Noise(Network with { Duration = 2 * Paper.Day });
            FollowUp.Run(noise, new() { Candidate = Outlier }, new() { OffSourceCount = 0, Seed = 1 }, new() { ThreadCount = 1 });
            return new(noise);
        }
    }

    [Fact]
    public void It_stops_when_cancelled()
    {
        using var source = new CancellationTokenSource();
        void StopOnTheLadder(string activity, double fraction)
        {
            if (activity == "Climbing the ladder")
            {
                source.Cancel();
            }
        }

        var context = new RunContext { Cancellation = source.Token, Progress = StopOnTheLadder };
        Assert.ThrowsAny<OperationCanceledException>(() => FollowUp.Run(Glitching.Value, new(), null, context));
    }

    [Fact]
    public void One_SFT_is_refused_and_not_called_noise()
    {
        var data = Simulator.Simulate(new() { Duration = 1800 }, Paper.Signal(1e-21), 1);
        Assert.Contains("too few", Assert.Throws<InputException>(() => FollowUp.Run(data, new() { ReferenceTime = Paper.Start })).Message);
    }

    [Fact]
    public void Errors_that_need_a_wider_band_are_refused_with_that_band()
    {
        var candidate = Outlier with { Uncertainties = new Dictionary<string, double> { ["F0"] = 0.1 } };
        Assert.Contains("Load a wider band", Assert.Throws<InputException>(() => Vet(Glitching.Value, candidate)).Message);
    }

    [Fact]
    public void Jumps_that_need_a_wider_band_are_refused_with_that_band()
    {
        var request = new SearchRequest { Jumps = [[Prior.Uniform(0, 0.2)]] };
        Assert.Contains("Load a wider band", Assert.Throws<InputException>(() => Vet(Glitching.Value, request)).Message);
    }
}
