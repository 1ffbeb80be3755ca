using GlitchSearch.Astronomy;

namespace GlitchSearch.Signals;

/// <summary>The steady motion of a star across the sky.</summary>
public sealed record ProperMotion
{
    /// <summary>The most, in radians, by which the wave's phase differs from that of the moving star within the data.</summary>
    internal const double MostPhaseLeft = 0.2;

    /// <summary>No detector is further from the barycentre, in light-seconds.</summary>
    internal const double FurthestDetector = 513;

    /// <summary>One milliarcsecond a Julian year, in radians a second.</summary>
    internal const double MasPerYear = Angles.Degree / 3.6e6 / Year;

    private const double Year = 365.25 * Durations.Day;

    // Ten times that of Barnard's star, the largest known.
    private const double Fastest = 1e5 * MasPerYear;

    /// <summary>Creates the motion; the properties give the units.</summary>
    public ProperMotion(double alpha, double delta, double epoch)
    {
        InputException.RequireFinite(epoch, "ProperMotionEpoch");
        if (!(double.Hypot(alpha, delta) <= Fastest))
        {
            throw new InputException(
                Invariant($"The proper motion is {double.Hypot(alpha, delta) / MasPerYear:G3} mas a year, more than any star's. ")
                + "Correct it or its unit.");
        }

        (Alpha, Delta, Epoch) = (alpha, delta, epoch);
    }

    /// <summary>The rate of the right ascension times the cosine of the declination, in radians a second.</summary>
    public double Alpha { get; }

    /// <summary>The rate of the declination, in radians a second.</summary>
    public double Delta { get; }

    /// <summary>The GPS time at which the star has the candidate's position.</summary>
    public double Epoch { get; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"({Alpha / MasPerYear:G6}, {Delta / MasPerYear:G6}) mas a year from GPS {Epoch:0}");

    /// <summary>
    /// The position half-way between two GPS times, and the phase that the rest of the motion adds to a wave of some frequency.
    /// That phase is null where it stays under <see cref="MostPhaseLeft"/>, since searches are faster without it.
    /// </summary>
    internal (SkyPosition Sky, PhaseTable? Remainder) Between(SkyPosition stated, double frequency, double start, double end)
    {
        const double Tolerance = 0.01;
        const int MostSteps = 1 << 14;
        var middle = Direction(stated, (start + end) / 2);
        var sky = new SkyPosition(Math.Atan2(middle.Y, middle.X), Math.Atan2(middle.Z, double.Hypot(middle.X, middle.Y)));
        var most = Math.Tau * Math.Abs(frequency) * FurthestDetector * double.Hypot(Alpha, Delta) * (end - start) / 2;
        var ephemeris = Ephemeris.De405;
        var first = Math.Max(start - Durations.Day, ephemeris.StartTime + Durations.Day);
        var last = Math.Min(end + Durations.Day, ephemeris.EndTime - Durations.Day);
        if (most <= MostPhaseLeft || last <= first)
        {
            return (sky, null);
        }

        // The phase is a yearly wave whose size grows in step with time. A line between points h apart is off by h^2 / 8 of its curvature.
        var curvature = most * (Math.Pow(Math.Tau / Year, 2) + 4 * Math.Tau / Year / (end - start));
        var steps = (int)Math.Min(Math.Ceiling((last - first) / Math.Sqrt(8 * Tolerance / curvature)), MostSteps);
        var times = MathNet.Numerics.Generate.LinearSpaced(steps + 1, first, last);
        double Cycles(double time) => frequency * (Direction(stated, time) - middle).Dot(EarthState.At(time, ephemeris).Earth.Position);
        return (sky, new(times, Array.ConvertAll(times, Cycles)));
    }

    // The star moves along a straight line in space, across the line of sight.
    private Vector3D Direction(SkyPosition stated, double time)
    {
        var (sinA, cosA) = Math.SinCos(stated.Alpha);
        var (sinD, cosD) = Math.SinCos(stated.Delta);
        Vector3D east = new(-sinA, cosA, 0), north = new(-sinD * cosA, -sinD * sinA, cosD);
        var moved = new SkyFrame(stated).Direction + (time - Epoch) * (Alpha * east + Delta * north);
        return 1 / moved.Length * moved;
    }
}
