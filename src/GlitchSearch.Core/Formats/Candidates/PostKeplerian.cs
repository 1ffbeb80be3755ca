using System.Globalization;
using System.Text.RegularExpressions;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>
/// Bounds the error in the wave's phase from the terms of a timing solution that a Keplerian orbit lacks. Each term's delay is
/// that of Damour and Deruelle (1986), to first order in the term.
/// </summary>
/// <param name="candidate">A candidate with an orbit.</param>
/// <param name="term">The value of a key of the par file, or zero.</param>
internal sealed partial class PostKeplerian(Candidate candidate, Func<string, double> term)
{
    private const double Year = 365.25 * Durations.Day;

    // G M / c^3 of the Sun, in seconds.
    private const double SolarMass = 4.925490947e-6;

    private readonly Orbit _orbit = candidate.Orbit!;

    /// <summary>The most that any change of the orbit's phase or orientation can delay the wave: the orbit's length.</summary>
    private double Length => 2 * _orbit.Asini;

    /// <summary>The keys that describe an orbit beyond Kepler's five numbers.</summary>
    [GeneratedRegex("""
        ^(?: (?:X?PB|X?OM|X|A1|E|ECC|EPS[12]|OM2|X2|A12)DOT | FB[1-9][0-9]?
           | GAMMA | M2 | SINI | SHAPMAX | H[34] | STIG(?:MA)? | VARSIGMA | NHARMS?
           | DR | DTH(?:ETA)? | A0 | B0 | MTOT | KIN | KOM | K96 | D_AOP | LNEDOT | ORB(?:WAVE|IFUNC|PX).*
           | (?:A1|PB|T0|TASC|E|ECC|OM|EPS[12])_[2-9] | (?:A1X|T0X|XR[12])_[0-9]+ | BPJ.* )$
        """, RegexOptions.IgnorePatternWhitespace)]
    public static partial Regex Names();

    /// <summary>The warning about the terms among a star's entries, or null if it has none.</summary>
    public string? Warning(List<ParEntry> entries)
    {
        var names = entries
            .Where(entry => Names().IsMatch(entry.Name) && NumberStyle.IsNumber(entry.Value) && !FieldValues.IsZero(entry.Value))
            .Select(entry => entry.Name)
            .Where(name => !IsAuxiliary().IsMatch(name))
            .ToHashSet();

        // In the pulsar catalogue, EDOT is the star's loss of energy in erg/s.
        names.RemoveWhere(name => name == "EDOT" && term(name) > 1e20);
        var hasSine = entries.Exists(entry => entry.Name == "SINI" && NumberStyle.IsNumber(entry.Value));
        var isRelativistic = entries.Exists(entry => entry is { Name: "BINARY", Value: "DDGR" });
        List<string> parts = [];
        if (names.Overlaps(["M2", "H3"]))
        {
            parts.Add($"the Shapiro delay ({(names.Contains("H3") ? "H3" : "M2")}) {Phase(Shapiro(hasSine))}");
        }

        if (isRelativistic && names.Contains("MTOT"))
        {
            parts.Add($"the advance of periapsis (MTOT) {Growing(time => Math.Min(Length, _orbit.Asini * RelativisticAdvance() * time))}");
        }

        names.ExceptWith(["M2", "H3", "MTOT"]);
        parts.AddRange(names.Where(name => Delay(name, 0) is not null).Select(name => $"{name} {Size(name)}"));
        if (names.Where(name => Delay(name, 0) is null).ToArray() is [_, ..] others)
        {
            parts.Add($"{MissingValues.List(others)} by an amount that was not estimated");
        }

        return parts.Count == 0 ? null
            : $"The orbit is taken to be Keplerian. The terms left out can change the wave's phase: {string.Join("; ", parts)}. "
                + "Above about 0.5 rad, give the orbit at an epoch within the data, or search over it.";
    }

    /// <summary>The words for the most that a delay of so many seconds changes a candidate's phase.</summary>
    public static string Phase(Candidate candidate, double delay) => Invariant($"by up to {Radians(candidate, delay)} rad");

    /// <summary>The wave's phase in a delay, rounded up to two digits so that it stays a bound.</summary>
    private static double Radians(Candidate candidate, double delay)
    {
        var phase = Math.Tau * candidate.F0 * delay;
        var digit = Math.Pow(10, Math.Floor(Math.Log10(phase)) - 1);
        var rounded = double.IsNormal(digit) ? Math.Ceiling(phase / digit) * digit : phase;
        return double.Parse(Invariant($"{rounded:G2}"), CultureInfo.InvariantCulture);
    }

    // TEMPO gives these rates in units of 1e-12, and TEMPO2 tells by their size.
    private double Rate(string name) => Math.Abs(term(name)) * (Math.Abs(term(name)) > 1e-7 ? 1e-12 : 1);

    private string Size(string name) => Delay(name, 0) > 0 ? Phase(Delay(name, 0)!.Value) : Growing(time => Delay(name, time)!.Value);

    private string Growing(Func<double, double> delay) =>
        Invariant($"{Phase(delay(Year))} one year from the orbit's epoch and {Radians(candidate, delay(10 * Year))} rad after ten");

    private string Phase(double delay) => Phase(candidate, delay);

