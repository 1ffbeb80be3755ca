using System.Collections;
using GlitchSearch.Astronomy;
using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>The Search and Noise parameters: a value, a range or a prior for each parameter of the wave's phase.</summary>
public abstract class SearchCmdlet : ThreadedCmdlet
{
    private const double SpansToFarEpoch = 3;

    private protected SearchCmdlet()
    {
    }

    /// <summary>
    /// The wave's frequency in Hz at the reference time, before any glitch. Here and for the other parameters of the phase,
    /// one value is fixed, a pair is a uniform range, and New-Prior gives any other distribution. A search's default is a box
    /// around the candidate; see -TemplateCount.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? F0 { get; set; }

    /// <summary>The first derivative of the frequency, in Hz/s: a value, a range or a prior. A search's default is a box around the candidate.</summary>
    [Parameter, ValidateNotNull]
    public object? F1 { get; set; }

    /// <summary>The second derivative, in Hz/s^2: a value, a range or a prior. The default is the candidate's, else zero.</summary>
    [Parameter, ValidateNotNull]
    public object? F2 { get; set; }

    /// <summary>The third derivative, in Hz/s^3: a value, a range or a prior. The default is the candidate's, else zero.</summary>
    [Parameter, ValidateNotNull]
    public object? F3 { get; set; }

    /// <summary>
    /// Right ascension in radians, degrees such as 83.6292deg, or hours such as 05:34:31.97: a value, a range or a prior. A
    /// range such as 6.2,0.1 runs across zero. The default is the candidate's.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? Alpha { get; set; }

    /// <summary>Declination in radians, or degrees such as 22.0144deg or -33:26:11.8: a value, a range or a prior. The default is the candidate's.</summary>
    [Parameter, ValidateNotNull]
    public object? Delta { get; set; }

    /// <summary>
    /// The time at which the spins hold: GPS seconds, a DateTime or an ISO 8601 date. The default is the candidate's, else
    /// the middle of the data.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? ReferenceTime { get; set; }

    /// <summary>
    /// The epoch of a glitch, as a time from the start of the data such as 25d, GPS seconds, or a date. A value, a range or a
    /// prior applies to every glitch; a list such as (5d,20d),(30d,45d) gives one for each. The default is 0.1 to 0.9 of the span.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? GlitchTime { get; set; }

    /// <summary>The jump in frequency, in Hz, for every glitch or as a list with a range for each. The default is 0 to 5e-5.</summary>
    [Parameter, ValidateNotNull]
    public object? DeltaF0 { get; set; }

    /// <summary>The jump in F1, in Hz/s, for every glitch or as a list with a range for each. The default is zero.</summary>
    [Parameter, ValidateNotNull]
    public object? DeltaF1 { get; set; }

    /// <summary>The jump in F2, in Hz/s^2, for every glitch or as a list with a range for each. The default is zero.</summary>
    [Parameter, ValidateNotNull]
    public object? DeltaF2 { get; set; }

    /// <summary>Spins and jumps up to order 20 by name, each a value, a range or a prior, such as @{ F4 = 1e-38; DeltaF3 = 0,1e-30 }.</summary>
    [Parameter, ValidateNotNull]
    public IDictionary? HigherOrder { get; set; }

    /// <summary>
    /// The centre of the search, which fills in the parameters that are not given: an object from Import-Candidate, a result's
    /// Best, or any object or table with properties named like them. Several are searched in turn. The default is the signal of
    /// simulated data, without its glitches.
    /// </summary>
    [Parameter, ValidateNotNullOrEmpty]
    public object[]? Candidate { get; set; }

    /// <summary>
    /// The number of glitches, 0 to 10; 0 is the standard search. The default is an earlier result's, else the length of a list
    /// of glitch ranges, else 1. Get-BayesFactor takes several counts, and a follow-up of
    /// candidates takes it as -MaxGlitchCount.
    /// </summary>
    [Parameter, ValidateNotNullOrEmpty, ValidateRange(0, Limits.Glitches)]
    public int[]? GlitchCount { get; set; }

    /// <summary>The number of equal segments of a standard search. It implies -GlitchCount 0.</summary>
    [Parameter, ValidateRange(1, Limits.Segments)]
    public int? Segments { get; set; }

    /// <summary>The size N* of the box in F0 and F1 that is searched where they are not given. The default is 1000.</summary>
    [Parameter]
    public double? TemplateCount { get; set; }

