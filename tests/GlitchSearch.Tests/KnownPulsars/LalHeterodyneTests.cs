using System.IO.Compression;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Tests.Formats;

namespace GlitchSearch.Tests.KnownPulsars;

/// <summary>Files that lalpulsar_heterodyne wrote of one loud star; lalpulsar/make.sh has the commands.</summary>
public sealed class LalHeterodyneTests : IDisposable
{
    private static readonly Template Truth = new([10, -2e-11], new(2.617993877991494, -0.3490658503988659), 999993548.816, []);

    private readonly ScratchFolder _folder = new();

    public static byte[] Bytes(string name) => [.. TextFile.Unpack(PathOf(name))];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("fine.txt.gz", "star.par", null)]
    [InlineData("fine.bin", "star.par", null)]
    [InlineData("updated.txt.gz", "star.par", null)]
    [InlineData("r-mode.txt.gz", "r-mode.par", "1.33333 times the star's rotation, so the Candidate's F0 is 10 Hz")]
    [InlineData("epoch.txt.gz", "other-epoch.par", "manual epoch")]
    [InlineData("tcb.txt.gz", "tcb.par", null)]
    [InlineData("tcb-without-table.txt.gz", "tcb.par", "without --ephem-time-file")]
    public void The_injected_star_is_found_with_its_amplitudes(string name, string par, string? warning)
    {
        var data = Read(PathOf(name), par);
        var amplitudes = new FStatistic(data).Compute(Truth).Amplitudes.Single();

        // At this signal-to-noise ratio of 83, each tolerance is about three standard errors.
        Assert.Equal(["L1"], data.Detectors);
        Assert.Equal(2e-23, amplitudes.H0, 1e-24);
        Assert.Equal(0.3, amplitudes.CosIota, 0.03);
        Assert.Equal(1, amplitudes.Phi0, 0.1);
        Assert.Equal(name == "tcb.txt.gz" ? 10 * (1 + 1.550519768e-8) : 10, data.Heterodyne!.Candidate.F0, 1e-13);
        Assert.Equal(warning is null ? 0 : 1, data.Warnings.Count);
        Assert.All(data.Warnings, text => Assert.Contains(warning!, text));
    }

    [Theory]
    [InlineData("coarse.txt")]
    [InlineData("coarse.bin")]
    public void The_coarse_stage_is_refused_alone_and_joined_to_a_fine_one(string name)
    {
        var fine = Bytes(name == "coarse.txt" ? "fine.txt.gz" : "fine.bin");
        string[] paths = [PathOf(name), _folder.Write("before", [.. Bytes(name), .. fine]), _folder.Write("after", [.. fine, .. Bytes(name)])];
        Assert.All(paths, path => Assert.Contains("coarse first stage", Refusal(path)));
    }

    [Fact]
    public void The_par_file_from_before_an_update_gets_a_warning() =>
        Assert.Contains("Give the newer par file", Read(PathOf("updated.txt.gz"), "other-epoch.par").Warnings.Single());

    [Fact]
    public void Binary_files_read_alike_joined_gzipped_or_without_a_header()
    {
        var whole = Bytes("fine.bin");
        var (header, middle) = (whole[..2048], 2048 + 24 * 50);
        using (var gzip = new GZipStream(File.Create(_folder["packed"]), CompressionLevel.Fastest))
        {
            gzip.Write(whole);
        }

        string[] paths = [_folder["packed"], _folder.Write("joined", [.. whole[..middle], .. header, .. whole[middle..]]), _folder.Write("L1", whole[2048..])];
        Assert.All(paths, path => Assert.Equal(Read(PathOf("fine.bin")).Fingerprint, Read(path).Fingerprint));
        Assert.Contains("ends inside a row", Refusal(_folder.Write("cut", whole[..^5])));
        Assert.Contains($"at byte {middle}", Refusal(_folder.Write("shifted", [.. whole[..middle], .. whole[(middle + 8)..]])));
    }

    [Fact]
    public void Files_of_two_factors_or_time_scales_are_not_mixed()
    {
        Assert.Contains("in frequency factor", Refusal(_folder.Write("factors", [.. Bytes("fine.txt.gz"), .. Bytes("r-mode.txt.gz")])));
        Assert.Contains("time scale", Refusal(_folder.Write("scales", [.. Bytes("tcb.txt.gz"), .. Bytes("tcb-without-table.txt.gz")]), "tcb.par"));
    }

    [Fact]
    public void The_factor_scales_the_whole_phase_of_a_par_file_and_of_nothing_else()
    {
        var par = _folder.Write("glitch.par", File.ReadAllText(PathOf("r-mode.par")) + "F2 3e-21 1 3e-22\nGLEP_1 55000\nGLF0_1 3e-7\nGLPH_1 0.3\nGLF0D_1 6e-8\nGLTD_1 9\n");
        Candidate Wave(Candidate given) => HeterodynedFile.Read([PathOf("r-mode.txt.gz")], new() { Candidate = given }).Heterodyne!.Candidate;

        var wave = Wave(CandidateFile.Read(par)[0]);
        double[] read = [wave.F1, wave.F2, wave.Uncertainties["F2"], wave.DeltaF0[0], wave.DecayF0[0], wave.DeltaPhi[0]];
        Assert.All(read.Zip([-2e-11, 4e-21, 4e-22, 4e-7, 8e-8, 0.4 * Math.Tau]), pair => Assert.Equal(1, pair.First / pair.Second, 1e-12));
        Assert.Equal(10, Wave(wave).F0);
        Assert.Equal(15, Wave(CandidateFile.Read(par)[0] with { Source = "" }).F0);
        Assert.Equal(7.5, Wave(CandidateFile.Read(par, new() { Convention = FrequencyConvention.Wave })[0]).F0);
    }

    private static string PathOf(string name) => TestFiles.Local($"KnownPulsars/lalpulsar/{name}");

    private static SftData Read(string path, string par = "star.par") =>
        HeterodynedFile.Read([path], new() { Candidate = CandidateFile.Read(PathOf(par))[0] });

    private static string Refusal(string path, string par = "star.par") => Assert.Throws<InputException>(() => Read(path, par)).Message;
}
