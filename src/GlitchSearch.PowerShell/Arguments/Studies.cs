using GlitchSearch.Sampling;
using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Reads the parameters of an injection study.</summary>
internal sealed class Studies(IStudyParameters parameters, NamedValues given)
{
    /// <summary>The parameters that a study has and a follow-up of candidates has not.</summary>
    public static IEnumerable<string> OwnNames => Blocks.Names<IStudyParameters>().Except(Blocks.Names<IFollowUpParameters>());

    /// <summary>The study, whose signals go into the data of <paramref name="input"/> if there is one.</summary>
    public StudySettings Read(long seed, PathResolver paths, RunContext context, AnalysisInput? input = null)
    {
        RequireSearch(Blocks.Names<ISamplerParameters>(), StudySearch.Mcmc);
        RequireSearch([nameof(parameters.Steps)], StudySearch.Mcmc, StudySearch.Grid);
        RequireSearch(Blocks.Names<IGridParameters>(), StudySearch.Grid);
        RequireSearch(Blocks.Names<IEvidenceParameters>(), StudySearch.BayesFactor);
        RequireSearch(Blocks.OwnNames<IFollowUpParameters>(), StudySearch.FollowUp);
        if (input is not null)
        {
            given.Refuse(
                Blocks.Names<ISimulationParameters>(), "describes simulated noise, but the signals go into the data. Leave out either it or the data.");
        }

        var simulation = input is null ? Simulations.Read(given, paths, context) : new();
        var population = new Populations(parameters, given, input, input?.Span ?? TimeRange.Of(simulation));
        var sampler = ISamplerParameters.Read(parameters);
        var keptSteps = parameters.Search == StudySearch.Mcmc ? given.Read(nameof(parameters.Steps), Values.Integer) : null;
        return population.Read(seed, parameters.Search, parameters.Isotropic) with
        {
            H0 = population.Amplitude(nameof(parameters.H0), Values.Number) ?? Prior.Fixed(
                population.Centre?.H0 ?? throw new InputException("H0 is not given. Give the signals' amplitude, or 0 for noise alone.")),
            Simulation = simulation,
            Mcmc = sampler with { Steps = keptSteps ?? sampler.Steps },
            Grid = new() { Steps = parameters.Steps ?? [], Mismatch = parameters.Mismatch },
            Bayes = new() { Method = parameters.Method },
            FollowUp = FollowUps.Read(parameters, paths, context),
            Count = parameters.Count,
        };
    }

    private void RequireSearch(IEnumerable<string> names, params StudySearch[] searches) => given.Refuse(
        searches.Contains(parameters.Search) ? [] : names,
        $"has no effect on -Search {parameters.Search}. Leave it out, or give -Search {string.Join(" or ", searches)}.");
}
