using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Tests.Batches;

namespace GlitchSearch.Tests.Formats;

public sealed class SftCatalogTests : IDisposable
{
    private readonly SftData _data = WideData.Make();
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(29, 29.01)]
    [InlineData(29.4321, 30.9)]
    [InlineData(30.99, 40)]
    public void A_band_is_what_the_reader_gives_from_narrow_and_broad_files(double low, double high)
    {
        var files = WideData.Write(_folder, _data, (29, 29.5), (29.5, 30.8), (30.8, 31));
        var catalog = SftCatalog.Scan(files);
        Assert.Equal((192, 29, 31, 6), (catalog.SftCount, catalog.MinFrequency, catalog.MaxFrequency, catalog.FileCount));
        var read = SftFile.Read(files, new() { MinFrequency = low, MaxFrequency = high });
        Assert.Equal(read.Fingerprint, catalog.Load(low, high).Fingerprint);
    }

    [Fact]
    public void Files_that_are_cut_by_time_in_either_byte_order_are_joined_under_a_selection()
    {
        string[] files = [_folder["a.sft"], _folder["b.sft"], _folder["c.sft"]];
        SftFile.Write(new SftSelection { EndTime = _data.MidTime }.Apply(_data), "H1", files[0], new() { BigEndian = true });
        SftFile.Write(new SftSelection { StartTime = _data.MidTime }.Apply(_data), "H1", files[1]);
        SftFile.Write(_data, "L1", files[2]);
        var selection = new SftSelection { StartTime = _data.StartTime + 9000, Detectors = ["H1"], MinFrequency = 30, MaxFrequency = 30.5 };
        var catalog = SftCatalog.Scan(files, selection);
        Assert.Equal((91, 2), (catalog.SftCount, catalog.FileCount));
        Assert.Equal(selection.Apply(_data).Fingerprint, catalog.Load(0, 100).Fingerprint);
    }

    [Fact]
    public void A_band_stays_on_its_own_side_of_a_gap_or_of_a_detectors_end()
    {
        var files = WideData.Write(_folder, _data, (29, 29.5), (30, 30.5), (30.5, 31));
        var bands = SftCatalog.Scan(files[..^1]).Bands;
        Assert.Equal(29.5, bands.Load(29.3, 29.6, RunContext.Default).MaxFrequency);
        Assert.Contains("covers 29 to 29.5 Hz, 30 to 30.5 Hz", Assert.Throws<InputException>(() => bands.Cover(new(29.7, 29.8))).Message);
        Assert.Equal(["H1", "L1"], bands.Load(30.3, 30.55, RunContext.Default).Detectors);
        Assert.Contains("L1 has no SFTs", Assert.Single(bands.Load(30.45, 30.8, RunContext.Default).Warnings));
    }

    [Theory]
    [InlineData(29.5)]
    [InlineData(31)]
    public void A_file_that_is_changed_damaged_or_gone_is_refused_and_one_that_is_copied_is_not(double top)
    {
        var file = WideData.Write(_folder, _data, (29, top))[0];
        var catalog = SftCatalog.Scan([file]);
        var (intact, band) = (File.ReadAllBytes(file), catalog.Load(29.1, 29.2).Fingerprint);
        string Refusal() => Assert.Throws<InputException>(() => catalog.Load(29.1, 29.2)).Message;

        var written = File.GetLastWriteTimeUtc(file);
        WideData.Write(_folder, WideData.Make(2), (29, top));
        File.SetLastWriteTimeUtc(file, written);
        Assert.Contains($"'{file}' has changed", Refusal());
        Assert.NotEqual(catalog.Fingerprint, SftCatalog.Scan([file]).Fingerprint);

        byte[] damaged = [.. intact];
        damaged[^1] ^= 1;
        File.WriteAllBytes(file, damaged);
        File.SetLastWriteTimeUtc(file, written.AddSeconds(1));
        Assert.Contains("checksum", Refusal());

        File.Delete(file);
        Assert.Contains("has gone", Refusal());
        File.WriteAllBytes(file, intact);
        Assert.Equal(band, catalog.Load(29.1, 29.2).Fingerprint);
        Assert.Equal(catalog.Fingerprint, SftCatalog.Scan([_folder.Write("copy.sft", intact)]).Fingerprint);
    }

    [Fact]
    public void Checksums_of_broad_files_can_be_skipped()
    {
        var file = WideData.Write(_folder, _data, (29, 31))[0];
        var bytes = File.ReadAllBytes(file);
        bytes[^1] ^= 1;
        File.WriteAllBytes(file, bytes);
        var checking = SftCatalog.Scan([file]).Bands;
        var trusting = new CatalogBands(checking.Files, checking.Outline, checking.Selection, verifies: false);
        Assert.Throws<InputException>(() => checking.Load(30, 30.1, RunContext.Default));
        Assert.Equal(30, trusting.Load(30, 30.1, RunContext.Default).MinFrequency);
    }
}
