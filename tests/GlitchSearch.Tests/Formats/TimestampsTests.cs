using System.Globalization;
using GlitchSearch.Formats;

namespace GlitchSearch.Tests.Formats;

public sealed class TimestampsTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("1000000000\n1000001800\n1000009000", 0, 1800, 9000)]
    [InlineData("% LALSuite\n1000001800 0\n1000000000 500000000\n1000001800 0 # again", 0.5, 1800)]
    [InlineData("1000000000,5\n1000001800,25", 0.5, 1800.25)]
    [InlineData("1000000000,0\n1000001800,0", 0, 1800)]
    [InlineData("H1 times, run 3\n\nGPS\n1e9\n1.0000018E+09", 0, 1800)]
    [InlineData("2011-09-14T01:46:25Z\n2011-09-14T04:16:25+02:00", 0, 1800)]
    [InlineData("2011-09-14 01:46:25\n2011-09-14 02:16:25", 0, 1800)]
    [InlineData(",time\n0,1000000000\n1,1000001800", 0, 1800)]
    [InlineData("seconds nanoseconds\n1000000000 250000", 0.00025)]
    [InlineData("1000000000 1000004000\n1000005000 1000005010\n1000009000 1000010800", 0, 1800, 9000)]
    [InlineData("1000000000 1000001000\n1000001000 1000003000\n1000002000 1000003700", 0, 1800)]
    [InlineData("1000000000 1000004000 4000", 0, 1800)]
    [InlineData("# seg start stop duration\n 0 1000000000 1000004000 4000", 0, 1800)]
    [InlineData("1\t1000000000\t1000004000\t4000", 0, 1800)]
    [InlineData("1000000000,1000004000", 0, 1800)]
    [InlineData("1000000000, 1000004000", 0, 1800)]
    [InlineData("1000000000,5 1000004000,5", 0.5, 1800.5)]
    [InlineData("#TYPE Segment\n\"End\",\"Start\"\n\"1000004000\",\"1000000000\"", 0, 1800)]
    [InlineData("GPS Start;GPS End;Note\n1000000000,5;1000004000;good\n;;\n", 0.5, 1800.5)]
    [InlineData("start,duration (h)\n1000000000,1.1", 0, 1800)]
    [InlineData("ifo,start,end\nL1,1000090000,1000094000\nH1,1000000000,1000004000", 0, 1800)]
    [InlineData("1000000000 0\n1000001800 250000\n1000003700 0", 0, 1800.00025, 3700)]
    [InlineData("start,duration_sec\n1000000000,4000", 0, 1800)]
    [InlineData("gps_start livetime_min\n1000000000 61", 0, 1800)]
    [InlineData("1000000000,500000000,1000003600,500000000", 0.5, 1800.5)]
    [InlineData("start_time,start_time_ns,end_time,end_time_ns\n1000000000,500000000,1000003600,0", 0.5)]
    [InlineData("1000000000 1000004000 4000 2", 0, 1800)]
    [InlineData("""{"id": "H1_DATA", "start": 1e9, "end": 1.1e9, "segments": [[1000000000, 1000004000]]}""", 0, 1800)]
    [InlineData("""{"ifo": "H1", "known": [[1e9, 1.1e9]], "active": [[1000000000, 1000004000]]}""", 0, 1800)]
    [InlineData("""{"next": null, "results": [{"start": 1000000000, "stop": 1000004000}]}""", 0, 1800)]
    [InlineData("""{"L1": [1000090000], "H1": [1000000000, 1000001800]}""", 0, 1800)]
    public void Each_layout_gives_the_SFT_starts(string text, params object[] offsets)
    {
        var times = Timestamps.Read(_folder.Write("times", text), 1800, "H1");
        Assert.Equal(offsets.Select(o => Convert.ToDouble(o, CultureInfo.InvariantCulture)), times.Select(t => t - 1e9), (a, b) => Math.Abs(a - b) < 2e-7);
    }

    [Theory]
    [InlineData("# nothing", "no GPS times")]
    [InlineData("55818.5\n55819.5", "MJD")]
    [InlineData("1315964785000", "milliseconds")]
    [InlineData("0\n1800", "before 1983")]
    [InlineData("1000000000 4000", "nanoseconds or a duration")]
    [InlineData("1000004000 1000000000", "before its start")]
    [InlineData("900004000 900000000", "before its start")]
    [InlineData("1000000000 1000004000\n1000009000", "line 2")]
    [InlineData("1000000000\n10000x1800", "line 2")]
    [InlineData("10000x0000\n1000001800", "line 1")]
    [InlineData("NaN 1000004000\n1000009000 1000019000", "line 1")]
    [InlineData(",1000004000\n1000009000,1000019000", "line 1")]
    [InlineData("about 1000000000,1000004000", "line 1")]
    [InlineData("#DIV/0!,1000004000\n1000009000,1000019000", "line 1")]
    [InlineData("NaN\n1000009000", "line 1")]
    [InlineData("start,end\nn/a,n/a\n1000009000,1000019000", "line 2")]
    [InlineData("1000000000 1000000100", "the longest has 100 s")]
    [InlineData("ifo start\nH1 1000000000\nL1 1000000000", "H1, L1")]
    [InlineData("start,extent\n1000000000,4000", "may be the length of a segment")]
    [InlineData("""{"active": [[1e9, 1.1e9]], "metadata": {"active_indicates_ifo_badness": true}}""", "veto")]
    [InlineData("""{"next": "page 2", "results": [{"start": 1e9, "stop": 1.1e9}]}""", "one page")]
    [InlineData("[[1000000000, 4000]]", "before 1983")]
    [InlineData("[1000000000, [1000001800, 1000009000]]", "mixes")]
    [InlineData("<?xml version='1.0'?>\n1000000000,0,1000004000,0", "XML")]
    public void What_is_unclear_or_wrong_is_refused(string text, string phrase)
    {
        var path = _folder.Write("times", text);
        var message = Assert.Throws<InputException>(() => Timestamps.Read(path, 1800)).Message;
        Assert.Contains(phrase, message);
        Assert.Contains(path, message);
    }

    [Fact]
    public void Too_many_SFTs_are_refused_before_they_are_listed() =>
        Assert.Contains("limit", Assert.Throws<InputException>(() => Timestamps.Read(_folder.Write("times", "1000000000 2000000000"), 0.001)).Message);

    [Fact]
    public void Real_SFT_times_load()
    {
        var path = TestFiles.Shared("public/segments/SFT_TStamps_S5_H1.txt");
        Assert.Equal(File.ReadLines(path).Select(line => double.Parse(line, CultureInfo.InvariantCulture)), Timestamps.Read(path, 1800));
    }

    [Fact]
    public void Real_science_segments_are_filled_with_SFTs()
    {
        var path = TestFiles.Shared("public/segments/S6-H1segments-cat1.txt");
        var rows = File.ReadLines(path).Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(long.Parse).ToArray());
        Assert.Equal(rows.SelectMany(row => Enumerable.Range(0, (int)row[3] / 1800).Select(i => row[1] + 1800.0 * i)), Timestamps.Read(path, 1800));
    }
}
