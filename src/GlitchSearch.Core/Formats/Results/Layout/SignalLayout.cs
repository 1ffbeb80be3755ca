using GlitchSearch.Astronomy;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats.Results;

/// <summary>Templates, signals and candidates. A template is flat, so that many of them make a table.</summary>
internal static class SignalLayout
{
    public static Node Write(Template template) => Phase(template.Spins, template.Glitches)
        .With(new() { ["alpha"] = template.Alpha, ["delta"] = template.Delta, ["reference_time"] = template.ReferenceTime })
        .With(ModelLayout.Write(template))
        .With(template switch
        {
            Signal signal => Write(signal.Amplitude),
            Peak peak => new() { ["two_f"] = peak.TwoF },
            _ => new(),
        });

    public static Template ReadTemplate(Node node) =>
        node["h0"] is not null ? ReadSignal(node) : node["two_f"] is not null ? ReadPeak(node) : ReadPhase(node);

    public static Signal ReadSignal(Node node) => new(ReadPhase(node), ReadAmplitude(node));

    public static Peak ReadPeak(Node node) => new(ReadPhase(node), node.Number("two_f"));

    public static Node Write(Amplitude amplitude) =>
        new() { ["h0"] = amplitude.H0, ["cos_iota"] = amplitude.CosIota, ["psi"] = amplitude.Psi, ["phi0"] = amplitude.Phi0 };

    public static Amplitude ReadAmplitude(Node node) =>
        new(node.Number("h0"), node.Number("cos_iota"), node.Number("psi"), node.Number("phi0"));

    public static Node Write(Candidate candidate) =>
        Phase(candidate.Spins, candidate.Glitches).With(ModelLayout.Write(candidate)).With(FirstStageLayout.Write(candidate)).With(new()
        {
            ["name"] = candidate.Name,
            ["alpha"] = candidate.Alpha,
            ["delta"] = candidate.Delta,
            ["proper_motion"] = candidate.ProperMotion is { } motion
                ? new Node { ["alpha"] = motion.Alpha, ["delta"] = motion.Delta, ["epoch"] = motion.Epoch }
                : null,
            ["reference_time"] = candidate.ReferenceTime,
            ["h0"] = candidate.H0,
            ["cos_iota"] = candidate.CosIota,
            ["psi"] = candidate.Psi,
            ["phi0"] = candidate.Phi0,
            ["two_f"] = candidate.TwoF,
            ["source"] = candidate.Source,
            ["uncertainties"] = Table.Of(candidate.Uncertainties.Select(pair => new Node { ["name"] = pair.Key, ["value"] = pair.Value })),
            ["fitted"] = candidate.Fitted,
            ["extra"] = Table.Of(candidate.Extra.Select(pair => new Node { ["name"] = pair.Key, ["value"] = pair.Value })),
            ["warnings"] = candidate.Warnings,
        });

    public static Candidate ReadCandidate(Node node) => FirstStageLayout.Read(node, ModelLayout.Read(node, new Candidate
    {
        Name = node.Text("name"),
        Spins = node.Numbers("spins"),
        Glitches = ReadGlitches(node),
        Alpha = node.OptionalNumber("alpha"),
        Delta = node.OptionalNumber("delta"),
        ProperMotion = node.Optional("proper_motion", own => new ProperMotion(own.Number("alpha"), own.Number("delta"), own.Number("epoch"))),
        ReferenceTime = node.OptionalNumber("reference_time"),
        H0 = node.OptionalNumber("h0"),
        CosIota = node.OptionalNumber("cos_iota"),
        Psi = node.OptionalNumber("psi"),
        Phi0 = node.OptionalNumber("phi0"),
        TwoF = node.OptionalNumber("two_f"),
        Source = node.Text("source"),
        Uncertainties = node.Lookup("uncertainties", row => (row.Text("name"), row.Number("value"))),
        Fitted = node.Texts("fitted"),
        Extra = node.Lookup("extra", row => (row.Text("name"), row.Text("value"))),
        Warnings = node.Texts("warnings"),
    }));

    private static string JumpName(int order) => Invariant($"delta_f{order}");

    private static Node Phase(IReadOnlyList<double> spins, IReadOnlyList<Glitch> glitches)
    {
        var node = new Node { ["spins"] = spins, ["glitch_time"] = glitches.Select(g => g.Time) };
        foreach (var order in Enumerable.Range(0, glitches.Select(g => g.Jumps.Count).DefaultIfEmpty().Max()))
        {
            node[JumpName(order)] = glitches.Select(g => order < g.Jumps.Count ? g.Jumps[order] : double.NaN);
        }

        return node;
    }

    private static Template ReadPhase(Node node)
    {
        var sky = new SkyPosition(node.Number("alpha"), node.Number("delta"));
        return ModelLayout.Read(node, new Template(node.Numbers("spins"), sky, node.Number("reference_time"), ReadGlitches(node)));
    }

    private static Glitch[] ReadGlitches(Node node)
    {
        var orders = Enumerable.Range(0, int.MaxValue).Select(JumpName).TakeWhile(name => node[name] is not null)
            .Select(node.Numbers).ToArray();
        return [.. node.Numbers("glitch_time").Select((time, i) =>
            new Glitch(time, orders.TakeWhile(jumps => i < jumps.Length && !double.IsNaN(jumps[i])).Select(jumps => jumps[i])))];
    }
}
