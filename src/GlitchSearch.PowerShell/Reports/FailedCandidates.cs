using System.Management.Automation.Runspaces;
using System.Runtime.CompilerServices;
using GlitchSearch.Batches;
using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>A candidate for which a command wrote an error instead of a result.</summary>
internal sealed class FailedCandidate(string name, string cause)
{
    public string Name { get; } = name;

    public string Cause { get; } = cause;
}

/// <summary>
/// Carries the failed candidates of one command to a report, beside the pipeline, which holds only results. A report learns of
/// them in three ways: as they happen, from any result of the same command, or from the errors themselves.
/// </summary>
internal sealed class FailedCandidates
{
    // These tables only add a note to an object, for as long as it lives. No runspace sees those of another's objects.
    private static readonly ConditionalWeakTable<Runspace, List<Action<FailedCandidate>>> Listeners = [];
    private static readonly ConditionalWeakTable<AnalysisResult, Place> Places = [];
    private static readonly ConditionalWeakTable<Exception, FailedCandidate> Errors = [];

    private readonly List<FailedCandidate> _all = [];

    /// <summary>The receivers of every failure in the current runspace.</summary>
    public static List<Action<FailedCandidate>> CurrentListeners =>
        Runspace.DefaultRunspace is { } runspace ? Listeners.GetOrCreateValue(runspace) : [];

    public IReadOnlyList<FailedCandidate> All => _all;

    /// <summary>The failure that an error tells of, if any.</summary>
    public static FailedCandidate? Of(ErrorRecord error) => Errors.TryGetValue(error.Exception, out var failure) ? failure : null;

    /// <summary>Where a result stands among the failures of the command that gave it, if one did.</summary>
    public static Place? PlaceOf(object item) => item is AnalysisResult result && Places.TryGetValue(result, out var place) ? place : null;

    /// <summary>Takes note of a non-terminating error, if it is that of a batch's unit or has the label of a candidate.</summary>
    public void Note(ErrorRecord error, string? label)
    {
        const string prefix = "Candidate '";
        var name = (error.TargetObject as BatchUnit)?.Name
            ?? (label?.StartsWith(prefix, StringComparison.Ordinal) == true ? label[prefix.Length..^1] : null);
        if (name is null)
        {
            return;
        }

        // A labelled error wraps its cause.
        var failure = new FailedCandidate(name, ((label is null ? null : error.Exception.InnerException) ?? error.Exception).Message);
        _all.Add(failure);
        Errors.AddOrUpdate(error.Exception, failure);
        CurrentListeners.ForEach(listener => listener(failure));
    }

    /// <summary>Notes the place of what the command gives now, if that is a result.</summary>
    public void Mark(object? output)
    {
        if (output is AnalysisResult result)
        {
            Places.AddOrUpdate(result, new(this, _all.Count));
        }
    }

    /// <summary>The failures of a command, and how many of them came before a result.</summary>
    internal sealed record Place(FailedCandidates Command, int Earlier);
}
