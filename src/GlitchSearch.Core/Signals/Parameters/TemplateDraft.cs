using GlitchSearch.Astronomy;
using GlitchSearch.Searches;

namespace GlitchSearch.Signals;

/// <summary>A template while its parameters are being set one by one. Nothing is checked until it is built.</summary>
internal sealed class TemplateDraft
{
    private readonly List<GlitchDraft> _glitches = [];

    public TemplateDraft()
    {
    }

    /// <summary>Starts from all that a template holds; a caller that drafts it often passes its parameters.</summary>
    public TemplateDraft(Template template, Parameter[]? parameters = null)
    {
        ReferenceTime = template.ReferenceTime;
        Window = template.TransientWindow;
        OngoingDecays = template.OngoingDecays;
        Wander = template.Wander;
        PhaseOffset = template.PhaseOffset;
        foreach (var parameter in parameters ?? Parameter.AllOf(template))
        {
            Set(parameter, parameter.ValueIn(template));
        }
    }

    public double ReferenceTime { get; set; }

    /// <summary>The shape of the window; rectangular if only its start and duration are set.</summary>
    public TransientWindow? Window { get; set; }

    public IReadOnlyList<OngoingDecay> OngoingDecays { get; set; } = [];

    public PhaseTable? Wander { get; set; }

    public double PhaseOffset { get; set; }

    public List<double?> Spins { get; } = [];

    public double? Alpha { get; set; }

    public double? Delta { get; set; }

    public double? OrbitAsini { get; set; }

    public double? OrbitPeriod { get; set; }

    /// <summary>Setting it drops <see cref="OrbitTasc"/>, which otherwise stands in its place.</summary>
    public double? OrbitTp
    {
        get;
        set
        {
            field = value;
            OrbitTasc = null;
        }
    }

    public double? OrbitTasc { get; set; }

    public double? OrbitEccentricity { get; set; }

    public double? OrbitArgp { get; set; }

    public double? TransientStart { get; set; }

    public double? TransientDuration { get; set; }

    /// <summary>Sets an item of a list, which grows to hold it.</summary>
    public static void Put(List<double?> list, int index, double value)
    {
        while (list.Count <= index)
        {
            list.Add(null);
        }

        list[index] = value;
    }

    /// <summary>The glitch at an index; the list grows to hold it.</summary>
    public GlitchDraft Glitch(int index)
    {
        while (_glitches.Count <= index)
        {
            _glitches.Add(new());
        }

        return _glitches[index];
    }

    public void Set(Parameter parameter, double value) => parameter.Info.Set(this, parameter, value);

    public Template Build()
    {
        var sky = new SkyPosition(Alpha ?? throw Candidate.Missing("Alpha"), Delta ?? throw Candidate.Missing("Delta"));
        return new(OrZero(Spins), sky, ReferenceTime, BuildGlitches())
        {
            Orbit = BuildOrbit(),
            Transient = BuildTransient(),
            OngoingDecays = OngoingDecays,
            Wander = Wander,
            PhaseOffset = PhaseOffset,
        };
    }

    /// <summary>The glitches, in the order of their indices.</summary>
    public Glitch[] BuildGlitches() => [.. _glitches.Select(glitch => glitch.Build())];

    /// <summary>The orbit; null where none of its parameters is set.</summary>
    public Orbit? BuildOrbit()
    {
        if ((OrbitAsini ?? OrbitPeriod ?? OrbitTp ?? OrbitTasc ?? OrbitEccentricity ?? OrbitArgp) is null)
        {
            return null;
        }

        const string Whole = "An orbit needs OrbitAsini, OrbitPeriod and OrbitTp (or OrbitTasc)";
        var asini = Required(OrbitAsini, "OrbitAsini", Whole);
        var period = Required(OrbitPeriod, "OrbitPeriod", Whole);
        return OrbitTasc is { } node
            ? Orbit.FromAscendingNode(asini, period, node, OrbitEccentricity ?? 0, OrbitArgp ?? 0)
            : new(asini, period, Required(OrbitTp, "OrbitTp", Whole), OrbitEccentricity ?? 0, OrbitArgp ?? 0);
    }

    /// <summary>The window; null where none of its parameters is set.</summary>
    public Transient? BuildTransient()
    {
        if (Window is null && TransientStart is null && TransientDuration is null)
        {
            return null;
        }

        const string Whole = "A window needs TransientStart and TransientDuration";
        var start = Required(TransientStart, "TransientStart", Whole);
        return new(Window ?? TransientWindow.Rectangular, start, Required(TransientDuration, "TransientDuration", Whole));
    }

    private static List<double> OrZero(List<double?> values) => values.ConvertAll(value => value ?? 0);

    private static double Required(double? value, string name, string whole) =>
        value ?? throw new InputException($"{name} is not given. {whole}; give what is missing, or leave them all out.");

    /// <summary>One glitch of a draft.</summary>
    internal sealed class GlitchDraft
    {
        public double? Time { get; set; }

        public List<double?> Jumps { get; } = [];

        public double PhaseJump { get; set; }

        public List<double?> DecayF0 { get; } = [];

        public List<double?> DecayTime { get; } = [];

        public Glitch Build()
        {
            const string Whole = "A recovery needs DecayF0 and DecayTime";
            var decays = new Decay[Math.Max(DecayF0.Count, DecayTime.Count)];
            for (var term = 0; term < decays.Length; term++)
            {
                var size = Required(DecayF0.ElementAtOrDefault(term), nameof(DecayF0), Whole);
                decays[term] = new(size, Required(DecayTime.ElementAtOrDefault(term), nameof(DecayTime), Whole));
            }

            var time = Required(Time, "GlitchTime", "A glitch needs its epoch beside its jumps");
            return new(time, OrZero(Jumps)) { Decays = decays, PhaseJump = PhaseJump };
        }
    }
}
