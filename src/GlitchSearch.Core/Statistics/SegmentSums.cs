using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Signals;
using Lanes = System.Numerics.Vector<double>;

namespace GlitchSearch.Statistics;

/// <summary>The sums of a^2, b^2 and a b over a segment, with noise weights.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly record struct AntennaMatrix(double A, double B, double C)
{
    /// <summary>In units of the squared trace. A condition number k gives k / (1 + k)^2, and the limit is k = 1e4.</summary>
    public const double LeastDeterminant = 1e4 / (10001.0 * 10001.0);

    public double Determinant => A * B - C * C;

    /// <summary>True where the segment is empty or too short to tell the two polarisations apart.</summary>
    public bool IsDegenerate
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => !(Determinant > LeastDeterminant * (A + B) * (A + B));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static AntennaMatrix operator +(in AntennaMatrix x, in AntennaMatrix y) => new(x.A + y.A, x.B + y.B, x.C + y.C);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static AntennaMatrix operator -(in AntennaMatrix x, in AntennaMatrix y) => new(x.A - y.A, x.B - y.B, x.C - y.C);

    /// <summary>The squared signal-to-noise ratio of a signal whose z is a * <paramref name="ofA"/> + b * <paramref name="ofB"/>.</summary>
    public double SnrSquared(Complex ofA, Complex ofB) =>
        2 * (A * Norm(ofA) + B * Norm(ofB) + 2 * C * (ofA * Complex.Conjugate(ofB)).Real);

    private static double Norm(Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;
}

/// <summary>Fa, Fb and the antenna matrix of one segment: all that its F-statistic needs.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly record struct SegmentSums(Complex Fa, Complex Fb, AntennaMatrix Matrix)
{
    /// <summary>2F of a degenerate segment: its mean in noise, so that such a segment favours nothing.</summary>
    public const double NeutralTwoF = 4;

    /// <summary>Jaranowski, Krolak and Schutz (1998), eq. 56.</summary>
    public double TwoF
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Matrix.IsDegenerate ? NeutralTwoF : 2 * (
            Matrix.B * (Fa.Real * Fa.Real + Fa.Imaginary * Fa.Imaginary)
            + Matrix.A * (Fb.Real * Fb.Real + Fb.Imaginary * Fb.Imaginary)
            - 2 * Matrix.C * (Fa.Real * Fb.Real + Fa.Imaginary * Fb.Imaginary)) / Matrix.Determinant;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SegmentSums operator +(in SegmentSums x, in SegmentSums y) => new(x.Fa + y.Fa, x.Fb + y.Fb, x.Matrix + y.Matrix);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SegmentSums operator -(in SegmentSums x, in SegmentSums y) => new(x.Fa - y.Fa, x.Fb - y.Fb, x.Matrix - y.Matrix);

    /// <summary><see cref="TwoF"/> of the sums in each lane, to the last digit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes TwoFOf(Lanes faRe, Lanes faIm, Lanes fbRe, Lanes fbIm, Lanes a, Lanes b, Lanes c)
    {
        var determinant = a * b - c * c;
        var power = b * (faRe * faRe + faIm * faIm) + a * (fbRe * fbRe + fbIm * fbIm) - 2 * c * (faRe * fbRe + faIm * fbIm);
        var isSound = Vector.GreaterThan(determinant, AntennaMatrix.LeastDeterminant * (a + b) * (a + b));
        return Vector.ConditionalSelect(isSound, 2 * power / determinant, new Lanes(NeutralTwoF));
    }

    /// <summary>The sums of a template whose phase is ahead by <paramref name="angle"/> radians.</summary>
    public SegmentSums Advance(double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        Complex turn = new(cos, -sin);
        return new(Fa * turn, Fb * turn, Matrix);
    }

    /// <summary>The maximum-likelihood factors of a and b in z; zero for a degenerate segment.</summary>
    public (Complex OfA, Complex OfB) Fit() => Matrix.IsDegenerate
        ? (0, 0)
        : ((Matrix.B * Fa - Matrix.C * Fb) / Matrix.Determinant, (Matrix.A * Fb - Matrix.C * Fa) / Matrix.Determinant);

    /// <summary>The maximum-likelihood amplitudes, with psi from -pi/4 to pi/4; <paramref name="gain"/> is z per unit strain.</summary>
    public Amplitude FitAmplitude(double gain)
    {
        // The two circular polarisations: (A+ +- Ax) exp(i (phi0 +- 2 psi)).
        var (ofA, ofB) = Fit();
        Complex right = (ofA + Complex.ImaginaryOne * ofB) / gain, left = (ofA - Complex.ImaginaryOne * ofB) / gain;
        var h0 = (right.Magnitude + left.Magnitude) / 2 + Math.Sqrt(right.Magnitude * left.Magnitude);
        var psi = Math.IEEERemainder(right.Phase - left.Phase, Math.Tau) / 4;
        var phi0 = right.Phase - 2 * psi;
        return h0 > 0 ? new(h0, (right.Magnitude - left.Magnitude) / (2 * h0), psi, phi0 - Math.Tau * Math.Floor(phi0 / Math.Tau)) : new(0);
    }
}
