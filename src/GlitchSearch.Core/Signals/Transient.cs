namespace GlitchSearch.Signals;

/// <summary>How the amplitude of a transient signal runs.</summary>
public enum TransientWindow
{
    /// <summary>Constant for the duration.</summary>
    Rectangular = 0,

    /// <summary>Falling by a factor e in each duration, and cut off after three.</summary>
    Exponential = 1,
}

/// <summary>The window of a signal that is not always on (Prix, Giampanis and Messenger 2011).</summary>
public sealed record Transient
{
    /// <summary>An exponential window ends after so many time scales.</summary>
    internal const double ExponentialReach = 3;

    /// <summary>Creates a window that opens at a GPS time.</summary>
    public Transient(TransientWindow window, double start, double duration)
    {
        if (!Enum.IsDefined(window))
        {
            throw new InputException($"TransientWindow is {window}. Give Rectangular or Exponential.");
        }

        InputException.RequireFinite(start, "TransientStart");
        InputException.RequirePositive(duration, "TransientDuration");
        Window = window;
        Start = start;
        Duration = duration;
    }

    /// <summary>The shape of the window.</summary>
    public TransientWindow Window { get; }

    /// <summary>The GPS time at which the signal starts, included.</summary>
    public double Start { get; }

    /// <summary>The length of a rectangular window, or the time scale of an exponential one, in seconds.</summary>
    public double Duration { get; }

    /// <summary>The GPS time at which the signal ends, excluded.</summary>
    public double End => Start + Duration * Reach(Window);

    /// <summary>The durations after which a window of one shape ends.</summary>
    internal static double Reach(TransientWindow window) => window == TransientWindow.Exponential ? ExponentialReach : 1;

    /// <summary>The mean of <see cref="Weight"/> between two GPS times.</summary>
    internal double MeanWeight(double from, double to)
    {
        var on = Math.Max(from, Start);
        var off = Math.Min(to, End);
        if (off <= on)
        {
            return 0;
        }

        var area = Window == TransientWindow.Exponential ? Duration * Weight(on) * (1 - Math.Exp((on - off) / Duration)) : off - on;
        return area / (to - from);
    }

    /// <summary>The factor on the amplitude at a GPS time at the detector.</summary>
    internal double Weight(double time)
    {
        if (time < Start || time >= End)
        {
            return 0;
        }

        return Window == TransientWindow.Exponential ? Math.Exp((Start - time) / Duration) : 1;
    }
}
