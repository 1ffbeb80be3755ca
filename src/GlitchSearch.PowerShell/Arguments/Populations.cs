using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Reads the signals of a study or a limit, and the priors of the search for each.</summary>
/// <param name="parameters">The cmdlet.</param>
/// <param name="given">Its arguments.</param>
/// <param name="input">The data that the signals go into; null where each has its own noise.</param>
/// <param name="span">The span of the data.</param>
internal sealed class Populations(IPopulationParameters parameters, NamedValues given, AnalysisInput? input, TimeRange span)
{
    // These describe the search alone, even in a study.
    private static readonly string[] SearchOptions =
        [.. Blocks.Names<IStatisticParameters>(), .. Blocks.Names<INoiseParameters>(), nameof(ISearchParameters.TemplateCount)];

    /// <summary>The star that the signals are drawn around, if any.</summary>
    public Candidate? Centre { get; } = CentreOf(parameters.Candidate, input, span);

    /// <summary>The study, with H0 = 0.</summary>
    /// <param name="seed">Its seed.</param>
    /// <param name="search">What runs on each signal.</param>
    /// <param name="isotropic">Spreads orientations, and sky positions that are not given, evenly over the sphere.</param>
    /// <param name="usualGlitches">The glitches of each signal where nothing is said of any; null for those of a search.</param>
    public StudySettings Read(long seed, StudySearch search, bool isotropic, int? usualGlitches = null)
    {
        var edit = SearchRequests.Read(given.Without(SearchOptions), span);
        var glitches = given.HasGlitch || parameters.GlitchesPerYear is not null ? null : usualGlitches;
        var signals = edit.ApplyTo(new() { Candidate = Centre, GlitchCount = glitches });
        if (isotropic && (signals.Alpha ?? signals.Delta) is null && Centre?.Alpha is null)
        {
            signals = signals with { Alpha = Prior.Uniform(0, Math.Tau), Delta = Prior.Uniform(-Math.PI / 2, Math.PI / 2) };
        }

        var injected = signals.GlitchCount ?? edit.ListedGlitches;
        Prior Orientation(string name, Func<object?, string, double> read, double? known, Prior even) =>
            Amplitude(name, read) ?? (isotropic ? even : Prior.Fixed(known ?? 0));
        return new()
        {
            Signals = signals,
            H0 = Prior.Fixed(0),
            CosIota = Orientation(nameof(Candidate.CosIota), Values.Number, Centre?.CosIota, Prior.Uniform(-1, 1)),
            Psi = Orientation(nameof(Candidate.Psi), Values.Angle, Centre?.Psi, Prior.Uniform(0, Math.PI)),
            Phi0 = Orientation(nameof(Candidate.Phi0), Values.Angle, Centre?.Phi0, Prior.Uniform(0, Math.Tau)),
            TimingNoise = Strength(nameof(parameters.TimingNoise), SpinWalk.MostTimingNoise),
            SpinDownNoise = Strength(nameof(parameters.SpinDownNoise), SpinWalk.MostSpinDownNoise),
            IsotropicSky = isotropic,
            GlitchesPerYear = parameters.GlitchesPerYear,
            CandidateErrors = parameters.CandidateError is { } errors ? Errors(errors) : null,
            Source = input?.Source,
            Request = ReadSearch(injected > 1 && search != StudySearch.FollowUp ? injected : null),
            Search = search,
            Seed = seed,
        };
    }

    /// <summary>The distribution of an amplitude parameter; null where it is not given.</summary>
    public Prior? Amplitude(string name, Func<object?, string, double> read) => given[name] is { } value ? Priors.Read(value, name, read) : null;

    private static Candidate? CentreOf(object[]? candidates, AnalysisInput? input, TimeRange span)
    {
        if (candidates is { Length: > 1 })
        {
            throw new InputException("Candidate has several values, but a study draws its signals around one. Give one.");
        }

        // A simulated signal fills in the star, but lends the injections neither its amplitudes nor its window.
        var ofData = input?.Data.DefaultCandidate is { } known ? known with { Transient = null, H0 = null, CosIota = null, Psi = null, Phi0 = null } : null;
        object?[] sources = [ofData, input?.TemplateSource, candidates?[0], input?.Item];
        return sources.All(source => source is null) ? null : Candidates.Combine(null, span, sources);
    }

    // Of a candidate, only what describes its errors. A timing solution also has errors of its glitches, which no search reports.
    private static Candidate Errors(object value)
    {
        const string Name = nameof(IPopulationParameters.CandidateError);
        if ((Values.Unwrap(value) as Candidate ?? (Values.Unwrap(value) as FollowUpResult)?.Candidate) is { } stated)
        {
            return new()
            {
                Uncertainties = stated.Uncertainties.Where(error => ParameterTable.Find(error.Key) is { Info.OfGlitch: false }).ToDictionary(),
                Correlations = stated.Correlations,
                ReferenceTime = stated.ReferenceTime,
                Search = stated.Search,
            };
        }

        var table = Values.IsList(value) || Values.Unwrap(value) is string or ValueType ? null : Values.Entries(value);
        Dictionary<string, double> errors = [];
        foreach (var (key, error) in table ?? throw new InputException(
            $"{Name} is '{Values.Show(value)}'. Give one table such as @{{ F0 = 1e-5; F1 = 1e-12 }}, or one candidate that has errors."))
        {
            var parameter = NamedValues.ParameterNamed(key.EndsWith("Error", StringComparison.OrdinalIgnoreCase) ? key[..^5] : key)
                ?? throw new InputException($"{Name} has '{key}', which is not known. Use F0, F1, ..., Alpha, Delta or a parameter of the orbit.");
            errors[parameter.Name] = Values.ErrorOf(parameter, error, $"The {Name} of {parameter.Name}");
        }

        return new() { Uncertainties = errors };
    }

    private Prior? Strength(string name, double most)
    {
        if (Amplitude(name, Values.Number) is not { } prior)
        {
            return null;
        }

        InputException.RequireBetween(prior.Minimum, 0, most, $"The lowest {name}");
        InputException.RequireBetween(prior.Maximum, 0, most, $"The highest {name}");
        return prior;
    }

    private SearchRequest ReadSearch(int? sought)
    {
        var table = Values.Entries(parameters.SearchPrior) ?? [];
        var unknown = table.Select(entry => entry.Key).Except(SearchRequests.Names, StringComparer.OrdinalIgnoreCase);
        if (unknown.FirstOrDefault(name => NamedValues.ParameterNamed(name) is null) is { } first)
        {
            var known = string.Join(", ", SearchRequests.Names);
            throw new InputException($"SearchPrior has '{first}', which is not known. Use {known}, or a higher order. Errors go in CandidateError.");
        }

        var search = new NamedValues(SearchOptions.Select(name => KeyValuePair.Create(name, given[name])).Concat(table));
        return SearchRequests.Read(search, span).ApplyTo(new() { GlitchCount = sought, AssumeSqrtSn = input?.AssumeSqrtSn });
    }
}
