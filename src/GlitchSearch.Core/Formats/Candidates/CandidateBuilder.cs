using System.Text.RegularExpressions;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>One value of a candidate as text; <paramref name="Line"/> is 0 where the format has no lines.</summary>
internal readonly record struct Field(CandidateKey Key, string Text, int Line)
{
    /// <summary>Whether the value stands for nothing, as a blank or a statistics package's null does.</summary>
    public bool IsAbsent => Text.Length == 0 || (Key.Meaning != Meaning.Name && Text.Length < 5 && Text.ToLowerInvariant() is "null" or "none" or "na" or "n/a" or "nan" or "*" or "-" or "--");
}

/// <summary>Turns the named values of one candidate, from any format, into a checked <see cref="Candidate"/>.</summary>
internal sealed partial class CandidateBuilder(TextFile file, NumberStyle style, CandidateOptions options, int line, string item = "")
{
    /// <summary>The number of the first glitch in a list, above any that a name can carry.</summary>
    public const int FirstListed = 1000;

    private readonly Dictionary<(Meaning Meaning, int Order, int Glitch), double> _values = [], _errors = [];
    private readonly List<(Meaning Meaning, int Order, int Glitch)> _fitted = [];
    private readonly Dictionary<string, string> _extra = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _warnings = [];
    private readonly List<string> _decays = [], _phaseJumps = [];
    private (string Text, int Rank) _name = ("", int.MaxValue);
    private Field? _orbit;

    /// <summary>Refuses a file whose names leave open whose frequencies it holds.</summary>
    public static void RequireConvention(TextFile file, IEnumerable<CandidateKey> keys, CandidateOptions options)
    {
        if (options.Convention == FrequencyConvention.Auto && keys.FirstOrDefault(k => k.IsPulsarTiming) is { } key)
        {
            throw file.Error(0, $"{key.Text} comes from pulsar timing, so the frequencies may be the star's or the wave's. Say which with -Convention Spin (they are doubled) or -Convention Wave.");
        }
    }

    public void Add(Field field)
    {
        var key = field.Key;
        if (field.IsAbsent)
        {
            AddAbsent(field);
        }
        else if (key.Meaning == Meaning.Name && key.Order < _name.Rank)
        {
            _name = (field.Text, key.Order);
        }
        else if (key.Meaning is Meaning.Unknown or Meaning.Name or Meaning.Orbit or Meaning.Decay or Meaning.PhaseJump)
        {
            AddUnmodelled(field);
        }
        else if (key.Meaning is Meaning.GlitchTime or Meaning.Jump && key.Glitch < 0)
        {
            AddList(field);
        }
        else
        {
            Set(field, Parse(field, text => Value(key, text)));
        }
    }

    /// <summary>Takes a value that is already in the units of <see cref="Candidate"/>, but for the doubling of spins.</summary>
    public void Set(Field field, double value)
    {
        var (key, target) = (field.Key, field.Key.IsError ? _errors : _values);
        var slot = (key.Meaning, key.Order, key.Glitch);
        var fault = key.IsError ? null : key.Meaning switch
        {
            _ when !double.IsFinite(2 * value) => "which is too large. Correct it.",
            Meaning.Spin or Meaning.Jump when key.Order > Limits.SpinOrder => Invariant($"a derivative above the limit of order {Limits.SpinOrder}. Remove it."),
            Meaning.Spin when key.Order == 0 && value <= 0 => "which is not above zero. Give a frequency in Hz.",
            Meaning.Alpha when Math.Abs(value) > Math.Tau + 1e-3 => AngleFault(field, value, "0 to 2 pi", 360),
            Meaning.Delta when Math.Abs(value) > Math.PI / 2 + 1e-4 => AngleFault(field, value, "-pi/2 to pi/2", 90),
            Meaning.CosIota when Math.Abs(value) > 1 => "which is outside -1 to 1. Give the cosine of the inclination.",
            Meaning.H0 when value < 0 => "which is negative. Give an amplitude of zero or more.",
            not Meaning.TwoF when target.TryGetValue(slot, out var earlier) && earlier != value => "but this parameter already has another value. Keep one of the two.",
            _ => null,
        };
        target.TryAdd(slot, fault is null ? value : throw Error(field.Line, $"{key.Text} is {TextFile.Quote(field.Text)}, {fault}"));
    }

