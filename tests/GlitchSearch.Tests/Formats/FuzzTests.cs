using System.Globalization;
using System.Text;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using static System.FormattableString;

namespace GlitchSearch.Tests.Formats;

/// <summary>Damaged files either load or give an <see cref="InputException"/>. GLITCHSEARCH_FUZZ sets the rounds per sample.</summary>
public sealed class FuzzTests : IDisposable
{
    internal static readonly int Rounds = int.Parse(Environment.GetEnvironmentVariable("GLITCHSEARCH_FUZZ") ?? "200", CultureInfo.InvariantCulture);

    private static readonly string[] Tokens =
    [
        "\"", ",", ";", "\t", "\n", " ", "=", "#", "%", "[", "]", "{", "}", ":", "-", ".", "0", "e", "\0", "\ufffe", "\\ud800", "\\uffff", "٣", "1e308", "-1e308", "1e-320", "1e999",
        "NaN", "null", "99999999999999999999999999999999", "55000", "MJD", "deg", "0001-01-01", "9999-12-31T23:59:59-14:00", "F99", "_999", "_err", "GLEP_1", "theta0_index = 1\n",
        "\nP0 0\n", "\naPlus = 1e308\n", "\"Glitches\": [{\"Time\": 1e9, \"Jumps\": [1]}],", "\"Spins\": [1],", "\"Uncertainties\": {\"DeltaF0_1\": 1},",
    ];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(CandidateFileTests.Samples), MemberType = typeof(CandidateFileTests))]
    public void Candidates(string sample) => Fuzz(Encoding.UTF8.GetBytes(sample), path => Assert.All(CandidateFile.Read(path), c =>
        Assert.True(c.Spins.Concat([c.Alpha ?? 0, c.Delta ?? 0, c.ReferenceTime ?? 0, c.H0 ?? 0, c.CosIota ?? 0, c.Phi0 ?? 0]).All(double.IsFinite) && c.F0 > 0)));

    [Theory]
    [InlineData(CandidateDialectTests.Long)]
    [InlineData(CandidateDialectTests.Csv)]
    [InlineData(CandidateDialectTests.Database)]
    [InlineData(CandidateDialectTests.Ecsv)]
    [InlineData(CandidateModelTests.Binary + "\nGLF0D_1 1e-7\nGLTD_1 9\nBRAKE 2.5\nM2 0.3\nH3 1e-7\nFB1 1e-20\nEPS1 1e-5\nKIN 80")]
    public void Dialects(string sample) => Candidates(sample);

    [Theory]
    [InlineData("written/two_samples.dat")]
    [InlineData("written/cfs-transient.dat")]
    [InlineData("inputs/pyfstat-orbit.par")]
    [InlineData("toplists/gct-bsgl.txt")]
    [InlineData("toplists/hough_top.dat")]
    [InlineData("toplists/crosscorr.dat")]
    public void Headers(string name) => Candidates(File.ReadAllText(TestFiles.Local($"Formats/{name}")));

    [Theory]
    [InlineData("35.9 0 0 1 1 0.001 0.001 % one\n60 2 0 1 9 0.06 0.06\n")]
    [InlineData("ifo,Frequency,Type,LastHarmonic,Width,Comment\nH1,1,1,9,0.1,\"a, b\"\n")]
    public void Lines(string sample) => Fuzz(Encoding.UTF8.GetBytes(sample), path =>
        Assert.All(LineList.Read(path).SelectMany(line => line.Intervals("H1", 30, 31).Take(5)), band => Assert.True(band.Low <= band.High)));

    [Theory]
    [InlineData("""{"segments": [[1000000000, 1000004000], {"start": "2011-09-15", "stop": 1000099000}]}""")]
    [InlineData("1000000000,0,1000018000,0\n1000100000,5,1000118000,0\n")]
    [InlineData("1000000000 0\n1000001800 500000000\n")]
    [InlineData("# seg start stop duration\n1 1000000000 1000004000 4000\n2 1000009000 1000014000 5000\n")]
    [InlineData("ifo;Start;Duration (h)\nH1;2011-09-14T01:46:25;1,5\n\"H1\";1000009000,5;2\n")]
    public void Times(string sample) => Fuzz(Encoding.UTF8.GetBytes(sample), path => Assert.True(Timestamps.Read(path, 1800, "H1") is [>= 1e8, ..] and [.., < 1e11]));

    [Fact]
    public void Ephemerides()
    {
        var sun = _folder.Write("sun", EphemerisFileTests.Table(earth: false, 3));
        Fuzz(Encoding.UTF8.GetBytes(EphemerisFileTests.Table(earth: true, 3)), path => Assert.InRange(EphemerisFile.Read([path, sun]).At(999_920_000, 0).Earth.Position.Length, 470, 530));
    }

    [Fact]
    public void Sfts()
    {
        var data = new SftData([new("H1", [1e9, 1e9 + 60], [1, 2, 3, 4, 5, 6, 7, 8])], 60, 1000);
        SftFile.Write(data, "H1", _folder["good"]);
        var sample = File.ReadAllBytes(_folder["good"]);
        Fuzz(sample, path => Assert.Equal(data.Fingerprint, SftFile.Read([path, _folder["good"]]).Fingerprint));

        // With the checksums made right again, the damage reaches the code behind them.
        Fuzz(sample, path =>
        {
            var bytes = File.ReadAllBytes(path);
            foreach (var block in bytes.Chunk(64).Select((_, i) => bytes.AsMemory(64 * i)).Where(rest => rest.Length >= 64))
            {
                block.Span.Slice(32, 8).Clear();
                BitConverter.TryWriteBytes(block.Span[32..], Crc64.Append(Crc64.Start, block.Span[..64]));
            }

            Assert.NotEmpty(SftFile.Read([_folder.Write("sealed", bytes), _folder["good"]], new() { MaxFrequency = 1e9 }).Fingerprint);
        });
    }

    private void Fuzz(byte[] sample, Action<string> read)
    {
        var (random, refused) = (new RandomStream(sample.Length), 0);
        for (var round = 0; round < Rounds; round++)
        {
            List<byte> bytes = [.. sample];
            for (var edits = 1 + random.Next(4); edits > 0 && bytes.Count > 0; edits--)
            {
                Damage(bytes, random);
            }

            var failure = Record.Exception(() => read(_folder.Write("fuzzed", [.. bytes])));
            Assert.True(failure is null or InputException, Invariant($"Round {round}: {failure}\n{Encoding.UTF8.GetString([.. bytes])}"));
            refused += failure is null ? 0 : 1;
        }

        Assert.True(refused > 0);
    }

    private static void Damage(List<byte> bytes, RandomStream random)
    {
        var at = random.Next(bytes.Count);
        var length = Math.Min(1 + random.Next(12), bytes.Count - at);
        switch (random.Next(7))
        {
            case 0:
                bytes.RemoveRange(at, random.Next(4) == 0 ? bytes.Count - at : length);
                break;
            case 1:
                bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                break;
            case 2 or 3:
                bytes[at] = random.Next(2) == 0 ? (byte)random.Next(256) : (byte)(bytes[at] ^ (1 << random.Next(8)));
                break;
            default:
                bytes.RemoveRange(at, random.Next(2) * length);
                bytes.InsertRange(at, Encoding.UTF8.GetBytes(Tokens[random.Next(Tokens.Length)]));
                break;
        }
    }
}
