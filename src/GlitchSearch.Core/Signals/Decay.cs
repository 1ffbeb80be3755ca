namespace GlitchSearch.Signals;

/// <summary>A part of a glitch's frequency jump that decays exponentially.</summary>
public sealed record Decay
{
    /// <summary>Creates the part from its size in Hz and its time scale in seconds.</summary>
    public Decay(double f0, double time)
    {
        InputException.RequireFinite(f0, "DecayF0");
        InputException.RequirePositive(time, "DecayTime");
        F0 = f0;
        Time = time;
    }

    /// <summary>Its size at the epoch, in Hz of the wave.</summary>
    public double F0 { get; }

    /// <summary>The seconds in which it falls by a factor e.</summary>
    public double Time { get; }

    // An SFT just after the epoch may hold a wave that was emitted minutes before it; the decay does not run backwards.
    internal double Frequency(double elapsed) => F0 * Math.Exp(-Math.Max(0, elapsed) / Time);

    internal double Cycles(double elapsed) => F0 * Time * (1 - Math.Exp(-Math.Max(0, elapsed) / Time));
}

/// <summary>A decay with its epoch, such as the recovery from a glitch before the data.</summary>
/// <param name="Start">The GPS time at which it began.</param>
/// <param name="Decay">Its size then, and its time scale.</param>
public sealed record OngoingDecay(double Start, Decay Decay);