    /// <summary>The largest delay, in seconds, that a term causes so long after the orbit's epoch; null if it is not known.</summary>
    private double? Delay(string name, double time) => name switch
    {
        "PBDOT" or "XPBDOT" => OfOrbitalPhase(Rate(name) * Math.Pow(time / _orbit.Period, 2) / 2),
        ['F', 'B', ..] => OfOrbitalPhase(OfFrequencyDerivative(name, time)),
        "OMDOT" or "XOMDOT" =>
            Math.Min(Length, _orbit.Asini * (1 + _orbit.Eccentricity) * Math.Abs(term(name)) * Angles.Degree * time / Year),
        "XDOT" or "A1DOT" => Rate(name) * time * (1 + _orbit.Eccentricity),
        "X2DOT" or "A12DOT" => Math.Abs(term(name)) * time * time / 2 * (1 + _orbit.Eccentricity),
        "EDOT" or "ECCDOT" => 2 * _orbit.Asini * Rate(name) * time / Math.Sqrt(1 - _orbit.Eccentricity),
        "EPS1DOT" or "EPS2DOT" => _orbit.Asini * Rate(name) * time / 2,
        "GAMMA" or "A0" or "B0" => Math.Abs(term(name)),
        "DR" => _orbit.Asini * _orbit.Eccentricity * Math.Abs(term(name)),
        "DTH" or "DTHETA" =>
            _orbit.Asini * Math.Pow(_orbit.Eccentricity, 2) * Math.Abs(term(name)) / Math.Sqrt(1 - Math.Pow(_orbit.Eccentricity, 2)),
        ['A', '1', '_', _] => Math.Abs(term(name)),
        "KIN" => OfProperMotion(time),
        _ => null,
    };

    /// <summary>A shift of the orbital phase by so many turns moves the star by its greatest speed times that time.</summary>
    private double OfOrbitalPhase(double turns) => Math.Min(Length, _orbit.MostSpeed * _orbit.Period * turns);

    private double OfFrequencyDerivative(string name, double time)
    {
        var power = int.Parse(name.AsSpan(2), CultureInfo.InvariantCulture) + 1;
        return Enumerable.Range(1, power).Aggregate(Math.Abs(term(name)), (turns, k) => turns * time / k);
    }

    /// <summary>The proper motion turns the orbit as we see it (Kopeikin 1996), by at most its own angle over sin i.</summary>
    private double OfProperMotion(double time)
    {
        var along = term("PMRA") + term("PMELONG") + term("PMLAMBDA");
        var across = term("PMDEC") + term("PMELAT") + term("PMBETA");
        var angle = double.Hypot(along, across) * Angles.Degree / 3.6e6 * time / Year;
        return _orbit.Asini * (1 + _orbit.Eccentricity) * angle / Math.Max(Math.Abs(Math.Sin(term("KIN") * Angles.Degree)), 0.01);
    }

    /// <summary>
    /// The whole range of -2 r ln[(1 - e cos E)(1 - s sin phase)], which is a narrow peak on a low floor; with H3 alone, the third
    /// harmonic (Freire and Wex 2010).
    /// </summary>
    private double Shapiro(bool hasSine)
    {
        var h3 = Math.Abs(term("H3"));
        var ratio = Math.Abs(term("STIGMA") + term("STIG") + term("VARSIGMA"));
        ratio = ratio == 0 && h3 > 0 ? Math.Abs(term("H4")) / h3 : ratio;
        if (h3 > 0 && ratio == 0)
        {
            return 4 * h3 / 3;
        }

        var range = h3 > 0 ? h3 / Math.Pow(ratio, 3) : SolarMass * Math.Abs(term("M2"));
        var shape = h3 > 0 ? 2 * ratio / (1 + ratio * ratio)
            : hasSine ? term("SINI")
            : term("SHAPMAX") != 0 ? 1 - Math.Exp(-term("SHAPMAX"))
            : term("KIN") != 0 ? Math.Sin(term("KIN") * Angles.Degree)
            : 1;

        // Seen edge-on, the wave is bent and passes no closer than the companion's Einstein radius: 1 - s is then 2 r over the separation.
        const double HeaviestStar = 3 * SolarMass;
        var separation = Math.Cbrt((range + HeaviestStar) * Math.Pow(_orbit.Period / Math.Tau, 2)) * (1 + _orbit.Eccentricity);
        shape = Math.Min(Math.Abs(shape), 1);
        var nearest = shape < 1 ? 1 - shape : Math.Min(2 * range / separation, 1);
        return 2 * range * Math.Log((1 + shape) * (1 + _orbit.Eccentricity) / (nearest * (1 - _orbit.Eccentricity)));
    }

    /// <summary>General relativity's rate of advance, in radians a second.</summary>
    private double RelativisticAdvance() =>
        3 * Math.Pow(Math.Tau / _orbit.Period, 5.0 / 3) * Math.Pow(SolarMass * Math.Abs(term("MTOT")), 2.0 / 3)
        / (1 - Math.Pow(_orbit.Eccentricity, 2));

    // These only shape a term that another key stands for.
    [GeneratedRegex("""
        ^(?: SINI | SHAPMAX | H4 | STIG(?:MA)? | VARSIGMA | NHARMS? | KOM | K96 | ORBWAVE_.* | XR[12]_.*
           | (?:PB|T0|TASC|E|ECC|OM|EPS[12])_[2-9] )$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex IsAuxiliary();
}
