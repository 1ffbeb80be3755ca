using System.Text.RegularExpressions;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>A timing solution of TEMPO, TEMPO2 or PINT: lines of a name, a value, perhaps a fit flag, perhaps an error.</summary>
internal sealed partial class TempoPar
{
    // IAU 2006 resolution B3: TDB = TCB - Lb (TCB - T0) + TDB0.
    private const decimal Lb = 1.550519768e-8m, T0 = 43144.0003725m, Tdb0 = -6.55e-5m / 86400;
    private const double Degree = Math.PI / 180;

    private readonly TextFile _file;
    private readonly List<Entry> _entries;
    private readonly NumberStyle _style;
    private readonly CandidateBuilder _builder;
    private readonly bool _tcb;

    private TempoPar(TextFile file, CandidateOptions options)
    {
        _file = file;
        _entries = [.. Entries(file)];
        _style = new(_entries.SelectMany(e => e.Rest.Take(2).Prepend(e.Value)));
        _builder = new(file, _style, options.Convention == FrequencyConvention.Auto ? options with { Convention = FrequencyConvention.Spin } : options, 0);
        _tcb = IsTcb();
    }

    /// <summary>PyFstat's par files share F0 and F1, but have an equals sign and none of the names of pulsar timing.</summary>
    public static bool Recognises(TextFile file)
    {
        var lines = file.Lines.Where(l => !l.IsComment).Take(5000).Select(l => (l.Code, Name: Words(l.Code).FirstOrDefault("").ToUpperInvariant())).ToArray();
        return lines.Any(l => l.Name is "F0" or "P0" or "F" or "P" && Words(l.Code).Length > 1)
            && (lines.Any(l => l.Name is "PEPOCH" or "RAJ" or "PSRJ" or "PSR" or "ELONG") || !lines.Any(l => l.Code.Contains('=') || l.Name is "ALPHA" or "TREF" or "REFTIME"));
    }

    public static Candidate Read(TextFile file, CandidateOptions options)
    {
        var par = new TempoPar(file, options);
        par._entries.ForEach(par.Add);
        par.AddPeriod();
        par.AddEcliptic();
        par.WarnOf(Motion(), "Proper motion and parallax ({0}) were left out: the sky position stays as the file gives it.");
        par.WarnOf(TimingNoise(), "The timing-noise terms ({0}) were left out: the signal model has only smooth spin-down and glitches.");
        par.WarnOf(OtherEmission(), "The emission terms ({0}) were left out: the signal model is a lasting wave at twice the spin, with amplitude H0.");
        if (par.Find("PEPOCH") is null && options.ReferenceTime is null)
        {
            par._builder.Warn("There is no PEPOCH, so the spins are taken to hold at the middle of the data.");
        }

        return par._builder.Build();
    }

    private static string[] Words(string line) => line.Split([' ', '\t', ';', '='], 20, StringSplitOptions.RemoveEmptyEntries);

    private static IEnumerable<Entry> Entries(TextFile file)
    {
        var count = 0;
        foreach (var line in file.Lines.Where(l => !l.IsComment))
        {
            if (Words(line.Code) is [var name, .. var rest] && name is not ("C" or "c"))
            {
                yield return ++count <= 100_000 ? new(name.ToUpperInvariant(), rest.FirstOrDefault(""), [.. rest.Skip(1)], line.Number)
                    : throw file.Error(line.Number, "there are more than 100000 parameters, which is the limit. Check that it is the file you meant.");
            }
        }
    }

    private bool IsTcb()
    {
        if (Find("UNITS") is { } units)
        {
            return units.Value.ToUpperInvariant() switch
            {
                "TDB" => false,
                "TCB" or "SI" => true,
                _ => throw _file.Error(units.Line, $"UNITS is {TextFile.Quote(units.Value)}. Write TDB or TCB."),
            };
        }

        var tempo2 = Find("EPHVER")?.Value == "5";
        if (Find("EPHVER") is null)
        {
            _builder.Warn("There is no UNITS line, so TDB was assumed, as TEMPO and PINT do. If TEMPO2 made the file, add UNITS TCB: frequencies differ by 1.55e-8 of their value.");
        }

        return tempo2;
    }

    private void Add(Entry entry)
    {
        // BETA and DELTA mean other things here than in a table, so only the format's own names are looked up.
        var key = Known().IsMatch(entry.Name) ? CandidateKey.Parse(entry.Name) : new(entry.Name, Meaning.Unknown);
        key = key is { Meaning: Meaning.GlitchTime or Meaning.Jump, Glitch: < 0 } ? key with { Glitch = 1 } : key;
        var field = new Field(key, entry.Value, entry.Line);
        var rate = _tcb ? Math.Pow(1 / (1 - (double)Lb), key.Order + 1) : 1;
        (Func<string, double>? Value, double PerError) reading = key.Meaning switch
        {
            Meaning.Spin or Meaning.Jump => (text => rate * _style.Parse(text), rate),
            Meaning.Alpha => (text => Sexagesimal(text, entry, hours: true), 15 * Degree / 3600),
            Meaning.Delta => (text => Sexagesimal(text, entry, hours: false), Degree / 3600),
            Meaning.ReferenceTime => (Epoch, 86400),
            Meaning.GlitchTime when !CandidateBuilder.Zero().IsMatch(entry.Value) || entry.Value.Length == 0 => (Epoch, 86400),
            _ => (null, 0),
        };
        if (reading.Value is null)
        {
            _builder.Add(key.Meaning == Meaning.GlitchTime ? field with { Text = "" } : field);
            return;
        }

        _builder.Set(field, _builder.Parse(field, reading.Value));
        var flagged = entry.Rest is ["0" or "1" or "2" or "Y" or "N" or "y" or "n", ..];
        if (flagged && entry.Rest[0] is not ("0" or "N" or "n"))
        {
            _builder.MarkFitted(key);
        }

        if (entry.Rest.ElementAtOrDefault(flagged ? 1 : 0) is { } error && NumberStyle.IsNumber(error))
        {
            field = new(key with { IsError = true }, error, entry.Line);
            _builder.Set(field, reading.PerError * _builder.Parse(field, _style.Parse));
        }
    }

