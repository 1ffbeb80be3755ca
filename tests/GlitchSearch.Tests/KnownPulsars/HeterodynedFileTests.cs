using System.IO.Compression;
using System.Numerics;
using System.Text;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Tests.Formats;

namespace GlitchSearch.Tests.KnownPulsars;

public sealed class HeterodynedFileTests : IDisposable
{
    private static readonly string Plain = Star.Text(Star.BrokenTimes(100), Star.Noise(100));
    private static readonly string[] Rows = Plain.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    private static readonly string Hdf5 = TestFiles.Local("KnownPulsars/cwinpy-layout.hdf5");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    private SftData Read(string text, string name = "H1.txt") => Read([_folder.Write(name, text)]);

    private static SftData Read(string[] paths, params string[] detectors) =>
        HeterodynedFile.Read(paths, new() { Candidate = Star.Candidate, Detectors = detectors });

    private static string Refusal(Func<object> read) => Assert.Throws<InputException>(read).Message;

    [Fact]
    public void Text_reads_alike_however_it_was_saved()
    {
        var csv = string.Join('\n', Rows.Select(row => row.Trim().Replace('\t', ',')));
        string[] forms =
        [
            "%% File created on 2016-08-06\n%% GPS time\tReal\tImag\n" + Plain,
            "\ufeff# a comment\r\n\r\n" + Plain.Replace("\n", "\r\n"),
            "time,real,imag\n" + csv,
            csv.Replace(",", ", "),
            Plain.Replace('.', ',').Replace('\t', ';'),
            string.Join('\n', Rows.Reverse()),
        ];
        var expected = Read(Plain).Fingerprint;
        Assert.All(forms, form => Assert.Equal(expected, Read(form).Fingerprint));

        using (var gzip = new GZipStream(File.Create(_folder["H1.dat"]), CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(Plain));
        }

        Assert.Equal(expected, Read([_folder["H1.dat"]]).Fingerprint);
    }

    [Fact]
    public void Files_that_overlap_are_joined_and_unusable_samples_are_named()
    {
        var early = _folder.Write("a-H1.txt", string.Join('\n', Rows[..60]));
        var late = _folder.Write("b-H1.txt", string.Join('\n', Rows[50..]) + "\n1100000000 nan -nan\n1100000060 0 0");
        var data = Read([late, early]);
        Assert.Equal(Read(Plain).Fingerprint, data.Fingerprint);
        Assert.Contains(data.Warnings, warning => warning.StartsWith("2 of 112 samples of H1 are zero", StringComparison.Ordinal));
        Assert.Contains(data.Warnings, warning => warning.StartsWith("10 samples of H1 were given twice", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("fine-L1-PULSAR08.txt.gz", "", "L1")]
    [InlineData("O1_Crab_H1.txt", "", "H1")]
    [InlineData("finehet_J0534+2200_V1", "", "V1")]
    [InlineData("crab.l1.txt", "", "L1")]
    [InlineData("final1.txt", "%% heterodyne --pulsar J0123+3456 --ifo K1 --filter-knee 0.25\n", "K1")]
    public void The_detector_comes_from_the_header_or_the_name(string name, string header, string detector)
    {
        var data = Read(header + Plain, name);
        Assert.Equal([detector], data.Detectors);
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void Detectors_go_to_the_files_in_their_order_and_a_doubt_is_voiced()
    {
        string[] paths = [_folder.Write("z.txt", Plain), _folder.Write("H1.txt", string.Join('\n', Rows[..50]))];
        var data = Read(paths, "h1", "L1");
        Assert.Equal([100, 50], data.Series.Select(series => series.Blocks!.Samples.Count));
        Assert.Contains("although its name says H1", data.Warnings.Single());
        Assert.Contains("shows no detector", Refusal(() => Read(paths)));
        Assert.Contains("3 names for 2 files", Refusal(() => Read(paths, "H1", "L1", "V1")));
        Assert.Contains("shows H1 and L1", Refusal(() => Read(Plain, "H1L1.txt")));
        Assert.Contains("says that it is from 'L1'", Refusal(() => Read([Hdf5], "H1")));
    }

    [Theory]
    [InlineData("1100000000 1e-24", "line 101: '1100000000 1e-24' has 2 columns")]
    [InlineData("1100000000 1e-24 x", "line 101: 'x' is not a number")]
    [InlineData("57000.5 1e-24 1e-24", "looks like an MJD")]
    [InlineData("1000000000 1e-24 1e-24", "two different samples of H1 at GPS 1000000000")]
    [InlineData("%% --heterodyne-flag 0", "coarse")]
    public void A_bad_row_is_named(string row, string message) => Assert.Contains(message, Refusal(() => Read(Plain + row)));

    [Fact]
    public void What_cannot_be_analysed_is_refused()
    {
        Assert.Contains("no samples", Refusal(() => Read("% nothing\n")));
        Assert.Contains("only 10 samples", Refusal(() => Read(string.Join('\n', Rows[..10]))));
        Assert.Contains("every 7200 s", Refusal(() => Read(Star.Text(Star.SteadyTimes(50, 7200), Star.Noise(50)))));
        Assert.Contains("Give its par file as Candidate", Refusal(() => HeterodynedFile.Read([_folder.Write("H1.txt", Plain)])));
        string[] stars = [_folder.Write("H1.txt", "% --pulsar J0123+3456\n" + Plain), _folder.Write("L1.txt", "% --pulsar J0534+2200\n" + Plain)];
        Assert.Contains("one star at a time", Refusal(() => Read(stars)));
        Assert.Contains("every amplitude is wrong", Read(stars[1..]).Warnings.Single());
    }

    [Fact]
    public void Stated_deviations_are_used_and_checked()
    {
        var data = Star.Load(Star.SteadyTimes(2000), Star.Noise(2000), Star.Sigma / 2);
        Assert.Equal(Star.Sigma * Star.Sigma / 2, data.Series[0].Blocks!.Samples.Variances[7], 1e-60);
        Assert.Matches(@"measures (1\.9|2)[0-9.]* times the standard deviations", data.Warnings.Single());
    }

    [Fact]
    public void The_HDF5_of_cwinpy_holds_its_detector_star_times_and_deviations()
    {
        var data = HeterodynedFile.Read([Hdf5]);
        var samples = data.Series.Single().Blocks!.Samples;
        Assert.Equal("L1", samples.Detector);
        Assert.Equal("J0123+3456", data.Heterodyne!.Candidate.Name);
        Assert.Equal(100.5, data.Heterodyne.Candidate.F0);
        Assert.Equal([1e9 + 30, 1e9 + 11_970, 1e9 + 20_015, 1e9 + 40_000], new[] { 0, 199, 200, 201 }.Select(i => samples.Times[i]));
        Assert.Equal(new Complex(1e-24, -2e-24), samples.Values[0]);
        Assert.Equal(new Complex(-5e-25, 2.5e-25), samples.Values[299]);
        Assert.Equal(2e-48, samples.Variances[150], 1e-60);
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void Other_or_damaged_HDF5_and_another_star_are_refused()
    {
        Assert.Contains("a wave of 100.49", Refusal(() => Read([Hdf5])));
        Assert.Contains("truncated or corrupt", Refusal(() => Read([_folder.Write("cut.h5", File.ReadAllBytes(Hdf5)[..3000])])));
        Assert.Contains("no dataset HeterodynedData", Refusal(() => Read([TestFiles.Local("Formats/Results/format-1.h5")])));
    }
}
