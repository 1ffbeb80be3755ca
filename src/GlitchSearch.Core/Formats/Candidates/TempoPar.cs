using System.Text.RegularExpressions;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>Reads one star's timing solution, as TEMPO, TEMPO2, PINT, cwinpy or the pulsar catalogue give it.</summary>
internal sealed partial class TempoPar
{
    // IAU 2006 resolution B3: TDB = TCB - Lb (TCB - T0) + TDB0.
    private const decimal Lb = 1.550519768e-8m;
    private const decimal T0 = 43144.0003725m;
    private const decimal Tdb0 = -6.55e-5m / 86400;

    private const double Degree = Angles.Degree;

    private readonly List<ParEntry> _entries;
    private readonly NumberStyle _style;
    private readonly CandidateBuilder _builder;
    private readonly bool _tcb;

    private TempoPar(TextFile file, List<ParEntry> entries, CandidateOptions options, NumberStyle style, bool isOneOfMany)
    {
        _entries = entries;
        _style = style;
        var name = entries.Find(entry => entry.Name is "PSRJ" or "PSR" or "NAME" or "JNAME" or "PSRB");
        var item = isOneOfMany && name is not null ? $", {TextFile.Quote(name.Value)}" : "";
        _builder = new(file, style, options, isOneOfMany ? entries[0].Line : 0, item);
        _tcb = IsTcb();
    }

    /// <summary>The length in TDB of one second of the file.</summary>
    private double Second => _tcb ? 1 - (double)Lb : 1;

    public static List<Candidate> Read(TextFile file, List<List<ParEntry>> stars, CandidateOptions options)
    {
        options = options.Convention == FrequencyConvention.Auto ? options with { Convention = FrequencyConvention.Spin } : options;
        var style = new NumberStyle(stars.SelectMany(star => star).Select(entry => entry.Value));
        var built = CandidateSource.Build(file, options, stars, star => new TempoPar(file, star, options, style, stars.Count > 1).Build());
        return built.ConvertAll(pair => pair.Value);
    }

    private static CandidateKey Key(ParEntry entry) => entry.Name switch
    {
        "P0" or "P" => new(entry.Name, Meaning.Period),
        "P1" or "PDOT" => new(entry.Name, Meaning.Period, Order: 1),
        "BNAME" => new(entry.Name, Meaning.Name, Order: 2),

        // BETA and DELTA mean other things here than in a table, so only the format's own names are looked up.
        _ when !Known().IsMatch(entry.Name) => new(entry.Name, Meaning.Unknown),
        _ => CandidateKey.Parse(entry.Name) switch
        {
            { IsOfGlitch: true, Glitch: Slot.NoGlitch } first => first with { Glitch = 1 },
            var key => key,
        },
    };

    private Candidate Build()
    {
        _entries.ForEach(Add);
        AddEcliptic();
        AddBraking();
        DropIdleDecays();
        if (Find("COORD") is { } frame && !frame.Value.Contains("2000", StringComparison.Ordinal))
        {
            throw _builder.Stated.Error($"COORD is {TextFile.Quote(frame.Value)}. Give the position in J2000 coordinates.", frame.Line);
        }

        var steady = _builder.Build();
        var moving = _builder.Stated.Checked(() => ParMotion.AddTo(steady, Term, PositionEpoch(steady)));
        var candidate = new ParWander(_entries, _builder, _style, Epoch).AddTo(moving);
        var orbital = candidate.Orbit is null ? null : new PostKeplerian(candidate, Term).Warning(_entries);
        return candidate with { Warnings = [.. candidate.Warnings, .. UnusedParKeys.Warnings(_entries, orbital)] };
    }

    private bool IsTcb()
    {
        if (Find("UNITS") is { } units)
        {
            return units.Value.ToUpperInvariant() switch
            {
                "TDB" => false,
                "TCB" or "SI" => true,
                _ => throw _builder.Stated.Error($"UNITS is {TextFile.Quote(units.Value)}. Write TDB or TCB.", units.Line),
            };
        }

        var version = Find("TEMPO1") is null ? Find("EPHVER")?.Value.ToUpperInvariant() : "TEMPO1";
        if (version is not ("5" or "TEMPO2" or "1" or "2" or "TEMPO" or "TEMPO1"))
        {
            _builder.Warn("There is no UNITS line, so TDB was assumed, as TEMPO and PINT do. "
                + "If TEMPO2 made the file, add UNITS TCB: frequencies differ by 1.55e-8 of their value.");
        }

        return version is "5" or "TEMPO2";
    }

