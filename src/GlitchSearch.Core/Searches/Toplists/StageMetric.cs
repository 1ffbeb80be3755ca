using GlitchSearch.Astronomy;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>
/// The semicoherent phase metric of a first stage, in coordinates in which it is the same all over the sky and at every frequency
/// (Wette and Prix 2013): the spins at the middle of the span, then the frequency times each component of the direction to the star,
/// then the frequency times each of <see cref="OrbitKinds"/>, with the periapsis nearest to the middle.
/// </summary>
internal sealed class StageMetric
{
    /// <summary>The most spins that are told apart: F0 to F5.</summary>
    public const int MostSpins = 6;

    /// <param name="segments">The segments.</param>
    /// <param name="spins">The number of spins.</param>
    /// <param name="orbit">The orbit near which the metric holds, or null.</param>
    public StageMetric(StageSegments segments, int spins, Orbit? orbit)
    {
        Spins = spins;
        Size = spins + 3 + (orbit is null ? 0 : OrbitKinds.Count);
        var unit = new Template([1, .. new double[spins - 1]], default, segments.Middle)
        {
            Orbit = orbit is null ? null : new(orbit.Asini, orbit.Period, Periapsis(orbit, segments.Middle), orbit.Eccentricity, orbit.Argp),
        };
        var ofSpins = new PhaseGradient(unit, [.. Enumerable.Range(0, spins).Select(order => Parameter.Of(ParameterKind.Spin, order))], false);
        var ofOrbit = new PhaseGradient(unit, orbit is null ? [] : [.. OrbitKinds.Select(kind => Parameter.Of(kind))], false);

        var covariance = new PooledCovariance(Size);
        var derivatives = new double[Size];
        foreach (var segment in segments.Points())
        {
            covariance.BeginGroup();
            foreach (var (time, weight) in segment)
            {
                var position = StageSegments.Site(time).Position;
                ofSpins.At(time, position, 0, derivatives.AsSpan(0, spins));
                Write(Math.Tau * position, derivatives.AsSpan(spins));
                ofOrbit.At(time, position, 0, derivatives.AsSpan(spins + 3));
                covariance.Add(derivatives, weight);
            }
        }

        Elements = covariance.Result();
    }

    public static IReadOnlyList<ParameterKind> OrbitKinds { get; } =
        [ParameterKind.OrbitAsini, ParameterKind.OrbitPeriod, ParameterKind.OrbitTp, ParameterKind.OrbitEccentricity, ParameterKind.OrbitArgp];

    /// <summary>The number of spins, which is the index of the first coordinate of the sky.</summary>
    public int Spins { get; }

    public int Size { get; }

    public double[,] Elements { get; }

    /// <summary>The GPS time of the periapsis nearest to a time.</summary>
    public static double Periapsis(Orbit orbit, double time) => time + Math.IEEERemainder(orbit.Tp - time, orbit.Period);

    public static void Write(Vector3D vector, Span<double> target) => (target[0], target[1], target[2]) = (vector.X, vector.Y, vector.Z);

    /// <summary>The mismatch between two templates whose coordinates differ by an offset.</summary>
    public double Mismatch(ReadOnlySpan<double> offset)
    {
        double sum = 0;
        for (var i = 0; i < Size; i++)
        {
            var row = 0.5 * Elements[i, i] * offset[i];
            for (var j = 0; j < i; j++)
            {
                row += Elements[i, j] * offset[j];
            }

            sum += 2 * row * offset[i];
        }

        return sum;
    }
}
