using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>A candidate's spins, from the ways in which files state them.</summary>
internal static class SpinTerms
{
    /// <summary>Fills in F0 = 1 / P and F1 = -P' F0^2 where the file has only the period or its derivative.</summary>
    public static void FromPeriod(StatedValues stated)
    {
        if (stated[Meaning.Spin] is null && stated[Meaning.Period] is { } period)
        {
            stated.Values[new(Meaning.Spin)] = 1 / period;
            stated.Derive(new(Meaning.Spin), new(Meaning.Period), 1 / (period * period));
        }

        if (stated[Meaning.Spin, 1] is null && stated[Meaning.Period, 1] is { } slope && stated[Meaning.Spin] is { } frequency)
        {
            stated.Values[new(Meaning.Spin, 1)] = -slope * frequency * frequency;
            stated.Derive(new(Meaning.Spin, 1), new(Meaning.Period, 1), frequency * frequency);
        }
    }

    /// <summary>The wave's spins before the first glitch. PyFstat can state those after some of the glitches.</summary>
    public static double[] BeforeGlitches(StatedValues stated, int scale, Glitch[] glitches, double? referenceTime)
    {
        var spins = stated.Terms(Meaning.Spin, Slot.NoGlitch, scale);
        if (stated[Meaning.SpinSegment] is not { } segment || segment == 0)
        {
            return spins;
        }

        if (referenceTime is null || !double.IsInteger(segment) || segment < 0 || segment > glitches.Length)
        {
            throw stated.Error(Invariant($"theta0_idx is {segment}, which needs that many glitches and a reference time. Add them."));
        }

        Array.Resize(ref spins, Math.Max(spins.Length, glitches.Max(g => g.Jumps.Count)));
        foreach (var glitch in glitches.Take((int)segment))
        {
            Taylor.AddShifted([.. glitch.Jumps.Select(jump => -jump)], referenceTime.Value - glitch.Time, spins);
        }

        return spins[0] > 0 && spins.All(double.IsFinite) ? spins : throw stated.Error(
            Invariant($"the jumps before theta0_idx {segment} leave a frequency of {spins[0]} Hz before the first glitch. Correct them."));
    }
}
