using System.Globalization;
using GlitchSearch.Formats;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Puts a candidate together from parameters, candidate objects and the signal of simulated data, in that order of rank.</summary>
internal static class Candidates
{
    private static readonly string[] RowNames = ["Alpha", "Delta", "ReferenceTime", "GlitchTime", "H0", "CosIota", "Psi", "Phi0"];

    /// <summary>Combines values with the objects that fill in the rest, the weakest first. Null objects are skipped.</summary>
    public static Candidate Combine(NamedValues? given, TimeRange span, params ReadOnlySpan<object?> sources)
    {
        var (basis, row, referenceTime) = (new Candidate(), (NamedValues?)null, (double?)null);
        foreach (var source in sources)
        {
            if (Whole(source) is { } whole)
            {
                basis = Over(row is null ? basis : Apply(row, basis, span), InSpan(whole, span));
                (row, referenceTime) = (null, basis.ReferenceTime ?? referenceTime);
            }
            else if (source is not null)
            {
                row = Join(row, Row(source));
            }
        }

        var values = Join(row, given);
        var candidate = values is null ? basis : Apply(values, basis, span);
        return candidate.ReferenceTime is null ? candidate with { ReferenceTime = referenceTime } : candidate;
    }

    /// <summary>The four amplitudes of a candidate, or null where it has no H0.</summary>
    public static Amplitude? AmplitudeOf(Candidate candidate) =>
        candidate.H0 is { } h0 ? new(h0, candidate.CosIota ?? 0, candidate.Psi ?? 0, candidate.Phi0 ?? 0) : null;

    /// <summary>What goes before the error of one candidate among several; null for an object without a name.</summary>
    public static string? Prefix(object? source) =>
        Values.Unwrap(source) is Candidate || new NamedValues(Values.Entries(source) ?? [])["Name"] is not null ? $"Candidate {Label(source)}" : null;

    /// <summary>How a message refers to a candidate object.</summary>
    public static string Label(object? source) =>
        $"'{Values.Show(new NamedValues(Values.Entries(source) ?? [])["Name"] ?? source)}'";

    private static NamedValues? Join(NamedValues? weak, NamedValues? strong) =>
        weak is null || strong is null ? weak ?? strong : new(weak.Entries.Concat(strong.Entries));

    private static Candidate? Whole(object? source) => Values.Unwrap(source) switch
    {
        Candidate candidate => candidate,
        Template template => Candidate.From(template),
        FollowUpResult result => Candidate.From(result.Best, result.Name),
        SearchResult result => Candidate.From(result.Best),
        TemplateResult result => Candidate.From(result.Template),
        _ => Rows.InjectionOf(source) is { } injection ? Candidate.From(injection.Signal) : null,
    };

    // A row such as a posterior sample has a column for each glitch: GlitchTime_1, GlitchTime_2, ...
    private static NamedValues Row(object source)
    {
        if (Values.Unwrap(source) is string or FileInfo)
        {
            throw new InputException(
                $"'{Values.Show(source)}' is not data, a result or a candidate. If it names a file, read it first, as in -Candidate (Import-Candidate ./psr.par).");
        }

        var entries = Values.Entries(source)?.Where(entry => entry.Value is not (null or "")).ToList() ?? [];
        if (entries.Exists(entry => GlitchNumber(entry.Key) > 0))
        {
            entries.AddRange([.. entries.Where(entry => GlitchNumber(entry.Key) > 0).OrderBy(entry => GlitchNumber(entry.Key))
                .GroupBy(entry => entry.Key[..entry.Key.LastIndexOf('_')], (name, each) => KeyValuePair.Create(name, (object?)each.Select(e => e.Value).ToArray()))]);
        }

        var row = new NamedValues(entries);
        if (row["Glitches"] is { } list && row["GlitchTime"] is null)
        {
            row = new(entries.Concat(GlitchColumns([.. Values.Items(list).Select(GlitchOf)])));
        }

        foreach (var (name, value) in entries.Where(entry => !NamedValues.IsOrder(entry.Key) && !RowNames.Contains(entry.Key) && entry.Key is not ("Name" or "TwoF")))
        {
            RefuseIfLost(CandidateKey.Parse(name), value, row);
        }

        return row.SpinTerms + row.JumpTerms > 0 || RowNames.Any(name => row[name] is not null) ? row : throw new InputException(
            $"'{Values.Show(source)}' is not data, a result or a candidate. Read files with Import-Sft or Import-Candidate, or give an object with properties such as F0, Alpha and Delta.");
    }

    // A row from Import-Csv may use another tool's names. To skip its f1dot would be to search another template.
    private static void RefuseIfLost(CandidateKey key, object? value, NamedValues row)
    {
        if (key.Meaning is Meaning.Binary or Meaning.OrbitAsini && Values.Show(value) is not ("0" or "0.0" or "False"))
        {
            throw new InputException($"The candidate has a binary orbit ({key.Text}), and the signal model is of an isolated star. Leave it out.");
        }

        var own = key.Meaning switch
        {
            Meaning.Spin => NamedValues.Spin(key.Order),
            Meaning.Jump => NamedValues.Jump(key.Order),
            Meaning.Alpha or Meaning.Delta or Meaning.ReferenceTime or Meaning.GlitchTime or Meaning.CosIota => key.Meaning.ToString(),
            _ => null,
        };
        if (own is not null && !key.IsError && row[own] is null)
        {
            throw new InputException($"The candidate has '{key.Text}', which is read only from files. Call it {own}, or read the list with Import-Candidate.");
        }
    }

