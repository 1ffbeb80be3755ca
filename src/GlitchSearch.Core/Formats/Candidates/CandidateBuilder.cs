using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>Turns the named values of one candidate, from any format, into a checked <see cref="Candidate"/>.</summary>
internal sealed class CandidateBuilder(TextFile file, NumberStyle style, CandidateOptions options, int line, string item = "")
{
    private readonly Dictionary<string, string> _extra = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _unused = [];
    private readonly List<Field> _needOrbit = [];
    private readonly List<Field> _defaults = [];
    private (string Text, int Rank) _name = ("", int.MaxValue);
    private Field? _binary;

    public StatedValues Stated { get; } = new(file, line, item);

    public FirstStage? Search { get; init; }

    /// <summary>2 where the file holds the star's frequencies, else 1.</summary>
    private int Scale => options.Convention == FrequencyConvention.Spin ? 2 : 1;

    public void Add(Field field)
    {
        var key = field.Key;
        if (field.IsAbsent && !(key.Meaning == Meaning.TransientWindow && field.Text.Equals("none", StringComparison.OrdinalIgnoreCase)))
        {
            AddAbsent(field);
        }
        else if (key.Meaning == Meaning.Name && key.Order < _name.Rank)
        {
            _name = (field.Text, key.Order);
        }
        else if (key.Meaning is Meaning.Name or Meaning.Binary)
        {
            Keep(field);
            _binary ??= key.Meaning == Meaning.Binary && !FieldValues.IsZero(field.Text) ? field : null;
        }
        else if (key.Meaning == Meaning.Unknown)
        {
            AddUnused(field);
        }
        else if (key.NeedsOrbit)
        {
            _needOrbit.Add(field);
        }
        else if (key.IsOfGlitch && key.Glitch == Slot.NoGlitch)
        {
            AddList(field);
        }
        else
        {
            AddNumber(field);
        }
    }

    /// <summary>Takes what a file states for all its candidates, for use where this one has no value of its own.</summary>
    public void AddDefaults(IEnumerable<Field> fields) => _defaults.AddRange(fields);

    /// <summary>Keeps a field as text that cannot be a parameter of the signal.</summary>
    public void Keep(Field field) => _extra.TryAdd(field.Key.Text, field.Text);

    /// <summary>Takes a value that is already in the units of <see cref="Candidate"/>, but for the doubling of spins.</summary>
    public void Set(Field field, double value)
    {
        var key = field.Key;
        var target = key.IsError ? Stated.Errors : Stated.Values;
        var differs = !key.IsError && key.Meaning != Meaning.TwoF && target.TryGetValue(key.Slot, out var earlier) && earlier != value;
        var fault = FieldValues.Fault(field, value)
            ?? (differs ? "but this parameter already has another value. Keep one of the two." : null);
        if (fault is not null)
        {
            throw Stated.Error($"{key.Text} is {TextFile.Quote(field.Text)}, {fault}", field.Line);
        }

        target.TryAdd(key.Slot, value);
    }

    public void Warn(string warning) => Stated.Warnings.Add(warning);

    /// <summary>Runs a parser on a field and names the field if it fails.</summary>
    public T Parse<T>(Field field, Func<string, T> parse)
    {
        try
        {
            return parse(field.Text);
        }
        catch (FormatException e)
        {
            var (name, unit) = (field.Key.Text, field.Key.Unit);
            var mayBeNoUnit = unit.Length > 0 && name.Contains(unit, StringComparison.Ordinal) && NumberStyle.IsNumber(field.Text);
            var advice = mayBeNoUnit ? $" If {TextFile.Quote(unit)} is not its unit, rename the column." : "";
            throw Stated.Error($"{name} is {TextFile.Quote(field.Text)}, {e.Message}{advice}", field.Line);
        }
    }

