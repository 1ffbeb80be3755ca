using GlitchSearch.Sampling;
using GlitchSearch.Searches;

namespace GlitchSearch.Formats.Results;

/// <summary>Priors, and the requests and spaces that are made of them. The priors of a search form one table.</summary>
internal static class PriorLayout
{
    public static Node Write(Prior prior) =>
        new() { ["family"] = StoredNames.Priors[prior.Kind], ["first"] = prior.First, ["second"] = prior.Second, ["minimum"] = prior.Minimum, ["maximum"] = prior.Maximum };

    public static Prior ReadPrior(Node node) => new Prior(StoredNames.Priors.Read(node, "family"), node.Number("first"), node.Number("second"))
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

    public static Node Write(SearchSpace space) => new()
    {
        ["priors"] = Table.Of(
        [
            .. SpinAndSkyRows(space.Spins, space.Alpha, space.Delta),
            .. space.Glitches.Select((glitch, i) => Row(glitch.Time, ParameterKind.GlitchTime, 0, i)),
            .. space.Glitches.SelectMany((glitch, i) => glitch.Jumps.Select((prior, order) => Row(prior, ParameterKind.Jump, order, i))),
        ]),
        ["reference_time"] = space.ReferenceTime,
        ["segments"] = space.Segments,
        ["coherent"] = space.Coherent,
        ["assume_sqrt_sn"] = SettingsLayout.Write(space.AssumeSqrtSn),
    };

    public static SearchSpace ReadSpace(Node node)
    {
        var rows = ReadRows(node);
        return new()
        {
            Spins = [.. rows[ParameterKind.Spin].Select(row => row.Prior)],
            Alpha = rows[ParameterKind.Alpha].Single().Prior,
            Delta = rows[ParameterKind.Delta].Single().Prior,
            Glitches = [.. rows[ParameterKind.GlitchTime].Select(time =>
                new GlitchPriors(time.Prior, [.. rows[ParameterKind.Jump].Where(row => row.Glitch == time.Glitch).Select(row => row.Prior)]))],
            ReferenceTime = node.Number("reference_time"),
            Segments = node.Int("segments"),
            Coherent = node.Flag("coherent"),
            AssumeSqrtSn = node.Optional("assume_sqrt_sn", SettingsLayout.ReadNoise),
        };
    }

    public static Node Write(SearchRequest request) => new()
    {
        ["candidate"] = request.Candidate is null ? null : SignalLayout.Write(request.Candidate),
        ["priors"] = Table.Of(
        [
            .. SpinAndSkyRows(request.Spins, request.Alpha, request.Delta),
            .. request.GlitchTime.Select((prior, i) => Row(prior, ParameterKind.GlitchTime, 0, i)),
            .. request.Jumps.SelectMany((priors, order) => priors.Select((prior, i) => Row(prior, ParameterKind.Jump, order, i))),
        ]),
        ["spin_orders"] = request.Spins.Count,
        ["jump_orders"] = request.Jumps.Count,
        ["reference_time"] = request.ReferenceTime,
        ["glitch_count"] = request.GlitchCount,
        ["segments"] = request.Segments,
        ["template_count"] = request.TemplateCount,
        ["coherent"] = request.Coherent,
        ["assume_sqrt_sn"] = SettingsLayout.Write(request.AssumeSqrtSn),
    };

    public static SearchRequest ReadRequest(Node node)
    {
        var rows = ReadRows(node);
        return new()
        {
            Candidate = node.Optional("candidate", SignalLayout.ReadCandidate),
            Spins = [.. ByOrder(ParameterKind.Spin, "spin_orders").Select(priors => priors.SingleOrDefault())],
            Alpha = rows[ParameterKind.Alpha].SingleOrDefault()?.Prior,
            Delta = rows[ParameterKind.Delta].SingleOrDefault()?.Prior,
            GlitchTime = [.. rows[ParameterKind.GlitchTime].Select(row => row.Prior)],
            Jumps = [.. ByOrder(ParameterKind.Jump, "jump_orders")],
            ReferenceTime = node.OptionalNumber("reference_time"),
            GlitchCount = node.OptionalInt("glitch_count"),
            Segments = node.OptionalInt("segments"),
            TemplateCount = node.Number("template_count"),
            Coherent = node.Flag("coherent"),
            AssumeSqrtSn = node.Optional("assume_sqrt_sn", SettingsLayout.ReadNoise),
        };

        IEnumerable<Prior[]> ByOrder(ParameterKind kind, string count)
        {
            InputException.RequireBetween(node.Long(count), 0, Limits.SpinOrder + 1, count);
            return Enumerable.Range(0, node.Int(count)).Select(order => rows[kind].Where(row => row.Order == order).Select(row => row.Prior).ToArray());
        }
    }

    private static IEnumerable<Node> SpinAndSkyRows(IReadOnlyList<Prior?> spins, Prior? alpha, Prior? delta) =>
        spins.Select((prior, order) => (Prior: prior, Kind: ParameterKind.Spin, Order: order))
            .Append((Prior: alpha, Kind: ParameterKind.Alpha, Order: 0))
            .Append((Prior: delta, Kind: ParameterKind.Delta, Order: 0))
            .Where(row => row.Prior is not null)
            .Select(row => Row(row.Prior!, row.Kind, row.Order, 0));

    private static Node Row(Prior prior, ParameterKind kind, int order, int glitch) =>
        Write(prior).With(new() { ["kind"] = StoredNames.Parameters[kind], ["order"] = order, ["glitch"] = glitch });

    private static ILookup<ParameterKind, PriorRow> ReadRows(Node node) => Table.Rows(node.Child("priors"))
        .ToLookup(row => StoredNames.Parameters.Read(row, "kind"), row => new PriorRow(ReadPrior(row), row.Int("order"), row.Int("glitch")));

    private sealed record PriorRow(Prior Prior, int Order, int Glitch);
}