    private static IEnumerable<KeyValuePair<string, object?>> GlitchColumns(NamedValues[] glitches) =>
        Enumerable.Range(0, glitches.Select(g => g.JumpTerms).Append(0).Max()).Select(NamedValues.Jump)
            .Select(name => KeyValuePair.Create(name, (object?)Array.ConvertAll(glitches, g => g[name] ?? 0)))
            .Append(new("GlitchTime", Array.ConvertAll(glitches, g => g["Time"])));

    private static NamedValues GlitchOf(object? item)
    {
        var glitch = new NamedValues(Values.Unwrap(item) is Glitch known ? [new("Time", known.Time), new("Jumps", known.Jumps)] : Values.Entries(item) ?? []);
        var jumps = glitch["Jumps"] is { } list ? Values.Items(list) : [];
        return glitch["Time"] is not null && glitch.JumpTerms + jumps.Length > 0
            ? new(glitch.Entries.Concat(jumps.Select((jump, k) => KeyValuePair.Create(NamedValues.Jump(k), jump))))
            : throw new InputException($"Glitches has '{Values.Show(item)}'. Give each glitch a Time, and DeltaF0, DeltaF1, ... or a list of Jumps.");
    }

    private static int GlitchNumber(string name) =>
        (name.StartsWith("GlitchTime_", StringComparison.OrdinalIgnoreCase) || name.StartsWith("DeltaF", StringComparison.OrdinalIgnoreCase))
        && int.TryParse(name.AsSpan(name.LastIndexOf('_') + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0;

    // Glitches before the data become part of the spins, so that the glitch parameters count only those within it.
    private static Candidate InSpan(Candidate candidate, TimeRange span)
    {
        if (candidate.Spins.Count == 0 || candidate.Glitches.All(g => g.Time > span.Start && g.Time < span.End))
        {
            return candidate;
        }

        var template = (candidate with { Alpha = 0, Delta = 0 }).ToTemplate(span.Start, span.End);
        return candidate with { Spins = template.Spins, Glitches = template.Glitches, ReferenceTime = template.ReferenceTime };
    }

    // Spins, their reference time and glitches belong together: a candidate with spins and no glitch has no glitch.
    private static Candidate Over(Candidate weak, Candidate strong) => (strong.Spins.Count > 0 ? strong : weak) with
    {
        Name = strong.Name.Length > 0 ? strong.Name : weak.Name,
        Alpha = strong.Alpha ?? weak.Alpha,
        Delta = strong.Delta ?? weak.Delta,
        H0 = strong.H0 ?? weak.H0,
        CosIota = strong.CosIota ?? weak.CosIota,
        Psi = strong.Psi ?? weak.Psi,
        Phi0 = strong.Phi0 ?? weak.Phi0,
    };

    private static Candidate Apply(NamedValues given, Candidate basis, TimeRange span)
    {
        var referenceTime = given.Read("ReferenceTime", Values.Time) ?? basis.ReferenceTime;
        var shift = referenceTime - basis.ReferenceTime ?? 0;
        var spins = new double[Math.Max(basis.Spins.Count, given.SpinTerms)];
        Taylor.AddShifted([.. basis.Spins], shift, spins);
        for (var k = 0; k < given.SpinTerms; k++)
        {
            spins[k] = given.Read(NamedValues.Spin(k), (value, name) => Values.Frequency(value, name, k)) ?? spins[k];
        }

        return new()
        {
            Name = given["Name"] is { } name ? Values.Unwrap(name) as string ?? Values.Show(name) : basis.Name,
            Spins = basis.Spins.Count > 0 || given["F0"] is not null ? spins : [],
            Alpha = given.Read("Alpha", Values.Alpha) ?? basis.Alpha,
            Delta = given.Read("Delta", Values.Delta) ?? basis.Delta,
            ReferenceTime = referenceTime,
            Glitches = given.HasGlitch ? Glitches(given, basis.Glitches, span) : basis.Glitches,
            H0 = given.Read("H0", Values.Number) ?? basis.H0,
            CosIota = given.Read("CosIota", Values.Number) ?? basis.CosIota,
            Psi = given.Read("Psi", Values.Angle) ?? basis.Psi,
            Phi0 = given.Read("Phi0", Values.Angle) ?? basis.Phi0 + Math.Tau * (Taylor.Cycles([.. basis.Spins], shift) % 1),
        };
    }

    private static Glitch[] Glitches(NamedValues given, IReadOnlyList<Glitch> known, TimeRange span)
    {
        double[] times = given["GlitchTime"] is { } epochs
            ? [.. Values.Items(epochs).Select(epoch => Values.Epoch(epoch, "GlitchTime", span))]
            : [.. known.Select(g => g.Time)];
        var inherited = known.Count == times.Length ? known : [];
        var terms = inherited.Select(g => g.Jumps.Count).Append(given.JumpTerms).Max();
        var jumps = Enumerable.Range(0, terms).Select(Column).ToArray();
        return [.. times.Select((time, i) => new Glitch(time, jumps.Select(column => column[i]))).OrderBy(g => g.Time)];

        double[] Column(int order)
        {
            var name = NamedValues.Jump(order);
            if (given[name] is not { } value)
            {
                return [.. times.Select((_, i) => i < inherited.Count ? inherited[i].Jump(order) : 0)];
            }

            var items = Values.Items(value);
            return items.Length == times.Length ? [.. items.Select(item => Values.Frequency(item, name, order))] : throw new InputException(Invariant(
                $"{name} has {items.Length} value(s) and GlitchTime has {times.Length}. Give one epoch and one jump for each glitch."));
        }
    }
}
