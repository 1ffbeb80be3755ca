using System.Globalization;
using System.Text;
using GlitchSearch.Astronomy;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static GlitchSearch.Formats.CandidateWriter;

namespace GlitchSearch.Formats;

/// <summary>Writes the timing solution of a star that spins at half the wave's frequency, as TEMPO2 reads it.</summary>
internal sealed class ParWriter(WrittenCandidate item, List<string> warnings)
{
    // The highest orders, and the most glitches, that TEMPO2 has keys for.
    private const int HighestSpin = 12, HighestJump = 2, MostGlitches = 40;

    // The wave's frequencies and phases over the star's.
    private const double Harmonic = 2;

    private readonly Candidate _star = item.Candidate;
    private readonly StringBuilder _text = new();

    public static string Text(IReadOnlyList<WrittenCandidate> candidates, List<string> warnings) => candidates is [var only]
        ? new ParWriter(only, warnings).Text()
        : throw new InputException(
            Invariant($"There are {candidates.Count} candidates, and TEMPO2 reads one star from a par file. ")
            + "Write a .csv file, or each to its own: ForEach-Object { $_ | Export-Candidate \"$($_.Name).par\" }.");

    private static string Mjd(double gps)
    {
        var seconds = decimal.Parse(Invariant($"{gps:F9}"), CultureInfo.InvariantCulture) + (decimal)GpsTime.TtMinusGps;
        return Invariant($"{(decimal)GpsTime.EpochMjd + seconds / 86400:0.0##################}");
    }

    // A millionth of a milliarcsecond.
    private static string Sexagesimal(double value, string sign)
    {
        var seconds = Math.Round((decimal)Math.Abs(value) * 3600, 10);
        return Invariant(
            $"{sign}{(int)(seconds / 3600) % (sign.Length == 0 ? 24 : 360):00}:{(int)(seconds / 60) % 60:00}:{seconds % 60:00.0000000000}");
    }

    private string Text()
    {
        RequireWhole(_star, "par");
        if (_star.Spins.Skip(HighestSpin + 1).Concat(_star.Glitches.SelectMany(g => g.Jumps.Skip(HighestJump + 1))).Any(term => term != 0))
        {
            throw new InputException(
                Invariant($"Candidate '{_star}' has spins above F{HighestSpin} or jumps above DeltaF{HighestJump}, which TEMPO2 lacks. ")
                + "Write a .csv file.");
        }

        _text.Append(
            Invariant($"# Written by GlitchSearch {ModuleVersion.Text}. The star is taken to spin at half the frequency of the wave.\n"));
        AddStar();
        AddOrbit();
        AddGlitches();
        AddWave();
        AddClock();
        AddWander();
        return _text.ToString();
    }

    private void AddStar()
    {
        var sky = new SkyPosition(_star.Alpha!.Value, _star.Delta!.Value);
        var hours = Sexagesimal(sky.Alpha / Angles.Degree / 15, "");
        var degrees = Sexagesimal(sky.Delta / Angles.Degree, sky.Delta < 0 ? "-" : "+");
        Add("PSRJ", Word(_star.Name) is [_, ..] name ? name : $"J{hours[..2]}{hours[3..5]}{degrees[..3]}{degrees[4..6]}");
        Add("RAJ", hours, nameof(_star.Alpha), 15 * Angles.Degree / 3600);
        Add("DECJ", degrees, nameof(_star.Delta), Angles.Degree / 3600);
        if (_star.ProperMotion is { } motion)
        {
            Add("PMRA", motion.Alpha, "", ProperMotion.MasPerYear);
            Add("PMDEC", motion.Delta, "", ProperMotion.MasPerYear);
        }

        for (var order = 0; order < Math.Clamp(_star.Spins.Count, 2, HighestSpin + 1); order++)
        {
            Add(Invariant($"F{order}"), _star.Spins.ElementAtOrDefault(order), Invariant($"F{order}"), Harmonic);
        }

        Add("PEPOCH", Mjd(_star.ReferenceTime!.Value));
        Add("POSEPOCH", Mjd(_star.ProperMotion?.Epoch ?? _star.ReferenceTime.Value));

        // A wave is not dispersed, but a known pulsar's radio pulses are.
        var dispersion = _star.Extra.GetValueOrDefault("DM", "").Replace('D', 'E');
        var isKnown = double.TryParse(dispersion, NumberStyles.Float, CultureInfo.InvariantCulture, out var measure);
        Add("DM", isKnown && double.IsFinite(measure) ? Number(measure) : "0");
        Add("DMEPOCH", Mjd(_star.ReferenceTime.Value));
    }

