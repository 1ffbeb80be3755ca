using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>LALSuite has no glitches, so PyFstat writes one as two transients that meet at the epoch. This undoes that.</summary>
internal static class TransientChain
{
    /// <summary>What ends the name of a section that starts at a corner of the signal's wander, and not at a glitch.</summary>
    public const string Corner = "wander";

    // The files hold starts and lengths in whole seconds.
    private const double Slack = 1.5;

    // Phases of 1e9 cycles are rounded by about this much, in cycles.
    private const double PhaseRounding = 1e-3;

    /// <summary>The candidates of a file's sections, each with the index of its first section.</summary>
    public static List<(Candidate Candidate, int Section)> Join(IReadOnlyList<Candidate> sections, IReadOnlyList<string> names)
    {
        List<(Candidate, int)> joined = [];
        for (int first = 0, end; first < sections.Count; first = end)
        {
            var candidate = sections[first];
            List<Glitch> glitches = [], corners = [];
            List<string> warnings = [.. candidate.Warnings];
            for (end = first + 1; end < sections.Count && Continues(sections[end - 1], sections[end]); end++)
            {
                var isCorner = names[end].EndsWith($".{Corner}", StringComparison.Ordinal);
                (isCorner ? corners : glitches).Add(Step(sections[end - 1], sections[end], warnings));
            }

            // Together the windows span the data that the file was written for.
            var whole = end == first + 1 ? candidate : candidate with
            {
                Glitches = glitches,
                Transient = null,
                Wander = Wander(corners, sections[end - 1].Transient!.End),
            };
            joined.Add((whole with { Warnings = [.. warnings.Distinct()] }, first));
        }

        return joined;
    }

    // The phase is linear between the corners, and runs on from the last one to the end of the chain.
    private static PhaseTable? Wander(List<Glitch> corners, double end)
    {
        if (corners.Count == 0)
        {
            return null;
        }

        double[] times = [.. corners.Select(corner => corner.Time), end];
        var cycles = new double[times.Length];
        var slope = 0.0;
        for (var k = 0; k < corners.Count; k++)
        {
            slope += corners[k].Jump(0);
            cycles[k + 1] = cycles[k] + slope * (times[k + 1] - times[k]);
        }

        return new(times, cycles);
    }

    private static bool Continues(Candidate before, Candidate after) =>
        before is { Glitches: [], ReferenceTime: not null, Transient: { Window: TransientWindow.Rectangular } earlier }
        && after is { Glitches: [], ReferenceTime: not null, Transient: { Window: TransientWindow.Rectangular } later }
        && Math.Abs(later.Start - earlier.End) < Slack
        && later.Start > earlier.Start
        && before.Alpha == after.Alpha
        && before.Delta == after.Delta
        && before.Orbit == after.Orbit
        && Math.Abs(after.F0 - before.F0) < 0.01 * before.F0;

    private static Glitch Step(Candidate before, Candidate after, List<string> warnings)
    {
        // Subtracting at the reference time, which is usually the same for both, keeps the digits of a small jump.
        var time = after.Transient!.Start;
        var from = before.ReferenceTime!.Value;
        var to = after.ReferenceTime!.Value;
        var difference = new double[Math.Max(before.Spins.Count, after.Spins.Count)];
        Taylor.AddShifted([.. before.Spins.Select(spin => -spin)], to - from, difference);
        Taylor.AddShifted(after.Spins.Span(), 0, difference);

        var cycles = ((after.Phi0 ?? 0) - (before.Phi0 ?? 0)) / Math.Tau;
        cycles += Taylor.Cycles(difference, time - to) - Taylor.Cycles(before.Spins.Span(), to - from);
        cycles -= Math.Round(cycles);
        if (before.H0 != after.H0 || before.CosIota != after.CosIota || before.Psi != after.Psi)
        {
            warnings.Add(Invariant($"The amplitudes change at the glitch at GPS {time}. Those of the first section were kept."));
        }

        warnings.AddRange(after.Warnings);
        return new(time, Taylor.Shift(difference, time - to)) { PhaseJump = Math.Abs(cycles) > PhaseRounding ? Math.Tau * cycles : 0 };
    }
}
