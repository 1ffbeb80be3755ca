using GlitchSearch.Searches;

namespace GlitchSearch.Signals;

/// <summary>Combines candidates and moves them in time, with their errors.</summary>
internal static class CandidateMerge
{
    /// <summary>
    /// A candidate filled in from a weaker one. Spins, their reference time, glitches, orbit, window and wander belong together:
    /// a candidate with spins and no glitch has no glitch.
    /// </summary>
    public static Candidate Over(Candidate weak, Candidate strong)
    {
        var errors = new Dictionary<string, double>(strong.Uncertainties, StringComparer.OrdinalIgnoreCase);
        foreach (var (name, error) in weak.Uncertainties.Where(each => ErrorHolds(each.Key, weak, strong)))
        {
            errors.TryAdd(name, error);
        }

        var phase = strong.Spins.Count > 0 ? strong : weak;
        return phase with
        {
            Name = strong.Name.Length > 0 ? strong.Name : weak.Name,
            Alpha = strong.Alpha ?? weak.Alpha,
            Delta = strong.Delta ?? weak.Delta,
            ProperMotion = (strong.Alpha ?? strong.Delta) is null ? weak.ProperMotion : strong.ProperMotion,
            Orbit = strong.Orbit ?? (weak.Spins.Count == 0 ? weak.Orbit : phase.Orbit),
            Transient = strong.Transient ?? (weak.Spins.Count == 0 ? weak.Transient : phase.Transient),
            Wander = strong.Wander ?? (weak.Spins.Count == 0 ? weak.Wander : phase.Wander),
            H0 = strong.H0 ?? weak.H0,
            CosIota = strong.CosIota ?? weak.CosIota,
            Psi = strong.Psi ?? weak.Psi,
            Phi0 = strong.Phi0 ?? weak.Phi0,
            Uncertainties = errors,
            Warnings = phase.Warnings.Count + strong.Warnings.Count == 0 ? [] : [.. phase.Warnings.Union(strong.Warnings)],
        };
    }

    /// <summary>The same wave with its spins, their errors and its phase stated at another GPS time.</summary>
    public static Candidate CarriedTo(Candidate candidate, double referenceTime)
    {
        var shift = referenceTime - candidate.ReferenceTime ?? 0;
        var spins = new double[candidate.Spins.Count];
        Taylor.AddShifted(candidate.Spins.Span(), shift, spins);
        return (shift == 0 ? candidate : CarriedErrors.Of(candidate, shift)) with
        {
            ReferenceTime = referenceTime,
            Spins = spins,
            Phi0 = candidate.Phi0 + Math.Tau * (Taylor.Cycles(candidate.Spins.Span(), shift) % 1),
        };
    }

    /// <summary>The candidate with only the glitches between two GPS times, whose errors are numbered afresh.</summary>
    public static Candidate Within(Candidate candidate, double startTime, double endTime)
    {
        if (candidate.Spins.Count == 0 || candidate.Glitches.All(glitch => glitch.Time > startTime && glitch.Time < endTime))
        {
            return candidate;
        }

        var inside = candidate.Between(startTime, endTime);
        var earlier = candidate.Glitches.Count(glitch => glitch.Time <= startTime);
        Dictionary<string, double> errors = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, error) in candidate.Uncertainties)
        {
            if (ParameterTable.Find(name) is not { Info.OfGlitch: true } parameter)
            {
                errors[name] = error;
            }
            else if (parameter.Glitch >= earlier && parameter.Glitch < earlier + inside.Glitches.Count)
            {
                errors[ErrorName(parameter with { Glitch = parameter.Glitch - earlier })] = error;
            }
        }

        return inside with { Uncertainties = errors };
    }

    /// <summary>A parameter's name in <see cref="Candidate.Uncertainties"/>.</summary>
    public static string ErrorName(Parameter parameter) =>
        parameter.Kind == ParameterKind.OrbitTasc ? nameof(ParameterKind.OrbitTp)
        : parameter.Info.OfGlitch ? Invariant($"{parameter.Info.NameOf(parameter.Order)}_{parameter.Glitch + 1}")
        : parameter.Info.NameOf(parameter.Order);

    /// <summary>The error for an orbit that is placed twice.</summary>
    public static InputException TwoOrbitTimes() => new("OrbitTp and OrbitTasc both place the star in its orbit. Give only one of them.");

    // An error stays with its value. Errors that come without any spins are meant for whatever candidate they meet.
    private static bool ErrorHolds(string name, Candidate weak, Candidate strong) => name switch
    {
        _ when weak.Spins.Count == 0 => true,
        nameof(Candidate.Alpha) => strong.Alpha is null,
        nameof(Candidate.Delta) => strong.Delta is null,
        _ => strong.Spins.Count == 0,
    };
}
