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

    private const double SpeedOfLight = 299792458, EarthRate = 7.2921158553e-5;

    /// <summary>The detector about the barycentre.</summary>
    public readonly Motion Site;

    /// <summary>The Earth about the Sun.</summary>
    public readonly Motion FromSun;

    /// <summary>TDB - TT in seconds, and its rate.</summary>
    public readonly double Einstein, EinsteinRate;

    /// <summary>The response tensor, turned by mean sidereal time.</summary>
    public readonly SymmetricTensor Response;

    public DetectorState(Detector detector, double gps, Ephemeris ephemeris)
        : this(detector, gps, EarthState.At(gps, ephemeris))
    {
    }

    public DetectorState(Detector detector, double gps, in EarthState state)
    {
        var (earth, sun, turn) = (state.Earth, state.Sun, state.Turn);
        Einstein = state.Einstein;
        EinsteinRate = state.EinsteinRate;
        FromSun = new(earth.Position - sun.Position, earth.Velocity - sun.Velocity);

        var (sin, cos) = Math.SinCos(MeanSiderealTime(gps));
        Response = detector.Response.TurnAboutZ(sin, cos);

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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double MeanSiderealTime(double gps)
    {
        var days = (gps - GpsTime.LeapSeconds(gps) - GpsTime.J2000) / GpsTime.SecondsPerDay;
        var turns = (280.46061837 + 360.98564736629 * days + 0.000387933 * (days / 36525) * (days / 36525)) / 360;
        return Math.Tau * (turns - Math.Floor(turns));
    }

    // The site is 0.02 s from the axis, so second order is ample.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector3D Turn(Vector3D angle, Vector3D v)
    {
        var first = Cross(angle, v);
        return v + first + 0.5 * Cross(angle, first);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector3D Cross(Vector3D a, Vector3D b) => new(a.Y * b.Z - a.Z * b.Y, a.Z * b.X - a.X * b.Z, a.X * b.Y - a.Y * b.X);
}
