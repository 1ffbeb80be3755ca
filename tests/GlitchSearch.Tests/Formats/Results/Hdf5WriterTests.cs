using GlitchSearch.Formats;
using GlitchSearch.Formats.Results;

namespace GlitchSearch.Tests.Formats.Results;

public sealed class Hdf5WriterTests
{
    // The HDF5 library refuses a structure whose checksum is wrong. The reader here does not look at it.
    [Fact]
    public void The_checksum_is_that_of_its_author()
    {
        Assert.Equal(0xDEADBEEF, Lookup3.Hash([]));
        Assert.Equal(0x17770551u, Lookup3.Hash("Four score and seven years ago"u8));
    }

    [Fact]
    public void An_equal_group_is_written_once()
    {
        using var stream = new MemoryStream();
        var writer = new Hdf5Writer(stream);
        static Node Entry(double last) => new() { ["lines"] = new Node { ["values"] = new double[1000].Append(last) } };

        double[] growth = [.. new[] { 1.0, 1, 2 }.Select(last => -stream.Length + writer.WriteGroup(Entry(last), RunContext.Default))];

        Assert.Equal([true, false, true], growth.Select(bytes => bytes > 8000));
    }

    [Fact]
    public void A_group_counts_its_links_also_after_the_writer_has_forgotten_it()
    {
        using var stream = new MemoryStream();
        var writer = new Hdf5Writer(stream);
        var first = stream.Length;
        writer.Finish(writer.WriteGroup(Node.List(Enumerable.Range(-2, 5000).Select(i => new Node { ["value"] = Math.Max(i, 0) })), RunContext.Default));

        // The count is the header's first message.
        new Hdf5Structures(stream).Check(first);
        Assert.Equal([0x16, 5, 0, 0, 0, 3, 0, 0, 0], stream.ToArray().AsSpan((int)first + 10, 9).ToArray());
    }

    [Fact]
    public void A_small_table_costs_little_more_than_its_values()
    {
        using var stream = new MemoryStream();
        var writer = new Hdf5Writer(stream);
        var start = stream.Length;
        writer.WriteGroup(new() { ["count"] = 2, ["first"] = new double[2], ["second"] = new double[2] }, RunContext.Default);
        Assert.InRange(stream.Length - start, 40, 400);
    }
}
