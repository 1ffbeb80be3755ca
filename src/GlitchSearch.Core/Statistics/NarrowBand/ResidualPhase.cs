using System.Runtime.CompilerServices;
using GlitchSearch.Signals;

namespace GlitchSearch.Statistics;

/// <summary>
/// The template in the middle of a box, and bounds on how the phase of any other departs from its phase. Whatever the model,
/// that residual varies slowly, and these bounds say how slowly.
/// </summary>
internal sealed class ResidualPhase
{
    // The Earth's distance from the barycentre in light-seconds, and its greatest angular rate about it.
    private const double EarthOrbit = 510, YearlyRate = 2.06e-7;

    private readonly TemplateBounds _bounds;
    private readonly double _midTime;
    private readonly double[] _spinReach;
    private readonly double _orbitReach;
    private readonly (Interval F0, Interval Time)[] _decays;

    public ResidualPhase(SftLayout layout, TemplateBounds bounds)
    {
        _bounds = bounds;
        _midTime = layout.MidTime;
        _decays = [.. bounds.Glitches.SelectMany(glitch => glitch.Decays)];
        Interval[] spins = [.. Enumerable.Range(0, bounds.Terms).Select(order => bounds.SpinOfAnyStretch(order, _midTime))];
        Spins = [.. spins.Select(range => range.Middle)];
        _spinReach = [.. spins.Select(range => range.Width / 2)];
        Frequency = spins[0].High;
        HalfSpan = layout.Data.Duration / 2 + EarthOrbit + (bounds.Orbit?.Delay.High ?? 0);

        var crossesEquator = bounds.Delta.Low * bounds.Delta.High <= 0;
        AlphaScale = crossesEquator ? 1 : Math.Cos(Math.Min(Math.Abs(bounds.Delta.Low), Math.Abs(bounds.Delta.High)));
        if (bounds.Orbit is not { } orbit)
        {
            return;
        }

        var epoch = orbit.Epoch.Middle;
        var tp = orbit.EpochIsNode ? OrbitElements.Periapsis(epoch, orbit.Period.Middle, orbit.Argp.Middle) : epoch;
        Orbit = new(orbit.Asini.Middle, orbit.Period.Middle, tp, orbit.Eccentricity.Middle, orbit.Argp.Middle);
        var rateOffset = Math.Tau / orbit.Period.Low - Orbit.AngularRate;
        var longitude = Math.Tau / orbit.Period.Low * orbit.Epoch.Width / 2
            + rateOffset * (Math.Abs(_midTime - orbit.Epoch.Middle) + HalfSpan)
            + (orbit.EpochIsNode ? 0 : orbit.Argp.Width / 2);
        _orbitReach = OrbitOffset(orbit.Asini.Width / 2, longitude, orbit.Eccentricity.Width / 2, orbit.Argp.Width / 2, rateOffset);
    }

    /// <summary>The reference's spins at mid-span. It has no decays.</summary>
    public double[] Spins { get; }

    /// <summary>The reference's orbit, or none.</summary>
    public OrbitElements Orbit { get; }

    public bool HasDecays => _decays.Length + _bounds.OngoingDecays.Count > 0;

    /// <summary>The highest frequency at mid-span.</summary>
    public double Frequency { get; }

    /// <summary>No time of emission is further from mid-span.</summary>
    public double HalfSpan { get; }

    /// <summary>The most angle on the sky for each radian of right ascension.</summary>
    public double AlphaScale { get; }

    /// <summary>
    /// The most that spins, orbit and decays give to a derivative of the residual frequency, for a sky position so far from the
    /// reference's and a time so far from mid-span. The short first stretch of a quick decay may exceed the derivatives.
    /// </summary>
    public double Bound(int order, double skyOffset, double time)
    {
        var bound = Taylor.Frequency(_spinReach.AsSpan(Math.Min(order, _spinReach.Length)), time);
        if (Orbit.Exists)
        {
            var delay = _orbitReach + Orbit.Asini * Orbit.AngularRate * skyOffset * EarthOrbit;
            bound += Frequency * delay * Sharpness(order + 1, Math.Tau / _bounds.Orbit!.Period.Low, _bounds.Orbit.Eccentricity.High);
        }

        foreach (var (size, scale) in _decays)
        {
            bound += Math.Max(-size.Low, size.High) / Math.Pow(Math.Max(scale.Middle / 2, HalfSpan / 20), order);
        }

        foreach (var (start, decay) in _bounds.OngoingDecays)
        {
            var left = Math.Exp(-Math.Max(0, _midTime - HalfSpan - start) / decay.Time);
            bound += left * Math.Abs(decay.F0) / Math.Pow(Math.Max(decay.Time, HalfSpan / 20), order);
        }

        return bound;
    }

    /// <summary>The most that the Earth's path round the Sun adds to that.</summary>
    public double YearlyBound(int order, double skyOffset) => Frequency * skyOffset * EarthOrbit * Math.Pow(YearlyRate, order + 1);

    /// <summary>The most that one template's spins give to the second derivative of the residual frequency.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double JerkOf(ReadOnlySpan<double> spins)
    {
        double jerk = 0;
        for (var k = spins.Length - 1; k >= 2; k--)
        {
            jerk = Math.Abs(spins[k] - Spins[k]) + jerk * HalfSpan * Taylor.Reciprocals[k - 2];
        }

        return jerk;
    }

    /// <summary>The same for one template's orbit, seen from a sky position so far from the reference's.</summary>
    public double JerkOf(in OrbitElements orbit, double skyOffset)
    {
        var rateOffset = Math.Abs(orbit.AngularRate - Orbit.AngularRate);
        var orbits = (_midTime - orbit.Tp) / orbit.Period - (_midTime - Orbit.Tp) / Orbit.Period + (orbit.Argp - Orbit.Argp) / Math.Tau;
        var atMidSpan = Math.Tau * Math.Abs(orbits - Math.Round(orbits));
        var longitude = atMidSpan + rateOffset * HalfSpan + Orbit.AngularRate * skyOffset * EarthOrbit;
        var delay = OrbitOffset(
            Math.Abs(orbit.Asini - Orbit.Asini),
            longitude,
            Math.Abs(orbit.Eccentricity - Orbit.Eccentricity),
            Math.Abs(orbit.Argp - Orbit.Argp),
            rateOffset);
        var fastest = Math.Max(orbit.AngularRate, Orbit.AngularRate);
        return Frequency * delay * Sharpness(3, fastest, Math.Max(orbit.Eccentricity, Orbit.Eccentricity));
    }

    // Periapsis passes in (1 - e)^1.5 / n at a distance of 1 - e, which sets the size of each derivative of an offset in
    // delay. For a small e, the third gains 8 e from the second harmonic, as it does here.
    private static double Sharpness(int order, double angularRate, double eccentricity)
    {
        var nearest = 1 - eccentricity;
        var rate = angularRate / (nearest * Math.Sqrt(nearest));
        var sharpness = (1 + 3 * eccentricity) / Math.Sqrt(nearest);
        for (var k = 0; k < order; k++)
        {
            sharpness *= rate;
        }

        return sharpness;
    }

    // The offset in delay from those in the elements. Eccentricity and argp act on the second harmonic, e / 2 in size, whose
    // third derivative is 8 times the first's.
    private double OrbitOffset(double asini, double longitude, double eccentricity, double argp, double rate)
    {
        var shape = 4 * (eccentricity + Orbit.Eccentricity * argp) + 3 * rate / Orbit.AngularRate;
        return asini + (Orbit.Asini + asini) * (longitude + shape);
    }
}
