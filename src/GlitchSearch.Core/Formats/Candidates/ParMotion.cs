using GlitchSearch.Astronomy;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>The proper motion of a timing solution, and a bound on what the signal model leaves of it and of the parallax.</summary>
internal static class ParMotion
{
    /// <summary>The obliquity of the IERS 2010 conventions; the others in use differ by under 0.05 arcseconds.</summary>
    public const double Obliquity = 84381.406 / 3600 * Angles.Degree;

    /// <summary>The candidate with its motion and the warnings about it.</summary>
    /// <param name="candidate">The candidate, with its position.</param>
    /// <param name="term">The value of a key of the par file, or zero.</param>
    /// <param name="epoch">The GPS time at which the position holds, or null where the file does not tell.</param>
    public static Candidate AddTo(Candidate candidate, Func<string, double> term, double? epoch)
    {
        List<string> warnings = [];
        ProperMotion? motion = null;
        if (candidate is { Alpha: { } alpha, Delta: { } delta } && Rates(new(alpha, delta), term) is (not 0, _) or (_, not 0))
        {
            var (east, north) = Rates(new(alpha, delta), term);
            motion = epoch is { } time ? new(east * ProperMotion.MasPerYear, north * ProperMotion.MasPerYear, time) : null;
            warnings.Add(motion is null
                ? "Proper motion was left out, since the position has no epoch. Give POSEPOCH as an MJD."
                : "Proper motion is followed over the data. What is left of it changes the wave's phase "
                    + Invariant($"by up to {ProperMotion.MostPhaseLeft} rad."));
        }

        if (term("PX") != 0)
        {
            // The wave front is curved: a detector at r across the line of sight is r^2 / (2 d) further from a star at d.
            var parallax = Math.Abs(term("PX")) * Angles.Degree / 3.6e6;
            var delay = Math.Pow(ProperMotion.FurthestDetector, 2) / 2 * parallax / DetectorState.AstronomicalUnit;
            warnings.Add($"The parallax (PX) is left out, which changes the wave's phase {PostKeplerian.Phase(candidate, delay)}.");
        }

        return warnings.Count == 0
            ? candidate
            : candidate with { ProperMotion = motion, Warnings = [.. candidate.Warnings, string.Join(' ', warnings)] };
    }

    // Towards the east and the north, in milliarcseconds a year.
    private static (double East, double North) Rates(SkyPosition sky, Func<string, double> term)
    {
        if (term("PMRA") != 0 || term("PMDEC") != 0)
        {
            return (term("PMRA"), term("PMDEC"));
        }

        // The ecliptic's north lies at this position angle.
        var (sinE, cosE) = Math.SinCos(Obliquity);
        var (sinD, cosD) = Math.SinCos(sky.Delta);
        var (sin, cos) = Math.SinCos(Math.Atan2(-sinE * Math.Cos(sky.Alpha), cosE * cosD + sinE * sinD * Math.Sin(sky.Alpha)));
        var along = term("PMELONG") != 0 ? term("PMELONG") : term("PMLAMBDA");
        var across = term("PMELAT") != 0 ? term("PMELAT") : term("PMBETA");
        return (along * cos + across * sin, across * cos - along * sin);
    }
}
