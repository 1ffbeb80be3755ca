using System.Collections;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>The parameters of an injection study. Those of the phase describe the signals, and -SearchPrior the search.</summary>
public abstract class StudyCmdlet : FollowUpCmdlet
{
    private static readonly McmcSettings Sampler = new();

    // These describe the search alone, even in a study.
    private static readonly string[] SearchOptions = [nameof(Segments), nameof(TemplateCount), nameof(Coherent), nameof(AssumeSqrtSn)];

    private protected StudyCmdlet()
    {
    }

    /// <summary>The number of injections in a study.</summary>
    [Parameter, ValidateRange(1, Limits.Injections)]
    public int Count { get; set; } = 100;

    /// <summary>The strain amplitude of a study's signals: a value, a range or a prior. 0 gives noise alone.</summary>
    [Parameter, ValidateNotNull]
    public object? H0 { get; set; }

    /// <summary>The cosine of their inclination: a value, a range or a prior. The default is 0.</summary>
    [Parameter, ValidateNotNull]
    public object? CosIota { get; set; }

    /// <summary>Their polarisation angle: a value, a range or a prior. The default is 0.</summary>
    [Parameter, ValidateNotNull]
    public object? Psi { get; set; }

    /// <summary>Their phase at the reference time: a value, a range or a prior. The default is 0.</summary>
    [Parameter, ValidateNotNull]
    public object? Phi0 { get; set; }

    /// <inheritdoc cref="NewSimulatedDataCommand.Detector"/>
    [Parameter, ValidateNotNullOrEmpty]
    public string[]? Detector { get; set; }

    /// <inheritdoc cref="NewSimulatedDataCommand.SqrtSn"/>
    [Parameter, ValidateNotNull]
    public object? SqrtSn { get; set; }

    /// <inheritdoc cref="NewSimulatedDataCommand.StartTime"/>
    [Parameter, ValidateNotNull]
    public object? StartTime { get; set; }

    /// <inheritdoc cref="NewSimulatedDataCommand.Duration"/>
    [Parameter, ValidateNotNull]
    public object? Duration { get; set; }

    /// <inheritdoc cref="NewSimulatedDataCommand.SftDuration"/>
    [Parameter, ValidateNotNull]
    public object? SftDuration { get; set; }

    /// <inheritdoc cref="NewSimulatedDataCommand.Timestamps"/>
    [Parameter, ValidateNotNull]
    public object? Timestamps { get; set; }

    /// <inheritdoc cref="NewSimulatedDataCommand.MinFrequency"/>
    [Parameter]
    public double? MinFrequency { get; set; }

    /// <inheritdoc cref="NewSimulatedDataCommand.MaxFrequency"/>
    [Parameter]
    public double? MaxFrequency { get; set; }

    /// <inheritdoc cref="NewSimulatedDataCommand.Ephemeris"/>
    [Parameter, ValidateNotNull]
    public object? Ephemeris { get; set; }

    /// <summary>What a study runs on each data set: Mcmc, Grid, BayesFactor or FollowUp.</summary>
    [Parameter]
    public StudySearch Search { get; set; }

    /// <summary>
    /// The priors of a study's search by name, as Invoke-GlitchMcmc takes them, such as @{ DeltaF0 = 0,1e-5; GlitchCount = 1 }.
    /// What is not given has its usual default around each injection, with as many glitches as are injected and at least one.
    /// </summary>
    [Parameter, ValidateNotNull]
    public IDictionary? SearchPrior { get; set; }

    /// <summary>The walkers at each temperature of a study's MCMC search.</summary>
    [Parameter]
    public int Walkers { get; set; } = Sampler.Walkers;

    /// <summary>The number of temperatures of a study's MCMC search.</summary>
    [Parameter]
    public int Temperatures { get; set; } = Sampler.Temperatures;

    /// <summary>The inverse temperature of its hottest chain.</summary>
    [Parameter]
    public double MinBeta { get; set; } = Sampler.MinBeta;

    /// <summary>The steps that it throws away.</summary>
    [Parameter]
    public int BurnIn { get; set; } = Sampler.BurnIn;

    /// <summary>Where its walkers begin: at the Peak of a search of the whole prior, or anywhere in the Prior.</summary>
    [Parameter]
    public McmcStart Start { get; set; }