    public Candidate Build()
    {
        AddDeferred();
        SpinTerms.FromPeriod(Stated);
        if (Stated[Meaning.Spin] is null)
        {
            throw Stated.Error("there is no frequency. Give it under the name F0 or Freq.");
        }

        if (_extra.ContainsKey("GlitchTime") && _extra.GetValueOrDefault("GlitchCount") != "0")
        {
            Warn("The glitches were lost when the table was written: Export-Csv does not write lists. Write candidates as JSON instead.");
        }

        var referenceTime = Stated[Meaning.ReferenceTime] ?? options.ReferenceTime;
        var glitches = new GlitchTerms(Stated, Scale);
        var orbit = OrbitTerms.Build(Stated, _binary);
        var transient = TransientTerms.Build(Stated);
        var (h0, cosIota) = Amplitudes();
        Stated.Warnings.AddRange(MissingValues.Warnings(Stated, referenceTime is not null || Search?.Program == FirstStage.Hough, _unused));

        // Beside the 2F of all the data, a transient search reports that of the loudest window.
        var twoF = transient is null ? Stated[Meaning.TwoF] ?? Stated[Meaning.TwoF, 1] : Stated[Meaning.TwoF, 1] ?? Stated[Meaning.TwoF];
        Candidate candidate = new()
        {
            Name = _name.Text,
            Spins = SpinTerms.BeforeGlitches(Stated, Scale, glitches.Glitches, referenceTime),
            Alpha = Stated[Meaning.Alpha] is { } alpha ? alpha < 0 ? alpha + Math.Tau : alpha : null,
            Delta = Stated[Meaning.Delta],
            ReferenceTime = referenceTime,
            Glitches = glitches.Glitches,
            Orbit = orbit,
            Transient = transient,
            H0 = h0,
            CosIota = cosIota,
            Psi = Stated[Meaning.Psi],
            Phi0 = Scale * Stated[Meaning.Phi0],
            TwoF = twoF,
            Search = Search,
            Warnings = [.. Stated.Warnings.Distinct()],
        };
        candidate = candidate with
        {
            Fitted = [.. Stated.Fitted.Select(slot => Label(slot, candidate, glitches)).OfType<string>().Distinct()],
            Uncertainties = Stated.Errors.Count > 0 ? Uncertainties(candidate, glitches) : candidate.Uncertainties,
            Extra = _extra.Count > 0 ? _extra : candidate.Extra,
        };
        return _extra.Count > 0 ? Stated.Checked(() => OwnColumns.Read(candidate)) : candidate;
    }

    /// <summary>The name of a number among the candidate's uncertainties; null if it did not become one of its parameters.</summary>
    private static string? Label(Slot slot, Candidate candidate, GlitchTerms glitches) => slot.Meaning switch
    {
        _ when slot.Glitch != Slot.NoGlitch => glitches.Label(slot),
        Meaning.Spin => Invariant($"F{slot.Order}"),
        Meaning.Period or Meaning.OrbitFrequency or Meaning.OrbitTasc or Meaning.OrbitEps1 or Meaning.OrbitEps2 => null,
        >= Meaning.OrbitAsini and <= Meaning.OrbitArgp when candidate.Orbit is null => null,
        Meaning.TransientStart or Meaning.TransientDuration when candidate.Transient is null => null,
        _ => slot.Meaning.ToString(),
    };

    private Dictionary<string, double> Uncertainties(Candidate candidate, GlitchTerms glitches)
    {
        Dictionary<string, double> errors = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (slot, error) in Stated.Errors)
        {
            if (Label(slot, candidate, glitches) is { } label)
            {
                // The terms at one epoch add up to one jump, and their errors in quadrature.
                var isDoubled = slot.Meaning is Meaning.Spin or Meaning.Jump or Meaning.DecayF0 or Meaning.DeltaPhi or Meaning.Phi0;
                errors[label] = double.Hypot(errors.GetValueOrDefault(label), error * (isDoubled ? Scale : 1));
            }
        }

