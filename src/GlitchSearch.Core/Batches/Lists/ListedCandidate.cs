using GlitchSearch.Data;
using GlitchSearch.Searches;

namespace GlitchSearch.Batches;

/// <summary>One candidate of a <see cref="FollowUpList"/>.</summary>
/// <param name="Place">Its place in the list, from 0.</param>
/// <param name="Request">What to search.</param>
/// <param name="Settings">How, with the seed.</param>
internal sealed record ListedCandidate(long Place, SearchRequest Request, FollowUpSettings Settings)
{
    /// <summary>The name of its result in a checkpoint; null without one.</summary>
    public string? Key { get; init; }

    /// <summary>What to add to an error: it may give the band that was loaded as that of the data.</summary>
    public string Note { get; init; } = "";

    /// <summary>Its band, which is loaded once for all candidates that share it, and freed with the last of them.</summary>
    public SharedBand? Band { get; init; }
}

/// <summary>A band that the first candidate to need it loads. A failure is kept too, so that it is not tried for each.</summary>
internal sealed class SharedBand(Func<RunContext, SftData> load)
{
    private readonly Lock _gate = new();
    private Lazy<SftData>? _data;

    public SftData Get(RunContext context)
    {
        lock (_gate)
        {
            _data ??= new(() => load(context));
        }

        return _data.Value;
    }
}

/// <summary>How one candidate ended: with a result, or with the bad input that stood in its way.</summary>
/// <param name="Result">The result, if any.</param>
/// <param name="Failure">The bad input, if any.</param>
/// <param name="DataFailed">True where the fault is not the candidate's: its band could not be read.</param>
internal sealed record ListOutcome(FollowUpResult? Result, InputException? Failure = null, bool DataFailed = false)
{
    /// <summary>The ladder's lock, if that was significant. Where it is part of an earlier source, there may be no result yet.</summary>
    public Vetting.Sighting? Lock { get; init; }

    /// <summary>What was asked of the follow-up that has that lock.</summary>
    public SearchRequest? Request { get; init; }

    /// <summary>The result; throws the failure where there is one.</summary>
    public FollowUpResult Value => Result ?? throw new InputException(Failure!.Message, Failure);
}
