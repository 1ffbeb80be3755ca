using System.Numerics;
using GlitchSearch.Data;
using GlitchSearch.Statistics;
using MathNet.Numerics.RootFinding;

namespace GlitchSearch.Searches;

/// <summary>The statistic takes the frequency as constant within an SFT. This is what that costs where it drifts.</summary>
internal static class SftLength
{
    // The rms acceleration of a site along the line of sight, in c per second.
    private const double SiteAcceleration = 6e-11;

    private const double WantedLoss = 0.01, WarnedLoss = 0.02, RefusedLoss = 0.5;
    private const int OrbitalPhases = 64;

    /// <summary>A warning with the length that would do; null where little is lost.</summary>
    public static string? Warning(TemplateBounds bounds, SftData data)
    {
        var loss = Loss(bounds, data, data.SftDuration);
        if (!(loss > WarnedLoss))
        {
            return null;
        }

        var enough = Bisection.FindRoot(length => Loss(bounds, data, length) - WantedLoss, 0, data.SftDuration, 1e-4, 200);
        var cause = bounds.Orbit is null ? "this frequency and spin-down" : "this orbit at this frequency";
        return Invariant($"SFTs of {data.SftDuration} s are too long for {cause}: expect to lose about {100 * loss:F0} % of 2F. ")
            + Invariant($"SFTs of {Math.Max(1, enough):F0} s would lose 1 %.");
    }

    /// <summary>Refuses a search in which the orbit would cost most of the signal, since finding nothing would then mean nothing.</summary>
    public static void Require(TemplateBounds bounds, SftData data)
    {
        if (bounds.Orbit is not null && Loss(bounds, data, data.SftDuration) > RefusedLoss)
        {
            throw new InputException($"{Warning(bounds, data)} Make shorter SFTs, or check OrbitAsini and OrbitPeriod.");
        }
    }

    // The share of 2F that is lost, for the fastest orbit and the steepest spin-down of the box.
    private static double Loss(TemplateBounds bounds, SftData data, double length)
    {
        // Heterodyned data has had the star's own drift taken out of each SFT.
        if (data.Heterodyne is { } heterodyne && (heterodyne.OrbitRemoved || bounds.Orbit is null))
        {
            return 0;
        }

        var frequency = bounds.SpinOfAnyStretch(0, data.MidTime).High;
        var steady = Mismatch(double.Hypot(bounds.SpinOfAnyStretch(1, data.MidTime).Largest, SiteAcceleration * frequency), length);
        if (bounds.Orbit is not { } orbit)
        {
            return 1 - Math.Exp(-steady);
        }

        var acceleration = orbit.Asini.High * Math.Pow(Math.Tau / orbit.Period.Low, 2);
        var e = orbit.Eccentricity.High;
        Complex kept = 0;
        for (var step = 0; step < OrbitalPhases; step++)
        {
            // The pull falls with the square of the distance, and the star spends a time in proportion to that distance.
            var (sin, cos) = Math.SinCos(Math.Tau * (step + 0.5) / OrbitalPhases);
            var distance = 1 - e * cos;
            var trueAnomaly = Math.Atan2(Math.Sqrt(1 - e * e) * sin, cos - e);
            var drift = frequency * acceleration / (distance * distance) * Math.Sin(trueAnomaly + orbit.Argp.Middle);
            kept += distance * Response(Math.PI * drift * length * length) / OrbitalPhases;
        }

        return 1 - Math.Exp(-steady) * kept.Magnitude * kept.Magnitude;
    }

    // The variance of the phase pi drift t^2 over an SFT. Its mean is the same in every SFT, and so costs nothing.
    private static double Mismatch(double drift, double length) => Math.Pow(Math.PI * drift * length * length, 2) / 180;

    // The mean of exp(i bend u^2) for u from -1/2 to 1/2. Its phase counts too, as it changes sign round the orbit.
    private static Complex Response(double bend)
    {
        if (Math.Abs(bend) > 60)
        {
            // The method of stationary phase.
            return Complex.Sqrt(new(0, Math.PI / bend));
        }

        var term = Complex.One;
        var sum = Complex.One;
        for (var n = 1; term.Magnitude > 1e-9; n++)
        {
            term *= new Complex(0, bend / (4 * n));
            sum += term / (2 * n + 1);
        }

        return sum;
    }
}
