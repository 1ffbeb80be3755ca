using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;
using GlitchSearch.Vetting;
using static GlitchSearch.Tests.Vetting.Outliers;

namespace GlitchSearch.Tests.Vetting;

public class FirstRungTests
{
    [Theory]
    [InlineData(2.5, -2, 1.5, 0)]
    [InlineData(-2.8, 2.8, -2.5, 0)]
    [InlineData(2.4, 2.5, 1, 0.99)]
    [InlineData(-2.5, 2.4, -2, -0.99)]
    public void Its_loudest_peak_is_a_signal_that_lies_some_errors_from_the_candidate(double ofF0, double ofF1, double ofSky, double correlation)
    {
        const double F0Error = 1e-4, F1Error = 1e-10, SkyError = 0.01;
        var candidate = Outlier with
        {
            Spins = [30 + ofF0 * F0Error, -1e-10 + ofF1 * F1Error],
            Alpha = Smooth.Alpha + ofSky * SkyError,
            Delta = Smooth.Delta - ofSky * SkyError,
            Uncertainties = new Dictionary<string, double> { ["F0"] = F0Error, ["F1"] = F1Error, ["Alpha"] = SkyError, ["Delta"] = SkyError },
            Correlations = correlation == 0 ? [] : new Dictionary<string, double> { ["F0,F1"] = correlation },
        };
        var bench = Bench(Simulate(Smooth), candidate);
        var level = bench.Data.Levels[0];
        var plan = bench.Use(fitter => StackSlidePlan.For(new(fitter, level), bench.Data.Whole, bench.Data.Layout, Tuning.Default.QuickBudget));
        var (peak, cover) = bench.Use(fitter => StackSlide.Run(fitter, plan, level.Centre))[0];

        Assert.Equal(correlation != 0, level.Correlation is not null);
        Assert.True(ofF0 * F0Error * plan.CoherenceTime is > 3 or < -3, "The candidate itself must miss the signal.");
        Assert.All(new[] { 2.0, 10, 18 }, day => Assert.Equal(AtDetector(Smooth, day), AtDetector(peak, day), 1 / plan.CoherenceTime));
        Assert.InRange(bench.Data.Nodes.Duration(cover), 0.7 * Span, 1.01 * Span);
    }

    [Fact]
    public void A_louder_weakest_signal_buys_a_shorter_first_rung_that_still_finds_it()
    {
        var data = Simulate(Smooth, new(1.2e-23));
        var candidate = Outlier with { Spins = [30.0001, -1e-10], Uncertainties = new Dictionary<string, double> { ["F0"] = 1e-4, ["F1"] = 1e-11 } };
        FollowUpResult Down(double twoF) => Vet(data, candidate, new() { OffSourceCount = 0, WeakestTwoF = twoF });

        var (shallow, deep) = (Down(1500), Down(400));
        Assert.Equal((Verdict.Smooth, Verdict.Smooth), (shallow.Verdict, deep.Verdict));
        Assert.InRange(deep.WeakestTwoF!.Value, 40, 400);
        Assert.InRange(shallow.WeakestTwoF!.Value, 400, 1500);
        Assert.True(shallow.Stages[0].CoherenceTime < deep.Stages[0].CoherenceTime);
    }

    [Fact]
    public void The_noise_that_the_candidates_of_a_band_share_is_that_of_each_alone()
    {
        // The tracks reach both ends of the band, share blocks, and come back to one that is kept.
        var data = WithLine(Noise(During((0, 1.1), (2, 3))), 30.001, 1e-21, 1);
        var (shared, own) = (SftLayout.Shared(data, RunContext.Default), new SftLayout(data, RunContext.Default));
        Assert.NotNull(shared.Noise);
        Assert.Null(own.Noise);
        Assert.All(new[] { 30, 29.953, 30.041, 30.012, 29.98, 30 }, frequency =>
        {
            var template = new Template([frequency], Paper.Sky, Paper.Start);
            FStatisticResult In(SftLayout layout) => new FStatistic(layout, null, RunContext.Default).Compute(template, segments: 3);

            Assert.Equal(In(own).SegmentTwoF, In(shared).SegmentTwoF);
        });
    }
}
