using System.Text;
using GlitchSearch.Formats;
using GlitchSearch.Searches;

namespace GlitchSearch.Tests.Formats;

public sealed class FitsTests : IDisposable
{
    private const int Block = 2880, Card = 80;

    private static readonly string[] Values =
    [
        "0", "-1", "1", "999", "2147483647", "99999999999999999999", "1E308", "1E-300", "NaN", "T", "", "'", "''", "'&'", "'1D'", "'0D'", "'8A'", "'64X'",
        "'2E'", "'1PD(3)'", "'999999999K'", "'freq'", "'f9dot'", "'deg'", "'BINTABLE'", "'IMAGE'", "'1,2,3'", "'../../x'", "'0001-01-01'",
    ];

    private readonly ScratchFolder _folder = new();

    private static byte[] Weave => File.ReadAllBytes(ToplistTests.PathOf("weave.fits"));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Long_keywords_and_continued_strings_are_read()
    {
        var header = FitsFile.Read(ToplistTests.PathOf("weave-all.fits.gz"), TestContext.Current.CancellationToken).Header;
        Assert.Equal(
            "coh2F,coh2F_det,max2F,max2F_det,sum2F,sum2F_det,mean2F,mean2F_det,log10BSGL,log10BSGLtL,log10BtSGLtL,ncount,ncount_det",
            header.Text("PROGARG EXTRA-STATISTICS"));
        Assert.Equal(-2e-10, header.Number("SEMIPARAM MINF1DOT"));
    }

    [Fact]
    public void A_table_that_astropy_wrote_is_read_by_its_names_and_units()
    {
        var rows = CandidateFile.Read(ToplistTests.PathOf("astropy.fits"));
        Assert.Equal(["first", "it's two"], rows.Select(row => row.Name));
        Assert.Equal((31.5, -2e-10, "40000", "false"), (rows[1].F0, rows[1].F1, rows[1].Extra["count"], rows[1].Extra["vetoed"]));
        Assert.Equal(Math.PI / 2, rows[1].Alpha!.Value, 1e-15);
        Assert.Null(rows[1].Search);
    }

    [Fact]
    public void A_file_that_is_cut_anywhere_is_refused()
    {
        var whole = Weave;
        foreach (var length in Enumerable.Range(1, whole.Length / 480 - 1).Select(i => 480 * i).Append(9).Append(whole.Length - 1))
        {
            var message = Refusal(whole[..length]);
            Assert.Matches("cut short|not a toplist", message);
        }

        Assert.Matches("cut short|damaged", Refusal(File.ReadAllBytes(ToplistTests.PathOf("weave-all.fits.gz"))[..4000]));
    }

    [Theory]
    [InlineData("NAXIS2", "2000000000", "cut short")]
    [InlineData("NAXIS1", "43", "do not add up")]
    [InlineData("TFORM2", "'1Z'", "TFORM2")]
    [InlineData("TTYPE4", "'other'", "lacks the columns")]
    [InlineData("BITPIX", "7", "BITPIX")]
    [InlineData("TOPLISTS", "'mean2F,sum2F'", "'sum2F' is missing")]
    public void A_damaged_header_is_named(string keyword, string value, string cause)
    {
        var bytes = Weave;
        Set(bytes, bytes.AsSpan().IndexOf(Encoding.ASCII.GetBytes($"{keyword,-8}=")), value);
        Assert.Contains(cause, Refusal(bytes));
    }

    [Fact]
    public void Other_FITS_files_are_named_for_what_they_are()
    {
        string[] cards = ["SIMPLE  = T", "BITPIX  = 8", "NAXIS   = 2", "NAXIS1  = 4", "NAXIS2  = 4", "END"];
        var image = Encoding.ASCII.GetBytes(string.Concat(cards.Select(card => card.PadRight(Card))).PadRight(2 * Block));
        Assert.Contains("no binary table", Refusal(image));
        Assert.Contains("setup file", Refusal(File.ReadAllBytes(ToplistTests.PathOf("setup.fits"))));
    }

    [Fact]
    public void A_row_that_is_not_a_number_is_named_and_can_be_skipped()
    {
        var bytes = Weave;
        bytes.AsSpan(bytes.Length - Block + 2 * 44 + 24, 8).Fill(0xff);
        Assert.Contains("row 3 of 'mean2F_toplist'", Refusal(bytes));
        Assert.Equal(39, CandidateFile.Read(_folder["bad.fits"], new() { OnInvalid = _ => { } }).Count);
    }

    /// <summary>Changes of length never get past the first check, so values and single bytes are changed in place.</summary>
    [Theory]
    [InlineData("weave.fits", 1)]
    [InlineData("weave-sum.fits", 2)]
    [InlineData("astropy.fits", 3)]
    public void Damage_gives_rows_that_can_be_clustered_or_an_input_error(string name, long seed)
    {
        var sample = File.ReadAllBytes(ToplistTests.PathOf(name));
        int[] cards = [.. Enumerable.Range(0, sample.Length / Card).Select(i => i * Card).Where(at => sample.AsSpan(at, Card).Contains((byte)'='))];
        var (random, refused) = (new RandomStream(seed), 0);
        for (var round = 0; round < FuzzTests.Rounds; round++)
        {
            var bytes = sample.ToArray();
            for (var edits = 1 + random.Next(4); edits > 0; edits--)
            {
                if (random.Next(3) > 0)
                {
                    Set(bytes, cards[random.Next(cards.Length)], Values[random.Next(Values.Length)]);
                }
                else
                {
                    bytes[random.Next(2) == 0 ? random.Next(bytes.Length) : bytes.Length - Block + random.Next(200)] = (byte)random.Next(256);
                }
            }

            var failure = Record.Exception(() =>
            {
                var rows = CandidateFile.Read(_folder.Write("fuzzed.fits", bytes));
                Assert.All(rows, row => Assert.True(row.F0 > 0 && row.Spins.All(double.IsFinite) && row.Extra.Values.All(text => text is not null)));
                var clusters = new CandidateClusters(rows, new() { Span = (1e9, 1000864000), First = int.MaxValue }, RunContext.Default).Candidates().ToArray();
                Assert.Equal(rows.Count, clusters.Sum(cluster => cluster.ClusterSize));
                Assert.All(clusters[0].Uncertainties.Values, error => Assert.InRange(error, double.Epsilon, double.MaxValue));
            });
            Assert.True(failure is null or InputException, FormattableString.Invariant($"Round {round}: {failure}"));
            refused += failure is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, FuzzTests.Rounds - 1);
    }

    private static void Set(byte[] bytes, int card, string value)
    {
        var field = bytes.AsSpan(card, Card)[(bytes.AsSpan(card, Card).IndexOf((byte)'=') + 1)..];
        Encoding.ASCII.GetBytes($" {value}".PadRight(Card))[..field.Length].CopyTo(field);
    }

    private string Refusal(byte[] bytes)
    {
        var message = Assert.Throws<InputException>(() => CandidateFile.Read(_folder.Write("bad.fits", bytes))).Message;
        Assert.Contains("bad.fits", message);
        return message;
    }
}
