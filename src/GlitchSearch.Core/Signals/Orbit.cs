namespace GlitchSearch.Signals;

/// <summary>A Keplerian orbit of the star, in LALSuite's parameters. Spins hold in the time of emission.</summary>
public sealed record Orbit
{
    internal const double MostEccentricity = 0.9;

    /// <summary>Creates an orbit; the properties give the units.</summary>
    public Orbit(double asini, double period, double tp, double eccentricity = 0, double argp = 0)
    {
        InputException.RequireBetween(asini, 0, 1e6, "OrbitAsini");
        InputException.RequirePositive(period, "OrbitPeriod");
        InputException.RequireFinite(tp, "OrbitTp");
        InputException.RequireBetween(eccentricity, 0, MostEccentricity, "OrbitEccentricity");
        InputException.RequireFinite(argp, "OrbitArgp");
        Asini = asini;
        Period = period;
        Tp = tp;
        Eccentricity = eccentricity;
        Argp = argp;
        if (MostSpeed > 0.1)
        {
            throw new InputException(Invariant(
                $"OrbitAsini {asini} light-seconds in an OrbitPeriod of {period} s is above a tenth of the speed of light. ")
                + "Check both (a bare number is seconds; 10d is days).");
        }
    }

    /// <summary>The projected semi-major axis, in light-seconds.</summary>
    public double Asini { get; }

    /// <summary>The orbital period, in seconds.</summary>
    public double Period { get; }

    /// <summary>The GPS time of periapsis; for a circular orbit with no argument, that of the ascending node.</summary>
    public double Tp { get; }

    /// <summary>The eccentricity, 0 to 0.9.</summary>
    public double Eccentricity { get; }

    /// <summary>The argument of periapsis, in radians.</summary>
    public double Argp { get; }

    /// <summary>A bound on the speed along the line of sight, in units of c: that at periapsis.</summary>
    internal double MostSpeed => Math.Tau * Asini / Period * Math.Sqrt((1 + Eccentricity) / (1 - Eccentricity));

    /// <summary>
    /// The barycentric arrival time less the emission time, and d emission / d arrival, for a wave that arrives
    /// <paramref name="arrival"/> seconds after the GPS time <paramref name="origin"/>.
    /// </summary>
    internal (double Delay, double Rate) Timing(double arrival, double origin)
    {
        // With R = p (cos E - e) + q sin E, the arrival time is Kepler's equation plus R: one equation for E.
        var angularRate = Math.Tau / Period;
        var p = Asini * Math.Sin(Argp);
        var q = Asini * Math.Cos(Argp) * Math.Sqrt(1 - Eccentricity * Eccentricity);
        var mean = Math.IEEERemainder(angularRate * (origin - Tp + arrival), Math.Tau);
        var anomaly = mean + 0.85 * Eccentricity * Math.Sign(mean);
        for (var step = 0; ; step++)
        {
            var (sin, cos) = Math.SinCos(anomaly);
            var delay = p * (cos - Eccentricity) + q * sin;
            var emissionSlope = 1 - Eccentricity * cos;
            var arrivalSlope = emissionSlope + angularRate * (q * cos - p * sin);
            var excess = anomaly - Eccentricity * sin + angularRate * delay - mean;
            if (Math.Abs(excess) < 1e-14 || step == 50)
            {
                return (delay, emissionSlope / arrivalSlope);
            }

            anomaly -= Math.Clamp(excess / arrivalSlope, -1, 1);
        }
    }
}
