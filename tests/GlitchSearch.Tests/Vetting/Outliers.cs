using System.Numerics;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;
using GlitchSearch.Vetting;

namespace GlitchSearch.Tests.Vetting;

/// <summary>The paper's source in 20 days of H1 and L1, and what can go wrong with it.</summary>
internal static class Outliers
{
    public const double Span = 20 * Paper.Day;

    public static SimulationSettings Network { get; } = new() { Detectors = ["H1", "L1"], Duration = Span, MinFrequency = 29.95, MaxFrequency = 30.05 };

    public static Template Smooth { get; } = new([30, -1e-10], Paper.Sky, Paper.Start + Span / 2);

    public static Candidate Outlier { get; } = Candidate.From(Smooth);

    /// <summary>Gives a coherent 2F of about 600.</summary>
    public static Amplitude Strength { get; } = new(7e-24);

    public static Template With(params Glitch[] glitches) => new(Smooth.Spins, Smooth.Sky, Smooth.ReferenceTime, glitches);

    public static SftData Noise(SimulationSettings? settings = null) => Simulator.Simulate(settings ?? Network, null, 1);

    public static SftData Simulate(Template template, Amplitude? amplitude = null, SimulationSettings? settings = null) =>
        Simulator.Simulate(settings ?? Network, new(template, amplitude ?? Strength), 1);

    public static FollowUpResult Vet(SftData data, Candidate? candidate = null, FollowUpSettings? settings = null) =>
        Vet(data, new SearchRequest { Candidate = candidate ?? Outlier }, settings);

    public static FollowUpResult Vet(SftData data, SearchRequest request, FollowUpSettings? settings = null) =>
        FollowUp.Run(data, request, (settings ?? new() { OffSourceCount = 0 }) with { Seed = 1 });

    public static CheckResult Failure(this FollowUpResult result) => result.Checks.First(check => check.Outcome == CheckOutcome.Failed);

    public static CheckResult Check(this FollowUpResult result, string name) => result.Checks.Single(check => check.Name == name);

    /// <summary>The verdict and its reasons, for the message of an assertion.</summary>
    public static string Told(this FollowUpResult result) => $"{result.Verdict}: {string.Join("\n", result.Reasons)}";

    /// <summary>H1 and L1 in some spans of days.</summary>
    public static SimulationSettings During(params (double From, double To)[] days)
    {
        double[] times = [.. days.SelectMany(span => Enumerable.Range(0, (int)((span.To - span.From) * 48)).Select(k => Paper.Start + span.From * Paper.Day + k * 1800))];
        return Network with { Timestamps = new Dictionary<string, double[]> { ["H1"] = times, ["L1"] = times } };
    }

    /// <summary>The data prepared as a follow-up prepares it, with every SFT at full weight.</summary>
    public static Workbench Bench(SftData data, Candidate candidate, FollowUpPriors? priors = null)
    {
        var request = new SearchRequest { Candidate = candidate };
        var prior = new OutlierPrior(request, SearchSpace.Resolve(request, data), priors ?? new(), data.StartTime, data.EndTime);
        var band = new OutlierData(SftLayout.Shared(data, RunContext.Default), prior, 0, RunContext.Default);
        return new(band, band.Plain, RunContext.Default);
    }

    /// <summary>A follow-up in a band that leaves less room beside the track than the largest jump takes.</summary>
    public static FollowUpResult VetInNarrowBand(SftData data)
    {
        var bins = WhitenedData.Band(data, TemplateBounds.Of(Smooth).Track(new SftLayout(data, RunContext.Default)));
        var cut = new SftSelection { MinFrequency = (bins.First - 1) / 1800.0, MaxFrequency = (bins.Last + 1) / 1800.0 }.Apply(data);
        return Vet(cut, new SearchRequest { Candidate = Outlier, AssumeSqrtSn = Paper.Noise }, new() { OffSourceCount = 0, Priors = new() { LargestJump = 3e-3 } });
    }

    /// <summary>The data with L1's SFTs, from some day on, taken from other data.</summary>
    public static SftData Spliced(SftData data, SftData other, double day)
    {
        var series = data.Series[1];
        var cut = (int)(day * 48) * 2 * series.BinCount;
        return data.WithSeries([data.Series[0], new("L1", series.Times, [.. series.Bins[..cut], .. other.Series[1].Bins[cut..]])], data.FirstBin);
    }

    /// <summary>The frequency of a template at H1 on some day.</summary>
    public static double AtDetector(Template template, double day)
    {
        var time = Paper.Start + day * Paper.Day;
        return template.Phase(time).Frequency * (1 + new DetectorState(Detector.Named("H1"), time, Ephemeris.De405).Timing(new(template.Sky)).Rate);
    }

    /// <summary>The data with a line in its first so many detectors, whose frequency swings by so many Hz every few days.</summary>
    public static SftData WithLine(SftData data, double frequency, double amplitude, int detectors, double swing = 0)
    {
        SftSeries Lined(SftSeries series, int detector)
        {
            var rate = Math.Tau / ((2.7 + detector) * Paper.Day);
            var bins = series.Bins.ToArray();
            for (var sft = 0; sft < series.Count; sft++)
            {
                var time = series.Times[sft] - Paper.Start + 900;
                var cycles = frequency * time + swing / rate * Math.Sin(rate * time);
                var position = (frequency + swing * Math.Cos(rate * time)) * 1800;
                for (var bin = 0; bin < series.BinCount; bin++)
                {
                    var number = data.FirstBin + bin;
                    var line = Complex.FromPolarCoordinates(amplitude * 900 * MathNet.Numerics.Trig.Sinc(position - number), Math.Tau * cycles + Math.PI * number + 2 * detector);
                    bins[2 * (sft * series.BinCount + bin)] += (float)line.Real;
                    bins[2 * (sft * series.BinCount + bin) + 1] += (float)line.Imaginary;
                }
            }

            return new(series.Detector, series.Times, bins);
        }

        return data.WithSeries(data.Series.Select((series, detector) => detector < detectors ? Lined(series, detector) : series), data.FirstBin);
    }
}