    private void Add(ParEntry entry)
    {
        var key = Key(entry);
        var field = new Field(key, entry.Value, entry.Line);
        var isUnset = key.Meaning is Meaning.GlitchTime or Meaning.OrbitTp or Meaning.OrbitTasc && entry.Value.Length > 0
            && FieldValues.IsZero(entry.Value);
        var isRounded = entry.Name is "RAJD" or "DECJD" && (Find("RAJ") ?? Find("ELONG")) is not null;
        if (isUnset || isRounded || (key.Meaning == Meaning.Unknown && UnusedParKeys.IsKnown(entry.Name)))
        {
            _builder.Keep(field);
            return;
        }

        if (Unit(key, entry) is not { } unit)
        {
            _builder.Add(field);
            return;
        }

        _builder.Set(field, _builder.Parse(field, text => Value(key, text, unit)));
        if (entry.IsFitted)
        {
            _builder.Stated.Fitted.Add(key.Slot);
        }

        if (entry.Error is { } error)
        {
            field = new(key with { IsError = true }, error, entry.Line);
            _builder.Set(field, unit * _builder.Parse(field, _style.Parse));
        }
    }

    /// <summary>The unit of a parameter's value and error in those of a candidate; null where it is read as in any list.</summary>
    private double? Unit(CandidateKey key, ParEntry entry) => key.Meaning switch
    {
        Meaning.Spin or Meaning.Jump => Math.Pow(1 / Second, key.Order + 1),
        Meaning.DecayF0 or Meaning.OrbitFrequency => 1 / Second,
        Meaning.Period when key.Order == 0 => Second,

        // TEMPO gives the period's derivative in units of 1e-15; no star has one above 1e-7.
        Meaning.Period => Math.Abs(Number(entry)) > 1e-7 ? 1e-15 : 1,
        Meaning.Alpha or Meaning.Delta when key.Unit == "deg" => Degree,
        Meaning.Alpha => 15 * Degree / 3600,
        Meaning.Delta => Degree / 3600,
        Meaning.ReferenceTime or Meaning.GlitchTime or Meaning.OrbitTp or Meaning.OrbitTasc or Meaning.TransientStart => Durations.Day,
        Meaning.OrbitPeriod or Meaning.DecayTime or Meaning.TransientDuration => Durations.Day * Second,
        Meaning.DeltaPhi => Math.Tau,
        Meaning.OrbitAsini => Second,
        Meaning.OrbitArgp => Degree,
        Meaning.OrbitEccentricity or Meaning.OrbitEps1 or Meaning.OrbitEps2 => 1,
        _ => null,
    };

    private double Value(CandidateKey key, string text, double unit) => key.Meaning switch
    {
        Meaning.Alpha or Meaning.Delta when key.Unit != "deg" => Sexagesimal(text, key),
        Meaning.ReferenceTime or Meaning.GlitchTime or Meaning.OrbitTp or Meaning.OrbitTasc or Meaning.TransientStart => Epoch(text),

        // A periapsis that advances is given with its whole turns.
        Meaning.OrbitArgp => unit * (_style.Parse(text) % 360),
        _ => unit * _style.Parse(text),
    };

    private double Sexagesimal(string text, CandidateKey key)
    {
        // The catalogue leaves out the minutes of a position that is known no better. A fraction may as well be radians.
        var hours = key.Meaning == Meaning.Alpha;
        var whole = WholeNumber().IsMatch(text) ? text + ":00" : text;
        return whole.Contains(':')
            ? _style.Angle(whole, "", hours)
            : throw new FormatException($"but a par file gives {key.Text} as {(hours ? "hh" : "dd")}:mm:ss. Write it with colons.");
    }

    private double Epoch(string text)
    {
        var mjd = _style.Mjd(text);
        return Times.MjdToGps(_tcb ? mjd - Lb * (mjd - T0) + Tdb0 : mjd);
    }