        return errors;
    }

    private void AddNumber(Field field)
    {
        var key = field.Key;
        if (!key.IsError && FieldValues.SplitError(field.Text) is var (value, error))
        {
            // After a sexagesimal angle the error counts seconds.
            var seconds = !value.Contains(':') ? null : key.Meaning == Meaning.Alpha ? "1.5e1 arcsec" : "arcsec";
            AddNumber(new(key with { IsError = true, Unit = seconds ?? key.Unit }, error, field.Line));
            field = field with { Text = value };
        }

        Set(field, Parse(field, text => FieldValues.Read(style, key, text, options.Degrees)));
    }

    private void AddDeferred()
    {
        foreach (var field in _defaults.Where(field => !field.Key.NeedsOrbit && !Stated.Values.ContainsKey(field.Key.Slot)))
        {
            Add(field);
        }

        var hasOrbit = Stated[Meaning.OrbitAsini] > 0;
        foreach (var field in _needOrbit)
        {
            if (hasOrbit)
            {
                AddNumber(field);
            }
            else
            {
                AddUnused(field);
            }
        }

        foreach (var field in _defaults.Where(field => hasOrbit && field.Key.NeedsOrbit && !Stated.Values.ContainsKey(field.Key.Slot)))
        {
            AddNumber(field);
        }
    }

    /// <summary>A blank is an optional value left out, but NaN where a spin or the sky should be is a failed search.</summary>
    private void AddAbsent(Field field)
    {
        var essential = field.Key is { IsError: false, Meaning: Meaning.Spin or Meaning.Alpha or Meaning.Delta, Order: < 2 };
        if (field.Key.IsFrequency || (essential && field.Text.ToLowerInvariant() is "nan" or "na" or "n/a"))
        {
            var text = field.Text.Length == 0 ? "empty" : TextFile.Quote(field.Text);
            throw Stated.Error($"{field.Key.Text} is {text}. Give a number, or remove the candidate.", field.Line);
        }
    }

    /// <summary>A glitch parameter without a number holds one value per glitch.</summary>
    private void AddList(Field field)
    {
        if (field.Text.StartsWith("System.", StringComparison.Ordinal))
        {
            Keep(field with { Key = new("GlitchTime", Meaning.Unknown) });
            return;
        }

        var list = field.Text.Trim('[', ']', '{', '}');
        var isOne = (Quantity.IsValue(list) || FieldValues.SplitError(list) is not null) && !list.Contains(';');
        var spaced = list.Length < field.Text.Length ? list.Replace(',', ' ') : list.Replace(", ", " ", StringComparison.Ordinal);
        var values = isOne ? [list] : spaced.Split([' ', ';', '|'], StringSplitOptions.RemoveEmptyEntries);
        for (var i = 0; i < values.Length; i++)
        {
            Add(new(field.Key with { Glitch = Slot.FirstListed + i }, values[i], field.Line));
        }
    }

    private void AddUnused(Field field)
    {
        Keep(field);
        _unused.Add(field.Key.Text);
        if (field.Key.IsSuspect && !FieldValues.IsZero(field.Text))
        {
            Warn($"{TextFile.Quote(field.Key.Text)} is not a known name and was not used. If it is a parameter of the signal, "
                + "rename it to one such as F1, F2, ReferenceTime, GlitchTime, DeltaF0 or OrbitPeriod.");
        }
        else if (field.Key.Text.Equals("UNITS", StringComparison.OrdinalIgnoreCase) && field.Text is "TCB" or "SI")
        {
            Warn("UNITS is TCB, but a list is read as TDB: frequencies differ by 1.55e-8 of their value. Give a par file instead.");
        }
    }

    private (double? H0, double? CosIota) Amplitudes()
    {
        var cosIota = Stated[Meaning.CosIota] ?? (Stated[Meaning.Iota] is { } iota ? Math.Cos(iota) : null);
        if (Stated[Meaning.H0] is not null || Stated[Meaning.APlus] is not { } plus)
        {
            return (Stated[Meaning.H0], cosIota);
        }

        var cross = Stated[Meaning.ACross] ?? 0;
        if (plus < Math.Abs(cross) || plus >= 1e9)
        {
            throw Stated.Error(Invariant(
                $"aPlus is {plus} and aCross {cross}, which no spinning star gives. Make aPlus at least as large as aCross."));
        }

        // The inverse of A+ = h0 (1 + cos^2 iota) / 2 and Ax = h0 cos iota.
        var h0 = plus + Math.Sqrt(plus * plus - cross * cross);
        return (h0, h0 > 0 ? cross / h0 : 0);
    }
}
