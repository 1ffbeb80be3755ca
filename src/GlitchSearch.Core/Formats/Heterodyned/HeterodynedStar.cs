using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>Settles which star the files were heterodyned with, and that it is the same for all.</summary>
internal static class HeterodynedStar
{
    // Two versions of a timing solution differ by far less; two stars, or a star's spin and its wave, by far more.
    private const double SameFrequency = 1e-3;

    public static Candidate Of(HeterodynedPart[] parts, Candidate? given, List<string> warnings, RunContext context)
    {
        var first = parts[0];
        foreach (var part in parts.Where(p => Math.Abs(p.FrequencyFactor / first.FrequencyFactor - 1) > 1e-12))
        {
            throw Unlike(first, part, "frequency factor");
        }

        var held = parts.Select(part => (part.Path, Candidate: Held(part, given is null ? warnings : null)))
            .Where(pair => pair.Candidate is not null)
            .ToArray();
        var (candidate, isOfSpin) = given is not null ? Adapted(parts, given, warnings, context)
            : held.Length > 0 ? (held[0].Candidate!, true)
            : throw new InputException(
                $"'{first.Path}' does not hold the timing solution that it was heterodyned with. Give its par file as Candidate.");
        RequireWhole(candidate, given is null ? $"The timing solution in '{held[0].Path}'" : "The Candidate");
        var template = candidate.ToTemplate(first.Times[0], first.Times[0]);
        foreach (var (path, other) in held.Where(pair => pair.Candidate is { Alpha: not null, Delta: not null }))
        {
            CompareSolutions(template, other!, path, given is null ? $"'{held[0].Path}'" : "the Candidate", first.Times[0], warnings);
        }

        // A flag that concerns something which the star lacks may differ between files.
        foreach (var part in parts.Where(p => (candidate.GlitchCount > 0 && p.GlitchesRemoved != first.GlitchesRemoved)
            || (candidate.Orbit is not null && p.OrbitRemoved != first.OrbitRemoved)
            || (candidate.Wander is not null && p.WanderRemoved != first.WanderRemoved)))
        {
            throw Unlike(first, part, "glitches, orbit or timing noise");
        }

        foreach (var part in parts.Where(p => p.Update?.Old == Path.GetFileName(candidate.Source)))
        {
            warnings.Add($"'{part.Path}' was brought up to date with {TextFile.Quote(part.Update!.Value.New)}, but the Candidate is from "
                + $"{TextFile.Quote(part.Update.Value.Old)}, the solution before that. Give the newer par file.");
        }

        var named = parts.Where(part => part.Star is not null).DistinctBy(part => Bare(part.Star!)).ToArray();
        if (named.Length > 1)
        {
            throw new InputException(
                $"'{named[0].Path}' is of {TextFile.Quote(named[0].Star!)}, and '{named[1].Path}' of {TextFile.Quote(named[1].Star!)}. "
                + "Load one star at a time.");
        }

        if (named.Length == 1 && candidate.Name.Length > 0 && Bare(named[0].Star!) != Bare(candidate.Name))
        {
            warnings.Add(
                $"'{named[0].Path}' says that it is of {TextFile.Quote(named[0].Star!)}, but the Candidate is {TextFile.Quote(candidate.Name)}. "
                + "With another star's sky position every amplitude is wrong.");
        }

        if (first.FrequencyFactor != 2)
        {
            var frequency = isOfSpin
                ? Invariant($"so the Candidate's F0 is {candidate.F0:G10} Hz.")
                : "and the Candidate was taken to have that wave's frequencies.";
            warnings.Add(Invariant($"The data was heterodyned at {first.FrequencyFactor:G6} times the star's rotation, {frequency} ")
                + "H0, CosIota and the ellipticity are those of a wave at twice the rotation.");
        }

        return candidate;
    }

    private static void RequireWhole(Candidate candidate, string owner)
    {
        if ((candidate.Spins.Count == 0 ? "F0" : candidate.Alpha is null ? "Alpha" : candidate.Delta is null ? "Delta" : null) is { } missing)
        {
            throw new InputException($"{owner} has no {missing}. Give the par file that the data was heterodyned with as Candidate.");
        }
    }

    private static InputException Unlike(HeterodynedPart first, HeterodynedPart other, string what) => new(first.Path == other.Path
        ? $"'{first.Path}' joins files that were heterodyned differently (in {what}). Load them separately."
        : $"'{first.Path}' and '{other.Path}' were heterodyned differently (in {what}). Load them separately.");

    // A file that says nothing of its program follows those that do.
    private static (Candidate Wave, bool IsOfSpin) Adapted(HeterodynedPart[] parts, Candidate given, List<string> warnings, RunContext context)
    {
        var told = parts.Where(part => part.Reading is { Units: not null } or { Epoch: not null }).DistinctBy(part => part.Reading).ToArray();
        var waves = Array.ConvertAll(
            told.Length > 0 ? told : parts[..1], part => (part.Reading ?? new("")).Adapt(given, part.FrequencyFactor, warnings, context));
        var (first, _) = waves[0];
        var odd = Array.FindIndex(waves, other => other.Wave.F0 != first.F0 || other.Wave.ReferenceTime != first.ReferenceTime);
        return odd < 0 ? waves[0] : throw Unlike(told[0], told[odd], "the time scale or the epoch of the par file");
    }

    /// <summary>The solution in a file. Without a list for its warnings it is only for comparison, and need not be readable.</summary>
    private static Candidate? Held(HeterodynedPart part, List<string>? warnings)
    {
        try
        {
            var par = part.Par is null ? null : TextFile.Of(part.Path + " (attribute par)", part.Par);
            return par is not null && part.Reading is { } reading
                ? reading.Read(par, part.FrequencyFactor, warnings ?? []) with { Source = part.Path }
                : null;
        }
        catch (InputException) when (warnings is null)
        {
            // The user has given the solution, perhaps because this one cannot be read.
            return null;
        }
    }

    private static void CompareSolutions(Template template, Candidate other, string path, string owner, double time, List<string> warnings)
    {
        var own = other.ToTemplate(time, time);
        var frequency = template.SpinsAfter(0, time)[0];
        var ownFrequency = own.SpinsAfter(0, time)[0];
        var difference = Math.Abs(frequency - ownFrequency);
        var separation = (new Astronomy.SkyFrame(template.Sky).Direction - new Astronomy.SkyFrame(own.Sky).Direction).Length;
        if (difference > SameFrequency || separation > 0.01)
        {
            throw new InputException(
                Invariant($"'{path}' was heterodyned with a wave of {ownFrequency:F6} Hz from Alpha {own.Alpha:F4}, Delta {own.Delta:F4}, ")
                + Invariant($"but {owner} has {frequency:F6} Hz from {template.Alpha:F4}, {template.Delta:F4}. Load one star at a time, ")
                + "and leave Candidate out to take the file's own.");
        }

        // 1e-9 Hz is a fifth of a radian in a year.
        if (difference > 1e-9 || separation > 1e-7)
        {
            warnings.Add(
                Invariant($"The timing solution in '{path}' differs from that of {owner}, by {difference:G2} Hz and {separation:G2} rad. ")
                + $"The data was taken to be heterodyned with that of {owner}; if it was not, frequencies are off by as much.");
        }
    }

    private static string Bare(string name) => name.ToUpperInvariant().Replace("PSR", "", StringComparison.Ordinal).TrimStart(' ', '_', 'J');
}
