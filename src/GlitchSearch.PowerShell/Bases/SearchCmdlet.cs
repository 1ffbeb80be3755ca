using GlitchSearch.Astronomy;
using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>The Search and Noise parameters: a value, a range or a prior for each parameter of the wave's phase.</summary>
public abstract partial class SearchCmdlet : GlitchCmdlet, ISearchParameters, ISeedParameters, IThreadParameters
{
    private const double SpansToFarEpoch = 3;

    private protected SearchCmdlet()
    {
    }

    /// <summary>True where the command looks for glitches, whatever an earlier result found.</summary>
    private protected virtual bool SeeksGlitches => this is IFollowUpParameters || GlitchCount?.Max() > 0 || Given.HasGlitch;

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
            basis = basis with { Candidate = Candidates.Combine(null, input.Span, input.Data.DefaultCandidate, input.TemplateSource, shared, candidate) };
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

    /// <summary>What an earlier search passes on. A follow-up takes its priors, and chooses its own statistics.</summary>
    private protected SearchRequest Inherit(SearchSpace space) => this is IFollowUpParameters
        ? SearchRequests.Of(space) with { GlitchCount = null, Segments = null, Coherent = false }
        : SearchRequests.Of(space);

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
        ForEach(candidates, candidate =>
            Attempt(candidate, () => search(RequestFor(input, candidate)), $"Candidate {Candidates.Label(candidate)}"));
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