    public void MarkFitted(CandidateKey key) => _fitted.Add((key.Meaning, key.Order, key.Glitch));

    public void Warn(string warning) => _warnings.Add(warning);

    /// <summary>Runs a parser on a field and names the field if it fails.</summary>
    public T Parse<T>(Field field, Func<string, T> parse)
    {
        try
        {
            return parse(field.Text);
        }
        catch (FormatException e)
        {
            throw Error(field.Line, $"{field.Key.Text} is {TextFile.Quote(field.Text)}, {e.Message}");
        }
    }

    public Candidate Build()
    {
        if (_orbit is { } orbit)
        {
            throw Error(orbit.Line, $"{(_name.Text.Length > 0 ? TextFile.Quote(_name.Text) : "the candidate")} has a binary orbit ({orbit.Key.Text} {TextFile.Quote(orbit.Text)}), and the signal model is of an isolated star. Leave this candidate out.");
        }

        if (Get(Meaning.Spin) is null)
        {
            throw Error(line, "there is no frequency. Give it under the name F0 or Freq.");
        }

        var scale = options.Convention == FrequencyConvention.Spin ? 2 : 1;
        var referenceTime = Get(Meaning.ReferenceTime) ?? options.ReferenceTime;
        var glitches = Glitches(scale);
        var (h0, cosIota) = Amplitudes();
        WarnOfTerms(_decays, "The decaying glitch terms {0} were left out: the signal model has only permanent jumps.");
        WarnOfTerms(_phaseJumps, "The glitch phase jumps {0} were left out. Searches do not need them; a simulated signal keeps its phase.");
        string Label((Meaning Meaning, int Order, int Glitch) slot) => slot.Meaning switch
        {
            Meaning.Spin => Invariant($"F{slot.Order}"),
            Meaning.Jump => Invariant($"DeltaF{slot.Order}_{glitches.FindIndex(g => g.Index == slot.Glitch) + 1}"),
            Meaning.GlitchTime => Invariant($"GlitchTime_{glitches.FindIndex(g => g.Index == slot.Glitch) + 1}"),
            _ => slot.Meaning.ToString(),
        };
        bool Kept((Meaning Meaning, int Order, int Glitch) slot) => slot.Glitch < 0 || glitches.Exists(g => g.Index == slot.Glitch);
        Candidate candidate = new()
        {
            Name = _name.Text,
            Spins = SpinsBeforeGlitches(Terms(Meaning.Spin, -1, scale), [.. glitches.Select(g => g.Glitch)], referenceTime),
            Alpha = Get(Meaning.Alpha) is { } alpha ? alpha < 0 ? alpha + Math.Tau : alpha : null,
            Delta = Get(Meaning.Delta),
            ReferenceTime = referenceTime,
            Glitches = [.. glitches.Select(g => g.Glitch)],
            H0 = h0,
            CosIota = cosIota,
            Psi = Get(Meaning.Psi),
            Phi0 = scale * Get(Meaning.Phi0),
            TwoF = Get(Meaning.TwoF),
            Fitted = [.. _fitted.Distinct().Where(Kept).Select(Label)],
            Warnings = [.. _warnings.Distinct()],
        };
        var errors = _errors.Where(e => Kept(e.Key)).Select(e => (Label(e.Key), Math.Abs(e.Value) * (e.Key.Meaning is Meaning.Spin or Meaning.Jump or Meaning.Phi0 ? scale : 1)));
        return candidate with
        {
            Uncertainties = _errors.Count > 0 ? errors.ToDictionary(StringComparer.OrdinalIgnoreCase) : candidate.Uncertainties,
            Extra = _extra.Count > 0 ? _extra : candidate.Extra,
        };
    }

