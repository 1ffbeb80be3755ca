using GlitchSearch.Searches;

namespace GlitchSearch.Signals;

/// <summary>The values given for one parameter: one, or one for each glitch. A null leaves that glitch as it is.</summary>
internal sealed record ParameterValues(ParameterKind Kind, int Order, IReadOnlyList<double?> Values)
{
    public ParameterInfo Info => ParameterTable.Of(Kind);
}

/// <summary>Values that replace some of a candidate's own. What is null or not listed stays as it is.</summary>
internal sealed record CandidateEdit
{
    // The two times of one orbit agree within this many seconds where both are written out in full.
    private const double SameTime = 1e-3;

    /// <summary>
    /// An empty list of epochs leaves out the glitches; any other empty list, the orbit, window or decays that it belongs to.
    /// </summary>
    public IReadOnlyList<ParameterValues> Values { get; init; } = [];

    /// <summary>The time at which the given spins hold. The candidate's other spins, and its phase, are carried to it.</summary>
    public double? ReferenceTime { get; init; }

    public TransientWindow? Window { get; init; }

    /// <summary>The first parameter of the orbit, the window or the decay that a kind belongs to; null for the rest.</summary>
    public static ParameterKind? GroupOf(ParameterKind kind) => kind switch
    {
        >= ParameterKind.OrbitAsini and <= ParameterKind.OrbitTasc => ParameterKind.OrbitAsini,
        ParameterKind.TransientStart or ParameterKind.TransientDuration => ParameterKind.TransientStart,
        ParameterKind.DecayF0 or ParameterKind.DecayTime => ParameterKind.DecayF0,
        _ => null,
    };

    /// <summary>The edited candidate, for data between two GPS times. Glitches count from the first within the data.</summary>
    public Candidate ApplyTo(Candidate basis, double startTime, double endTime)
    {
        basis = CandidateMerge.Within(basis, startTime, endTime);
        basis = ReferenceTime is { } time ? CandidateMerge.CarriedTo(basis, time) : basis;
        var glitchCount = Given(ParameterKind.GlitchTime)?.Count ?? basis.Glitches.Count;

        // Most edits change only spins and sky, and need not take the glitches, the orbit and the window apart.
        var keepsRest = Window is null && Values.All(each => each.Kind <= ParameterKind.Delta);
        var draft = keepsRest ? new() : Inherit(basis, glitchCount);
        draft.Spins.Clear();
        draft.Spins.AddRange(basis.Spins.Select(spin => (double?)spin));
        draft.Alpha = basis.Alpha;
        draft.Delta = basis.Delta;
        foreach (var given in Values.Where(each => !IsLeftOut(each.Kind)))
        {
            if (given.Info.OfGlitch && given.Values.Count != glitchCount)
            {
                throw new InputException(
                    Invariant($"{given.Info.NameOf(given.Order)} has {given.Values.Count} value(s) and GlitchTime has {glitchCount}. ")
                    + "Give one epoch and one value for each glitch.");
            }

            for (var glitch = 0; glitch < given.Values.Count; glitch++)
            {
                if (given.Values[glitch] is { } value)
                {
                    draft.Set(Parameter.Of(given.Kind, given.Order, glitch), value);
                }
            }
        }

        for (var glitch = 0; glitch < glitchCount && !keepsRest; glitch++)
        {
            DropEmptyDecays(draft.Glitch(glitch));
        }

        var hasSpins = basis.Spins.Count > 0 || Given(ParameterKind.Spin) is not null;
        return basis with
        {
            Spins = hasSpins ? [.. draft.Spins.Select(spin => spin ?? 0)] : [],
            Alpha = draft.Alpha,
            Delta = draft.Delta,

            // A position that is given is meant for the data.
            ProperMotion = (Given(ParameterKind.Alpha) ?? Given(ParameterKind.Delta)) is null ? basis.ProperMotion : null,
            Glitches = [.. (keepsRest ? basis.Glitches : draft.BuildGlitches()).OrderBy(glitch => glitch.Time)],
            Orbit = keepsRest ? basis.Orbit : OrbitOf(draft),
            Transient = keepsRest ? basis.Transient : draft.BuildTransient(),
        };
    }

    // A list of glitches writes a size and a time scale of zero for one that does not recover.
    private static void DropEmptyDecays(TemplateDraft.GlitchDraft glitch)
    {
        for (var term = glitch.DecayF0.Count - 1; term >= 0; term--)
        {
            if (glitch.DecayF0[term] == 0 && glitch.DecayTime.ElementAtOrDefault(term) is null or 0)
            {
                glitch.DecayF0.RemoveAt(term);
                glitch.DecayTime.RemoveRange(Math.Min(term, glitch.DecayTime.Count), term < glitch.DecayTime.Count ? 1 : 0);
            }
        }
    }

    private IReadOnlyList<double?>? Given(ParameterKind kind) =>
        Values.FirstOrDefault(each => each.Kind == kind && each.Order == 0)?.Values;

    // Only an orbit, a window and decays can be left out whole. A list of stars writes an orbit of size zero for an isolated one.
    private bool IsLeftOut(ParameterKind kind)
    {
        var group = GroupOf(kind);
        var isEmpty = group is not null && Values.Any(each => each.Values.Count == 0 && GroupOf(each.Kind) == group);
        return isEmpty || (group == ParameterKind.OrbitAsini && Given(ParameterKind.OrbitAsini) is [0]);
    }

    // Another number of epochs describes other glitches, which inherit nothing.
    private TemplateDraft Inherit(Candidate basis, int glitchCount)
    {
        var source = new Template([1], default, 0, basis.Glitches.Count == glitchCount ? basis.Glitches : [])
        {
            Orbit = basis.Orbit,
            Transient = basis.Transient,
        };
        var draft = new TemplateDraft { Window = IsLeftOut(ParameterKind.TransientStart) ? null : Window ?? basis.TransientWindow };
        foreach (var parameter in Parameter.AllOf(source).Where(each => !IsLeftOut(each.Kind)))
        {
            draft.Set(parameter, parameter.ValueIn(source));
        }

        return draft;
    }

    private Orbit? OrbitOf(TemplateDraft draft)
    {
        var orbit = draft.BuildOrbit();
        if (orbit is null || Given(ParameterKind.OrbitTp) is not [{ } periapsis] || Given(ParameterKind.OrbitTasc) is not [{ } node])
        {
            return orbit;
        }

        draft.OrbitTp = periapsis;
        orbit = draft.BuildOrbit()!;
        return Math.Abs(Math.IEEERemainder(orbit.Tasc - node, orbit.Period)) < SameTime ? orbit : throw CandidateMerge.TwoOrbitTimes();
    }
}
