using GlitchSearch.Formats;
using GlitchSearch.Signals;

namespace GlitchSearch.Tests.Formats;

/// <summary>The files in toplists/ are as LALPulsar 7.1.1 wrote them. The expected values are what make.sh there gave the programs.</summary>
public sealed class ToplistTests : IDisposable
{
    private const double Start = 1e9, Middle = 1000432000, End = 1000864000, Segment = 172800;

    private readonly ScratchFolder _folder = new();

    public static string PathOf(string name) => TestFiles.Local($"Formats/toplists/{name}");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("weave.fits", "Weave", 40, "")]
    [InlineData("weave-sum.fits", "Weave", 5, "")]
    [InlineData("weave-bsgl.fits", "Weave", 5, "log10BSGL")]
    [InlineData("weave-joined.fits", "Weave", 80, "")]
    [InlineData("gct.txt", "HierarchSearchGCT", 40, "")]
    [InlineData("cfs.txt", "ComputeFstatistic_v2", 20, "")]
    [InlineData("crosscorr.dat", "crosscorr_v2", 20, "rho")]
    public void A_toplist_comes_whole_and_without_a_warning(string name, string program, int count, string statistic)
    {
        var rows = Read(name);
        Assert.Equal(count, rows.Select(row => row.Name).Distinct().Count());
        Assert.All(rows, row =>
        {
            Assert.Empty(row.Warnings);
            Assert.Equal((program, statistic, Middle), (row.Search!.Program, row.Search.Statistic, row.ReferenceTime));
            Assert.True(statistic == "" ? row.TwoF > 4 : row.Extra.ContainsKey(statistic));
        });
    }

    [Fact]
    public void Weaves_numbers_are_those_that_astropy_reads()
    {
        var rows = Read("weave.fits");
        Assert.Equal([100.00499924250211, -1.073737874948452e-10], rows[0].Spins);
        Assert.Equal((1.2079328911804506, 0.35684493841620757, 203.83841f), (rows[0].Alpha, rows[0].Delta, (float)rows[0].TwoF!));
        Assert.Equal(100.005017403492, rows[^1].F0, 1e-12);
        Assert.Equal(("327", "312"), (rows[0].Extra["serial"], rows[^1].Extra["SERIAL"]));

        var search = rows[0].Search!;
        Assert.Equal((Segment, 5, Start, End), (search.CoherenceTime, search.Segments, search.StartTime, search.EndTime));
        Assert.Equal(0.6, search.Mismatch!.Value, 1e-12);
        Assert.Equal((new(1.15, 1.25), new(-2e-10, 0)), (search.Ranges["Alpha"], search.Ranges["F1"]));
        Assert.Equal(630284, Read("weave-joined.fits")[0].Search!.Trials);
    }

    [Theory]
    [InlineData("weave.fits")]
    [InlineData("weave-bsgl.fits")]
    [InlineData("weave-sum.fits")]
    public void Without_its_setup_file_Weaves_coherence_time_follows_from_its_frequency_step(string name)
    {
        var search = ReadAlone(name)[0].Search!;
        Assert.Equal((Segment, null), (search.CoherenceTime, search.StartTime));
    }

    [Fact]
    public void Weaves_five_toplists_give_each_template_once_with_all_its_statistics()
    {
        var rows = ReadAlone("weave-all.fits.gz");
        Assert.Equal(10, rows.Count);
        Assert.Equal(10, rows.Select(row => (row.F0, row.F1)).Distinct().Count());
        Assert.Equal((14580, Start, End), (rows[0].Search!.Trials, rows[0].Search!.StartTime, rows[0].Search!.EndTime));
        Assert.Equal("92.70317 191.84811 264.4262 216.14586 246.8201", rows[0].Extra["coh2F"]);
        Assert.All(rows, row => Assert.Equal((23, 0), (row.Extra.Count, row.Warnings.Count)));
    }

    [Fact]
    public void A_sum_of_2F_gives_the_mean() =>
        Assert.All(Read("weave-sum.fits"), row => Assert.Equal(Number(row.Extra["sum2F"]) / 5, row.TwoF!.Value, 1e-4));

    [Fact]
    public void GCT_takes_its_segments_and_sky_from_the_files_beside_it()
    {
        var search = Read("gct.txt")[0].Search!;
        Assert.Equal((Segment, 5, Start, End), (search.CoherenceTime, search.Segments, search.StartTime, search.EndTime));
        Assert.Equal((new(0.35, 0.45), 2e-6), (search.Ranges["Delta"], search.Ranges["F0"].Step));
        Assert.Equal(1001 * 34 * 5, search.Trials);

        var alone = ReadAlone("gct.txt")[0].Search!;
        Assert.Null(alone.CoherenceTime);
        Assert.InRange(alone.Trials!.Value, 1001 * 34, 1001 * 34 * 5);

        var stacked = ReadAlone("gct-bsgl.txt")[0].Search!;
        Assert.Equal(("log10BSGL", Segment, 5, 1001 * 34 * 16), (stacked.Statistic, stacked.CoherenceTime, stacked.Segments, stacked.Trials));
    }

    [Fact]
    public void A_coherent_search_is_one_segment()
    {
        var search = Read("cfs.txt")[0].Search!;
        Assert.Equal((End - Start, 1, Start, End), (search.CoherenceTime, search.Segments, search.StartTime, search.EndTime));
        Assert.Equal(501 * 11 * 3 * 3, search.Trials);
    }

    [Fact]
    public void Joined_lists_count_the_trials_of_each_part_once()
    {
        var lower = File.ReadAllText(PathOf("cfs.txt"));
        var rows = CandidateFile.Read(_folder.Write("all.txt", lower + lower + lower.Replace("--Freq=100.0049", "--Freq=100.0051")));
        Assert.All(rows, row => Assert.Equal(2 * 501 * 11 * 3 * 3, row.Search!.Trials));
    }

    [Theory]
    [InlineData("gct.txt")]
    [InlineData("cfs.txt")]
    public void A_list_that_was_cut_short_says_so(string name)
    {
        var rows = CandidateFile.Read(_folder.Write(name, string.Join('\n', File.ReadLines(PathOf(name)).SkipLast(3))));
        Assert.Contains("%DONE", Assert.Single(rows[^1].Warnings));
    }

    [Fact]
    public void CrossCorr_takes_its_sky_and_trials_from_its_log()
    {
        var loudest = Read("crosscorr.dat").MaxBy(row => Number(row.Extra["rho"]))!;
        Assert.Equal((100.205007904, 1.2, 0.4, 780), (loudest.F0, loudest.Alpha, loudest.Delta, loudest.Search!.Trials));
        Assert.Equal(new(1.5, 680000, 1000400931.6689089537), loudest.Orbit);
        Assert.InRange(loudest.Search.CoherenceTime!.Value, 1.4 * 7200, 1.6 * 7200);

        Assert.Contains(ReadAlone("crosscorr.dat")[0].Warnings, warning => warning.Contains("-LogFile"));
        Assert.Equal(loudest.Search, ReadAlone("crosscorr.dat", new() { LogFile = PathOf("crosscorr.log") })[0].Search);
        Assert.Contains("not a log", Assert.Throws<InputException>(() => ReadAlone("crosscorr.dat", new() { LogFile = PathOf("sky.txt") })).Message);
    }

    [Fact]
    public void The_log_of_another_CrossCorr_search_is_not_used()
    {
        _folder.Write("other.log", File.ReadAllText(PathOf("crosscorr.log")).Replace("\"crosscorr.dat\"", "\"other.dat\""));
        Assert.Null(ReadAlone("crosscorr.dat")[0].Alpha);
        _folder.Write("job7.log", File.ReadAllText(PathOf("crosscorr.log")));
        Assert.Equal(1.2, ReadAlone("crosscorr.dat")[0].Alpha);
    }

    [Fact]
    public void The_Hough_drivers_SFT_length_follows_from_its_frequencies()
    {
        var row = Read("hough_top.dat")[0];
        Assert.Equal((100.005, 1.229363, 0.3160279, "12.1113"), (row.F0, row.Alpha, row.Delta, row.Extra["significance"]));
        Assert.Equal((1800, null), (row.Search!.CoherenceTime, row.TwoF));
        Assert.InRange(row.Search.Trials!.Value, 1e4, 3e4);
        Assert.Contains("start of its first SFT", Assert.Single(row.Warnings));
        Assert.Empty(CandidateFile.Read(PathOf("hough_top.dat"), new() { ReferenceTime = Start })[0].Warnings);

        var tested = Read("houghtop_chi2_0_0.dat");
        Assert.All(tested, each => Assert.Equal(["recomputedSignificance", "significance", "chi2"], each.Extra.Keys));
        Assert.Equal(12.4616, tested.Max(each => Number(each.Extra["significance"])));
    }

    [Fact]
    public void What_the_user_says_of_a_search_overrules_the_file()
    {
        var row = CandidateFile.Read(PathOf("weave.fits"), new() { Search = new() { CoherenceTime = 86400, Trials = 1e15 } })[1];
        Assert.Equal((86400, 1e15, "Weave"), (row.Search!.CoherenceTime, row.Search.Trials, row.Search.Program));
        Assert.Contains("172800 s", Assert.Single(row.Warnings));
        Assert.Contains("Trials", Assert.Throws<InputException>(() => ReadAlone("gct.txt", new() { Search = new() { Trials = 0 } })).Message);
    }

    [Theory]
    [InlineData("Name F0 F1 f2dot Alpha Delta TwoF F0_err tag", "a 30.5 -1e-10 0 1 0.5 9 1e-6 x", "b 31 0 1e-20 -1 -0.5 8 2e-6 é")]
    [InlineData("F0 F1 Alpha Delta refTime tag", "30.5 -1e-10 1 0.5 1000000000 x", "31 0 1 0.5 1000000001 y")]
    [InlineData("F0 F1 Alpha Delta tag", "30.5 -1e-10 1 0.5 x", "31 0 90deg 0.5 null")]
    [InlineData("F0 F1 Alpha Delta tag", "30.5 - - - x", "31 1e-12 1 0.5 y")]
    [InlineData("F0 Alpha Delta tag", "30.5 1 0.5 none", "31 1 0.5 y")]
    [InlineData("F0 fdot[1e-10Hz/s] Alpha(deg) Delta", "30.5 0 0 0.5", "31 -2 3 0.5")]
    [InlineData("# F2 = 1e-20\nF0 F1 Alpha Delta", "30.5 0 0 0.5", "31 -2e-10 3 0.5")]
    [InlineData("nu nudot Alpha Delta", "30.5 0 0 0.5", "31 -2e-10 3 0.5")]
    public void A_row_reads_the_same_wherever_it_stands(string header, string first, string second)
    {
        Candidate Last(params string[] rows) =>
            CandidateFile.Read(_folder.Write("list.txt", string.Join('\n', [header, .. rows])))[^1] with { Name = "" };

        Assert.Equal(Last(second), Last(first, second));
        Assert.Equal(Last(first), Last(second, first));
    }

    [Theory]
    [InlineData("-30 0 1 0.5", "not above zero")]
    [InlineData("30 0 1 2.5", "Delta")]
    [InlineData("30 NaN 1 0.5", "NaN")]
    public void A_bad_row_deep_in_a_list_is_refused(string row, string cause)
    {
        var path = _folder.Write("list.txt", $"F0 F1 Alpha Delta\n30 0 1 0.5\n30 0 1 0.5\n{row}\n");
        var message = Assert.Throws<InputException>(() => CandidateFile.Read(path)).Message;
        Assert.Contains("line 4", message);
        Assert.Contains(cause, message);
    }

    private static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    private static IReadOnlyList<Candidate> Read(string name) => CandidateFile.Read(PathOf(name));

    private IReadOnlyList<Candidate> ReadAlone(string name, CandidateOptions? options = null) =>
        CandidateFile.Read(_folder.Write(name, File.ReadAllBytes(PathOf(name))), options);
}
