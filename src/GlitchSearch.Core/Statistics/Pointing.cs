using GlitchSearch.Signals;

namespace GlitchSearch.Statistics;

/// <summary>The numbers of a <see cref="Transient"/>, unchecked, so that a search allocates nothing. The default is always on.</summary>
internal readonly record struct WindowValues(TransientWindow Shape, double Start, double Duration)
{
    public bool Exists => Duration > 0;

    /// <summary>The first slot in the window, and the first after it.</summary>
    public (int From, int To) Slots(SftLayout layout) =>
        Exists ? (layout.SlotAt(Start), layout.SlotAt(Start + Duration * Transient.Reach(Shape))) : (0, layout.SlotCount);
}

/// <summary>
/// All of a template but its spins and glitches. It fixes each SFT's time of emission, Doppler shift and antenna patterns,
/// so a kernel prepares it once for any number of spins, and the polynomial sums serve an orbit as they serve the sky.
/// </summary>
internal readonly record struct Pointing(double Alpha, double Delta)
{
    public OrbitElements Orbit { get; init; }

    public WindowValues Window { get; init; }

    /// <summary>The recoveries from glitches before the data; null for none.</summary>
    public IReadOnlyList<OngoingDecay>? OngoingDecays { get; init; }

    public PhaseTable? Wander { get; init; }

    public bool IsSkyAlone => !Orbit.Exists && !Window.Exists && OngoingDecays is null && Wander is null;

    public static Pointing Of(Template template) => new(template.Alpha, template.Delta)
    {
        Orbit = template.Orbit?.Elements ?? default,
        Window = template.Transient is { } window ? new(window.Window, window.Start, window.Duration) : default,
        OngoingDecays = template.OngoingDecays.Count > 0 ? template.OngoingDecays : null,
        Wander = template.Wander,
    };
}
