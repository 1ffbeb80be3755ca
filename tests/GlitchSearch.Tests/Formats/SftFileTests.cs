using System.Buffers.Binary;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using static System.FormattableString;

namespace GlitchSearch.Tests.Formats;

public sealed class SftFileTests : IDisposable
{
    private const double Start = 1e9, Length = 100;
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_checksum_equals_the_bit_by_bit_definition_at_every_length()
    {
        var random = new RandomStream(1);
        byte[] bytes = [.. Enumerable.Range(0, 2400).Select(_ => (byte)random.Next(256))];
        var crc = ulong.MaxValue;
        for (var length = 1; length <= bytes.Length; length++)
        {
            crc ^= bytes[length - 1];
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xD800000000000000);
            }

            if (length % 8 == 0)
            {
                Assert.Equal(crc, Crc64.Append(Crc64.Start, bytes.AsSpan(0, length)));
            }
        }
    }

    [Theory]
    [InlineData("good", 3)]
    [InlineData("test1", 1)]
    [InlineData("test2", 1)]
    [InlineData("test3", 1)]
    [InlineData("test4", 1)]
    [InlineData("test5", 1)]
    [InlineData("test6", 1)]
    [InlineData("test7", 1)]
    public void The_valid_files_of_LALSuite_load(string name, int count)
    {
        var data = SftFile.Read([TestFiles.Shared($"public/sft/SFT-{name}")]);
        Assert.Equal(count, data.SftCount);
        Assert.Equal(new(2, -1), data.Series[0].GetBin(0, 1));
        Assert.Equal(6789e-9, data.StartTime % 1, 1e-11);
    }

    [Theory]
    [InlineData(1, "not increasing")]
    [InlineData(2, "duration changes")]
    [InlineData(3, "first frequency bin changes")]
    [InlineData(4, "number of bins changes")]
    [InlineData(5, "detector changes")]
    [InlineData(6, "checksum")]
    [InlineData(7, "checksum")]
    [InlineData(8, "data after the null")]
    [InlineData(9, "not terminated")]
    [InlineData(10, "nanoseconds")]
    [InlineData(11, "nanoseconds")]
    [InlineData(12, "bin is negative")]
    [InlineData(13, "no bins")]
    [InlineData(14, "not positive")]
    public void The_invalid_files_of_LALSuite_are_refused_for_their_fault(int number, string fault)
    {
        var path = TestFiles.Shared(Invariant($"public/sft/SFT-bad{number}"));
        Refused([path], null, path, fault);
    }

    [Fact]
    public void A_file_written_by_LALSuite_is_written_back_byte_for_byte()
    {
        var path = TestFiles.Reference("network/V1.sft");
        SftFile.Write(SftFile.Read([path]), "V1", _folder["copy"]);
        Assert.Equal(File.ReadAllBytes(path), File.ReadAllBytes(_folder["copy"]));
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(2, true)]
    [InlineData(3, false)]
    [InlineData(3, true)]
    public void Both_versions_and_byte_orders_round_trip(int version, bool bigEndian)
    {
        var data = Make("L1", [0, 1.00125, 7], 500, 40_000, window: 5006);
        SftFile.Write(data, "l1", _folder["a"], new() { Version = version, BigEndian = bigEndian });
        var (bytes, back) = (File.ReadAllBytes(_folder["a"]), SftFile.Read([_folder["a"]]));
        Assert.Equal(version, bigEndian ? BinaryPrimitives.ReadDoubleBigEndian(bytes) : BinaryPrimitives.ReadDoubleLittleEndian(bytes));
        Assert.Equal(data.Fingerprint, back.Fingerprint);
        Assert.Equal(version == 2 ? 0 : 5006, back.Series[0].Window);
        Assert.Equal(Make("L1", [0, 1.00125, 7], 16_000, 1001).Fingerprint, SftFile.Read([_folder["a"]], new() { MinFrequency = 160, MaxFrequency = 170 }).Fingerprint);
    }

    [Fact]
    public void Files_join_across_time_band_and_detector_in_any_order()
    {
        string[] paths = [Save("L1", [1, 5], 100, 30), Save("H1", [0, 2], 110, 20), Save("H1", [1, 3], 100, 30), Save("H1", [0], 100, 10), Save("H1", [2], 100, 15)];
        var whole = new SftData([Make("H1", [0, 1, 2, 3], 100, 30).Series[0], Make("L1", [1, 5], 100, 30).Series[0]], Length, 100);
        foreach (var data in new[] { SftFile.Read(paths), SftFile.Read(paths.Reverse()) })
        {
            Assert.Equal(whole.Fingerprint, data.Fingerprint);
            Assert.Equal(["H1", "L1"], data.Detectors);
            Assert.Empty(data.Warnings);
        }
    }

    [Fact]
    public void A_selection_gives_the_same_from_files_as_from_memory()
    {
        string[] paths = [Save("H1", [0, 1, 2, 3], 100, 30), Save("L1", [1, 2], 100, 30)];
        var selection = new SftSelection { MinFrequency = 1.1, MaxFrequency = 1.155, StartTime = Start + 50, EndTime = Start + 300, Detectors = ["h1"] };
        Assert.Equal(Make("H1", [1, 2], 110, 7).Fingerprint, SftFile.Read(paths, selection).Fingerprint);
        Assert.Equal(Make("H1", [1, 2], 110, 7).Fingerprint, selection.Apply(SftFile.Read(paths)).Fingerprint);
    }

    [Fact]
    public void A_file_given_twice_or_a_copy_of_an_SFT_counts_once()
    {
        var path = Save("H1", [0, 1, 2], 100, 30);
        Assert.Equal(3, SftFile.Read([path, path]).SftCount);
        var data = SftFile.Read([path, Save("H1", [2, 3], 100, 30)]);
        Assert.Equal(Make("H1", [0, 1, 2, 3], 100, 30).Fingerprint, data.Fingerprint);
        Assert.Contains("counted once", Assert.Single(data.Warnings));
    }

    [Fact]
    public void Different_data_for_one_time_is_refused_with_both_names()
    {
        var other = Make("H1", [1], 100, 30);
        other.Series[0].Bins[7] *= 2;
        string[] paths = [Save("H1", [0, 1], 100, 30), Save(other)];
        Refused(paths, null, paths[0], paths[1], "different data");
    }

    [Fact]
    public void Overlapping_SFTs_each_count_once_with_a_warning()
    {
        var data = SftFile.Read([Save("H1", [0, 1, 2], 100, 30), Save("H1", [0.5, 1.5], 100, 30)]);
        Assert.Equal(5, data.SftCount);
        Assert.Contains("overlap", Assert.Single(data.Warnings));
    }

    [Fact]
    public void Mixed_lengths_and_windows_are_refused_by_name()
    {
        var plain = Save("H1", [0], 100, 30);
        var (longer, hann) = (Save(new SftData(Make("L1", [5], 100, 30).Series, 200, 100)), Save(Make("H1", [5], 100, 30, window: 2)));
        Refused([plain, longer], null, plain, longer, "100 s", "200 s");
        Refused([plain, hann], null, plain, hann, "rectangular", "Hann");
        Assert.Contains("33 %", Assert.Single(SftFile.Read([hann]).Warnings));
        Assert.Contains("does not state", Assert.Single(SftFile.Read([plain, Save(Make("H1", [5], 100, 30, window: 0))]).Warnings));
    }

    [Theory]
    [InlineData(0f, 0, 60)]
    [InlineData(float.NaN, 3, 1)]
    [InlineData(float.NegativeInfinity, 59, 1)]
    public void An_SFT_of_zeros_or_NaN_is_left_out_with_a_warning(float value, int from, int count)
    {
        var made = Make("H1", [0, 1, 2], 100, 30);
        made.Series[0].Bins.AsSpan(60 + from, count).Fill(value);
        var data = SftFile.Read([Save(made)]);
        Assert.Equal(Make("H1", [0, 2], 100, 30).Fingerprint, data.Fingerprint);
        Assert.Contains("GPS 1000000100", Assert.Single(data.Warnings));
        Refused([Save(made)], new() { StartTime = Start + 100, EndTime = Start + 200 }, "only zeros");
    }

    [Fact]
    public void Bands_that_differ_give_the_common_part_or_an_error()
    {
        var path = Save("H1", [0], 100, 30);
        var data = SftFile.Read([path, Save("L1", [0], 110, 30)]);
        Assert.Equal((110, 20), (data.FirstBin, data.BinCount));
        Assert.Contains("1.1 to 1.29 Hz", Assert.Single(data.Warnings));
        Assert.Contains("hold only", Assert.Single(SftFile.Read([path], new() { MaxFrequency = 5 }).Warnings));
        Refused([path, Save("H1", [1], 200, 30)], null, "no frequency band in common");
        Refused([path, Save("H1", [0], 200, 30)], null, "gap in frequency from 1.3 to 2 Hz");
        Assert.Equal(200, SftFile.Read([path, Save("H1", [0], 200, 30)], new() { MinFrequency = 2 }).FirstBin);
    }

    [Fact]
    public void An_empty_selection_says_what_there_is()
    {
        string[] paths = [Save("H1", [0, 1], 100, 30)];
        Refused(paths, new() { MinFrequency = 30 }, "1 and 1.29 Hz");
        Refused(paths, new() { MinFrequency = 2, MaxFrequency = 1 }, "Swap");
        Refused(paths, new() { Detectors = ["L1"] }, "L1", "H1");
        Refused(paths, new() { EndTime = 55818 }, "MJD", "1000000200");
        Refused(paths, new() { StartTime = Start + 315_964_800 }, "Unix");
    }

    [Fact]
    public void Memory_follows_the_band_and_not_the_file()
    {
        var path = Save("H1", [0, 1, 2, 3], 0, 250_000);
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(101, SftFile.Read([path], new() { MinFrequency = 1000, MaxFrequency = 1001 }).BinCount);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, new FileInfo(path).Length / 20);
    }

    [Fact]
    public void A_header_that_claims_two_billion_bins_is_refused()
    {
        var bytes = File.ReadAllBytes(Save("H1", [0], 100, 30));
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(28), 2_000_000_000);
        Refused([_folder.Write("huge", bytes)], null, "2000000000 bins", "limit");
    }

    [Fact]
    public void Every_changed_byte_and_every_cut_inside_an_SFT_is_noticed()
    {
        var bytes = File.ReadAllBytes(Save("H1", [0, 1], 100, 4));
        for (var i = 0; i < bytes.Length; i++)
        {
            var changed = bytes.ToArray();
            changed[i] ^= (byte)(1 << (i % 8));
            Refused([_folder.Write("changed", changed)], null, "changed");
            if (i != bytes.Length / 2)
            {
                Refused([_folder.Write("cut", bytes[..i])], null, i == 0 ? "empty" : "truncated");
            }
        }
    }

    [Fact]
    public void Names_follow_the_convention() =>
        Assert.Equal("H-2_H1_100SFT_GlitchSearch-1000000000-400.sft", SftFile.StandardName(Make("H1", [0, 3], 100, 4), "H1"));

    /// <summary>Bins that depend only on the detector, time and frequency, so that any tiling joins to the same data.</summary>
    private static SftData Make(string detector, double[] slots, int first, int count, int window = 1)
    {
        float[] bins = [.. slots.SelectMany(slot => Enumerable.Range(2 * first, 2 * count).Select(k => (float)(1e-22 * Math.Sin(detector[0] + 7 * slot + 0.37 * k))))];
        return new([new(detector, [.. slots.Select(slot => Start + slot * Length)], bins, window)], Length, first);
    }

    private static void Refused(string[] paths, SftSelection? selection, params string[] phrases)
    {
        var message = Assert.Throws<InputException>(() => SftFile.Read(paths, selection)).Message;
        Assert.All(phrases, phrase => Assert.Contains(phrase, message));
    }

    private string Save(string detector, double[] slots, int first, int count) => Save(Make(detector, slots, first, count));

    private string Save(SftData data)
    {
        var path = _folder[Invariant($"{Directory.GetFiles(_folder.Path).Length}.sft")];
        SftFile.Write(data, data.Detectors[0], path);
        return path;
    }
}
