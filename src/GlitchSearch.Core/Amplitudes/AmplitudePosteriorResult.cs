using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>The posterior of a wave's amplitude parameters, and what it means for the star.</summary>
public sealed record AmplitudePosteriorResult : TemplateResult
{
    /// <summary>The rows of the summary, and the order of the samples.</summary>
    internal static readonly IReadOnlyList<string> Names =
        [nameof(Amplitude.H0), nameof(Amplitude.CosIota), nameof(Amplitude.Psi), nameof(Amplitude.Phi0)];

    internal AmplitudePosteriorResult()
    {
    }

    /// <summary>The candidate's name; empty where it has none.</summary>
    public string Name { get; init; } = "";

    /// <summary>The settings, with the prior of H0 that was used.</summary>
    public required AmplitudeSettings Settings { get; init; }

    /// <summary>Medians and intervals of H0, CosIota, Psi and Phi0. Phi0 is the wave's phase: twice the star's.</summary>
    public required ParameterSummary[] Summary { get; init; }

    /// <summary>The median of the strain amplitude.</summary>
    public double H0 => Summary[0].Median;

    /// <summary>The median of the cosine of the inclination.</summary>
    public double CosIota => Summary[1].Median;

    /// <summary>The median of the polarisation angle, in radians.</summary>
    public double Psi => Summary[2].Median;

    /// <summary>The median of the wave's phase at the template's reference time, in radians.</summary>
    public double Phi0 => Summary[3].Median;

    /// <summary>The strain amplitude below which 95 % of the posterior lies.</summary>
    public double UpperLimit => Summary[0].Upper90;

    /// <summary>The natural logarithm of the odds of a signal with these priors against Gaussian noise.</summary>
    public required double LnOdds { get; init; }

    /// <summary>The search whose templates were integrated over; null for one template.</summary>
    public SearchSpace? Space { get; init; }

    /// <summary>The equatorial ellipticity that gives the median amplitude; null without a distance.</summary>
    public double? Ellipticity => H0 * EllipticityPerStrain;

    /// <summary>The ellipticity that gives the upper limit; null without a distance.</summary>
    public double? EllipticityLimit => UpperLimit * EllipticityPerStrain;

    /// <summary>The amplitude if the wave carried off all the energy that the star loses; null without a distance or a spin-down.</summary>
    public double? SpinDownLimit => Settings.Distance is { } distance && Spins is [var f0, < 0 and var f1, ..]
        ? RotatingStar.SpinDownLimit(f0, f1, distance, Settings.MomentOfInertia)
        : null;

    /// <summary>The upper limit over the spin-down limit; its square bounds the share of the energy loss that goes into the wave.</summary>
    public double? SpinDownRatio => UpperLimit / SpinDownLimit;

    /// <summary>The number of samples of each parameter.</summary>
    public int SampleCount => Samples[0].Length;

    /// <summary>Points of equal weight that cover the posterior evenly, for each of <see cref="Names"/>.</summary>
    internal double[][] Samples { get; init; } = [[], [], [], []];

    private double[] Spins => Template.SpinsAfter(Template.GlitchesBy(Data.MidTime), Data.MidTime);

    private double? EllipticityPerStrain =>
        Settings.Distance is { } distance ? RotatingStar.Ellipticity(1, Spins[0], distance, Settings.MomentOfInertia) : null;

    /// <summary>The posterior samples of H0, CosIota, Psi or Phi0.</summary>
    public double[] GetSamples(string name) => [.. Samples[IndexOf(name)]];

    internal static int IndexOf(string name) =>
        Names.ToList().FindIndex(known => known.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
            ? index
            : throw new InputException($"'{name}' is not an amplitude parameter. Use one of {string.Join(", ", Names)}.");

    private protected override string Describe() => Invariant($"H0 below {UpperLimit:0.00e0} at 95 %, ln odds {LnOdds:F1}");
}
