using GlitchSearch.Astronomy;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>The row in hand, in the coordinates of <see cref="StageMetric"/> less those of the orbit. It is reused for each row.</summary>
/// <param name="spins">The number of spins.</param>
/// <param name="middle">The GPS time at which they are taken.</param>
/// <param name="usualReferenceTime">That of rows that state none.</param>
internal sealed class MetricPoint(int spins, double middle, double usualReferenceTime)
{
    public double[] Coordinates { get; } = new double[spins + 3];

    public ReadOnlySpan<double> Spins => Coordinates.AsSpan(0, spins);

    /// <summary>The frequency times the direction to the star; zero for a row without a sky position.</summary>
    public Vector3D Sky { get; private set; }

    public Orbit? Orbit { get; private set; }

    public void MoveTo(Candidate row)
    {
        var stated = row.Spins.Span();
        var shift = middle - (row.ReferenceTime ?? usualReferenceTime);
        for (var order = 0; order < spins; order++)
        {
            Coordinates[order] = order < stated.Length ? Taylor.Frequency(stated[order..], shift) : 0;
        }

        Sky = row is { Alpha: { } alpha, Delta: { } delta } ? Coordinates[0] * new SkyFrame(alpha, delta).Direction : default;
        StageMetric.Write(Sky, Coordinates.AsSpan(spins));
        Orbit = row.Orbit is { Asini: > 0 } ? row.Orbit : null;
    }
}
