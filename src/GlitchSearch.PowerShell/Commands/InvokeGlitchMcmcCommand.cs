using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Samples the posterior of a signal's spins, sky position and glitches with a parallel-tempered ensemble.</summary>
/// <remarks>
/// <para>By default the search is for one glitch of up to 5e-5 Hz, anywhere in the middle 80 % of the data, in a box of 1000
/// templates in F0 and F1 around the candidate. -GlitchCount 0, or -Segments alone, runs the standard search instead; -Segments
/// with -GlitchCount 1 is a semicoherent search with a glitch.</para>
/// <para>The result has the loudest template in Best, medians, intervals and diagnostics in Summary, and flat rows for
/// Export-Csv in Samples. It warns when the chain has not converged or presses against the edge of a prior.</para>
/// <para>The model has no timing noise. A star whose spin wanders can be fitted with a glitch that it never had, and the intervals are
/// then too narrow. Invoke-GlitchFollowUp tells a glitch from timing noise.</para>
/// </remarks>
/// <example>
/// <code>
/// New-SimulatedData -F0 30 -F1 -1e-10 -Alpha 83.6292deg -Delta 22.0144deg -H0 5e-24 -Duration 50d `
///     -GlitchTime 25d -DeltaF0 5e-6 -Seed 1 | Invoke-GlitchMcmc -Seed 1
/// </code>
/// <para>The paper's example. The search is centred on the simulated signal, but knows nothing of its glitch.</para>
/// </example>
/// <example>
/// <code>
/// $result = Import-Sft ./sfts/*.sft |
///     Invoke-GlitchMcmc -F0 29.99999, 30.00001 -F1 -1e-10 -Alpha 1.46 -Delta 0.38 -GlitchTime 2d, 8d -Walkers 40 -Steps 200
/// $result.Summary
/// $result.Samples | Export-Csv samples.csv
/// </code>
/// <para>Searches data from files with explicit priors, and saves the posterior samples.</para>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "GlitchMcmc")]
[OutputType(typeof(McmcResult))]
public sealed partial class InvokeGlitchMcmcCommand : DataSearchCmdlet, ISamplerParameters, IPosteriorParameters, ICheckpointParameters
{
    /// <summary>The steps that are kept.</summary>
    [Parameter]
    public int Steps { get; set; } = ISamplerParameters.Defaults.Steps;

    private protected override void Analyse(AnalysisInput input, SearchRequest request)
    {
        var settings = ISamplerParameters.Read(this) with { Steps = Steps, Seed = Seed };
        Write(Run(context => McmcSearch.Run(input.Data, SearchSpace.Resolve(request, input.Data), settings, context)));
    }
}
