using System.Globalization;
using GlitchSearch.Formats;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using Entry = System.Collections.Generic.KeyValuePair<string, object?>;

namespace GlitchSearch.PowerShell;

/// <summary>
/// Brings a table, a CSV row or an object from JSON into the form of a command's arguments: one name for each parameter, with a
/// list for the glitches. Errors keep their own names, such as F0_err and DeltaF0_2_err.
/// </summary>
internal static class CandidateRow
{
    private const string ErrorSuffix = "_err";

    private static readonly string[] OtherNames = [nameof(Template.ReferenceTime), .. Blocks.Names<IAmplitudeParameters>()];

    public static NamedValues Of(object source)
    {
        if (Values.Unwrap(source) is string or FileInfo)
        {
            throw NotOne(source, "If it names a file, read it first, as in -Candidate (Import-Candidate ./psr.par).");
        }

        // Rows come by the thousand, and most have only the names of parameters, which need no translation.
        var own = new NamedValues(Values.Entries(source)?.Where(entry => Values.Unwrap(entry.Value) is not "") ?? []);
        if (own.Entries.Any() && own.Entries.All(entry => IsPlain(entry.Key)))
        {
            return own;
        }

        if (Values.IsCopyOf<AnalysisResult>(source) || Values.IsCopyOf<Data.SftData>(source))
        {
            Values.RefuseCopy(source, "The candidate");
        }

        var row = new NamedValues([.. Parts(own), .. OtherErrors(own), .. own.Entries, .. NumberedGlitches(own), .. ListedGlitches(own)]);
        foreach (var (name, value) in own.Entries.Where(entry => !IsKnown(entry.Key)))
        {
            RefuseIfLost(CandidateKey.Parse(name), value, row);
        }

        return row.Entries.Any(entry => IsKnown(entry.Key) && entry.Key is not ("Name" or "TwoF")) ? row : throw NotOne(
            source, "Read files with Import-Sft or Import-Candidate, or give an object with properties such as F0, Alpha and Delta.");
    }

    /// <summary>The stated errors of a row, by their names in <see cref="Candidate.Uncertainties"/>.</summary>
    public static IEnumerable<KeyValuePair<string, double>> Errors(NamedValues row)
    {
        foreach (var (name, value) in row.Entries)
        {
            if (ErrorParameter(name) is not { } parameter)
            {
                continue;
            }

            var each = parameter.Info.OfGlitch ? Values.Items(value) : [value];
            for (var i = 0; i < each.Length; i++)
            {
                var key = CandidateMerge.ErrorName(parameter with { Glitch = parameter.Glitch + i });
                yield return new(key, Values.ErrorOf(parameter, each[i], name));
            }
        }
    }

    /// <summary>The recoveries from glitches before the data, as objects or as JSON gives them.</summary>
    public static OngoingDecay[] OngoingDecays(object list) =>
    [
        .. Values.Items(list).Select(item => Values.Unwrap(item) as OngoingDecay
            ?? new(Values.Time(Fields(item)["Start"], "OngoingDecays"), DecayOf(Fields(item)["Decay"]))),
    ];

    /// <summary>A tabulated phase, as an object or as JSON gives it.</summary>
    public static PhaseTable Wander(object table)
    {
        double[] Column(string name, Func<object?, string, double> read) => Fields(table)[name] is { } list
            ? Array.ConvertAll(Values.Items(list), item => read(item, $"Wander.{name}"))
            : throw new InputException($"Wander is '{Values.Show(table)}'. Give a table with lists of Times and Cycles, or leave it out. "
                + "Export-Csv keeps neither list; Export-Candidate keeps both.");
        return Values.Unwrap(table) as PhaseTable ?? new(Column("Times", Values.Time), Column("Cycles", Values.Number));
    }

    /// <summary>A proper motion, as an object or as JSON gives it.</summary>
    public static ProperMotion Motion(object motion)
    {
        object Part(string name) => Fields(motion)[name] ?? throw new InputException(
            $"ProperMotion is '{Values.Show(motion)}'. Give a table with Alpha, Delta and Epoch, or leave it out. "
            + "Export-Csv does not keep them; Export-Candidate does.");
        double Rate(string name) => Values.Number(Part(name), $"ProperMotion.{name}");
        return Values.Unwrap(motion) as ProperMotion ?? new(Rate("Alpha"), Rate("Delta"), Values.Time(Part("Epoch"), "ProperMotion.Epoch"));
    }

