using System.Runtime.CompilerServices;

namespace GlitchSearch.Astronomy;

/// <summary>What all detectors share at one instant. It changes over weeks, so it can be interpolated over hours.</summary>
/// <param name="Earth">The Earth about the barycentre.</param>
/// <param name="Sun">The Sun about the barycentre.</param>
/// <param name="Einstein">TDB - TT in seconds.</param>
/// <param name="EinsteinRate">Its rate.</param>
/// <param name="Turn">The small turn that undoes nutation and precession.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly record struct EarthState(Motion Earth, Motion Sun, double Einstein, double EinsteinRate, Vector3D Turn)
{
    /// <summary>Over so many seconds a cubic follows the yearly and the monthly orbit to 3e-9 s.</summary>
    public const double LongestInterpolation = 8 * 3600;

    private const double Arcsecond = Math.PI / 648000, Century = 36525 * GpsTime.SecondsPerDay, Obliquity = 0.40909280422232897;

    public static EarthState At(double gps, Ephemeris ephemeris)
    {
        var centuries = (gps + GpsTime.TtMinusGps - GpsTime.J2000) / Century;
        var (einstein, einsteinRate) = EinsteinDelay(centuries / 10);
        var (earth, sun) = ephemeris.At(gps, einstein);

        var (sinNode, cosNode) = Math.SinCos(2.18243920 - 33.7570446 * centuries);
        var (sinSun, cosSun) = Math.SinCos(2 * (4.89506299 + 628.331966 * centuries));
        var longitude = (-17.2 * sinNode - 1.32 * sinSun) * Arcsecond;
        var tilt = (9.2 * cosNode + 0.57 * cosSun) * Arcsecond;

        // The equation of the equinoxes cancels against the nutation about z, which leaves mean sidereal time.
        var turn = new Vector3D(
            -tilt,
            2004.3109 * Arcsecond * centuries + longitude * Math.Sin(Obliquity),
            -(4612.4362 + 1.39656 * centuries) * Arcsecond * centuries);
        return new(earth, sun, einstein, einsteinRate, turn);
    }

    /// <summary>The state some seconds after <paramref name="first"/>, from the cubic through two states a span apart.</summary>
    public static EarthState Between(in EarthState first, in EarthState last, double span, double elapsed)
    {
        var x = elapsed / span;
        var einstein = Cubic(
            new(new(first.Einstein, 0, 0), new(first.EinsteinRate, 0, 0)),
            new(new(last.Einstein, 0, 0), new(last.EinsteinRate, 0, 0)),
            span,
            x);
        return new(
            Cubic(first.Earth, last.Earth, span, x),
            Cubic(first.Sun, last.Sun, span, x),
            einstein.Position.X,
            einstein.Velocity.X,
            first.Turn + x * (last.Turn - first.Turn));
    }

    // Hermite's. The velocity is the mean one, bent to meet those at the ends.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Motion Cubic(in Motion first, in Motion last, double span, double x)
    {
        var mean = 1 / span * (last.Position - first.Position);
        var early = first.Velocity - mean;
        var late = last.Velocity - mean;
        var rest = 1 - x;
        return new(
            first.Position + span * x * (mean + rest * (rest * early - x * late)),
            mean + rest * (1 - 3 * x) * early + x * (3 * x - 2) * late);
    }

    // The leading terms of Fairhead and Bretagnon (1990): microseconds, radians per millennium, radians.
    private static ReadOnlySpan<double> EinsteinTerms =>
    [
        1656.675, 6283.07585, 6.240054, 22.417, 5753.38488, 4.296977, 13.840, 12566.1517, 6.196904,
        4.770, 529.69097, 0.444402, 4.677, 6069.77675, 4.021195, 2.257, 213.2991, 5.543113,
        1.694, -3.52312, 5.025133, 1.555, 77713.77147, 5.198467,
    ];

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
