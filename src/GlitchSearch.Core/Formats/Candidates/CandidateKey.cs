using System.Globalization;
using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>What a column or key of a candidate file holds.</summary>
internal enum Meaning
{
    Unknown,
    Name,
    Spin,
    Alpha,
    Delta,
    ReferenceTime,
    GlitchTime,
    Jump,
    H0,
    CosIota,
    Iota,
    Psi,
    Phi0,
    APlus,
    ACross,
    TwoF,
    Orbit,
    Decay,
    PhaseJump,
    SpinSegment,
}

/// <summary>The usual names of a candidate's parameters.</summary>
/// <param name="Text">The name as written.</param>
/// <param name="Meaning">What it holds.</param>
/// <param name="Unit">The unit that the name gives, or empty.</param>
/// <param name="Order">The derivative of a spin or a jump; for a name, its rank among the columns that could be one.</param>
/// <param name="Glitch">The number after a glitch parameter, or -1.</param>
/// <param name="IsError">Whether it holds the parameter's uncertainty.</param>
internal sealed partial record CandidateKey(string Text, Meaning Meaning, string Unit = "", int Order = 0, int Glitch = -1, bool IsError = false)
{
    public bool IsFrequency => this is { Meaning: Meaning.Spin, Order: 0, IsError: false };

    /// <summary>Whether the name belongs to pulsar timing, where frequencies are the star's.</summary>
    public bool IsPulsarTiming { get; private init; }

    /// <summary>Whether the name is not known, yet suggests something that changes the template.</summary>
    public bool IsSuspect { get; private init; }

    public static CandidateKey Parse(string text)
    {
        var name = ColumnName.Parse(text);
        if (ErrorSuffix().Match(name.Words) is { Success: true } error && Parse(text, name with { Words = error.Groups[1].Value }) is var of)
        {
            return of.Meaning is >= Meaning.Spin and <= Meaning.Phi0 ? of with { IsError = true } : new(text, Meaning.Unknown);
        }

        return Parse(text, name);
    }

    private static CandidateKey Parse(string text, ColumnName name)
    {
        static int Number(Group group, int otherwise) => group.Success ? int.Parse(group.Value, CultureInfo.InvariantCulture) : otherwise;
        CandidateKey Is(Meaning meaning, int order = 0, string unit = "") => new(text, meaning, name.Unit.Length > 0 ? name.Unit : unit, order);
        if (GlitchName().Match(name.Words) is { Success: true } glitch)
        {
            var timing = glitch.Groups["timing"].Success;
            var key = glitch.Groups["time"].Success ? Is(Meaning.GlitchTime, unit: timing ? "MJD" : "") : Is(Meaning.Jump, Number(glitch.Groups["order"], 0));
            return key with { Glitch = Number(glitch.Groups["index"], -1), IsPulsarTiming = timing };
        }

        if (SpinName().Match(name.Letters) is { Success: true } spin)
        {
            return Is(Meaning.Spin, Number(spin.Groups[1], 0));
        }

        return name.Letters switch
        {
            "name" or "candidatename" or "candname" or "sourcename" => Is(Meaning.Name),
            "psrj" or "psr" or "psrb" or "jname" or "pulsar" or "label" or "candidate" or "cand" or "outlier" or "target" => Is(Meaning.Name, 1),
            "id" or "candidateid" or "candid" or "outlierid" or "identifier" => Is(Meaning.Name, 2),
            "f" or "freq" or "frequency" or "freq0" or "fgw" or "gwfreq" or "gwfrequency" => Is(Meaning.Spin),
            "fdot" or "freqdot" or "spindown" or "dfdt" or "frequencyderivative" => Is(Meaning.Spin, 1),
            "fddot" or "fdotdot" => Is(Meaning.Spin, 2),
            "fdddot" => Is(Meaning.Spin, 3),
            "alpha" or "ra" or "raj" or "rightascension" or "raj2000" or "α" => Is(Meaning.Alpha),
            "delta" or "dec" or "decj" or "decl" or "declination" or "dej2000" or "decj2000" or "δ" => Is(Meaning.Delta),
            "rajd" or "radeg" or "alphadeg" => Is(Meaning.Alpha, unit: "deg"),
            "decjd" or "decdeg" or "dedeg" or "deltadeg" => Is(Meaning.Delta, unit: "deg"),
            "referencetime" or "reftime" or "tref" or "epoch" or "refepoch" or "referenceepoch" or "reftimegps" or "gpsreftime" => Is(Meaning.ReferenceTime),
            "reftimemjd" => Is(Meaning.ReferenceTime, unit: "MJD"),
            "pepoch" => Is(Meaning.ReferenceTime, unit: "MJD") with { IsPulsarTiming = true },
            "h0" => Is(Meaning.H0),
            "cosiota" or "cosi" => Is(Meaning.CosIota),
            "iota" => Is(Meaning.Iota),
            "psi" => Is(Meaning.Psi),
            "phi0" or "phi" => Is(Meaning.Phi0),
            "aplus" or "hplus" => Is(Meaning.APlus),
            "across" or "hcross" => Is(Meaning.ACross),
            "twof" or "2f" or "maxtwof" or "mean2f" => Is(Meaning.TwoF),
            "binary" or "asini" or "orbitasini" or "a1" or "pb" or "fb0" or "orbitperiod" or "orbitalperiod" or "porb" => Is(Meaning.Orbit),
            "theta0index" or "theta0idx" => Is(Meaning.SpinSegment),
            var other when DecayName().IsMatch(other) => Is(Meaning.Decay),
            var other when other.StartsWith("glph", StringComparison.Ordinal) || other.StartsWith("deltaphi", StringComparison.Ordinal) => Is(Meaning.PhaseJump),
            var other => Is(Meaning.Unknown) with { IsSuspect = SuspectName().IsMatch(other) },
        };
    }

    [GeneratedRegex("^(.+?)_?(?:err|error|std|sigma|unc|uncertainty)$")]
    private static partial Regex ErrorSuffix();

    [GeneratedRegex("^(?:(?<time>glitch_?(?:time|epoch)|t_?glitch|(?<timing>glep))_?(?<index>[0-9]{1,3})?|(?:(?:delta|δ)_?f_?|(?<timing>glf))(?:(?<order>[0-9]{1,2})(?:_?dot)?|req)?(?:_(?<index>[0-9]{1,3}))?)$")]
    private static partial Regex GlitchName();

    [GeneratedRegex("^f([0-9]{1,2})(?:d?dot)?$")]
    private static partial Regex SpinName();

    [GeneratedRegex("^(?:glf[01]d|gltd)[0-9]*$")]
    private static partial Regex DecayName();

    [GeneratedRegex("^[^d].*dot|^spin(?!s$)|^f1|^ref.*(?:time|epoch)|^glitch(?!es$|count)|jump")]
    private static partial Regex SuspectName();
}
