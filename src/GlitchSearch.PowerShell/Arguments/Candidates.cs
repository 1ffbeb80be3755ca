using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>
/// Puts a candidate together from parameters, candidate objects and the signal of simulated data, in that order of rank.
/// </summary>
internal static class Candidates
{
    /// <summary>Combines values with the objects that fill in the rest, the weakest first. Null objects are skipped.</summary>
    public static Candidate Combine(NamedValues? given, TimeRange span, params ReadOnlySpan<object?> sources)
    {
        var basis = new Candidate();
        NamedValues? pending = null;
        double? referenceTime = null;
        foreach (var source in sources)
        {
            var whole = Whole(source);
            var row = whole is null && source is not null ? CandidateRow.Of(source) : null;

            // A row with a list of spins is a whole candidate written out, as ConvertTo-Json and the report write one.
            whole ??= Values.IsList(row?["Spins"]) ? Apply(row!, new(), span, isTyped: false) : null;
            if (whole is null)
            {
                pending = Join(pending, row);
                continue;
            }

            // A row of errors, a sky position or an orbit completes the candidate after it, whatever the one before it was.
            if (whole.Spins.Count > 0 && pending is { SpinTerms: 0, HasGlitch: false })
            {
                whole = CandidateMerge.Over(Apply(pending, new(), span, isTyped: false), whole);
            }

            basis = CandidateMerge.Over(pending is null ? basis : Apply(pending, basis, span, isTyped: false), whole);
            pending = null;
            referenceTime = basis.ReferenceTime ?? referenceTime;
        }

        var values = Join(pending, given);
        var candidate = values is null ? basis : Apply(values, basis, span, isTyped: given?["GlitchTime"] is not null);
        return candidate.ReferenceTime is null ? candidate with { ReferenceTime = referenceTime } : candidate;
    }

    /// <summary>The four amplitudes of a candidate, or null where it has no H0.</summary>
    public static Amplitude? AmplitudeOf(Candidate candidate) =>
        candidate.H0 is { } h0 ? new(h0, candidate.CosIota ?? 0, candidate.Psi ?? 0, candidate.Phi0 ?? 0) : null;

    /// <summary>What goes before the error of one candidate among several; null for an object without a name.</summary>
    public static string? Prefix(object? source) =>
        Values.Unwrap(source) is Candidate || NameOf(source) is not null ? $"Candidate {Label(source)}" : null;

    /// <summary>How a message refers to a candidate object: by its name, else by its frequency, else by what it holds.</summary>
    public static string Label(object? source) =>
        NameOf(source) is null && Values.NumberOrNull(Entry(source, nameof(Candidate.F0))) is { } frequency
            ? Invariant($"'{frequency} Hz'")
            : $"'{Values.Show(NameOf(source) ?? source)}'";

    private static object? NameOf(object? source) => Entry(source, nameof(Candidate.Name));

    private static object? Entry(object? source, string name) => new NamedValues(Values.Entries(source) ?? [])[name];

    // Either time of an orbit replaces both.
    private static NamedValues? Join(NamedValues? weak, NamedValues? strong)
    {
        if (weak is null || strong is null)
        {
            return weak ?? strong;
        }

        string[] orbitTimes = [nameof(Template.OrbitTp), nameof(Template.OrbitTasc)];
        var kept = orbitTimes.Any(name => strong[name] is not null) ? weak.Without(orbitTimes) : weak;
        return new(kept.Entries.Concat(strong.Entries));
    }

    private static Candidate? Whole(object? source) => Values.Unwrap(source) switch
    {
        Candidate candidate => candidate,
        Template template => Candidate.From(template),
        FollowUpResult result => BestOf(result, result.Candidate),
        SearchResult result => BestOf(result, result.Space.Candidate),
        TemplateResult result => Candidate.From(result.Template),
        _ => Rows.InjectionOf(source) is { } injection ? Candidate.From(injection.Signal) : null,
    };

    private static Candidate BestOf(SearchResult result, Candidate? searched) =>
        Candidate.From(result.Best, searched?.Name ?? "") with { Warnings = searched?.Warnings ?? [] };

    // An epoch that is typed lies in the data. One that a row states may be part of the star's history.
    private static Candidate Apply(NamedValues given, Candidate basis, TimeRange span, bool isTyped)
    {
        var edit = new CandidateEdit
        {
            Values = [.. given.Model.Select(
                each => new ParameterValues(each.Parameter.Kind, each.Parameter.Order, Read(each.Parameter, each.Value)))],
            ReferenceTime = given.Read(nameof(Candidate.ReferenceTime), Values.Time),
            Window = given.Read(nameof(Candidate.TransientWindow), Values.Window),
        };
        var edited = edit.ApplyTo(basis, span.Start, span.End);
        var errors = new Dictionary<string, double>(edited.Uncertainties, StringComparer.OrdinalIgnoreCase);
        foreach (var (parameter, error) in CandidateRow.Errors(given))
        {
            errors[parameter] = error;
        }

        var warnings = given[nameof(Candidate.Warnings)] is { } list ? Values.Items(list).Select(Values.Unwrap).OfType<string>() : [];
        return edited with
        {
            Name = given[nameof(Candidate.Name)] is { } name ? Values.Unwrap(name) as string ?? Values.Show(name) : edited.Name,
            H0 = given.Read(nameof(Candidate.H0), Values.Number) ?? edited.H0,
            CosIota = given.Read(nameof(Candidate.CosIota), Values.Number) ?? edited.CosIota,
            Psi = given.Read(nameof(Candidate.Psi), Values.Angle) ?? edited.Psi,
            Phi0 = given.Read(nameof(Candidate.Phi0), Values.Angle) ?? edited.Phi0,
            TwoF = Values.NumberOrNull(given[nameof(Candidate.TwoF)]) ?? edited.TwoF,
            OngoingDecays = given[nameof(Candidate.OngoingDecays)] is { } decays
                ? CandidateRow.OngoingDecays(decays)
                : edited.OngoingDecays,
            Wander = given[nameof(Candidate.Wander)] is { } wander ? CandidateRow.Wander(wander) : edited.Wander,
            ProperMotion = given[nameof(Candidate.ProperMotion)] is { } motion ? CandidateRow.Motion(motion) : edited.ProperMotion,
            Uncertainties = errors,
            Correlations = FirstStages.Correlations(given[nameof(Candidate.Correlations)]) ?? edited.Correlations,
            Search = FirstStages.Search(given[nameof(Candidate.Search)]) ?? edited.Search,
            ClusterSize = Values.NumberOrNull(given[nameof(Candidate.ClusterSize)]) is >= 1 and < 2e9 and var size ? (int)size : edited.ClusterSize,
            Warnings = edited.Warnings.Count == 0 && !warnings.Any() ? [] : [.. edited.Warnings.Union(warnings)],
        };

        double?[] Read(Parameter parameter, object value)
        {
            var mayBeEmpty = parameter.Kind > ParameterKind.Delta;
            var items = Values.Items(value);
            items = parameter.Info.OfGlitch || (mayBeEmpty && items.Length == 0) ? items : [value];
            return Array.ConvertAll(items, item => item is null ? (double?)null
                : parameter.Kind == ParameterKind.GlitchTime && !isTyped ? Values.StatedEpoch(item, parameter.Name, span)
                : Values.Of(parameter, item, parameter.Name, span));
        }
    }
}
