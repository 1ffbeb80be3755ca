using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Gives the posterior of a wave's amplitudes, the 95 % upper limit on h0, and the odds against noise.</summary>
/// <remarks>
/// <para>Integrates over H0, CosIota, Psi and Phi0 for one template, on SFTs or heterodyned data. Nothing is random, so there is
/// no seed. Phi0 is the wave's phase at the reference time: twice the rotational phase that cwinpy reports.</para>
/// <para>One set of amplitudes holds across glitches, and the phase jump of each is integrated over unless it is known. With the
/// result of Invoke-GlitchMcmc or Invoke-GlitchFollowUp piped in, so is every parameter that the search left free.</para>
/// <para>With a distance the result also has the star's ellipticity and the ratio to its spin-down limit. Export-SearchPlot
/// draws the corner plot.</para>
/// </remarks>
/// <example>
/// <code>
/// Import-Heterodyned ./heterodyned/*.txt -Candidate ./pulsar.par | Get-AmplitudePosterior -H0 0, 1e-23 -Distance 2kpc
/// </code>
/// <para>The upper limit of a known pulsar, and what it means for the star.</para>
/// </example>
/// <example>
/// <code>
/// $data = New-SimulatedData -F0 30 -Alpha 1.46 -Delta 0.38 -H0 1e-23 -Duration 10d -GlitchTime 5d -DeltaF0 1e-5 -Seed 1
/// $data | Get-AmplitudePosterior -CosIota (New-Prior -Normal 0, 0.05) -KnownPhaseJump | Export-SearchPlot amplitudes.png
/// </code>
/// <para>The corner plot of a glitching signal whose inclination is known, from the star's wind nebula for instance.</para>
/// </example>
[Cmdlet(VerbsCommon.Get, "AmplitudePosterior")]
[OutputType(typeof(AmplitudePosteriorResult))]
public sealed partial class GetAmplitudePosteriorCommand : DataTemplateCmdlet, IStarParameters
{
    /// <summary>
    /// The prior of the strain amplitude: a value, a range, or a prior from New-Prior. The default is uniform from zero to a power
    /// of ten far above what the data allows. LnOdds falls by 2.3 for each factor of ten in that bound; the limit does not change.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? H0 { get; set; }

    /// <summary>The prior of the cosine of the inclination: a value, a range or a prior. The default is -1 to 1.</summary>
    [Parameter, ValidateNotNull]
    public object? CosIota { get; set; }

    /// <summary>
    /// The prior of the polarisation angle, in radians or with a unit such as 30deg. The default holds every distinct wave: a
    /// quarter turn about the peak, or half a turn where -Phi0 is restricted.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? Psi { get; set; }

    /// <summary>The prior of the wave's phase at the reference time, in radians or with a unit. The default is a whole turn.</summary>
    [Parameter, ValidateNotNull]
    public object? Phi0 { get; set; }

    /// <summary>
    /// Takes the phase jump at each glitch as the template states it: a par file's GLPH, else zero. It is implied by -DeltaPhi.
    /// The default integrates over each jump, as the wave need not keep step with the pulses through a glitch.
    /// </summary>
    [Parameter]
    public SwitchParameter KnownPhaseJump { get; set; }

    // The amplitudes are priors here, and no part of the template.
    private protected override NamedValues Given => field ??= base.Given.Without(nameof(H0), nameof(CosIota), nameof(Psi), nameof(Phi0));

    private protected override AnalysisResult Analyse(AnalysisInput input, Candidate candidate)
    {
        var settings = new AmplitudeSettings
        {
            H0 = PriorOf(H0, nameof(H0), Values.Number),
            CosIota = PriorOf(CosIota, nameof(CosIota), Values.Number),
            Psi = PriorOf(Psi, nameof(Psi), Values.Angle),
            Phi0 = PriorOf(Phi0, nameof(Phi0), Values.Angle),
            KnownPhaseJump = IsGiven(nameof(KnownPhaseJump)) ? KnownPhaseJump : IsGiven("DeltaPhi"),
            Distance = Stars.Distance(Given, input, candidate),
            MomentOfInertia = Stars.MomentOfInertia(Given),
        };
        var noise = NoiseFor(input);
        if (input is { Result: SearchResult search, Item: null } && !ChangesTemplate())
        {
            return Run(context => AmplitudeInference.Compute(search, settings, noise, context)) with { Name = candidate.Name };
        }

        var template = TemplateOf(candidate, input.Span);
        return Run(context => AmplitudeInference.Compute(input.Data, template, settings, noise, context)) with { Name = candidate.Name };
    }

    private static Prior? PriorOf(object? value, string name, Func<object?, string, double> read) =>
        value is null ? null : Priors.Read(value, name, read);

    private bool ChangesTemplate() => typeof(IModelParameters).GetProperties().Any(parameter => IsGiven(parameter.Name));
}