    /// <summary>Uses the coherent glitch statistic: one set of amplitudes for the whole span, and a free phase jump at each glitch.</summary>
    [Parameter]
    public SwitchParameter Coherent { get; set; }

    /// <summary>
    /// The noise level to assume, in strain per root hertz: one value, one for each detector in name order, or a table such as
    /// @{ H1 = 1e-22; L1 = 2e-22 }. The default is an earlier result's choice, else the running median of each SFT.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? AssumeSqrtSn { get; set; }

    /// <summary>The seed of all random draws. Without it one is drawn, and the result records it.</summary>
    [Parameter]
    public long? Seed { get; set; }

    private protected virtual NamedValues Given => field ??= NamedValues.Of(MyInvocation);

    /// <summary>True where the command looks for glitches, whatever an earlier result found.</summary>
    private protected virtual bool SeeksGlitches => GlitchCount?.Max() > 0 || Given.HasGlitch;

    /// <summary>The candidates to search for one input: the piped one, else each of -Candidate, else a single null.</summary>
    private protected object?[] CandidatesOf(AnalysisInput input) =>
        input.Item is null ? Candidate ?? new object?[1]
        : Candidate is { Length: > 1 } ? throw new InputException("Candidates are both piped in and listed in -Candidate. Give them one way.")
        : [input.Item];

    /// <summary>
    /// The search of one of <see cref="CandidatesOf"/>. An earlier result passes on its priors; a new size or reference time
    /// replaces those of the spins, and a new centre those of the sky too.
    /// </summary>
    private protected SearchRequest RequestFor(AnalysisInput input, object? candidate)
    {
        var basis = (SeeksGlitches ? input.GlitchSpace : input.Space) is { } space ? Inherit(space) : new() { AssumeSqrtSn = input.AssumeSqrtSn };
        if (candidate is not null || TemplateCount is not null || ReferenceTime is not null)
        {
            basis = basis with { Spins = [], ReferenceTime = null };
        }

        if (candidate is not null)
        {
            basis = basis with { Alpha = null, Delta = null };
        }

        if (candidate is not null || input.TemplateSource is not null)
        {
            var shared = input.Item is null ? null : Candidate?[0];
            basis = basis with { Candidate = Candidates.Combine(null, input.Span, input.Data.Signal, input.TemplateSource, shared, candidate) };
        }

        var request = SearchRequests.Read(Given, input.Span, basis);
        WarnOfUnixTime(request.ReferenceTime, input.Span);
        WarnOfFarSpins(request, input);
        if (request.GlitchCount == 0 && Given.HasGlitch)
        {
            Warn("GlitchCount is 0, so the ranges of the glitch are not used.");
        }

        return request;
    }

    /// <summary>What an earlier search passes on.</summary>
    private protected virtual SearchRequest Inherit(SearchSpace space) => SearchRequests.Of(space);

    /// <summary>Handles each candidate of an input. Where there may be several, a bad one is a non-terminating error.</summary>
    private protected void ForEachRequest(AnalysisInput input, Action<SearchRequest> search, bool alwaysGoOn = false)
    {
        var candidates = CandidatesOf(input);
        if (candidates is [var only] && (only is null || (input.Item is null && !alwaysGoOn)))
        {
            search(RequestFor(input, only));
            return;
        }

        // A fault in the parameters is no candidate's own.
        _ = SearchRequests.Read(Given, input.Span, new());
        foreach (var candidate in candidates)
        {
            Attempt(candidate, () => search(RequestFor(input, candidate)), $"Candidate {Candidates.Label(candidate)}");
        }
    }

    // A par file's epoch may be years before the data. A box of F0 and F1 there is a thin sliver in the data, which a grid steps over.
    private void WarnOfFarSpins(SearchRequest request, AnalysisInput input)
    {
        var (middle, isF1Fixed) = ((input.Span.Start + input.Span.End) / 2, request.Spins.ElementAtOrDefault(1) is { IsFixed: true });
        if (Given.SpinTerms > 0 && !isF1Fixed && request is { ReferenceTime: null, Candidate.ReferenceTime: { } time }
            && Math.Abs(time - middle) > SpansToFarEpoch * input.Data.Duration)
        {
            Warn(Invariant(
                $"The spins that you gave hold at the candidate's ReferenceTime, GPS {time:0}, {Math.Abs(time - middle) / GpsTime.SecondsPerDay:0} days from the data. That makes a search slow, and a grid can miss the signal. Leave them out for a box at the data, or give them for -ReferenceTime {middle:0}."));
        }
    }
}
