namespace GlitchSearch.Signals;

/// <summary>A step in the wave's frequency and its derivatives, of which a part may decay.</summary>
public sealed class Glitch
{
    /// <summary>Creates a glitch at a GPS time with the jumps DeltaF0, DeltaF1, ... in Hz, Hz/s, ...</summary>
    public Glitch(double time, params IEnumerable<double> jumps)
    {
        Time = time;
        Jumps = jumps.Freeze();
        InputException.RequireFinite(time, "GlitchTime");
        InputException.RequireBetween(Jumps.Count - 1, -1, Limits.SpinOrder, "The order of the highest jump");
        InputException.RequireFinite(Jumps.Span(), "DeltaF");
    }

    /// <summary>The epoch in GPS seconds. An SFT whose midpoint is at or after it belongs to the later stretch.</summary>
    public double Time { get; }

    /// <summary>The lasting jumps by order, at <see cref="Time"/>.</summary>
    public IReadOnlyList<double> Jumps { get; }

    /// <summary>The parts of the frequency jump that decay, beside the lasting <see cref="Jumps"/>.</summary>
    public IReadOnlyList<Decay> Decays { get; init => field = value.Freeze(); } = Lists.Empty<Decay>();

    /// <summary>The jump in the wave's phase, in radians.</summary>
    public double PhaseJump
    {
        get;
        init
        {
            InputException.RequireFinite(value, "DeltaPhi");
            field = value;
        }
    }

    /// <summary>The whole decaying part of the frequency jump, in Hz.</summary>
    public double DecayF0 => Decays.Sum(d => d.F0);

    /// <summary>The time scale of the largest decaying part, in seconds; zero without one.</summary>
    public double DecayTime => Decays.MaxBy(d => Math.Abs(d.F0))?.Time ?? 0;

    /// <summary>The share of the frequency jump that decays, Q; zero without a decay.</summary>
    public double HealingFraction => DecayF0 == 0 ? 0 : DecayF0 / (DecayF0 + Jump(0));

    /// <summary>The jump of one order; zero beyond those given.</summary>
    public double Jump(int order) => order < Jumps.Count ? Jumps[order] : 0;

    /// <inheritdoc/>
    public override bool Equals(object? obj) =>
        obj is Glitch other && Time == other.Time && PhaseJump == other.PhaseJump && Jumps.Equals(other.Jumps)
            && Decays.Equals(other.Decays);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Time, PhaseJump, Jumps, Decays);

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Jump(0)} Hz at GPS {Time}");

    /// <summary>Some glitches as a frozen list, earliest first.</summary>
    internal static IReadOnlyList<Glitch> InTimeOrder(IEnumerable<Glitch> glitches) =>
        glitches.Freeze() is var list && list.Count < 2 ? list : list.OrderBy(glitch => glitch.Time).Freeze();

    /// <summary>The cycles that the glitch has added <paramref name="elapsed"/> seconds after its epoch.</summary>
    internal double Cycles(double elapsed) =>
        Taylor.Cycles(Jumps.Span(), elapsed) + Decays.Sum(d => d.Cycles(elapsed)) + PhaseJump / Math.Tau;

    /// <summary>The frequency that it adds then, in Hz.</summary>
    internal double Frequency(double elapsed) => Taylor.Frequency(Jumps.Span(), elapsed) + Decays.Sum(d => d.Frequency(elapsed));
}
