using GlitchSearch.Signals;

namespace GlitchSearch.Statistics;

/// <summary>The ranges of an orbit's parameters. The epoch is that of periapsis, or of the ascending node.</summary>
internal sealed record OrbitBounds(Interval Asini, Interval Period, Interval Epoch, bool EpochIsNode, Interval Eccentricity, Interval Argp)
{
    public bool IsFixed => Asini.Width == 0 && Period.Width == 0 && Epoch.Width == 0 && Eccentricity.Width == 0 && Argp.Width == 0;

    /// <summary>The orbit at the lower end of every range.</summary>
    public OrbitElements Lowest => new(
        Asini.Low,
        Period.Low,
        EpochIsNode ? OrbitElements.Periapsis(Epoch.Low, Period.Low, Argp.Low) : Epoch.Low,
        Eccentricity.Low,
        Argp.Low);

    /// <summary>The seconds between arrival at the barycentre and emission, either way.</summary>
    public Interval Delay => new Interval(-1, 1) * new Interval(Asini.High * (1 + Eccentricity.High));

    /// <summary>The range of d emission / d arrival over a range of GPS times of emission.</summary>
    public Interval Rate(Interval emission)
    {
        // The star recedes at K (cos(true anomaly + argp) + e cos argp), with K = n asini / sqrt(1 - e^2).
        var angularRate = new Interval(Math.Tau / Period.High, Math.Tau / Period.Low);
        var mean = angularRate * (emission - Epoch) - (EpochIsNode ? Argp : default);

        // The true anomaly rises with the mean one, and moves one way with the eccentricity.
        var anomaly = new Interval(
            Math.Min(TrueAnomaly(mean.Low, Eccentricity.Low), TrueAnomaly(mean.Low, Eccentricity.High)),
            Math.Max(TrueAnomaly(mean.High, Eccentricity.Low), TrueAnomaly(mean.High, Eccentricity.High)));
        var elongation = new Interval(
            1 / Math.Sqrt(1 - Eccentricity.Low * Eccentricity.Low),
            1 / Math.Sqrt(1 - Eccentricity.High * Eccentricity.High));
        var speed = angularRate * Asini * elongation * (Cos(anomaly + Argp) + Eccentricity * Cos(Argp));
        return new(1 / (1 + speed.High), 1 / (1 + speed.Low));
    }

    // With the whole turns of the mean anomaly kept.
    private static double TrueAnomaly(double mean, double eccentricity)
    {
        var turns = Math.Tau * Math.Round(mean / Math.Tau);
        var eccentric = new OrbitElements(0, Math.Tau, 0, eccentricity, 0).EccentricAnomaly(mean - turns, 0);
        var (sin, cos) = Math.SinCos(eccentric / 2);
        return turns + 2 * Math.Atan2(Math.Sqrt(1 + eccentricity) * sin, Math.Sqrt(1 - eccentricity) * cos);
    }

    private static Interval Cos(Interval angle)
    {
        bool Passes(double place) => Math.Floor((angle.High - place) / Math.Tau) > Math.Floor((angle.Low - place) / Math.Tau);
        var ends = new Interval(Math.Cos(angle.Low)).Union(new(Math.Cos(angle.High)));
        return new(Passes(Math.PI) ? -1 : ends.Low, Passes(0) ? 1 : ends.High);
    }
}
