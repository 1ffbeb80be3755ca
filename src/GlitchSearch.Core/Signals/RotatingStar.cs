namespace GlitchSearch.Signals;

/// <summary>
/// A rigid star that is not symmetric about its spin axis, and radiates at twice its rotation (Jaranowski, Krolak and
/// Schutz 1998, eq. 23). Frequencies are the wave's, distances kiloparsecs, and moments of inertia kg m^2.
/// </summary>
internal static class RotatingStar
{
    private const double Gravitation = 6.6743e-11, Light = 299792458, Kiloparsec = 3.0856775814913673e19;

    /// <summary>From h0 = 4 pi^2 G I epsilon f^2 / (c^4 d).</summary>
    public static double Ellipticity(double h0, double f0, double distance, double inertia) =>
        h0 * Math.Pow(Light, 4) * distance * Kiloparsec / (4 * Math.PI * Math.PI * Gravitation * inertia * f0 * f0);

    /// <summary>The h0 at which the wave's luminosity equals the loss of rotational energy.</summary>
    public static double SpinDownLimit(double f0, double f1, double distance, double inertia) =>
        Math.Sqrt(5 * Gravitation * inertia * Math.Abs(f1) / (2 * Math.Pow(Light, 3) * f0)) / (distance * Kiloparsec);

    /// <summary>The same for a star that the wave has slowed greatly over its age in seconds, so that f / |f'| = 4 age (Wette et al. 2008).</summary>
    public static double AgeLimit(double age, double distance, double inertia) => SpinDownLimit(4 * age, 1, distance, inertia);

    /// <summary>The h0 that carries off the energy of a glitch within so many seconds (Prix, Giampanis and Messenger 2011).</summary>
    public static double GlitchEnergyLimit(double f0, double jump, double duration, double distance, double inertia) =>
        SpinDownLimit(f0, jump / duration, distance, inertia);
}