    private static string AngleFault(Field field, double value, string range, double mostDegrees) =>
        $"outside {range} radians. " + (Math.Abs(value) <= mostDegrees && field.Key.Unit.Length == 0 && NumberStyle.IsNumber(field.Text)
            ? "If the file is in degrees, use -Degrees or write (deg) after the column's name."
            : "Correct it or its unit.");

    private double Value(CandidateKey key, string text) => key.Meaning switch
    {
        Meaning.Spin or Meaning.Jump => style.Frequency(text, key.Unit, key.Order),
        Meaning.Alpha or Meaning.Delta => style.Angle(text, key.Unit.Length == 0 && options.Degrees ? "deg" : key.Unit, hours: key.Meaning == Meaning.Alpha),
        Meaning.Iota or Meaning.Psi or Meaning.Phi0 => style.Angle(text, key.Unit),
        Meaning.ReferenceTime or Meaning.GlitchTime when !key.IsError => style.Time(text, key.Unit),
        Meaning.ReferenceTime or Meaning.GlitchTime when key.Unit.StartsWith("mjd", StringComparison.OrdinalIgnoreCase) => 86400 * style.Parse(text),
        _ => style.Parse(text),
    };

    /// <summary>A blank is an optional value left out, but NaN where a spin or the sky should be is a failed search.</summary>
    private void AddAbsent(Field field)
    {
        var essential = field.Key is { IsError: false, Meaning: Meaning.Spin or Meaning.Alpha or Meaning.Delta, Order: < 2 };
        if (field.Key.IsFrequency || (essential && field.Text.ToLowerInvariant() is "nan" or "na" or "n/a"))
        {
            throw Error(field.Line, $"{field.Key.Text} is {(field.Text.Length == 0 ? "empty" : TextFile.Quote(field.Text))}. Give a number, or remove the candidate.");
        }

        if (essential && field.Key.Meaning == Meaning.Spin)
        {
            Warn($"{field.Key.Text} has no value, so the spin-down is taken to be zero.");
        }
    }

    /// <summary>A glitch parameter without a number holds one value per glitch.</summary>
    private void AddList(Field field)
    {
        if (field.Text.StartsWith("System.", StringComparison.Ordinal))
        {
            AddUnmodelled(field with { Key = new("GlitchTime", Meaning.Unknown) });
            return;
        }

        var list = field.Text.Trim('[', ']', '{', '}');
        var values = Quantity.IsValue(list) && !list.Contains(';') ? [list] : (list.Length < field.Text.Length ? list.Replace(',', ' ') : list.Replace(", ", " ", StringComparison.Ordinal)).Split([' ', ';', '|'], StringSplitOptions.RemoveEmptyEntries);
        for (var i = 0; i < values.Length; i++)
        {
            Add(new(field.Key with { Glitch = FirstListed + i }, values[i], field.Line));
        }
    }

    private void AddUnmodelled(Field field)
    {
        var (key, isSet) = (field.Key, !Zero().IsMatch(field.Text));
        _extra.TryAdd(key.Text, field.Text);
        if (key.Meaning == Meaning.Orbit && isSet)
        {
            _orbit ??= field;
        }
        else if (key.Meaning is Meaning.Decay or Meaning.PhaseJump && isSet)
        {
            (key.Meaning == Meaning.Decay ? _decays : _phaseJumps).Add(key.Text);
        }
        else if (key.IsSuspect && isSet)
        {
            Warn($"{TextFile.Quote(key.Text)} is not a known name and was not used. If it is a parameter of the signal, rename it to F1, F2, ReferenceTime, GlitchTime or DeltaF0.");
        }
    }

    private void WarnOfTerms(List<string> terms, string warning)
    {
        if (terms.Count > 0)
        {
            Warn(warning.Replace("{0}", string.Join(", ", terms), StringComparison.Ordinal));
        }
    }

