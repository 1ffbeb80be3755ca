namespace GlitchSearch.Signals;

/// <summary>The numbers of an <see cref="Orbit"/>, unchecked, so that a search allocates nothing. The default is no orbit.</summary>
internal readonly record struct OrbitElements(double Asini, double Period, double Tp, double Eccentricity, double Argp)
{
    public bool Exists => Period > 0;

    public double AngularRate => Math.Tau / Period;

    /// <summary>The delay is P (cos E - e) + Q sin E at the eccentric anomaly E.</summary>
    public double P => Asini * Math.Sin(Argp);

    /// <inheritdoc cref="P"/>
    public double Q => Asini * Math.Cos(Argp) * Math.Sqrt(1 - Eccentricity * Eccentricity);

    /// <summary>The time of periapsis of an orbit with this time of the ascending node (Lange et al. 2001).</summary>
    public static double Periapsis(double tasc, double period, double argp) => tasc + period * argp / Math.Tau;

    /// <summary>
    /// The barycentric arrival time less the emission time, and d emission / d arrival, for a wave that arrives
    /// <paramref name="arrival"/> seconds after the GPS time <paramref name="origin"/>.
    /// </summary>
    public (double Delay, double Rate) Timing(double arrival, double origin)
    {
        var (sin, cos) = Math.SinCos(EccentricAnomaly(arrival, origin));
        var p = P;
        var q = Q;
        var emissionSlope = 1 - Eccentricity * cos;
        var arrivalSlope = emissionSlope + AngularRate * (q * cos - p * sin);
        return (p * (cos - Eccentricity) + q * sin, emissionSlope / arrivalSlope);
    }

    /// <summary>E at the emission of that wave. The arrival time is Kepler's equation plus the delay: one equation for E.</summary>
    public double EccentricAnomaly(double arrival, double origin)
    {
        var p = P;
        var q = Q;
        var mean = Math.IEEERemainder(AngularRate * (origin - Tp + arrival), Math.Tau);
        var anomaly = mean + 0.85 * Eccentricity * Math.Sign(mean);
        for (var step = 0; step < 50; step++)
        {
            var (sin, cos) = Math.SinCos(anomaly);
            var excess = anomaly - Eccentricity * sin + AngularRate * (p * (cos - Eccentricity) + q * sin) - mean;
            var slope = 1 - Eccentricity * cos + AngularRate * (q * cos - p * sin);
            anomaly -= Math.Clamp(excess / slope, -1, 1);

            // Newton's method squares the error, so the step just taken has left under 1e-14.
            if (Math.Abs(excess) < 1e-9)
            {
                break;
            }
        }

        return anomaly;
    }
}
