using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Reads the parameters of an injection study.</summary>
internal sealed class Studies(IStudyParameters parameters, NamedValues given)
{
    // These describe the search alone, even in a study.
    private static readonly string[] SearchOptions =
        [.. Blocks.Names<IStatisticParameters>(), .. Blocks.Names<INoiseParameters>(), nameof(ISearchParameters.TemplateCount)];

    /// <summary>The parameters that a study has and a follow-up of candidates has not.</summary>
    public static IEnumerable<string> OwnNames => Blocks.Names<IStudyParameters>().Except(Blocks.Names<IFollowUpParameters>());

    public StudySettings Read(long seed, PathResolver paths, RunContext context)
    {
        RequireSearch(Blocks.Names<ISamplerParameters>(), StudySearch.Mcmc);
        RequireSearch([nameof(parameters.Steps)], StudySearch.Mcmc, StudySearch.Grid);
        RequireSearch(Blocks.Names<IGridParameters>(), StudySearch.Grid);
        RequireSearch(Blocks.Names<IEvidenceParameters>(), StudySearch.BayesFactor);
        RequireSearch(Blocks.OwnNames<IFollowUpParameters>(), StudySearch.FollowUp);
        var simulation = Simulations.Read(given, paths, context);
        var span = TimeRange.Of(simulation);
        var candidate = parameters.Candidate switch
        {
            null => null,
            [var only] => Candidates.Combine(null, span, only),
            _ => throw new InputException("Candidate has several values, but a study draws its signals around one. Give one."),
        };
        var signals = SearchRequests.Read(given.Without(SearchOptions), span).ApplyTo(new() { Candidate = candidate });
        var sampler = ISamplerParameters.Read(parameters);
        var keptSteps = parameters.Search == StudySearch.Mcmc ? given.Read(nameof(parameters.Steps), Values.Integer) : null;
        return new()
        {
            Signals = signals,
            H0 = Amplitude(nameof(parameters.H0), Values.Number, candidate?.H0),
            CosIota = Amplitude(nameof(parameters.CosIota), Values.Number, candidate?.CosIota ?? 0),
            Psi = Amplitude(nameof(parameters.Psi), Values.Angle, candidate?.Psi ?? 0),
            Phi0 = Amplitude(nameof(parameters.Phi0), Values.Angle, candidate?.Phi0 ?? 0),
            TimingNoise = Strength(nameof(parameters.TimingNoise), SpinWalk.MostTimingNoise),
            SpinDownNoise = Strength(nameof(parameters.SpinDownNoise), SpinWalk.MostSpinDownNoise),
            Simulation = simulation,
            Request = ReadSearch(span, signals),
            Search = parameters.Search,
            Mcmc = sampler with { Steps = keptSteps ?? sampler.Steps },
            Grid = new() { Steps = parameters.Steps ?? [], Mismatch = parameters.Mismatch },
            Bayes = new() { Method = parameters.Method },
            FollowUp = FollowUps.Read(parameters, paths, context),
            Count = parameters.Count,
            Seed = seed,
        };
    }

    private void RequireSearch(IEnumerable<string> names, params StudySearch[] searches)
    {
        if (!searches.Contains(parameters.Search) && names.FirstOrDefault(name => given[name] is not null) is { } name)
        {
            throw new InputException(
                $"{name} has no effect on -Search {parameters.Search}. Leave it out, or give -Search {string.Join(" or ", searches)}.");
        }
    }

    private Prior Amplitude(string name, Func<object?, string, double> read, double? known) => given[name] is { } value
        ? Priors.Read(value, name, read)
        : Prior.Fixed(known ?? throw new InputException($"{name} is not given. Give the signals' amplitude, or 0 for noise alone."));

    private Prior? Strength(string name, double most)
    {
        if (given[name] is not { } value)
        {
            return null;
        }

        var prior = Priors.Read(value, name, Values.Number);
        InputException.RequireBetween(prior.Minimum, 0, most, $"The lowest {name}");
        InputException.RequireBetween(prior.Maximum, 0, most, $"The highest {name}");
        return prior;
    }

    private SearchRequest ReadSearch(TimeRange span, SearchRequest signals)
    {
        var table = Values.Entries(parameters.SearchPrior) ?? [];
        var unknown = table.Select(entry => entry.Key).Except(SearchRequests.Names, StringComparer.OrdinalIgnoreCase);
        if (unknown.FirstOrDefault(name => NamedValues.ParameterNamed(name) is null) is { } first)
        {
            var known = string.Join(", ", SearchRequests.Names);
            throw new InputException($"SearchPrior has '{first}', which is not known. Use {known}, or a higher order.");
        }

        var injected = signals.GlitchCount ?? SearchRequests.Read(given.Without(SearchOptions), span).ListedGlitches;
        int? sought = injected > 1 && parameters.Search != StudySearch.FollowUp ? injected : null;
        var search = new NamedValues(SearchOptions.Select(name => KeyValuePair.Create(name, given[name])).Concat(table));
        return SearchRequests.Read(search, span).ApplyTo(new() { GlitchCount = sought });
    }
}