    private static bool IsPlain(string name) =>
        NamedValues.ParameterNamed(name) is not null || OtherNames.Contains(name, StringComparer.OrdinalIgnoreCase);

    private static bool IsKnown(string name) =>
        IsPlain(name) || ErrorParameter(name) is not null || name is "Name" or "TwoF" or "Wander" or "ProperMotion"
        || Numbered(name) is not null;

    private static Parameter? ErrorParameter(string name) =>
        name.EndsWith(ErrorSuffix, StringComparison.OrdinalIgnoreCase) ? ParameterTable.Find(name[..^ErrorSuffix.Length]) : null;

    private static Parameter? Numbered(string name) =>
        name.Contains('_') && ParameterTable.Find(name) is { Glitch: < Limits.Glitches * 20 } parameter ? parameter : null;

    // What a candidate or a template holds in properties of their own. A plain column of the same meaning wins.
    private static IEnumerable<Entry> Parts(NamedValues row)
    {
        var spins = Values.IsList(row["Spins"]) ? Values.Items(row["Spins"]) : [];
        var errors = Values.Entries(row["Uncertainties"]) ?? [];
        var model = new Template([1], default, 0)
        {
            Orbit = Values.Unwrap(row["Orbit"]) as Orbit,
            Transient = Values.Unwrap(row["Transient"]) as Transient,
        };
        var ofModel = Parameter.AllOf(model).Where(parameter => parameter.Kind > ParameterKind.Delta);
        return
        [
            .. spins.Select((spin, order) => new Entry(NamedValues.Spin(order), spin)),
            .. errors.Select(error => new Entry(error.Key + ErrorSuffix, error.Value)),
            .. ofModel.Select(parameter => new Entry(parameter.Name, parameter.ValueIn(model))),
            new(nameof(Template.TransientWindow), model.TransientWindow),
        ];
    }

    // An error may have any name that a file's column may have, such as sigma_F0 or 'Alpha_error (deg)'.
    private static IEnumerable<Entry> OtherErrors(NamedValues row)
    {
        foreach (var (name, value) in row.Entries.Where(entry => !IsKnown(entry.Key)))
        {
            var key = CandidateKey.Parse(name);
            if (key is { IsError: true, Glitch: Slot.NoGlitch } && OwnName(key) is { } own)
            {
                yield return new(own + ErrorSuffix, key.Unit.Length == 0 ? value : $"{Values.Show(value)} {key.Unit}");
            }
        }
    }

    // A posterior sample has GlitchTime_1 and GlitchTime_2, and a summary GlitchTime and GlitchTime_2.
    private static IEnumerable<Entry> NumberedGlitches(NamedValues row)
    {
        var numbered = row.Entries.Select(entry => (Parameter: Numbered(entry.Key), entry.Value))
            .Where(each => each.Parameter is not null);
        if (!numbered.Any())
        {
            return [];
        }

        var first = row.Model.Where(each => each.Parameter.Info.OfGlitch && !Values.IsList(each.Value));
        return Columns(
            [.. first.Select(each => (each.Parameter, (object?)each.Value)), .. numbered.Select(each => (each.Parameter!, each.Value))]);
    }

    // The plain columns of an object say all that its Glitches do, unless one of them has several decays.
    private static IEnumerable<Entry> ListedGlitches(NamedValues row)
    {
        var glitches = row["Glitches"] is { } list ? Values.Items(list) : null;
        if (glitches is null
            || (row["GlitchTime"] is not null && !glitches.Any(glitch => Values.Items(Fields(glitch)["Decays"]).Length > 1)))
        {
            return [];
        }

        return glitches.Length == 0 ? [new("GlitchTime", glitches)] : Columns([.. glitches.SelectMany(ValuesOfGlitch)]);
    }

