using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>A candidate's transient window.</summary>
internal static class TransientTerms
{
    /// <summary>The window, or null for a signal that is always on.</summary>
    public static Transient? Build(StatedValues stated)
    {
        var window = stated[Meaning.TransientWindow];
        var start = stated[Meaning.TransientStart];
        var duration = stated[Meaning.TransientDuration];
        if (window == FieldValues.NoWindow || (window is null && start is null or 0 && duration is null or 0))
        {
            return null;
        }

        if (start is null || duration is null or 0)
        {
            var missing = start is null ? "TransientStart (transientStartTime)" : "TransientDuration (transientTau)";
            throw stated.Error($"the transient window lacks {missing}. Give the whole window, or none of it.");
        }

        if (window is null)
        {
            stated.Warnings.Add("The transient has no shape, so it is taken to be rectangular. If it decays, add TransientWindow exp.");
        }

        var shape = window is { } number ? (TransientWindow)number : TransientWindow.Rectangular;
        return stated.Checked(() => new Transient(shape, start.Value, duration.Value));
    }
}
