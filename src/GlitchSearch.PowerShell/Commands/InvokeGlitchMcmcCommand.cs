using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Samples the posterior of a signal's spins, sky position and glitches with a parallel-tempered ensemble.</summary>
/// <remarks>
/// <para>By default the search is for one glitch of up to 5e-5 Hz, anywhere in the middle 80 % of the data, in a box of 1000
/// templates in F0 and F1 around the candidate. -GlitchCount 0 or -Segments runs the standard search instead.</para>
/// <para>The result has the loudest template in Best, medians, intervals and diagnostics in Summary, and flat rows for
/// Export-Csv in Samples. It warns when the chain has not converged or presses against the edge of a prior.</para>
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
public sealed class InvokeGlitchMcmcCommand : LongSearchCmdlet
{
    private static readonly McmcSettings Defaults = new();

    /// <summary>The walkers at each temperature.</summary>
    [Parameter]
    public int Walkers { get; set; } = Defaults.Walkers;

    /// <summary>The number of temperatures.</summary>
    [Parameter]
    public int Temperatures { get; set; } = Defaults.Temperatures;

    /// <summary>The inverse temperature of the hottest chain. The ladder is geometric from 1.</summary>
    [Parameter]
    public double MinBeta { get; set; } = Defaults.MinBeta;

    /// <summary>The steps that are thrown away.</summary>
    [Parameter]
    public int BurnIn { get; set; } = Defaults.BurnIn;

    /// <summary>The steps that are kept.</summary>
    [Parameter]
    public int Steps { get; set; } = Defaults.Steps;

    /// <summary>Where the walkers begin: at the Peak that a search of the whole prior finds, or anywhere in the Prior as in the paper.</summary>
    [Parameter]
    public McmcStart Start { get; set; }

    private protected override void Analyse(AnalysisInput input, SearchRequest request)
    {
        McmcSettings settings = new()
        {
            Walkers = Walkers,
            Temperatures = Temperatures,
            MinBeta = MinBeta,
            BurnIn = BurnIn,
            Steps = Steps,
            Start = Start,
            Seed = Seed,
        };
        Write(Run(context => McmcSearch.Run(input.Data, SearchSpace.Resolve(request, input.Data), settings, context)));
    }
}