    // Without its relativistic terms, the model of Damour and Deruelle is the Keplerian orbit in the time of emission.
    private void AddOrbit()
    {
        if (_star.Orbit is not { } orbit)
        {
            return;
        }

        Add("BINARY", "DD");
        Add("A1", orbit.Asini, nameof(_star.OrbitAsini));
        Add("PB", orbit.Period, nameof(_star.OrbitPeriod), Durations.Day);
        Add("T0", Mjd(orbit.Tp), nameof(_star.OrbitTp), Durations.Day);
        Add("ECC", orbit.Eccentricity, nameof(_star.OrbitEccentricity));
        Add("OM", orbit.Argp, nameof(_star.OrbitArgp), Angles.Degree);
    }

    private void AddGlitches()
    {
        var entries = GlitchEntry.AllOf(_star);
        foreach (var (index, entry) in entries.Index())
        {
            string Key(string name) => Invariant($"{name}_{index + 1}");
            string Error(ParameterKind kind, int order = 0) => entry.ErrorName(_star, kind, order);
            var glitch = entry.Glitch;
            Add(Key("GLEP"), Mjd(glitch.Time), Error(ParameterKind.GlitchTime), Durations.Day, mayBeFitted: false);
            Add(Key("GLPH"), glitch.PhaseJump, Error(ParameterKind.PhaseJump), Harmonic * Math.Tau);
            for (var order = 0; order < Math.Clamp(glitch.Jumps.Count, 1, HighestJump + 1); order++)
            {
                Add(Key(Invariant($"GLF{order}")), glitch.Jump(order), Error(ParameterKind.Jump, order), Harmonic);
            }

            if (glitch.Decays is [var decay])
            {
                Add(Key("GLF0D"), decay.F0, Error(ParameterKind.DecayF0), Harmonic);
                Add(Key("GLTD"), decay.Time, Error(ParameterKind.DecayTime), Durations.Day);
            }
        }

        if (entries.Length > MostGlitches)
        {
            warnings.Add(Invariant(
                $"The file has {entries.Length} glitches and recoveries, and TEMPO2 reads {MostGlitches}. Give a shorter -Span."));
        }
    }

    // cwinpy's keys, which TEMPO2 passes over.
    private void AddWave()
    {
        (string Key, double? Value, string Name, double Unit)[] amplitudes =
        [
            ("H0", _star.H0, nameof(_star.H0), 1),
            ("COSIOTA", _star.CosIota, nameof(_star.CosIota), 1),
            ("PSI", _star.Psi, nameof(_star.Psi), 1),
            ("PHI0", Phi0(_star), nameof(_star.Phi0), Harmonic),
        ];
        foreach (var (key, value, name, unit) in amplitudes.Where(each => each.Value is not null))
        {
            Add(key, value!.Value, name, unit);
        }

        if (_star.Transient is { } window)
        {
            Add("TRANSIENTWINDOWTYPE", window.Window == TransientWindow.Exponential ? "EXP" : "RECT");
            Add("TRANSIENTSTARTTIME", Mjd(window.Start), nameof(_star.TransientStart), Durations.Day);
            Add("TRANSIENTTAU", window.Duration, nameof(_star.TransientDuration), Durations.Day);
        }
    }

    private void AddClock()
    {
        if ((item.Span ?? FittedSpan(_star)) is var (start, end))
        {
            Add("START", Invariant($"{Times.GpsToMjd(start):F5}"));
            Add("FINISH", Invariant($"{Times.GpsToMjd(end):F5}"));
        }

        // Folding needs a zero of phase. The wave does not tell when the pulse comes, so it is the reference time.
        Add("TZRMJD", Mjd(_star.ReferenceTime!.Value));
        Add("TZRFRQ", "0");
        Add("TZRSITE", "@");
        Add("EPHEM", "DE405");
        Add("CLK", "TT(TAI)");
        Add("UNITS", "TDB");
    }

    private void AddWander()
    {
        if (Wander(item, ParWander.MostPoints, warnings) is not { } wander)
        {
            return;
        }

        Add("SIFUNC", "2 0");
        foreach (var (index, (time, cycles)) in wander.Times.Zip(wander.Cycles).Index())
        {
            Add(Invariant($"IFUNC{index + 1}"), $"{Mjd(time)} {Number(cycles / _star.F0)} 0");
        }
    }

    private void Add(string key, double value, string errorName, double unit = 1) => Add(key, Number(value / unit), errorName, unit);

    // TEMPO2 cannot fit a glitch's epoch together with its phase.
    private void Add(string key, string value, string errorName = "", double unit = 1, bool mayBeFitted = true)
    {
        var flag = mayBeFitted && _star.Fitted.Contains(errorName, StringComparer.OrdinalIgnoreCase) ? "1" : "0";
        var error = _star.Uncertainties.TryGetValue(errorName, out var size) ? $" {flag} {Number(size / unit)}" : flag == "1" ? " 1" : "";
        _text.Append(CultureInfo.InvariantCulture, $"{key,-10} {value.PadRight(error.Length > 0 ? 26 : 0)}{error}\n");
    }
}
