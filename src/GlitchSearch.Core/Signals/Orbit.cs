namespace GlitchSearch.Signals;

/// <summary>A Keplerian orbit of the star, in LALSuite's parameters. Spins hold in the time of emission.</summary>
public sealed record Orbit
{
    internal const double MostEccentricity = 0.9, MostAsini = 1e6;

    /// <summary>Creates an orbit; the properties give the units.</summary>
    public Orbit(double asini, double period, double tp, double eccentricity = 0, double argp = 0)
    {
        InputException.RequireBetween(asini, 0, MostAsini, "OrbitAsini");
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

    /// <summary>The GPS time of the ascending node, as timing models of nearly circular orbits define it.</summary>
    public double Tasc => Tp - Period * Argp / Math.Tau;

    internal OrbitElements Elements => new(Asini, Period, Tp, Eccentricity, Argp);

    /// <summary>A bound on the speed along the line of sight, in units of c: that at periapsis.</summary>
    internal double MostSpeed => Math.Tau * Asini / Period * Math.Sqrt((1 + Eccentricity) / (1 - Eccentricity));

    /// <summary>Creates an orbit from <see cref="Tasc"/> in place of the time of periapsis.</summary>
    public static Orbit FromAscendingNode(double asini, double period, double tasc, double eccentricity = 0, double argp = 0)
    {
        InputException.RequireFinite(tasc, "OrbitTasc");
        InputException.RequireFinite(argp, "OrbitArgp");
        return new(asini, period, OrbitElements.Periapsis(tasc, period, argp), eccentricity, argp);
    }

    /// <inheritdoc cref="OrbitElements.Timing"/>
    internal (double Delay, double Rate) Timing(double arrival, double origin) => Elements.Timing(arrival, origin);
}
