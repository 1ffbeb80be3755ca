using System.Numerics;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Tests.Formats;

namespace GlitchSearch.Tests.KnownPulsars;

/// <summary>LIGO's O1 data against the values in cwinpy's documentation.</summary>
public class PublishedTests
{
    private static readonly AmplitudeSettings Cwinpy = new() { H0 = Prior.Uniform(0, 1e-23) };

    private static AmplitudePosteriorResult Amplitudes(SftData data, AmplitudeSettings settings) =>
        AmplitudeInference.Compute(data, data.Heterodyne!.Candidate.ToTemplate(data.StartTime, data.EndTime), settings);

    // The hardware injection with so many cycles added to its phase, read again from text.
    private static FollowUpResult FollowUpTurned(Func<double, double> cycles)
    {
        using var folder = new ScratchFolder();
        var paths = Star.Pulsar08.Series.Select(series => series.Blocks!.Samples).Select(samples => folder.Write(
            $"{samples.Detector}.txt",
            Star.Text(samples.Times, samples.Values.Zip(samples.Times, (z, t) => z * Complex.FromPolarCoordinates(1, Math.Tau * cycles(t))))));
        return FollowUp.Run(HeterodynedFile.Read(paths, new() { Candidate = Star.Pulsar08.Heterodyne!.Candidate }), new(), new() { Seed = 1 });
    }

    [Fact]
    public void The_hardware_injection_has_the_published_amplitudes()
    {
        var result = Amplitudes(Star.Pulsar08, Cwinpy);
        Assert.Equal(1.14e-24, result.H0, 0.04e-24);
        Assert.Equal(0.09, result.CosIota, 0.02);
        Assert.Equal(0.18, result.Psi, 0.02);
        Assert.Equal(2.88, result.Phi0 / 2, 0.02);
        Assert.Equal(0.04e-24, result.Summary[0].StandardDeviation, 0.005e-24);
        Assert.Empty(result.Warnings.Concat(result.Data.Warnings));
    }

    [Fact]
    public void The_hardware_injection_is_smooth() => Assert.Equal(Verdict.Smooth, FollowUp.Run(Star.Pulsar08, new(), new() { Seed = 1 }).Verdict);

    [Fact]
    public void With_a_glitch_turned_into_its_phase_it_is_a_glitch_of_that_size()
    {
        const double Epoch = 1134400000, Jump = 3e-6;
        var result = FollowUpTurned(time => Jump * Math.Max(0, time - Epoch));
        Assert.Equal(Verdict.Glitch, result.Verdict);
        Assert.Equal(Jump, result.Best.DeltaF0.Single(), 0.1 * Jump);
        Assert.Equal(1.14e-24, AmplitudeInference.Quick(result).H0, 0.04e-24);
    }

    [Fact]
    public void Off_its_timing_solution_throughout_it_is_still_smooth() =>
        Assert.Equal(Verdict.Smooth, FollowUpTurned(time => 1e-6 * time).Verdict);

    [Fact]
    public void The_Crab_is_noise() => Assert.Equal(Verdict.Noise, FollowUp.Run(Star.Crab, new(), new() { Seed = 1 }).Verdict);

    [Fact]
    public void The_Crab_has_the_published_limit_and_odds()
    {
        var result = Amplitudes(Star.Crab, Cwinpy with { Distance = 2 });
        Assert.Equal(10, result.Template.Spins.Count);
        Assert.Equal(1, result.UpperLimit / 4.98e-26, 0.2);
        Assert.Equal(-5.7, result.LnOdds, 0.5);
        Assert.Empty(result.Warnings.Concat(result.Data.Warnings));

        // The formulas in the rounded form that papers give, for a rotation of 29.66 Hz that slows by 3.69e-10 Hz/s.
        Assert.Equal(1, result.SpinDownLimit!.Value / (8.06e-19 / 2 * Math.Sqrt(3.694e-10 / 29.66)), 0.005);
        Assert.Equal(1, result.EllipticityLimit!.Value / (0.237 * result.UpperLimit / 1e-24 * 2 / (29.66 * 29.66)), 0.005);
    }
}
