using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats.Results;

/// <summary>
/// What a template or a candidate holds beyond spins, sky and lasting jumps, each parameter under its key in the table. One of
/// the star is a number; one of a glitch is a list by glitch, with NaN where a glitch lacks it. What is absent is not written.
/// </summary>
internal static class ModelLayout
{
    private static readonly ParameterInfo[] Rows = [.. ParameterTable.Rows.Where(row => row.Kind > ParameterKind.Jump)];

    public static Node Write(Template template)
    {
        var node = Write(template.TransientWindow, template.OngoingDecays, template.Wander);
        node["phase_offset"] = template.PhaseOffset == 0 ? null : template.PhaseOffset;
        foreach (var parameter in Parameter.AllOf(template).Where(parameter => Rows.Contains(parameter.Info)))
        {
            var key = Key(parameter.Info, parameter.Order);
            if (parameter.Info.OfGlitch)
            {
                node[key] ??= Enumerable.Repeat(double.NaN, template.Glitches.Count);
                node.Numbers(key)[parameter.Glitch] = parameter.ValueIn(template);
            }
            else
            {
                node[key] = parameter.ValueIn(template);
            }
        }

        return node;
    }

    public static Node Write(Candidate candidate) => Write(new Template(Bare(candidate))
    {
        Orbit = candidate.Orbit,
        Transient = candidate.Transient,
        OngoingDecays = candidate.OngoingDecays,
        Wander = candidate.Wander,
        PhaseOffset = candidate.PhaseOffset,
    });

    /// <summary>The members that spaces and requests share with templates.</summary>
    public static Node Write(TransientWindow? window, IReadOnlyList<OngoingDecay> decays, PhaseTable? wander)
    {
        var node = Write(wander).With(new() { ["transient_window"] = window is { } shape ? StoredNames.Windows[shape] : null });
        return decays.Count == 0 ? node : node.With(new()
        {
            ["ongoing_decay_start"] = decays.Select(each => each.Start),
            ["ongoing_decay_f0"] = decays.Select(each => each.Decay.F0),
            ["ongoing_decay_time"] = decays.Select(each => each.Decay.Time),
        });
    }

    public static Node Write(PhaseTable? wander) => new() { ["wander_time"] = wander?.Times, ["wander_cycles"] = wander?.Cycles };

    /// <summary>The tabulated phase of a node. In a table of templates, a row without one has empty lists.</summary>
    public static PhaseTable? ReadWander(Node node) =>
        node["wander_time"] is null or double[] { Length: 0 } ? null : new(node.Numbers("wander_time"), node.Numbers("wander_cycles"));

    /// <summary>Adds what a node holds to a template of spins, sky and lasting jumps.</summary>
    public static Template Read(Node node, Template bare)
    {
        var draft = new TemplateDraft(bare)
        {
            Window = ReadWindow(node),
            OngoingDecays = ReadOngoingDecays(node),
            Wander = ReadWander(node),
            PhaseOffset = node.OptionalNumber("phase_offset") ?? 0,
        };
        foreach (var row in Rows)
        {
            for (var order = 0; node[Key(row, order)] is not null; order++)
            {
                double[] values = row.OfGlitch ? node.Numbers(Key(row, order)) : [node.Number(Key(row, order))];
                foreach (var (glitch, value) in values.Index().Where(each => !double.IsNaN(each.Item)))
                {
                    draft.Set(Parameter.Of(row.Kind, order, glitch), value);
                }
            }
        }

        return draft.Build();
    }

    public static Candidate Read(Node node, Candidate bare)
    {
        var template = Read(node, Bare(bare));
        return bare with
        {
            Glitches = template.Glitches,
            Orbit = template.Orbit,
            Transient = template.Transient,
            OngoingDecays = template.OngoingDecays,
            Wander = template.Wander,
            PhaseOffset = template.PhaseOffset,
        };
    }

    public static TransientWindow? ReadWindow(Node node) =>
        node["transient_window"] is null ? null : StoredNames.Windows.Read(node, "transient_window");

    public static OngoingDecay[] ReadOngoingDecays(Node node) => node["ongoing_decay_start"] is null ? [] :
    [
        .. node.Numbers("ongoing_decay_start").Zip(node.Numbers("ongoing_decay_f0"), node.Numbers("ongoing_decay_time"))
            .Select(each => new OngoingDecay(each.First, new(each.Second, each.Third))),
    ];

    // A candidate may lack spins and a sky position, and neither is needed here.
    private static Template Bare(Candidate candidate) => new([1], default, 0) { Glitches = candidate.Glitches };

    private static string Key(ParameterInfo row, int order) => order == 0 ? row.StoredKey : Invariant($"{row.StoredKey}_{order}");
}
