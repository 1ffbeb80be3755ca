using GlitchSearch.Formats;
using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;
using PureHDF;

namespace GlitchSearch.Tests.Formats.Results;

public sealed class DamagedFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string Path => _folder["results.h5"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("F0,F1\n30,-1e-10\n", "not an HDF5 file")]
    public void Other_files_are_named_as_such(string content, string expected)
    {
        File.WriteAllText(Path, content);
        Assert.Contains(expected, Refusal());
    }

    [Fact]
    public void Another_programs_hdf5_file_is_refused()
    {
        new H5File { ["strain"] = new double[4], Attributes = { ["format"] = 3 } }.Write(Path);
        Assert.Contains("not one of GlitchSearch", Refusal());
    }

    [Fact]
    public void A_newer_format_asks_for_an_update()
    {
        WriteByHand(new H5Group(), version: ArchiveKind.Version + 1);
        Assert.Matches($"format version {ArchiveKind.Version + 1}, written by GlitchSearch 9.9.9.*Update the module", Refusal());
    }

    [Fact]
    public void A_type_named_by_the_file_is_never_made()
    {
        var archive = new ArchiveWriter(ArchiveKind.Results, RunContext.Default);
        archive.Append("results", new() { ["type"] = typeof(GridResult).AssemblyQualifiedName });
        archive.Write(Path, overwrite: false);
        Assert.Contains("is not a type of result", Refusal());
    }

    [Fact]
    public void Data_that_refers_to_itself_is_refused()
    {
        var archive = new ArchiveWriter(ArchiveKind.Results, RunContext.Default);
        archive.Append("results", new() { ["type"] = "data", ["data"] = archive.Share("data", new() { ["sfts"] = "/data/000000" }) });
        archive.Write(Path, overwrite: false);
        Assert.Contains("not an entry of /sfts", Refusal());
    }

    [Theory]
    [InlineData(2400UL, 4_000_000_000UL, "the limit is")]
    [InlineData(2400UL, 500_000UL, "more data than the file holds")]
    [InlineData(ulong.MaxValue, ulong.MaxValue, "the limit is")]
    public void A_claimed_size_is_refused_before_it_is_allocated(ulong rows, ulong columns, string expected)
    {
        WriteByHand(new H5Group { ["bins"] = new float[123, 45] });
        var bytes = File.ReadAllBytes(Path);
        byte[] shape = [.. BitConverter.GetBytes(123UL), .. BitConverter.GetBytes(45UL)], claim = [.. BitConverter.GetBytes(rows), .. BitConverter.GetBytes(columns)];
        var at = bytes.AsSpan().IndexOf(shape);

        // The header's own checksum is made right again, so that the claim is reached.
        var start = bytes.AsSpan(0, at).LastIndexOf("OHDR"u8);
        var width = 1 << (bytes[start + 5] & 3);
        var end = start + 6 + width + (int)new System.Numerics.BigInteger(bytes.AsSpan(start + 6, width), isUnsigned: true);
        claim.CopyTo(bytes, at);
        BitConverter.TryWriteBytes(bytes.AsSpan(end), Lookup3.Hash(bytes.AsSpan(start..end)));
        File.WriteAllBytes(Path, bytes);

        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(expected, Refusal());
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000_000);
    }

    [Theory]
    [InlineData("/results/000000")]
    [InlineData("/results/000000/again")]
    [InlineData("again")]
    public void Links_that_form_a_cycle_are_refused(string target)
    {
        WriteByHand(new H5Group { ["again"] = new H5SoftLink(target) });
        Assert.Contains("damaged", Refusal());
    }

    [Fact]
    public void A_file_cut_anywhere_is_refused()
    {
        var whole = WriteSpecimen(out _);
        for (var length = 8; length < whole.Length - Seal.Length; length += 1 + length / 3)
        {
            File.WriteAllBytes(Path, whole[..length]);
            Assert.Contains("cut short", Refusal());
        }
    }

    [Fact]
    public void A_changed_byte_is_refused_before_the_file_is_parsed()
    {
        var (whole, random) = (WriteSpecimen(out _), new Random(1));
        for (var trial = 0; trial < 200; trial++)
        {
            byte[] damaged = [.. whole];
            damaged[random.Next(36, whole.Length - Seal.Length)] ^= (byte)random.Next(1, 256);
            File.WriteAllBytes(Path, damaged);
            Assert.Contains("it does not match its checksum", Refusal());
        }
    }

    [Fact]
    public void Without_its_seal_a_file_is_read_and_a_changed_value_is_still_found()
    {
        var bytes = WriteSpecimen(out var items)[..^Seal.Length];
        File.WriteAllBytes(Path, bytes);
        State.AssertSame(items, ResultFile.Read(Path));

        bytes[bytes.AsSpan().IndexOf(BitConverter.GetBytes(((SlidingWindowResult)items[0]).Times[1]))] ^= 1;
        File.WriteAllBytes(Path, bytes);
        Assert.Contains("/results/000000 does not match its checksum", Refusal());
    }

    private byte[] WriteSpecimen(out object[] items)
    {
        var make = new Specimens();
        items = [make.Make<SlidingWindowResult>(), make.Make<InjectionResult>()];
        ResultFile.Write(Path, overwrite: true, items);
        return File.ReadAllBytes(Path);
    }

    private void WriteByHand(H5Group entry, long version = ArchiveKind.Version) => new H5File
    {
        ["results"] = new H5Group { ["000000"] = entry, Attributes = { ["count"] = 1L } },
        Attributes = { ["format"] = "GlitchSearch results", ["format_version"] = version, ["module_version"] = "9.9.9" },
    }.Write(Path);

    private string Refusal()
    {
        var message = Assert.Throws<InputException>(() => ResultFile.Read(Path).ToArray()).Message;
        Assert.Contains(Path, message);
        return message;
    }
}
