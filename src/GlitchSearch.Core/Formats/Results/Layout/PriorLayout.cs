using GlitchSearch.Sampling;
using GlitchSearch.Searches;

namespace GlitchSearch.Formats.Results;

/// <summary>Priors, and the requests and spaces that are made of them. The priors of a search form one table.</summary>
internal static class PriorLayout
{
    public static Node Write(Prior prior) =>
        new()
        {
            ["family"] = StoredNames.Priors[prior.Kind],
            ["first"] = prior.First,
            ["second"] = prior.Second,
            ["minimum"] = prior.Minimum,
            ["maximum"] = prior.Maximum,
        };

    public static Prior ReadPrior(Node node) =>
        new Prior(StoredNames.Priors.Read(node, "family"), node.Number("first"), node.Number("second"))
        .Within(node["minimum"] as double? ?? double.NegativeInfinity, node["maximum"] as double? ?? double.PositiveInfinity);

    public static Node Write(Parameter parameter) => new()
    {
        ["name"] = parameter.Name,
        ["kind"] = StoredNames.Parameters[parameter.Kind],
        ["order"] = parameter.Order,
        ["glitch"] = parameter.Glitch,
    };

    public static Parameter ReadParameter(Node node) =>
        new(node.Text("name"), StoredNames.Parameters.Read(node, "kind"), node.Int("order"), node.Int("glitch"));

    public static Node Write(SearchSpace space) => ModelLayout.Write(space.TransientWindow, space.OngoingDecays, space.Wander).With(new()
    {
        ["priors"] = Write(space.Priors()),
        ["correlations"] = Write(space.Correlations),
        ["candidate"] = space.Candidate is null ? null : SignalLayout.Write(space.Candidate),
        ["reference_time"] = space.ReferenceTime,
        ["segments"] = space.Segments,
        ["coherent"] = space.Coherent,
        ["assume_sqrt_sn"] = SettingsLayout.Write(space.AssumeSqrtSn),
    });

    public static SearchSpace ReadSpace(Node node)
    {
        var rows = ReadPriors(node);
        Prior[] Of(ParameterKind kind) => [.. rows.Where(row => row.Parameter.Kind == kind).Select(row => row.Prior)];
        var space = new SearchSpace
        {
            Spins = [],
            Alpha = Of(ParameterKind.Alpha).Single(),
            Delta = Of(ParameterKind.Delta).Single(),
            Glitches = [.. Of(ParameterKind.GlitchTime).Select(time => new GlitchPriors(time, []))],
            TransientWindow = ModelLayout.ReadWindow(node),
            OngoingDecays = ModelLayout.ReadOngoingDecays(node),
            Wander = ModelLayout.ReadWander(node),
            Correlations = node.Optional("correlations", ReadCorrelations),
            Candidate = node.Optional("candidate", SignalLayout.ReadCandidate),
            ReferenceTime = node.Number("reference_time"),
            Segments = node.Int("segments"),
            Coherent = node.Flag("coherent"),
            AssumeSqrtSn = node.Optional("assume_sqrt_sn", SettingsLayout.ReadNoise),
        };
        foreach (var (parameter, prior) in rows)
        {
            space = parameter.Info.OfGlitch && parameter.Glitch >= space.Glitches.Count
                ? throw new InvalidDataException("a prior belongs to a glitch that has no epoch")
                : space.With(parameter.Kind, prior, parameter.Order, parameter.Glitch);
        }

        return space;
    }

    public static Node Write(SearchRequest request) => new Node
    {
        ["candidate"] = request.Candidate is null ? null : SignalLayout.Write(request.Candidate),
        ["priors"] =
            Write(request.Priors().SelectMany(list => list.Priors.Select((prior, i) => (Parameter.Of(list.Kind, list.Order, i), prior)))),
        ["correlations"] = Write(request.Correlations),
        ["ongoing_decay_count"] = request.OngoingDecays?.Count,
        ["spin_orders"] = request.Spins.Count,
        ["jump_orders"] = request.Jumps.Count,
        ["reference_time"] = request.ReferenceTime,
        ["glitch_count"] = request.GlitchCount,
        ["segments"] = request.Segments,
        ["template_count"] = request.TemplateCount,
        ["coherent"] = request.Coherent,
        ["assume_sqrt_sn"] = SettingsLayout.Write(request.AssumeSqrtSn),
    }.With(ModelLayout.Write(request.TransientWindow, request.OngoingDecays ?? [], request.Wander));

    public static SearchRequest ReadRequest(Node node)
    {
        var request = new SearchRequest
        {
            Candidate = node.Optional("candidate", SignalLayout.ReadCandidate),
            Spins = new Prior?[Bounded(node, "spin_orders", Limits.SpinOrder + 1)],
            Jumps = [.. Enumerable.Repeat<IReadOnlyList<Prior>>([], Bounded(node, "jump_orders", Limits.SpinOrder + 1))],
            TransientWindow = ModelLayout.ReadWindow(node),
            OngoingDecays = node["ongoing_decay_count"] is null ? null : ModelLayout.ReadOngoingDecays(node),
            Wander = ModelLayout.ReadWander(node),
            Correlations = node.Optional("correlations", ReadCorrelations),
            ReferenceTime = node.OptionalNumber("reference_time"),
            GlitchCount = node.OptionalInt("glitch_count"),
            Segments = node.OptionalInt("segments"),
            TemplateCount = node.Number("template_count"),
            Coherent = node.Flag("coherent"),
            AssumeSqrtSn = node.Optional("assume_sqrt_sn", SettingsLayout.ReadNoise),
        };
        foreach (var list in ReadPriors(node).GroupBy(row => (row.Parameter.Kind, row.Parameter.Order), row => row.Prior))
        {
            request = request.With(list.Key.Kind, [.. list], list.Key.Order);
        }

        return request;
    }

    private static Node Write(IEnumerable<(Parameter Parameter, Prior Prior)> priors) =>
        Table.Of(priors.Select(each => Write(each.Prior).With(new()
        {
            ["kind"] = StoredNames.Parameters[each.Parameter.Kind],
            ["order"] = each.Parameter.Order,
            ["glitch"] = each.Parameter.Glitch,
        })));

    private static (Parameter Parameter, Prior Prior)[] ReadPriors(Node node) => node.Rows("priors", row =>
    {
        var kind = StoredNames.Parameters.Read(row, "kind");
        return (Parameter.Of(kind, Bounded(row, "order", Limits.SpinOrder), Bounded(row, "glitch", int.MaxValue)), ReadPrior(row));
    });

    private static Node? Write(PriorCorrelations? correlations) => correlations is null ? null : new()
    {
        ["priors"] = Table.Of(correlations.Parameters.Zip(correlations.Priors, (parameter, prior) => Write(parameter).With(Write(prior)))),
        ["coefficients"] = correlations.Coefficients,
    };

    private static PriorCorrelations ReadCorrelations(Node node)
    {
        var parameters = node.Rows("priors", ReadParameter);
        var coefficients = node.Numbers("coefficients");
        return coefficients.Length == parameters.Length * parameters.Length
            ? new() { Parameters = parameters, Priors = node.Rows("priors", ReadPrior), Coefficients = coefficients }
            : throw new InvalidDataException("the correlations do not match their parameters");
    }

    private static int Bounded(Node node, string name, int most)
    {
        InputException.RequireBetween(node.Long(name), 0, most, name);
        return node.Int(name);
    }
}
