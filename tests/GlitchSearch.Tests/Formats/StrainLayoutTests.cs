using GlitchSearch.Formats;
using PureHDF;

namespace GlitchSearch.Tests.Formats;

/// <summary>
/// The files in h5py/ hold four seconds of noise at 256 Hz, written by h5py with the attributes that gwpy gives a series.
/// </summary>
public sealed class StrainLayoutTests : IDisposable
{
    private const int Start = 1_000_000_000;
    private static readonly StrainSettings Short = new() { SftDuration = 2, Selection = new() { MinFrequency = 25, MaxFrequency = 35 } };
    private static readonly double[] Samples = [.. Enumerable.Range(0, 1024).Select(i => 1e-21 * Math.Sin(0.01 * i * i))];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_series_of_gwpy_gives_the_SFTs_of_the_same_samples_as_open_data()
    {
        var path = TestFiles.Local("Formats/h5py/gwpy-gzip.hdf5");
        using var file = H5File.OpenRead(path);
        var samples = Array.ConvertAll(file.Dataset("H1:GDS-CALIB_STRAIN").Read<float[]>(), sample => (double)sample);
        var data = StrainFile.Read([path], Short);

        Assert.Equal(StrainFile.Read([StrainFiles.Write(_folder, Start, 256, samples)], Short).Fingerprint, data.Fingerprint);
        Assert.Contains("no quality flags", Assert.Single(data.Warnings));
        Assert.Empty(StrainFile.Read([path], Short with { QualityFlags = ["DATA"] }).Warnings);
    }

    [Fact]
    public void Each_series_finds_its_detector_and_other_channels_are_passed_over()
    {
        var both = Write("both.h5", new() { ["L1:STRAIN"] = Series(), ["H1:STRAIN"] = Series(), ["H1:PEM-WIND"] = Series() });
        Assert.Equal(["H1", "L1"], StrainFile.Read([both], Short).Detectors);
        Assert.Equal(["V1"], StrainFile.Read([Write("V-V1_TEST.h5", new() { ["Strain"] = Series() })], Short).Detectors);
    }

    [Fact]
    public void What_is_unclear_is_refused()
    {
        string Refusal(H5File content) => Assert.Throws<InputException>(() => StrainFile.Read([Write("data.h5", content)], Short)).Message;
        Assert.Contains("which detector", Refusal(new() { ["Strain"] = Series() }));
        Assert.Contains("two series of H1", Refusal(new() { ["H1:STRAIN"] = Series(), ["H1:STRAIN_CLEAN"] = Series() }));
        Assert.Contains("no time series", Refusal(new() { ["H1:STRAIN"] = Series("Hz") }));
    }

    [Theory]
    [InlineData("lzf")]
    [InlineData("szip")]
    public void A_filter_that_is_not_supported_is_named(string filter)
    {
        var message = Assert.Throws<InputException>(() =>
            StrainFile.Read([TestFiles.Local($"Formats/h5py/gwpy-{filter}.hdf5")], Short)).Message;
        Assert.Contains($"HDF5 filter '{filter}'", message);
        Assert.DoesNotContain("corrupt", message);
    }

    [Theory]
    [InlineData(4096, 1700, false)]
    [InlineData(4096, 1750, true)]
    [InlineData(16384, 1750, false)]
    public void A_band_that_the_filter_against_aliasing_reaches_gets_a_warning(int rate, double highest, bool warns)
    {
        var path = StrainFiles.Write(_folder, Start, rate, [.. Enumerable.Range(0, 2 * rate).Select(i => Samples[i % 1021])]);
        var data = StrainFile.Read([path], Short with { Selection = new() { MinFrequency = highest - 5, MaxFrequency = highest } });
        Assert.Equal(warns, data.Warnings.Any(warning => warning.Contains("above about 1700 Hz", StringComparison.Ordinal)));
        Assert.Equal(warns ? 1 : 0, data.Warnings.Count);
    }

    private static H5Dataset Series(string axis = "s") =>
        new(Samples) { Attributes = { ["x0"] = (double)Start, ["dx"] = 1.0 / 256, ["xunit"] = axis } };

    private string Write(string name, H5File content)
    {
        content.Write(_folder[name]);
        return _folder[name];
    }
}