    private static IEnumerable<(Parameter, object?)> ValuesOfGlitch(object? item, int index)
    {
        var glitch = Fields(item);
        var decays = Values.IsList(glitch["Decays"]) ? Array.ConvertAll(Values.Items(glitch["Decays"]), DecayOf) : [];
        var jumps = glitch["Jumps"] is { } list ? Values.Items(list) : [];
        if (glitch["Time"] is null || (jumps.Length == 0 && !glitch.HasGlitch))
        {
            throw new InputException(
                $"Glitches has '{Values.Show(item)}'. Give each glitch a Time, and DeltaF0, DeltaF1, ... or a list of Jumps.");
        }

        (Parameter, object?) Value(ParameterKind kind, int order, object? value) => (Parameter.Of(kind, order, index), value);
        return
        [
            Value(ParameterKind.GlitchTime, 0, glitch["Time"]),
            Value(ParameterKind.PhaseJump, 0, glitch["PhaseJump"]),
            .. glitch.Model.Where(each => each.Parameter.Info.OfGlitch)
                .Select(each => Value(each.Parameter.Kind, each.Parameter.Order, each.Value)),
            .. jumps.Select((jump, order) => Value(ParameterKind.Jump, order, jump)),
            .. decays.Select((decay, term) => Value(ParameterKind.DecayF0, term, decay.F0)),
            .. decays.Select((decay, term) => Value(ParameterKind.DecayTime, term, decay.Time)),
        ];
    }

    // One list for each parameter, with a null for each glitch that lacks it.
    private static IEnumerable<Entry> Columns((Parameter Parameter, object? Value)[] values)
    {
        var glitches = values.Select(each => each.Parameter.Glitch).Distinct().Order().ToArray();
        return values.GroupBy(each => each.Parameter.Info.NameOf(each.Parameter.Order)).Select(column => new Entry(
            column.Key, Array.ConvertAll(glitches, glitch => column.LastOrDefault(each => each.Parameter.Glitch == glitch).Value)));
    }

    private static Decay DecayOf(object? item) => Values.Unwrap(item) as Decay
        ?? new(Values.Frequency(Fields(item)["F0"], "DecayF0"), Values.Duration(Fields(item)["Time"], "DecayTime"));

    private static NamedValues Fields(object? item) => Values.Unwrap(item) is Glitch glitch
        ? new([new("Time", glitch.Time), new("Jumps", glitch.Jumps), new("Decays", glitch.Decays), new("PhaseJump", glitch.PhaseJump)])
        : new(Values.Entries(item) ?? []);

    // A row from Import-Csv may use another tool's names. To skip its f1dot or its asini would be to search another template.
    private static void RefuseIfLost(CandidateKey key, object? value, NamedValues row)
    {
        var isAlwaysNeeded = key.Meaning is Meaning.Spin or Meaning.Jump or Meaning.Alpha or Meaning.Delta or Meaning.GlitchTime;
        var own = key.Meaning switch
        {
            _ when key.IsError => null,
            Meaning.ReferenceTime or Meaning.CosIota => key.Meaning.ToString(),
            _ when !isAlwaysNeeded && (key.NeedsOrbit || IsNothing(value)) => null,
            Meaning.Binary => nameof(Template.OrbitAsini),
            _ => OwnName(key),
        };
        if (own is not null && row[own] is null)
        {
            var kind = key.IsOfOrbit || key.Meaning == Meaning.Binary ? " of a binary orbit" : "";
            throw new InputException(
                $"The candidate has '{key.Text}'{kind}, which is read only from files. "
                + $"Call it {own}, or read the list with Import-Candidate.");
        }
    }

    private static string? OwnName(CandidateKey key) => key.Meaning switch
    {
        Meaning.Spin => NamedValues.Spin(key.Order),
        Meaning.Jump => NamedValues.Jump(key.Order),
        _ => NamedValues.ParameterNamed(key.Meaning.ToString())?.Name,
    };

    private static bool IsNothing(object? value) =>
        Values.Show(value) is var text
            && (text is "False" || (double.TryParse(text, CultureInfo.InvariantCulture, out var number) && number == 0));

    private static InputException NotOne(object source, string fix) =>
        new($"'{Values.Show(source)}' is not data, a result or a candidate. {fix}");
}
