using System.IO.Compression;
using System.Text;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static System.FormattableString;

namespace GlitchSearch.Tests.Formats;

public sealed class EphemerisFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    /// <summary>The embedded ephemeris in LALSuite's layout, from a day before GPS 1e9.</summary>
    internal static string Table(bool earth, int count = 30)
    {
        Motion At(double gps) => Ephemeris.De405.At(gps, 0) is var both && earth ? both.Earth : both.Sun;
        static string Text(Vector3D v) => Invariant($"{v.X} {v.Y}\n\t{v.Z}");
        return Invariant($"# made from DE405\n999913600 14400 {count}\n") + string.Concat(Enumerable.Range(0, count).Select(i => 999_913_600.0 + 14_400 * i)
            .Select(t => Invariant($"{t} {Text(At(t).Position)} {Text(At(t).Velocity)} {Text(1 / 200.0 * (At(t + 100).Velocity - At(t - 100).Velocity))}\n")));
    }

    [Fact]
    public void The_tables_of_LALSuite_give_the_same_2F_as_the_embedded_ephemeris()
    {
        var tables = EphemerisFile.Read([TestFiles.Shared("public/ephemeris/earth10-13.dat.gz")]);
        var signal = new Signal(new([1500, -1e-10], new(1.46, 0.38), 1e9), new(3e-23));
        var data = Simulator.Simulate(new() { Duration = 20 * 86400 }, signal, 1);
        var embedded = new FStatistic(data).Compute(signal).TwoF;
        Assert.True(embedded > 1000);
        Assert.Equal(embedded, new FStatistic(data with { Ephemeris = tables }).Compute(signal).TwoF, 0.001 * embedded);
        for (var gps = tables.StartTime; gps < tables.EndTime; gps += 1_234_567)
        {
            double Delay(Ephemeris ephemeris) => new DetectorState(Detector.Named("H1"), gps, ephemeris).Timing(new(signal.Sky)).Delay;
            Assert.Equal(Delay(Ephemeris.De405), Delay(tables), 1e-6);
        }
    }

    [Fact]
    public void Tables_load_gzipped_and_under_any_names()
    {
        var tables = EphemerisFile.Read([_folder.Write("b", Gzip(Table(earth: true))), _folder.Write("a", Table(earth: false))]);
        Assert.Equal((999_913_600, 999_913_600 + 29 * 14_400), (tables.StartTime, tables.EndTime));
        var (found, expected) = (tables.At(1_000_007_000, 0), Ephemeris.De405.At(1_000_007_000, 0));
        Assert.InRange((found.Earth.Position - expected.Earth.Position).Length, 0, 5e-7);
        Assert.InRange((found.Earth.Velocity - expected.Earth.Velocity).Length, 0, 2e-10);
        Assert.InRange((found.Sun.Position - expected.Sun.Position).Length, 0, 1e-8);
    }

    [Fact]
    public void Damaged_or_mismatched_tables_are_refused()
    {
        var (earth, sun) = (Table(earth: true), _folder.Write("sun", Table(earth: false)));
        void Refused(string phrase, params string[] paths) => Assert.Contains(phrase, Assert.Throws<InputException>(() => EphemerisFile.Read(paths)).Message);
        Refused("two tables", sun);
        Refused("not the Earth and the Sun", sun, _folder.Write("other", Table(earth: false)));
        Refused("promises 30 entries", sun, _folder.Write("cut", earth[..earth.LastIndexOf('\t')]));
        Refused("truncated", sun, _folder.Write("cut.gz", Gzip(earth)[..^20]));
        Refused("position jumps", sun, _folder.Write("typo", earth.Replace("\n1000000000 4", "\n1000000000 3", StringComparison.Ordinal)));
    }

    private static byte[] Gzip(string text)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        return packed.ToArray();
    }
}
