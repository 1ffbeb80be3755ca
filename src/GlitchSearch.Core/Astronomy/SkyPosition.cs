namespace GlitchSearch.Astronomy;

/// <summary>A direction in equatorial J2000 coordinates, in radians.</summary>
public readonly record struct SkyPosition
{
    /// <summary>Creates the position; <paramref name="alpha"/> may lie up to a turn outside its range.</summary>
    public SkyPosition(double alpha, double delta)
    {
        CheckAlpha(alpha);
        CheckDelta(delta);
        Alpha = alpha - Math.Tau * Math.Floor(alpha / Math.Tau);
        Delta = Math.Clamp(delta, -Math.PI / 2, Math.PI / 2);
    }

    /// <summary>Right ascension, from 0 to 2 pi.</summary>
    public double Alpha { get; }

    /// <summary>Declination, from -pi/2 to pi/2, ends included.</summary>
    public double Delta { get; }

    internal static void CheckAlpha(double alpha) => Check(alpha, nameof(Alpha), -Math.Tau, 2 * Math.Tau, 360, "0 to 2 pi");

    internal static void CheckDelta(double delta) =>
        Check(delta, nameof(Delta), -Math.PI / 2 - 1e-4, Math.PI / 2 + 1e-4, 90, "-pi/2 to pi/2");

    private static void Check(double angle, string name, double least, double most, double mostDegrees, string range)
    {
        if (!(angle >= least && angle <= most))
        {
            var fix = Math.Abs(angle) <= mostDegrees ? Invariant($"If it is in degrees, write {angle}deg.") : "Give an angle in that range.";
            throw new InputException(Invariant($"{name} is {angle}, outside {range} radians. {fix}"));
        }
    }
}

/// <summary>The unit vector to a source and its two polarisation tensors.</summary>
internal readonly struct SkyFrame
{
    public readonly Vector3D Direction;
    public readonly SymmetricTensor Plus, Cross;

    public SkyFrame(SkyPosition sky)
        : this(sky.Alpha, sky.Delta)
    {
    }

    public SkyFrame(double alpha, double delta)
    {
        var (sinA, cosA) = Math.SinCos(alpha);
        var (sinD, cosD) = Math.SinCos(delta);
        Direction = new(cosD * cosA, cosD * sinA, sinD);
        Vector3D xi = new(sinA, -cosA, 0), eta = new(-sinD * cosA, -sinD * sinA, cosD);
        Plus = SymmetricTensor.Outer(xi, xi) - SymmetricTensor.Outer(eta, eta);
        Cross = SymmetricTensor.Outer(2 * xi, eta);
    }
}
