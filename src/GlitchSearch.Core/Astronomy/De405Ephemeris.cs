using System.Runtime.InteropServices;

namespace GlitchSearch.Astronomy;

/// <summary>
/// JPL DE405 (a US government work, public domain). A record covers 32 days of TDB with Chebyshev coefficients in km,
/// laid out [piece][axis][term], for the Earth-Moon barycentre, the geocentric Moon and the Sun.
/// </summary>
internal sealed class De405Ephemeris : Ephemeris
{
    private const int Records = 575, RecordLength = 456;
    private const double RecordSeconds = 32 * GpsTime.SecondsPerDay;
    private const double FirstGps = (51472 - GpsTime.EpochMjd) * GpsTime.SecondsPerDay - GpsTime.TtMinusGps;
    private const double MoonShare = 1 / 82.30056, LightSecondsPerKm = 1 / 299792.458;

    private readonly Lazy<double[]> _coefficients = new(Load);

    public static De405Ephemeris Instance { get; } = new();

    public override string Name => "DE405";

    public override double StartTime => Math.Ceiling(FirstGps + 1);

    public override double EndTime => Math.Floor(FirstGps + Records * RecordSeconds - 1);

    internal override (Motion Earth, Motion Sun) At(double gps, double einsteinDelay)
    {
        var elapsed = gps - FirstGps + einsteinDelay;
        var index = Math.Clamp((int)(elapsed / RecordSeconds), 0, Records - 1);
        ReadOnlySpan<double> record = _coefficients.Value.AsSpan(index * RecordLength, RecordLength);
        elapsed -= index * RecordSeconds;
        var pair = Body(record, 2, 13, elapsed);
        var moon = Body(record[78..], 8, 13, elapsed);
        return (new(pair.Position - MoonShare * moon.Position, pair.Velocity - MoonShare * moon.Velocity), Body(record[390..], 2, 11, elapsed));
    }

    private static Motion Body(ReadOnlySpan<double> pieces, int count, int terms, double elapsed)
    {
        var length = RecordSeconds / count;
        var piece = Math.Clamp((int)(elapsed / length), 0, count - 1);
        var x = 2 * (elapsed / length - piece) - 1;
        var c = pieces.Slice(piece * 3 * terms, 3 * terms);
        Vector3D position = new(c[0], c[terms], c[2 * terms]), slope = default;
        double before = 1, value = x, rateBefore = 0, rate = 1;
        for (var k = 1; k < terms; k++)
        {
            Vector3D term = new(c[k], c[terms + k], c[2 * terms + k]);
            position += value * term;
            slope += rate * term;
            (rateBefore, rate) = (rate, 2 * value + 2 * x * rate - rateBefore);
            (before, value) = (value, 2 * x * value - before);
        }

        return new(LightSecondsPerKm * position, LightSecondsPerKm * 2 / length * slope);
    }

    private static double[] Load()
    {
        using var stream = typeof(De405Ephemeris).Assembly.GetManifestResourceStream("de405-earth-sun.f64")!;
        var values = new double[Records * RecordLength];
        stream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