    private double Sexagesimal(string text, Entry entry, bool hours) => text.Contains(':') ? _style.Angle(text, "", hours)
        : throw new FormatException($"but a par file gives {entry.Name} as {(hours ? "hh" : "dd")}:mm:ss. Write it with colons.");

    private double Epoch(string text)
    {
        var mjd = _style.Mjd(text);
        return Times.MjdToGps(_tcb ? mjd - Lb * (mjd - T0) + Tdb0 : mjd);
    }

    private void AddPeriod()
    {
        if ((Find("P0") ?? Find("P")) is not { } entry || (Find("F0") ?? Find("F")) is not null)
        {
            return;
        }

        // TEMPO gives the period's derivative in units of 1e-15; no star has one above 1e-7.
        var period = Number(entry) * (_tcb ? 1 - (double)Lb : 1);
        var slope = Number(Find("P1") ?? Find("PDOT"));
        slope *= Math.Abs(slope) > 1e-7 ? 1e-15 : 1;
        _builder.Set(new(new(entry.Name, Meaning.Spin), entry.Value, entry.Line), 1 / period);
        if (slope != 0)
        {
            _builder.Set(new(new("P1", Meaning.Spin, Order: 1), entry.Value, entry.Line), -slope / period / period);
        }

        WarnOf(HigherPeriod(), "The higher derivatives of the period ({0}) were left out. Give F0, F1, F2 instead.");
    }

    private void AddEcliptic()
    {
        if ((Find("ELONG") ?? Find("LAMBDA")) is not { } longitude || (Find("ELAT") ?? Find("BETA")) is not { } latitude || (Find("RAJ") ?? Find("RA")) is not null)
        {
            return;
        }

        if (Math.Abs(Number(latitude)) > 90)
        {
            throw _file.Error(latitude.Line, $"{latitude.Name} is {TextFile.Quote(latitude.Value)}, outside -90 to 90 degrees. Correct it.");
        }

        // The obliquity of the IERS 2010 conventions; the others in use differ by under 0.05 arcseconds.
        var (sinE, cosE) = Math.SinCos(84381.406 / 3600 * Degree);
        var (sinL, cosL) = Math.SinCos(Number(longitude) * Degree);
        var (sinB, cosB) = Math.SinCos(Number(latitude) * Degree);
        var (x, y, z) = (cosB * cosL, cosB * sinL * cosE - sinB * sinE, cosB * sinL * sinE + sinB * cosE);
        _builder.Set(new(new(longitude.Name, Meaning.Alpha), longitude.Value, longitude.Line), Math.Atan2(y, x));
        _builder.Set(new(new(latitude.Name, Meaning.Delta), latitude.Value, latitude.Line), Math.Atan2(z, double.Hypot(x, y)));
    }

    private void WarnOf(Regex names, string warning)
    {
        string[] found = [.. _entries.Where(e => names.IsMatch(e.Name) && !CandidateBuilder.Zero().IsMatch(e.Value)).Select(e => e.Name).Distinct()];
        if (found.Length > 0)
        {
            _builder.Warn(warning.Replace("{0}", string.Join(", ", found.Take(4)) + (found.Length > 4 ? ", ..." : ""), StringComparison.Ordinal));
        }
    }

    private double Number(Entry? entry) => entry is null ? 0 : _builder.Parse(new(new(entry.Name, Meaning.Unknown), entry.Value, entry.Line), _style.Parse);

    private Entry? Find(string name) => _entries.Find(e => e.Name == name);

    [GeneratedRegex("^(?:PSR[JB]?|NAME|F[0-9]{0,2}|RAJ?|DECJ?|PEPOCH|GL(?:EP|PH|TD|F[0-9]D?)(?:_[0-9]{1,3})?|H0|(?:COS)?IOTA|PSI|PHI0|HPLUS|HCROSS|BINARY|A1|PB|FB0)$")]
    private static partial Regex Known();

    [GeneratedRegex("^(?:PM(?:RA|DEC|ELONG|ELAT|LAMBDA|BETA|RV)|PX)$")]
    private static partial Regex Motion();

    [GeneratedRegex("^(?:WAVE[0-9]+|IFUNC[0-9]+|WX(?:SIN|COS)_[0-9]+|PW(?:PH|F[0-9])_[0-9]+|GL(?!(?:EP|PH|TD|F[0-9]D?)(?:_[0-9]{1,3})?$)[A-Z0-9]+_[0-9]+)$")]
    private static partial Regex TimingNoise();

    [GeneratedRegex("^(?:C2[12]|Q22|TRANSIENT[A-Z]+|H(?:VECTOR|SCALAR)[A-Z_]*)$")]
    private static partial Regex OtherEmission();

    [GeneratedRegex("^P[2-9]$")]
    private static partial Regex HigherPeriod();

    private sealed record Entry(string Name, string Value, string[] Rest, int Line);
}
