using System.Runtime.CompilerServices;

namespace GlitchSearch.Astronomy;

/// <summary>
/// All that barycentring and antenna patterns need at one instant, whatever the source: a sky position then costs a few
/// dot products. Lengths are light-seconds in equatorial J2000 axes.
/// </summary>
internal readonly struct DetectorState
{
    /// <summary>2 G M / c^3 of the Sun, in seconds.</summary>
    public const double ShapiroScale = 9.851e-6;

    public const double AstronomicalUnit = 499.005;

    /// <summary>|s| + n.s for a ray that grazes the Sun; the Shapiro delay is capped there.</summary>
    public const double SolarLimb = 2.322 * 2.322 / (2 * AstronomicalUnit);

    private const double SpeedOfLight = 299792458, EarthRate = 7.2921158553e-5, Arcsecond = Math.PI / 648000;
    private const double Century = 36525 * GpsTime.SecondsPerDay, Obliquity = 0.40909280422232897;

    /// <summary>The detector about the barycentre.</summary>
    public readonly Motion Site;

    /// <summary>The Earth about the Sun.</summary>
    public readonly Motion FromSun;

    /// <summary>TDB - TT in seconds, and its rate.</summary>
    public readonly double Einstein, EinsteinRate;

    /// <summary>The response tensor, turned by mean sidereal time.</summary>
    public readonly SymmetricTensor Response;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DetectorState(Detector detector, double gps, Ephemeris ephemeris)
    {
        var centuries = (gps + GpsTime.TtMinusGps - GpsTime.J2000) / Century;
        (Einstein, EinsteinRate) = EinsteinDelay(centuries / 10);
        var (earth, sun) = ephemeris.At(gps, Einstein);
        FromSun = new(earth.Position - sun.Position, earth.Velocity - sun.Velocity);

        var (sin, cos) = Math.SinCos(MeanSiderealTime(gps));
        Response = detector.Response.TurnAboutZ(sin, cos);

        // Nutation and precession are small turns; the site is 0.02 s from the axis, so second order is ample.
        var (sinNode, cosNode) = Math.SinCos(2.18243920 - 33.7570446 * centuries);
        var (sinSun, cosSun) = Math.SinCos(2 * (4.89506299 + 628.331966 * centuries));
        var (longitude, tilt) = ((-17.2 * sinNode - 1.32 * sinSun) * Arcsecond, (9.2 * cosNode + 0.57 * cosSun) * Arcsecond);

        // The equation of the equinoxes cancels against the nutation about z, which leaves mean sidereal time.
        var turn = new Vector3D(
            -tilt,
            2004.3109 * Arcsecond * centuries + longitude * Math.Sin(Obliquity),
            -(4612.4362 + 1.39656 * centuries) * Arcsecond * centuries);
        var fixedSite = 1 / SpeedOfLight * detector.Location;
        Vector3D site = new(cos * fixedSite.X - sin * fixedSite.Y, sin * fixedSite.X + cos * fixedSite.Y, fixedSite.Z);
        Vector3D spin = new(-EarthRate * site.Y, EarthRate * site.X, 0);
        Site = new(earth.Position + Turn(turn, site), earth.Velocity + Turn(turn, spin));
    }

    /// <summary>Arrival time at the barycentre minus arrival time here (Roemer, Einstein and Shapiro), and its rate.</summary>
    public (double Delay, double Rate) Timing(in SkyFrame sky)
    {
        var (n, distance) = (sky.Direction, FromSun.Position.Length);
        var path = distance + n.Dot(FromSun.Position);
        var pathRate = path < SolarLimb ? 0 : (FromSun.Position.Dot(FromSun.Velocity) / distance + n.Dot(FromSun.Velocity)) / path;
        return (
            n.Dot(Site.Position) + Einstein + ShapiroScale * Math.Log(Math.Max(path, SolarLimb) / AstronomicalUnit),
            n.Dot(Site.Velocity) + EinsteinRate + ShapiroScale * pathRate);
    }

    /// <summary>The antenna patterns a and b (Jaranowski, Krolak and Schutz 1998).</summary>
    public (double A, double B) Antenna(in SkyFrame sky) => (Response.Contract(sky.Plus), Response.Contract(sky.Cross));

    // IAU 1982, with UT1 taken as UTC.
    private static double MeanSiderealTime(double gps)
    {
        var days = (gps - GpsTime.LeapSeconds(gps) - GpsTime.J2000) / GpsTime.SecondsPerDay;
        var turns = (280.46061837 + 360.98564736629 * days + 0.000387933 * (days / 36525) * (days / 36525)) / 360;
        return Math.Tau * (turns - Math.Floor(turns));
    }

    private static Vector3D Turn(Vector3D angle, Vector3D v)
    {
        var first = Cross(angle, v);
        return v + first + 0.5 * Cross(angle, first);
    }

    private static Vector3D Cross(Vector3D a, Vector3D b) => new(a.Y * b.Z - a.Z * b.Y, a.Z * b.X - a.X * b.Z, a.X * b.Y - a.Y * b.X);

    // The leading terms of Fairhead and Bretagnon (1990): microseconds, radians per millennium, radians.
    private static ReadOnlySpan<double> EinsteinTerms =>
    [
        1656.675, 6283.07585, 6.240054, 22.417, 5753.38488, 4.296977, 13.840, 12566.1517, 6.196904,
        4.770, 529.69097, 0.444402, 4.677, 6069.77675, 4.021195, 2.257, 213.2991, 5.543113,
        1.694, -3.52312, 5.025133, 1.555, 77713.77147, 5.198467,
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Delay, double Rate) EinsteinDelay(double millennia)
    {
        var (sin, cos) = Math.SinCos(6283.07585 * millennia + 4.249032);
        double delay = 102.157 * millennia * sin, rate = 102.157 * millennia * 6283.07585 * cos;
        var terms = EinsteinTerms;
        for (var i = 0; i < terms.Length; i += 3)
        {
            (sin, cos) = Math.SinCos(terms[i + 1] * millennia + terms[i + 2]);
            delay += terms[i] * sin;
            rate += terms[i] * terms[i + 1] * cos;
        }

        return (delay * 1e-6, rate * 1e-6 / (10 * Century));
    }
}
