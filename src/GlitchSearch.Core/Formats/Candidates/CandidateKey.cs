using System.Globalization;
using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>The usual names of a candidate's parameters.</summary>
/// <param name="Text">The name as written.</param>
/// <param name="Meaning">What it holds.</param>
/// <param name="Unit">The unit that the name gives, or empty.</param>
/// <param name="Order">As in <see cref="Formats.Slot"/>; for a name, its rank among the columns that could be one.</param>
/// <param name="Glitch">The number after a glitch parameter, or <see cref="Slot.NoGlitch"/>.</param>
/// <param name="IsError">Whether it holds the parameter's uncertainty.</param>
internal sealed partial record CandidateKey(
    string Text, Meaning Meaning, string Unit = "", int Order = 0, int Glitch = Slot.NoGlitch, bool IsError = false)
{
    public Slot Slot => new(Meaning, Order, Glitch);

    public bool IsFrequency => this is { Meaning: Meaning.Spin or Meaning.Period, Order: 0, IsError: false };

    public bool IsOfGlitch => Meaning is Meaning.GlitchTime or Meaning.Jump or Meaning.DecayF0 or Meaning.DecayTime or Meaning.DeltaPhi;

    public bool IsOfOrbit => Meaning is >= Meaning.OrbitAsini and <= Meaning.OrbitEps2;

    /// <summary>What the name says about whose frequencies the file holds.</summary>
    public Lineage Lineage { get; private init; }

    /// <summary>Whether the name is so general, as period is, that it has its meaning only beside the size of an orbit.</summary>
    public bool NeedsOrbit { get; private init; }

    /// <summary>Whether the name is not known, yet suggests something that changes the template.</summary>
    public bool IsSuspect { get; private init; }

    public static CandidateKey Parse(string text) => Parse(text, Usual);

    /// <summary>The same for a table that has no frequency of the wave, in which names such as P0 and nu count.</summary>
    public static CandidateKey ParseForStar(string text) => Parse(text, (written, name) => OfStar(written, name) ?? Usual(written, name));

    /// <summary>The key with a unit that the file states elsewhere, which can also settle its meaning.</summary>
    public CandidateKey WithUnit(string unit) =>
        Meaning == Meaning.Unknown ? Parse($"{Text} ({unit})") with { Text = Text } : this with { Unit = unit };

    private static CandidateKey Parse(string text, Func<string, ColumnName, CandidateKey> lookUp)
    {
        var name = ColumnName.Parse(text);
        if (ErrorName().Match(name.Words) is not { Success: true } error)
        {
            return lookUp(text, name);
        }

        var parameter = lookUp(text, name with { Words = error.Groups["of"].Value });
        return parameter.Meaning >= Meaning.Spin ? parameter with { IsError = true } : new(text, Meaning.Unknown);
    }

    private static CandidateKey Usual(string text, ColumnName name)
    {
        var key = OfGlitch(text, name.Words) ?? OfSpinOrSky(text, name) ?? OfOrbit(text, name.Letters) ?? OfOther(text, name.Letters);
        return name.Unit.Length > 0 ? key with { Unit = name.Unit } : key;
    }

    private static CandidateKey? OfStar(string text, ColumnName name)
    {
        CandidateKey Is(Meaning meaning, int order) => new(text, meaning, name.Unit, order) { Lineage = Lineage.Star };
        return name.Letters switch
        {
            "nu" or "nu0" or "frot" or "fspin" or "spinfreq" or "spinfrequency" or "rotationfrequency" => Is(Meaning.Spin, 0),
            "nudot" or "nu1" or "dnudt" or "frotdot" or "fspindot" => Is(Meaning.Spin, 1),
            "nuddot" or "nudotdot" or "nu2" => Is(Meaning.Spin, 2),
            "p0" or "spinperiod" or "pspin" or "prot" => Is(Meaning.Period, 0),
            "p1" or "pdot" or "dpdt" => Is(Meaning.Period, 1),
            _ => null,
        };
    }

    private static CandidateKey? OfGlitch(string text, string words)
    {
        if (GlitchName().Match(words) is not { Success: true } match)
        {
            return null;
        }

        bool Has(string group) => match.Groups[group].Success;
        var isTiming = Has("timing");
        var term = Math.Max(Number(match.Groups["term"], 1), 1) - 1;
        CandidateKey key = Has("time") ? new(text, Meaning.GlitchTime, isTiming ? "MJD" : "")
            : Has("size") ? new(text, Meaning.DecayF0, Order: term)
            : Has("scale") ? new(text, Meaning.DecayTime, isTiming ? "d" : "", term)
            : Has("phase") ? new(text, Meaning.DeltaPhi, isTiming ? "turns" : "")
            : new(text, Meaning.Jump, Order: Number(match.Groups["order"], 0));
        return key with { Glitch = Number(match.Groups["index"], Slot.NoGlitch), Lineage = isTiming ? Lineage.Timing : Lineage.None };
    }

    private static CandidateKey? OfSpinOrSky(string text, ColumnName name)
    {
        if (SpinName().Match(name.Letters) is { Success: true } spin)
        {
            return new(text, Meaning.Spin, Order: Number(spin.Groups["order"], 0));
        }

        return name.Letters switch
        {
            "f" or "freq" or "frequency" or "freq0" => new(text, Meaning.Spin),
            "fgw" or "gwfreq" or "gwfrequency" => new(text, Meaning.Spin) { Lineage = Lineage.Wave },
            "fdot" or "freqdot" or "spindown" or "dfdt" or "frequencyderivative" or "fgwdot" or "fdotgw" =>
                new(text, Meaning.Spin, Order: 1),
            "fddot" or "fdotdot" or "d2fdt2" => new(text, Meaning.Spin, Order: 2),
            "fdddot" => new(text, Meaning.Spin, Order: 3),

            // Without a unit, df may as well be a step, a band or an error.
            "df" when name.Unit.Length > 0 && Frequencies.OrderOf(Quantity.Of("1", name.Unit).Unit) == 1 =>
                new(text, Meaning.Spin, Order: 1),
            "alpha" or "ra" or "raj" or "rightascension" or "raj2000" or "raicrs" or "α" => new(text, Meaning.Alpha),
            "delta" or "dec" or "decj" or "decl" or "declination" or "dej2000" or "decj2000" or "deicrs" or "δ" =>
                new(text, Meaning.Delta),
            "rajd" or "radeg" or "alphadeg" => new(text, Meaning.Alpha, "deg"),
            "decjd" or "decdeg" or "dedeg" or "deltadeg" => new(text, Meaning.Delta, "deg"),
            "referencetime" or "reftime" or "tref" or "epoch" or "refepoch" or "referenceepoch" => new(text, Meaning.ReferenceTime),
            "reftimegps" or "gpsreftime" => new(text, Meaning.ReferenceTime),
            "reftimemjd" => new(text, Meaning.ReferenceTime, "MJD"),
            "pepoch" => new(text, Meaning.ReferenceTime, "MJD") { Lineage = Lineage.Timing },
            _ => null,
        };
    }

    private static CandidateKey? OfOrbit(string text, string letters) => letters switch
    {
        "binary" => new(text, Meaning.Binary),
        "asini" or "orbitasini" or "a1" => new(text, Meaning.OrbitAsini),
        "orbitperiod" or "orbitalperiod" or "porb" => new(text, Meaning.OrbitPeriod),
        "pb" => new(text, Meaning.OrbitPeriod, "d"),
        "period" => new(text, Meaning.OrbitPeriod) { NeedsOrbit = true },
        "fb0" => new(text, Meaning.OrbitFrequency),
        "orbittp" => new(text, Meaning.OrbitTp),
        "tp" or "tperi" => new(text, Meaning.OrbitTp) { NeedsOrbit = true },
        "t0" => new(text, Meaning.OrbitTp, "MJD") { NeedsOrbit = true },
        "orbittasc" or "orbittimeasc" or "tasc" => new(text, Meaning.OrbitTasc),
        "orbiteccentricity" or "orbitecc" => new(text, Meaning.OrbitEccentricity),
        "eccentricity" or "ecc" or "e" => new(text, Meaning.OrbitEccentricity) { NeedsOrbit = true },
        "orbitargp" => new(text, Meaning.OrbitArgp),
        "argp" or "omega" or "ω" => new(text, Meaning.OrbitArgp) { NeedsOrbit = true },
        "om" => new(text, Meaning.OrbitArgp, "deg") { NeedsOrbit = true },
        "eps1" => new(text, Meaning.OrbitEps1) { NeedsOrbit = true },
        "eps2" => new(text, Meaning.OrbitEps2) { NeedsOrbit = true },
        _ => null,
    };

    private static CandidateKey OfOther(string text, string letters) => letters switch
    {
        "name" or "candidatename" or "candname" or "sourcename" => new(text, Meaning.Name),
        "psrj" or "psr" or "psrb" or "jname" or "pulsar" => new(text, Meaning.Name, Order: 1) { Lineage = Lineage.Pulsar },
        "label" or "candidate" or "cand" or "outlier" or "target" => new(text, Meaning.Name, Order: 1),
        "id" or "candidateid" or "candid" or "outlierid" or "identifier" => new(text, Meaning.Name, Order: 2),
        "h0" => new(text, Meaning.H0),
        "cosiota" or "cosi" or "cosι" => new(text, Meaning.CosIota),
        "iota" or "ι" => new(text, Meaning.Iota),
        "psi" or "ψ" => new(text, Meaning.Psi),
        "phi0" or "phi" or "φ0" or "ϕ0" => new(text, Meaning.Phi0),
        "aplus" or "hplus" => new(text, Meaning.APlus),
        "across" or "hcross" => new(text, Meaning.ACross),
        "twof" or "2f" or "mean2f" => new(text, Meaning.TwoF),
        "maxtwof" => new(text, Meaning.TwoF, Order: 1),
        "theta0index" or "theta0idx" => new(text, Meaning.SpinSegment),
        "transientwindow" or "transientwindowtype" => new(text, Meaning.TransientWindow),
        "transientstart" or "transientstarttime" or "transienttstart" or "t0ml" => new(text, Meaning.TransientStart),
        "transientduration" or "transienttau" or "tauml" => new(text, Meaning.TransientDuration),
        "transienttaudays" => new(text, Meaning.TransientDuration, "d"),
        _ => new(text, Meaning.Unknown) { IsSuspect = SuspectName().IsMatch(letters) },
    };

    private static int Number(Group digits, int otherwise) =>
        digits.Success ? int.Parse(digits.Value, CultureInfo.InvariantCulture) : otherwise;

    [GeneratedRegex("^(?:(?<of>.+?)_?(?:err|error|std|sigma|unc|uncertainty)|(?:e|err|error|std|sigma|σ)_(?<of>.+))$")]
    private static partial Regex ErrorName();

    [GeneratedRegex("""
        ^(?: (?<time> glitch_?(?:time|epoch) | t_?glitch | (?<timing>glep) ) _?(?<index>[0-9]{1,3})?
           | (?: (?<size> decay_?f_?0 | (?<timing>glf0d)(?<term>[0-9])? )
               | (?<scale> decay_?time | (?<timing>gltd)(?<term>[0-9])? )
               | (?<phase> (?:delta|δ)_?(?:phi|φ) | phase_?jump | (?<timing>glph) )
               | (?: (?:delta|δ)_?f_? | (?<timing>glf) ) (?: (?<order>[0-9]{1,2})(?:_?dot)? | req )? )
             (?:_(?<index>[0-9]{1,3}))? )$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex GlitchName();

    [GeneratedRegex("^f(?:(?<order>[0-9]{1,2})(?:d?dot)?|kdot(?<order>[0-9]{1,2}))$")]
    private static partial Regex SpinName();

    [GeneratedRegex("^[^d].*dot|^spin(?!s$)|^f1|^ref.*(?:time|epoch)|^glitch(?!es$|count)|jump|^(?:orbit|transient|decay|deltaf|glf).")]
    private static partial Regex SuspectName();
}

/// <summary>What a name says about whose frequencies a file holds.</summary>
internal enum Lineage
{
    None,

    /// <summary>It names a pulsar, so they could be the star's.</summary>
    Pulsar,

    /// <summary>It comes from pulsar timing, so they probably are.</summary>
    Timing,

    /// <summary>It is the star's frequency or period.</summary>
    Star,

    /// <summary>It is the wave's frequency.</summary>
    Wave,
}
