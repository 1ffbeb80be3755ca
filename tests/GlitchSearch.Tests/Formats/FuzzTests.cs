using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;
using GlitchSearch.Tests.Formats.Results;
using GlitchSearch.Tests.KnownPulsars;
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

    [Theory]
    [InlineData("35.9\t\t0\t0.0\t1\t1\t0.001\t0.002\t% one\n1083.75\t0\t0.0\t\t1\t1\t0.5\t0.5\t% two\n60.5\t\t2\t0.0\t1\t9\t0.06\t0.06\t% three\n")]
    [InlineData("27.1    ,  27.4    ,  pump   \n49.8    ,  50.2    ,  mains  \n410.5   ,  415.5   ,  violin \n")]
    [InlineData("35.9 pump\n60.5 mains\n331.9 calibration\n")]
    public void The_lines_beside_a_damaged_one_keep_their_values(string sample) => FuzzOneRow(sample, path => [.. LineList.Read(path, "H1")]);

    [Theory]
    [InlineData("1000000000 , 1000001800\n1000010000 , 1000011800\n1000020000 , 1000021800\n")]
    [InlineData("1\t\t1000000000\t1000001800\t1800\n2\t\t1000010000\t1000011800\t1800\n3\t\t1000020000\t1000021800\t1800\n")]
    public void The_segments_beside_a_damaged_one_keep_their_values(string sample) =>
        FuzzOneRow(sample, path => [.. Timestamps.Read(path, 600).Select(start => (object)Math.Floor(start / 5000)).Distinct()]);

    [Theory]
    [InlineData("fine.txt.gz")]
    [InlineData("fine.bin")]
    public void Heterodyned(string name)
    {
        var sample = LalHeterodyneTests.Bytes(name);
        sample = name == "fine.bin" ? sample[..(2048 + 40 * 24)] : Encoding.UTF8.GetBytes(Regex.Replace(Encoding.UTF8.GetString(sample[..3748]), " +", " "));
        Fuzz(sample, path => AssertSound(HeterodynedFile.Read([path], new() { Candidate = Star.Candidate })));
    }

    [Fact]
    public void Cwinpy() =>
        Fuzz(File.ReadAllBytes(TestFiles.Local("KnownPulsars/cwinpy-layout.hdf5")), path => AssertSound(HeterodynedFile.Read([path])), Overwrite);

    [Fact]
    public void Strain() => Fuzz(
        File.ReadAllBytes(TestFiles.Local("Formats/h5py/gwpy-gzip.hdf5")),
        path => Assert.All(StrainFile.Read([path], new() { SftDuration = 4 }).Series, series => Assert.True(series.Bins.ToArray().All(float.IsFinite))),
        Overwrite);

    // Without its seal, as an HDF5 tool leaves it, the damage reaches the parser.
    [Fact]
    public void Results()
    {
        object[] items = [new Specimens().Make<SlidingWindowResult>()];
        ResultFile.Write(_folder["good"], overwrite: false, items);
        Fuzz(File.ReadAllBytes(_folder["good"])[..^Seal.Length], path => State.AssertSame(items, ResultFile.Read(path).ToArray()), Overwrite);
    }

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

    private static void AssertSound(SftData data) => Assert.All(data.Series, series =>
        Assert.True(series.Bins.ToArray().All(float.IsFinite) && series.Blocks!.Samples.Variances.All(double.IsNormal)));

    // Every other row is read as before, and the damaged one is not passed over while it still has its first number.
    private void FuzzOneRow(string sample, Func<string, object[]> read)
    {
        var (random, rows, expected) = (new RandomStream(sample.Length), sample.Split('\n'), read(_folder.Write("good", sample)));
        for (var round = 0; round < Rounds; round++)
        {
            var damaged = random.Next(expected.Length);
            List<byte> bytes = [.. Encoding.UTF8.GetBytes(rows[damaged])];
            Damage(bytes, random);
            var row = Encoding.UTF8.GetString([.. bytes]);
            var text = string.Join('\n', rows.Select((other, i) => i == damaged ? row : other));
            var hasNumber = row.Split('#', '%')[0].Contains(Regex.Match(rows[damaged], "[0-9.]{4,}").Value, StringComparison.Ordinal);
            var failure = Record.Exception(() =>
            {
                var found = read(_folder.Write("fuzzed", text));
                Assert.Empty(expected.Where((_, i) => i != damaged).Except(found));
                Assert.True(!hasNumber || found.Length >= expected.Length);
            });
            Assert.True(failure is null or InputException, Invariant($"Round {round}: {failure?.Message}\n{text}"));
        }
    }

    private void Fuzz(byte[] sample, Action<string> read, Action<List<byte>, RandomStream>? damage = null)
    {
        var (random, refused) = (new RandomStream(sample.Length), 0);
        for (var round = 0; round < Rounds; round++)
        {
            List<byte> bytes = [.. sample];
            for (var edits = 1 + random.Next(4); edits > 0 && bytes.Count > 0; edits--)
            {
                (damage ?? Damage)(bytes, random);
            }

            var failure = Record.Exception(() => read(_folder.Write("fuzzed", [.. bytes])));
            Assert.True(failure is null or InputException, Invariant($"Round {round}: {failure}\n{(damage is null ? Encoding.UTF8.GetString([.. bytes]) : "")}"));
            refused += failure is null ? 0 : 1;
        }

        Assert.True(refused > 0);
    }

    // In a file of addresses, a byte that is added or lost spoils everything at once.
    private static void Overwrite(List<byte> bytes, RandomStream random) =>
        bytes[random.Next(bytes.Count)] ^= (byte)(random.Next(2) == 0 ? 1 << random.Next(8) : 1 + random.Next(255));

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
