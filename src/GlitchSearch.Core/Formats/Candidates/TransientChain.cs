using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>A section of an injection file, with the GPS times between which it holds if it states them.</summary>
internal sealed record Transient(Candidate Candidate, string Section, string Window, double? Start, double? End);

/// <summary>LALSuite has no glitches, so PyFstat writes one as two transients that meet at the epoch. This undoes that.</summary>
internal static class TransientChain
{
    // The files hold starts and lengths in whole seconds.
    private const double Slack = 1.5;

    public static List<Transient> Join(Transient[] sections)
    {
        List<Transient> joined = [];
        for (int first = 0, end; first < sections.Length; first = end)
        {
            var candidate = sections[first].Candidate;
            List<Glitch> glitches = [.. candidate.Glitches];
            List<string> warnings = [.. candidate.Warnings];
            for (end = first + 1; end < sections.Length && Continues(sections[end - 1], sections[end]); end++)
            {
                glitches.Add(Step(sections[end - 1].Candidate, sections[end].Candidate, sections[end].Start!.Value, warnings));
            }

            if (end == first + 1 && sections[first].Window != "none")
            {
                warnings.Add($"The transient window ({sections[first].Window}) was left out: the signal model lasts as long as the data.");
            }

            joined.Add(sections[first] with { Candidate = candidate with { Glitches = glitches, Warnings = [.. warnings.Distinct()] } });
        }

        return joined;
    }

    private static bool Continues(Transient before, Transient after) =>
        before.Window == "rect" && after.Window == "rect" && after.Start - before.End is > -Slack and < Slack && after.Start > before.Start
        && before.Candidate is { Glitches: [], ReferenceTime: not null } a && after.Candidate is { Glitches: [], ReferenceTime: not null } b
        && a.Alpha == b.Alpha && a.Delta == b.Delta && Math.Abs(b.F0 - a.F0) < 0.01 * a.F0;

    private static Glitch Step(Candidate before, Candidate after, double time, List<string> warnings)
    {
        // Subtracting at the reference time, which is usually the same for both, keeps the digits of a small jump.
        var (from, to) = (before.ReferenceTime!.Value, after.ReferenceTime!.Value);
        var difference = new double[Math.Max(before.Spins.Count, after.Spins.Count)];
        Taylor.AddShifted([.. before.Spins.Select(spin => -spin)], to - from, difference);
        Taylor.AddShifted([.. after.Spins], 0, difference);
        var cycles = ((after.Phi0 ?? 0) - (before.Phi0 ?? 0)) / Math.Tau + Taylor.Cycles(difference, time - to) - Taylor.Cycles([.. before.Spins], to - from);
        if (Math.Abs(cycles - Math.Round(cycles)) > 0.01)
        {
            warnings.Add(Invariant($"The phase jump at the glitch at GPS {time} was left out. Searches do not need it; a simulated signal keeps its phase."));
        }

        if ((before.H0, before.CosIota, before.Psi) != (after.H0, after.CosIota, after.Psi))
        {
            warnings.Add(Invariant($"The amplitudes change at the glitch at GPS {time}. Those of the first section were kept."));
        }

        warnings.AddRange(after.Warnings);
        return new(time, Taylor.Shift(difference, time - to));
    }
}