    private List<(int Index, Glitch Glitch)> Glitches(int scale)
    {
        if (_extra.ContainsKey("GlitchTime") && _extra.GetValueOrDefault("GlitchCount") != "0")
        {
            Warn("The glitches were lost when the table was written: Export-Csv does not write lists. Write candidates with ConvertTo-Json instead.");
        }

        var epochs = _values.Where(v => v.Key.Meaning == Meaning.GlitchTime).ToDictionary(v => v.Key.Glitch, v => v.Value);
        if (epochs.Count > 200)
        {
            throw Error(line, "there are more than 200 glitches, which is the limit. Keep those near the data.");
        }

        if (_values.Any(v => v.Key.Meaning == Meaning.Jump && v.Value != 0 && !epochs.ContainsKey(v.Key.Glitch)))
        {
            Warn("A frequency jump has no glitch epoch and was left out. Give its GlitchTime (GLEP in a par file).");
        }

        return [.. epochs.OrderBy(e => e.Value).Select(e => (e.Key, new Glitch(e.Value, Terms(Meaning.Jump, e.Key, scale))))];
    }

    /// <summary>PyFstat can state the spins after some of the glitches.</summary>
    private double[] SpinsBeforeGlitches(double[] spins, Glitch[] glitches, double? referenceTime)
    {
        if (Get(Meaning.SpinSegment) is not { } segment || segment == 0)
        {
            return spins;
        }

        if (referenceTime is null || !double.IsInteger(segment) || segment < 0 || segment > glitches.Length)
        {
            throw Error(line, Invariant($"theta0_index is {segment}, which needs that many glitches and a reference time. Add them."));
        }

        Array.Resize(ref spins, Math.Max(spins.Length, glitches.Max(g => g.Jumps.Count)));
        foreach (var glitch in glitches.Take((int)segment))
        {
            Taylor.AddShifted([.. glitch.Jumps.Select(jump => -jump)], referenceTime.Value - glitch.Time, spins);
        }

        return spins;
    }

    private (double? H0, double? CosIota) Amplitudes()
    {
        var (h0, cosIota) = (Get(Meaning.H0), Get(Meaning.CosIota) ?? (Get(Meaning.Iota) is { } iota ? Math.Cos(iota) : null));
        if (h0 is not null || Get(Meaning.APlus) is not { } plus)
        {
            return (h0, cosIota);
        }

        // The inverse of A+ = h0 (1 + cos^2 iota) / 2 and Ax = h0 cos iota.
        var cross = Get(Meaning.ACross) ?? 0;
        h0 = plus >= Math.Abs(cross) && plus < 1e9 ? plus + Math.Sqrt(plus * plus - cross * cross)
            : throw Error(line, Invariant($"aPlus is {plus} and aCross {cross}, which no spinning star gives. Make aPlus at least as large as aCross."));
        return (h0, h0 > 0 ? cross / h0 : 0);
    }

    private double? Get(Meaning meaning) => _values.TryGetValue((meaning, 0, -1), out var value) ? value : null;

    private double[] Terms(Meaning meaning, int glitch, int scale)
    {
        // LALSuite writes every order, and zeros at the end would only slow the search down.
        var count = _values.Where(v => v.Key.Meaning == meaning && v.Key.Glitch == glitch && (v.Value != 0 || v.Key.Order < 2)).Select(v => v.Key.Order + 1).DefaultIfEmpty(0).Max();
        return [.. Enumerable.Range(0, count).Select(order => scale * _values.GetValueOrDefault((meaning, order, glitch)))];
    }

    private InputException Error(int at, string message) => new($"{file.Place(at)}{item}: {message}");

    [GeneratedRegex(@"^(?:[+-]?0*[.,]?0*(?:[ed][+-]?[0-9]+)?|false|no|n|isolated)(?:\z|\s)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking)]
    internal static partial Regex Zero();
}