    /// <summary>The steps that a study's MCMC search keeps, or the points per axis of its grid.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    public int[]? Steps { get; set; }

    /// <summary>The largest fractional loss of 2F of a study's grid, in place of -Steps.</summary>
    [Parameter]
    public double? Mismatch { get; set; }

    /// <summary>How a study's Bayes factors are integrated: Auto, Thermodynamic, Nested or Quadrature.</summary>
    [Parameter]
    public EvidenceMethod Method { get; set; }

    private protected StudySettings ReadStudy(long seed)
    {
        RequireSearch([nameof(Walkers), nameof(Temperatures), nameof(MinBeta), nameof(BurnIn), nameof(Start)], StudySearch.Mcmc);
        RequireSearch([nameof(Steps)], StudySearch.Mcmc, StudySearch.Grid);
        RequireSearch([nameof(Mismatch)], StudySearch.Grid);
        RequireSearch([nameof(Method)], StudySearch.BayesFactor);
        RequireSearch([nameof(MaxGlitchCount), nameof(OffSourceCount), nameof(FalseAlarmThreshold)], StudySearch.FollowUp);
        var simulation = Simulations.Read(Given, Paths, Context);
        var span = TimeRange.Of(simulation);
        var candidate = Candidate is null ? null
            : Candidate is [var only] ? Candidates.Combine(null, span, only)
            : throw new InputException("Candidate has several values, but a study draws its signals around one. Give one.");
        var signals = SearchRequests.Read(Given.Without(SearchOptions), span, new() { Candidate = candidate });
        return new()
        {
            Signals = signals,
            H0 = Amplitude(nameof(H0), Values.Number, candidate?.H0) ?? throw new InputException("H0 is not given. Give the signals' amplitude, or 0 for noise alone."),
            CosIota = Amplitude(nameof(CosIota), Values.Number, candidate?.CosIota ?? 0)!,
            Psi = Amplitude(nameof(Psi), Values.Angle, candidate?.Psi ?? 0)!,
            Phi0 = Amplitude(nameof(Phi0), Values.Angle, candidate?.Phi0 ?? 0)!,
            Simulation = simulation,
            Request = ReadSearch(span, signals),
            Search = Search,
            Mcmc = new()
            {
                Walkers = Walkers,
                Temperatures = Temperatures,
                MinBeta = MinBeta,
                BurnIn = BurnIn,
                Steps = Search == StudySearch.Mcmc ? Given.Read(nameof(Steps), Values.Integer) ?? Sampler.Steps : Sampler.Steps,
                Start = Start,
            },
            Grid = new() { Steps = Steps ?? [], Mismatch = Mismatch },
            Bayes = new() { Method = Method },
            FollowUp = FollowUpSettings,
            Count = Count,
            Seed = seed,
        };
    }

    private void RequireSearch(string[] parameters, params StudySearch[] searches)
    {
        if (!searches.Contains(Search) && parameters.FirstOrDefault(IsGiven) is { } name)
        {
            throw new InputException($"{name} has no effect on -Search {Search}. Leave it out, or give -Search {string.Join(" or ", searches)}.");
        }
    }

    private Prior? Amplitude(string name, Func<object?, string, double> read, double? known) =>
        Given[name] is { } value ? Priors.Read(value, name, read) : known is null ? null : Prior.Fixed(known.Value);

    private SearchRequest ReadSearch(TimeRange span, SearchRequest signals)
    {
        var table = Values.Entries(SearchPrior) ?? [];
        if (table.Select(entry => entry.Key).FirstOrDefault(name => !NamedValues.IsOrder(name) && !SearchRequests.Names.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } unknown)
        {
            throw new InputException($"SearchPrior has '{unknown}', which is not known. Use F0, F1, ..., DeltaF0, DeltaF1, ..., {string.Join(", ", SearchRequests.Names)}.");
        }

        var injected = signals.GlitchCount ?? signals.Jumps.Append(signals.GlitchTime).Max(priors => priors.Count);
        var given = new NamedValues(SearchOptions.Select(name => KeyValuePair.Create(name, Given[name])).Concat(table));
        return SearchRequests.Read(given, span, new() { GlitchCount = injected > 1 && Search != StudySearch.FollowUp ? injected : null });
    }
}
