using GlitchSearch.Figures.Report;

namespace GlitchSearch.PowerShell;

/// <summary>Gives each failed candidate one row of a report, at its place in the list, in whichever ways it becomes known.</summary>
internal sealed class FailureRows : IDisposable
{
    private readonly IResultDocument _report;
    private readonly List<Action<FailedCandidate>> _listeners = FailedCandidates.CurrentListeners;
    private readonly HashSet<FailedCandidate> _added = [];

    // How far the failures of each command have been added.
    private readonly Dictionary<FailedCandidates, int> _read = [];

    public FailureRows(IResultDocument report)
    {
        _report = report;
        _listeners.Add(Add);
    }

    public void Add(FailedCandidate failure)
    {
        if (_added.Add(failure))
        {
            _report.AddFailure(failure.Name, failure.Cause);
        }
    }

    /// <summary>Adds the candidates that failed before a result was made.</summary>
    public void AddBefore(object result)
    {
        if (FailedCandidates.PlaceOf(result) is { Command.All.Count: > 0 } place)
        {
            AddUpTo(place.Command, place.Earlier);
        }
    }

    /// <summary>Adds those that failed after the last result.</summary>
    public void AddRest()
    {
        foreach (var command in _read.Keys.ToArray())
        {
            AddUpTo(command, command.All.Count);
        }
    }

    public void Dispose() => _listeners.Remove(Add);

    private void AddUpTo(FailedCandidates command, int count)
    {
        var next = _read.GetValueOrDefault(command);
        for (; next < count; next++)
        {
            Add(command.All[next]);
        }

        _read[command] = next;
    }
}
