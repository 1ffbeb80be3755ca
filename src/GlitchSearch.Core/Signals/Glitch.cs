namespace GlitchSearch.Signals;

/// <summary>A permanent step in the wave's frequency and its derivatives.</summary>
public sealed class Glitch
{
    /// <summary>Creates a glitch at a GPS time with the jumps DeltaF0, DeltaF1, ... in Hz, Hz/s, ...</summary>
    public Glitch(double time, params IEnumerable<double> jumps)
    {
        Time = time;
        Jumps = jumps.Freeze();
        InputException.RequireFinite(time, "GlitchTime");
        InputException.RequireBetween(Jumps.Count - 1, -1, Limits.SpinOrder, "The order of the highest jump");
        for (var k = 0; k < Jumps.Count; k++)
        {
            InputException.RequireFinite(Jumps[k], Invariant($"DeltaF{k}"));
        }
    }

    /// <summary>The epoch in GPS seconds. An SFT whose midpoint is at or after it belongs to the later stretch.</summary>
    public double Time { get; }

    /// <summary>The jumps by order, at <see cref="Time"/>.</summary>
    public IReadOnlyList<double> Jumps { get; }

    /// <summary>The jump of one order; zero beyond those given.</summary>
    public double Jump(int order) => order < Jumps.Count ? Jumps[order] : 0;

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Jump(0)} Hz at GPS {Time}");
}
