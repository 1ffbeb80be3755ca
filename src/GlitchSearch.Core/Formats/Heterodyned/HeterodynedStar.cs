using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>Settles which star the files were heterodyned with, and that it is the same for all.</summary>
internal static class HeterodynedStar
{
    // Two versions of a timing solution differ by far less; two stars, or a star's spin and its wave, by far more.
    private const double SameFrequency = 1e-3;

    public static Candidate Of(HeterodynedPart[] parts, Candidate? given, List<string> warnings)
    {
        var first = parts[0];
        var held = parts.Select(part => (part.Path, Candidate: Held(part, optional: given is not null))).Where(p => p.Candidate is not null).ToArray();
        var candidate = given ?? held.FirstOrDefault().Candidate ?? throw new InputException(
            $"'{first.Path}' does not hold the timing solution that it was heterodyned with. Give its par file as Candidate.");
        var template = candidate.ToTemplate(first.Times[0], first.Times[0]);
        foreach (var (path, other) in held)
        {
            CompareSolutions(template, other!, path, given is null ? $"'{held[0].Path}'" : "the Candidate", first.Times[0], warnings);
        }

        foreach (var part in parts.Where(p => (p.FrequencyFactor, p.GlitchesRemoved, p.OrbitRemoved) != Stages(first, p, candidate)))
        {
            throw new InputException(
                $"'{first.Path}' and '{part.Path}' were heterodyned differently (in frequency factor, glitches or orbit). Load them separately.");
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
            warnings.Add(
                Invariant($"The data was heterodyned at {first.FrequencyFactor} times the star's rotation. The Candidate must have that ")
                + "wave's frequencies, and H0, CosIota and the ellipticity are those of a wave at twice the rotation.");
        }

        return candidate;
    }

    // A flag that concerns something which the star lacks may differ between files.
    private static (double, bool, bool) Stages(HeterodynedPart first, HeterodynedPart other, Candidate candidate) => (
        first.FrequencyFactor,
        (candidate.GlitchCount > 0 ? first : other).GlitchesRemoved,
        (candidate.Orbit is not null ? first : other).OrbitRemoved);

    private static Candidate? Held(HeterodynedPart part, bool optional)
    {
        try
        {
            return part.ReadCandidate?.Invoke();
        }
        catch (InputException) when (optional)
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
