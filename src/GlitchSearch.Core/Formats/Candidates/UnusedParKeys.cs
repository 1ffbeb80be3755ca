using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>
/// The keys of a timing solution that give no parameter of the candidate. Those that only concern radio pulses or the fit are
/// listed here and pass in silence; every other one gets a warning.
/// </summary>
internal static partial class UnusedParKeys
{
    /// <summary>Whether it is certain what the key means, so that it cannot be a missing parameter under another name.</summary>
    public static bool IsKnown(string name) =>
        Harmless().IsMatch(name) || ReadApart().IsMatch(name) || PostKeplerian.Names().IsMatch(name)
        || Motion().IsMatch(name) || TimingNoise().IsMatch(name) || OtherEmission().IsMatch(name) || HigherPeriod().IsMatch(name);

    /// <summary>The warnings about one star's entries; <paramref name="orbital"/> is that about its orbit, or null.</summary>
    public static IEnumerable<string> Warnings(List<ParEntry> entries, string? orbital)
    {
        var numbers = entries.FindAll(entry => NumberStyle.IsNumber(entry.Value) && !FieldValues.IsZero(entry.Value));
        string? Say(Func<string, bool> concerns, Func<string, string> warning) =>
            numbers.Select(entry => entry.Name).Where(concerns).ToArray() is [_, ..] names ? warning(MissingValues.List(names)) : null;

        string?[] warnings =
        [
            orbital,
            Say(Motion().IsMatch, names =>
                $"The terms of the star's motion beyond a steady one ({names}) were left out, by an amount that was not estimated."),
            Say(TimingNoise().IsMatch, names =>
                $"The timing-noise terms ({names}) were left out. Give the noise as WAVE or IFUNC terms."),
            Say(OtherEmission().IsMatch, names =>
                $"The emission terms ({names}) were left out: the wave is at twice the spin, with amplitude H0."),
            Say(HigherPeriod().IsMatch, names =>
                $"The higher derivatives of the period ({names}) were left out. Give F0, F1, F2 instead."),
            Say(
                name => !IsKnown(name) && !TempoPar.Known().IsMatch(name) && KeyLike().IsMatch(name),
                names => $"The keys {names} are not known and were not used. If they change the star's phase, the candidate lacks that."),
            OldEphemeris(entries),
        ];
        return warnings.OfType<string>();
    }

    // Before DE400 the ephemerides had their own frame, about 10 mas from today's: 25 microseconds of light travel across 1 AU.
    private static string? OldEphemeris(List<ParEntry> entries) => entries.Find(entry => entry.Name == "EPHEM") is { } ephemeris
        && EarlyEphemeris().IsMatch(ephemeris.Value)
        ? $"EPHEM {ephemeris.Value} was not used. The searches use DE405, whose delays differ from it by some tens of microseconds "
            + "in a year."
        : null;

    [GeneratedRegex("""
        ^(?: DM.* | CM.* | RM | FD.* | SW.* | NE_?SW.* | NE1AU | SOLARN0.* | IPM | TAU_SC | SCAT.* | CHROM.*
           | (?:DM)?JUMP.* | PHOFF | PHASE | TZR.* | TRACK
           | START | FINISH | TRES | NTOA | NITS | NPRNT | CHI2R? | MODE | INFO | WRMS | RMS
           | (?:T2|TN|TNGLOBAL)?(?:EFAC|EQUAD|ECORR|EF|EQ|SQ) | TN.* | RNAMP | RNIDX | PL(?:RED|DM|SW|CHROM).* | CONSTRAIN
           | POSEPOCH | WAVE_?(?:OM|EPOCH|FREQ|SCALE) | WX(?:EPOCH|FREQ_[0-9]+) | SIFUNC | PW(?:EP|START|STOP)_[0-9]+
           | EPHEM.* | EPH_FILE | CLK.* | CLOCK | TIMEEPH | T2CMETHOD | DIA?LATEFREQ
           | PLANET_SHAPIRO | CORRECT_TROPOSPHERE | NO_SS_SHAPIRO | ECL
           | DIST.* | G[LB] | [XYZ]{2} | S[0-9]+G? | SPINDX | W[0-9]+ | R_LUM[0-9]*
           | AGE(?:_I)? | BSURF(?:_I)? | B_LC | EDOT(?:D2|_I) | P1_I
           | PMTOT | PM[LB] | VTRANS | ASSOC | SURVEY | OSURVEY | TYPE | DATE | NGLT
           | BINCOMP | (?:MIN|MED|UPR)MASS | MASSFN | MASS_?Q | CGW_?UL
           | ALIAS | INTERIM | PMERR_PA | SI414 | BRK_INDX | RADDIST | MINOMDOT
           | (?:OM_ASC|MASS_Q)(?:_2)? | (?:M2|SINI|OMDOT|PBDOT)_[23] )$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Harmless();

    [GeneratedRegex("""
        ^(?: UNITS | EPHVER | TEMPO1 | COORD | ELONG | ELAT | LAMBDA | BETA | BRAKE | P[01]? | PDOT
           | PM(?:RA|DEC|ELONG|ELAT|LAMBDA|BETA) | PX | WAVE[0-9]+ | IFUNC[0-9]+ )$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex ReadApart();

    [GeneratedRegex("^PM(?:RA2|DEC2|RV)$")]
    private static partial Regex Motion();

    [GeneratedRegex("^(?:WAVE_(?:SIN|COS)[0-9]+|WX(?:SIN|COS)_[0-9]+|PW(?:PH|F[0-9])_[0-9]+)$")]
    private static partial Regex TimingNoise();

    [GeneratedRegex("^(?:C2[12]|PHI2[12]|Q22|I[23]1|H0_F|CGW|H(?:VECTOR|SCALAR)[A-Z_]*|H(?:PLUS|CROSS)_F)$")]
    private static partial Regex OtherEmission();

    [GeneratedRegex("^P[2-9]$")]
    private static partial Regex HigherPeriod();

    [GeneratedRegex(@"^[A-Z][A-Z0-9_]{0,39}\z")]
    private static partial Regex KeyLike();

    [GeneratedRegex(@"^DE[12][0-9]{2}\z", RegexOptions.IgnoreCase)]
    private static partial Regex EarlyEphemeris();
}
