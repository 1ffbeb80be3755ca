using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Weighs a glitching signal against a smooth one.</summary>
/// <remarks>
/// <para>The Bayes factor compares the evidence of the glitch search with that of the standard search in as many segments.
/// Both use the same data, noise estimate and priors of the spins and sky. A positive LnBayesFactor favours the glitch.</para>
/// <para>Give it data with the parameters of a search, or an MCMC or grid result, whose priors and seed it takes over. With
/// several values of -GlitchCount it writes one result for each, with the probability of each count. Where an estimate cannot
/// be trusted, Reliable is false and a warning says why.</para>
/// <para>Neither hypothesis has timing noise, so a star whose spin wanders can mimic a glitch and get a large Bayes factor.
/// Invoke-GlitchFollowUp tells a glitch from timing noise.</para>
/// </remarks>
/// <example>
/// <code>
/// New-SimulatedData -F0 30 -Alpha 1.46 -Delta 0.38 -H0 1e-23 -Duration 10d -GlitchTime 5d -DeltaF0 1e-5 -Seed 1 |
///     Invoke-GlitchMcmc -Seed 1 | Get-BayesFactor
/// </code>
/// <para>The Bayes factor for the priors of an MCMC search.</para>
/// </example>
/// <example>
/// <code>
/// New-SimulatedData -F0 30 -Alpha 1.46 -Delta 0.38 -H0 1e-23 -Duration 10d -Seed 1 |
///     Get-BayesFactor -TemplateCount 100 -DeltaF0 0, 2e-5 -Method Nested -Seed 1
/// </code>
/// <para>Nested sampling straight from data, for a signal that does not glitch.</para>
/// </example>
[Cmdlet(VerbsCommon.Get, "BayesFactor")]
[OutputType(typeof(BayesFactorResult))]
public sealed partial class GetBayesFactorCommand : DataSearchCmdlet, IEvidenceParameters, IPosteriorParameters, ICheckpointParameters
{
    // The priors are read for the largest count; no glitch is always the other side of the comparison.
    private protected override NamedValues Given => field ??= GlitchCount is null
        ? base.Given
        : new(base.Given.Entries.Append(new(nameof(GlitchCount), GlitchCount.Max())));

    private protected override bool SeeksGlitches => true;

    private protected override void Analyse(AnalysisInput input, SearchRequest request)
    {
        if (GlitchCount?.Max() == 0)
        {
            throw new InputException("GlitchCount is 0, which is what every other count is compared with. Give counts from 1.");
        }

        BayesSettings settings = new() { Method = Method, GlitchCounts = GlitchCount ?? [], Seed = Seed ?? input.Seed };
        foreach (var result in Run(context => BayesFactor.Compute(input.Data, SearchSpace.Resolve(request, input.Data), settings, context)))
        {
            Write(result);
        }
    }
}