    private void AddEcliptic()
    {
        var stated = _builder.Stated;
        var longitude = Find("ELONG") ?? Find("LAMBDA");
        var latitude = Find("ELAT") ?? Find("BETA");
        if (longitude is null || latitude is null || stated[Meaning.Alpha] is not null)
        {
            return;
        }

        if (Math.Abs(Number(latitude)) > 90)
        {
            throw stated.Error(
                $"{latitude.Name} is {TextFile.Quote(latitude.Value)}, outside -90 to 90 degrees. Correct it.", latitude.Line);
        }

        var (sinE, cosE) = Math.SinCos(ParMotion.Obliquity);
        var (sinL, cosL) = Math.SinCos(Number(longitude) * Degree);
        var (sinB, cosB) = Math.SinCos(Number(latitude) * Degree);
        var x = cosB * cosL;
        var y = cosB * sinL * cosE - sinB * sinE;
        var z = cosB * sinL * sinE + sinB * cosE;
        var cosDelta = double.Hypot(x, y);
        stated.Values[new(Meaning.Alpha)] = Math.Atan2(y, x);
        stated.Values[new(Meaning.Delta)] = Math.Atan2(z, cosDelta);
        if (longitude.Error is null || latitude.Error is null || cosDelta < 1e-9)
        {
            return;
        }

        // The error ellipse turns by the angle between the two norths, whose sine is this.
        var sine = Math.Clamp(sinE * cosL / cosDelta, -1, 1);
        var cosine = Math.Sqrt(1 - sine * sine);
        var along = Number(longitude with { Value = longitude.Error }) * Degree * cosB;
        var across = Number(latitude with { Value = latitude.Error }) * Degree;
        stated.Errors[new(Meaning.Alpha)] = double.Hypot(along * cosine, across * sine) / cosDelta;
        stated.Errors[new(Meaning.Delta)] = double.Hypot(along * sine, across * cosine);
    }

    /// <summary>TEMPO2 adds to F2 and F3 the terms of a star that slows as F1 = -k F0^n.</summary>
    private void AddBraking()
    {
        var stated = _builder.Stated;
        SpinTerms.FromPeriod(stated);
        if (Find("BRAKE") is not { } entry || stated[Meaning.Spin] is not { } f0 || stated[Meaning.Spin, 1] is not { } f1)
        {
            return;
        }

        var index = Number(entry);
        var f2 = (stated[Meaning.Spin, 2] ?? 0) + index * f1 * f1 / f0;
        var f3 = (stated[Meaning.Spin, 3] ?? 0) + index * (2 * index - 1) * f1 * f1 * f1 / (f0 * f0);
        foreach (var (order, value) in new[] { (2, f2), (3, f3) })
        {
            stated.Values.Remove(new(Meaning.Spin, order));
            _builder.Set(new(new(entry.Name, Meaning.Spin, Order: order), entry.Value, entry.Line), value);
        }

        if (entry.Error is { } error)
        {
            stated.Errors.TryAdd(new(Meaning.Spin, 2), Number(entry with { Value = error }) * f1 * f1 / f0);
        }
    }

    /// <summary>To the timing programs, a decay without a time scale adds no phase.</summary>
    private void DropIdleDecays()
    {
        var values = _builder.Stated.Values;
        foreach (var (slot, size) in values.Where(v => v.Key.Meaning == Meaning.DecayF0 && v.Value != 0).ToArray())
        {
            if (values.GetValueOrDefault(slot with { Meaning = Meaning.DecayTime }) == 0)
            {
                values.Remove(slot);
                _builder.Warn(Invariant($"GLF0D_{slot.Glitch} of {size} Hz has no GLTD_{slot.Glitch} and was left out, as TEMPO2 does."));
            }
        }
    }

    /// <summary>POSEPOCH or, as in the timing programs, PEPOCH without it; null where that is no MJD.</summary>
    private double? PositionEpoch(Candidate candidate) => Term("POSEPOCH") switch
    {
        0 => candidate.ReferenceTime,
        > 1.5e4 and < 1e5 => Epoch(Find("POSEPOCH")!.Value),
        _ => null,
    };

    /// <summary>The value of a key; zero where the file has no number for it.</summary>
    private double Term(string name) => Find(name) is { } entry && NumberStyle.IsNumber(entry.Value) ? Number(entry) : 0;

    private double Number(ParEntry entry) => _builder.Parse(new(new(entry.Name, Meaning.Unknown), entry.Value, entry.Line), _style.Parse);

    private ParEntry? Find(string name) => _entries.Find(e => e.Name == name);

    [GeneratedRegex("""
        ^(?: PSR[JB]? | J?NAME | F[0-9]{0,2} | RA(?:JD?)? | DEC(?:JD?)? | PEPOCH
           | GL(?:EP|PH|TD[0-9]?|F[0-9]|F0D[0-9]?)(?:_[0-9]{1,3})?
           | H0 | (?:COS)?IOTA | PSI | PHI0 | [AH](?:PLUS|CROSS)
           | BINARY | A1 | PB | FB0 | T0 | TASC | E | ECC | OM | EPS[12]
           | TRANSIENT(?:WINDOWTYPE|STARTTIME|TAU) )$
        """, RegexOptions.IgnorePatternWhitespace)]
    public static partial Regex Known();

    [GeneratedRegex(@"^[+-]?[0-9]{1,2}\z")]
    private static partial Regex WholeNumber();
}
