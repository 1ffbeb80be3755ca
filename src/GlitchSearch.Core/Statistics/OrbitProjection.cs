using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Signals;

namespace GlitchSearch.Statistics;

/// <summary>What <see cref="OrbitElements.Timing"/> gives, for a vector of times at once.</summary>
internal static class OrbitProjection
{
    private const int MostSteps = 20;

    // After a step of Newton's method this small, the anomaly is off by under 1e-11 at any allowed eccentricity.
    private const double LastStep = 1e-6;

    /// <summary>Turns barycentric times into times of emission, and scales each Doppler factor. Lengths are whole vectors.</summary>
    /// <param name="orbit">The orbit, or none.</param>
    /// <param name="origin">The GPS time from which all times count.</param>
    /// <param name="arrival">The times at the barycentre.</param>
    /// <param name="scale">The factors at the barycentre.</param>
    /// <param name="emission">Receives the times of emission.</param>
    /// <param name="scaled">Receives the factors times d emission / d arrival.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(
        in OrbitElements orbit, double origin, ReadOnlySpan<double> arrival, ReadOnlySpan<double> scale, Span<double> emission, Span<double> scaled)
    {
        if (!orbit.Exists)
        {
            arrival.CopyTo(emission);
            scale.CopyTo(scaled);
            return;
        }

        // In arrival time, M = E - e sin E + n (P (cos E - e) + Q sin E). With X = E - turn, that is Kepler's own equation
        // for X, with a slightly different eccentricity.
        var n = orbit.AngularRate;
        var e = orbit.Eccentricity;
        var turn = Math.Atan2(n * orbit.P, e - n * orbit.Q);
        var eccentricity = double.Hypot(n * orbit.P, e - n * orbit.Q);
        var (sinTurn, cosTurn) = Math.SinCos(turn);
        var ofCos = orbit.P * cosTurn + orbit.Q * sinTurn;
        var ofSin = orbit.Q * cosTurn - orbit.P * sinTurn;
        var constant = new Vector<double>(orbit.P * e);
        var firstOrbits = new Vector<double>(Math.IEEERemainder((origin - orbit.Tp) / orbit.Period + (n * orbit.P * e - turn) / Math.Tau, 1));
        var frequency = 1 / orbit.Period;
        for (var i = 0; i < arrival.Length; i += Vector<double>.Count)
        {
            var time = new Vector<double>(arrival[i..]);
            var orbits = firstOrbits + time * frequency;
            var (sin, cos) = SolveKepler((orbits - Vector.Round(orbits)) * Math.Tau, eccentricity);
            var emissionSlope = Vector<double>.One - (cos * cosTurn - sin * sinTurn) * e;
            var arrivalSlope = Vector<double>.One - cos * eccentricity;
            (time - (cos * ofCos + sin * ofSin - constant)).CopyTo(emission[i..]);
            (new Vector<double>(scale[i..]) * emissionSlope / arrivalSlope).CopyTo(scaled[i..]);
        }
    }

    // The sine and cosine of X, where X - e sin X is a mean anomaly from -pi to pi.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<double> Sin, Vector<double> Cos) SolveKepler(Vector<double> mean, double e)
    {
        // Newton's method converges from Danby's (1987) start at every eccentricity; a round orbit starts nearer at the mean.
        var anomaly = mean + Vector.CopySign(new Vector<double>(e > 0.3 ? 0.85 * e : 0), mean);
        for (var count = 0; ; count++)
        {
            var (sin, cos) = SinCos(anomaly);
            var step = (mean - anomaly + sin * e) / (Vector<double>.One - cos * e);
            if (count == MostSteps || Vector.LessThanAll(Vector.Abs(step), new Vector<double>(LastStep)))
            {
                return (sin + cos * step, cos - sin * step);
            }

            anomaly += step;
        }
    }

    // Good to 1e-13 for angles up to 4: the Taylor series of a quarter of the angle, doubled twice.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<double> Sin, Vector<double> Cos) SinCos(Vector<double> angle)
    {
        var x = angle * 0.25;
        var square = x * x;
        var sin = Horner(square, new(-1.0 / 1307674368000), 1.0 / 6227020800, -1.0 / 39916800, 1.0 / 362880);
        sin = x * Vector.MultiplyAddEstimate(square, Horner(square, sin, -1.0 / 5040, 1.0 / 120, -1.0 / 6), Vector<double>.One);
        var cos = Horner(square, new(-1.0 / 87178291200), 1.0 / 479001600, -1.0 / 3628800, 1.0 / 40320);
        cos = Vector.MultiplyAddEstimate(square, Horner(square, cos, -1.0 / 720, 1.0 / 24, -1.0 / 2), Vector<double>.One);
        var halfSin = 2 * sin * cos;
        var halfCos = (cos - sin) * (cos + sin);
        return (2 * halfSin * halfCos, (halfCos - halfSin) * (halfCos + halfSin));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Horner(Vector<double> x, Vector<double> sum, double first, double second, double third)
    {
        sum = Vector.MultiplyAddEstimate(x, sum, new(first));
        sum = Vector.MultiplyAddEstimate(x, sum, new(second));
        return Vector.MultiplyAddEstimate(x, sum, new(third));
    }
}
