using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>A cmdlet that takes a value, a range or a prior for each parameter of the wave's phase.</summary>
public abstract partial class SearchCmdlet : GlitchCmdlet, ISearchParameters, ISeedParameters, IThreadParameters
{
    private const double SpansToFarEpoch = 3;

    private protected SearchCmdlet()
    {
    }

    /// <summary>True where the command looks for glitches, whatever an earlier result found.</summary>
    private protected virtual bool SeeksGlitches => this is IFollowUpParameters || GlitchCount?.Max() > 0 || Given.HasGlitch;

    private bool UsesPosterior => this is IPosteriorParameters { UsePosterior.IsPresent: true };

    /// <summary>The candidates to search for one input: the piped one, else each of -Candidate, else a single null.</summary>
    private protected object?[] CandidatesOf(AnalysisInput input) => input.Item switch
    {
        null => Candidate ?? new object?[1],
        _ when UsesPosterior && Values.Unwrap(input.Item) is AnalysisResult => Candidate ?? new object?[1],
        _ when Candidate is { Length: > 1 } =>
            throw new InputException("Candidates are both piped in and listed in -Candidate. Give them one way."),
        var piped => [piped],
    };

    /// <summary>
    /// The search of one of <see cref="CandidatesOf"/>. An earlier result passes on its priors; a new size or reference time
    /// replaces those of the spins, and a new centre all those of the star. What nobody gave stays null or empty.
    /// </summary>
    private protected SearchRequest RequestFor(AnalysisInput input, object? candidate)
    {
        var basis = Inherit(input);
        if (candidate is not null || TemplateCount is not null || ReferenceTime is not null)
        {
            if (UsesPosterior)
            {
                throw new InputException(
                    "UsePosterior sets the spins, and so would -Candidate, -TemplateCount or -ReferenceTime. Leave out one.");
            }

            basis = candidate is null ? EarlierSearch.WithoutSpins(basis) : EarlierSearch.WithoutStar(basis);
        }

        var repeatsFollowUp = this is IFollowUpParameters && input.Result is FollowUpResult;
        var edit = SearchRequests.Read(Given, input.Span);
        var leavesOut = basis.Candidate is null && edit.Priors.Any(each => each.Priors.Count == 0);
        if (candidate is not null || leavesOut || (input.TemplateSource is not null && !repeatsFollowUp))
        {
            basis = basis with { Candidate = Centre(input, candidate) };
        }

        var request = edit.ApplyTo(basis);
        WarnOfUnixTime(request.ReferenceTime, input.Span);
        WarnOfFarSpins(request, input);
        if (request.GlitchCount == 0 && Given.HasGlitch)
        {
            Warn("GlitchCount is 0, so the ranges of the glitch are not used.");
        }

        return request;
    }

    /// <summary>Handles each candidate of an input. Where there may be several, a bad one is a non-terminating error.</summary>
    private protected void ForEachRequest(AnalysisInput input, Action<SearchRequest> search, bool alwaysGoOn = false)
    {
        var candidates = CandidatesOf(input);
        if (candidates is [var only] && (only is null || (input.Item is null && !alwaysGoOn)))
        {
            search(RequestFor(input, only));
            return;
        }

        CheckParameters(input);
        ForEach(candidates, candidate => AttemptCandidate(candidate, () => search(RequestFor(input, candidate))));
    }

    /// <summary>A fault in the parameters is no candidate's own, and ends the command.</summary>
    private protected void CheckParameters(AnalysisInput input) => SearchRequests.Read(Given, input.Span).ApplyTo(new());

    private protected void AttemptCandidate(object? candidate, Action action) =>
        Attempt(candidate, action, $"Candidate {Candidates.Label(candidate)}");

    // A follow-up takes what an earlier follow-up was given, or the priors of another search, and chooses its own statistics.
    private SearchRequest Inherit(AnalysisInput input)
    {
        if (UsesPosterior)
        {
            var posterior = EarlierSearch.PosteriorOf(Values.Unwrap(input.Item) as AnalysisResult ?? input.Result) ?? throw new InputException(
                "UsePosterior needs a posterior. Pipe in the result of Invoke-GlitchMcmc, or a follow-up that found a signal.");
            return EarlierSearch.CarriedTo(posterior, input.Span.Start).PosteriorAsPrior().ToRequest();
        }

        var space = SeeksGlitches ? EarlierSearch.GlitchSpaceOf(input.Result) : input.Space;
        var request = space?.ToRequest() ?? new() { AssumeSqrtSn = input.AssumeSqrtSn };
        return this is IFollowUpParameters
            ? ((input.Result as FollowUpResult)?.Request ?? request) with { GlitchCount = null, Segments = null, Coherent = false }
            : request;
    }

    // A simulated signal fills in the star, but lends a candidate neither its glitches nor its window.
    private Candidate Centre(AnalysisInput input, object? candidate)
    {
        var ofData = input.Data.DefaultCandidate;
        if (input.Data.Signal is not null)
        {
            ofData = ofData! with { Glitches = [], Transient = null };
        }

        var shared = input.Item is null ? null : Candidate?[0];
        return Candidates.Combine(null, input.Span, ofData, input.TemplateSource, shared, candidate);
    }

    // A par file's epoch may be years before the data. A box of F0 and F1 there is a thin sliver in the data, which a grid steps over.
    private void WarnOfFarSpins(SearchRequest request, AnalysisInput input)
    {
        var isF1Fixed = request.Spins.ElementAtOrDefault(1) is { IsFixed: true };
        if (Given.SpinTerms == 0 || isF1Fixed || request is not { ReferenceTime: null, Candidate.ReferenceTime: { } time })
        {
            return;
        }

        var middle = (input.Span.Start + input.Span.End) / 2;
        var distance = Math.Abs(time - middle);
        if (distance > SpansToFarEpoch * input.Data.Duration)
        {
            Warn(Invariant($"The spins that you gave hold at the candidate's ReferenceTime, GPS {time:0}, ")
                + Invariant($"{distance / Durations.Day:0} days from the data. That makes a search slow, and a grid can miss the signal. ")
                + Invariant($"Leave them out for a box at the data, or give them for -ReferenceTime {middle:0}."));
        }
    }
}
