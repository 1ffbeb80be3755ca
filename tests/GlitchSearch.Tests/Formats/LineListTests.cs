using GlitchSearch.Data;
using GlitchSearch.Formats;

namespace GlitchSearch.Tests.Formats;

public sealed class LineListTests : IDisposable
{
    private const string Text = """
        % spacing or frequency (Hz); 0 single, 1 comb of fixed width, 2 comb whose width grows with the index;
        35.9	0	0.0	1	1	0.0005	0.002	% calibration
        1.0	1	0.5	15	78	0.001	0.001	% a comb
        60.0	2	0.0	1	9	0.06	0.06	% mains
        """;

    private const string Csv = """
        # git tag: v1
        Frequency or frequency spacing [Hz],Type (0:line; 1:comb; 2:comb with scaling width),Frequency offset [Hz],First visible harmonic, Last visible harmonic, Left width [Hz], Right width [Hz], Comments
        35.9,0,0,1,1,0.0005,0.002,calibration
        1,1,0.5,15,78,0.001,0.001,a comb
        60,2,0,1,9,0.06,0.06,"mains"
        """;

    private static readonly KnownLine[] Expected =
    [
        new(35.9, 0.0005, 0.002) { Comment = "calibration" },
        new(1, 0.001, 0.001, LineKind.Comb, 0.5, 15, 78) { Comment = "a comb" },
        new(60, 0.06, 0.06, LineKind.WideningComb, 0, 1, 9) { Comment = "mains" },
    ];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_collaborations_lists_read_alike_however_they_were_saved()
    {
        string[] variants =
        [
            Text, Csv, Text.Replace('\t', ' '), Text.Replace('.', ','), Text.Replace("\t% ", ",").Replace('\t', ','),
            Csv.Replace("; ", ": ").Replace(',', ';').Replace('.', ','), "Lines of May\n\n" + Text.Replace("\n", "\r\n"),
        ];
        Assert.All(variants, variant => Assert.Equal(Expected, Read(variant)));
    }

    [Theory]
    [InlineData("Frequency [Hz], Comments\n10.5,x", 10.5, 10.5)]
    [InlineData("10.5", 10.5, 10.5)]
    [InlineData("freq width(mHz)\n10.5 500", 10.25, 10.75)]
    [InlineData("# fmin fmax\n10.25 11", 10.25, 11)]
    [InlineData("minimum_frequency,maximum_frequency\n10.25,11", 10.25, 11)]
    [InlineData("Comment,Frequency,Width\nat 3 sites,10.5,0.5", 10.25, 10.75)]
    [InlineData("| Frequency | Width |\n|---|---|\n| 10.5 | 0.5 |", 10.25, 10.75)]
    [InlineData("Frequency,Width\n(Hz),(mHz)\n10.5,500", 10.25, 10.75)]
    [InlineData("# frequency\n10.5 0 0 1 1 0.25 0.5", 10.25, 11)]
    [InlineData("H1 10.5 0 0 0 0 0.25 0.5", 10.25, 11)]
    [InlineData("500 mHz a pendulum", 0.5, 0.5)]
    [InlineData("10.25 - 11 Hz, a resonance", 10.25, 11)]
    [InlineData("(10.25, 11)", 10.25, 11)]
    [InlineData("Lines of H1 in O3, version 1.7 of 3 May 2020\n10.5", 10.5, 10.5)]
    public void Other_tables_go_by_their_header(string text, double low, double high) =>
        Assert.Equal((low, high), Assert.Single(Assert.Single(Read(text)).Intervals("H1", 0, 100)));

    [Fact]
    public void Intervals_are_those_that_touch_the_band()
    {
        Assert.Equal([15.5, 16.5], Expected[1].Intervals("H1", 0, 16.4995).Select(i => (i.Low + i.High) / 2));
        Assert.Equal([78.5], Expected[1].Intervals("H1", 78.5009, 200).Select(i => (i.Low + i.High) / 2));
        Assert.Equal((179.82, 180.18), Assert.Single(Expected[2].Intervals("L1", 180.17, 239.7)));
        Assert.Empty(Expected[2].Intervals("L1", 180.19, 239.7));
        Assert.Empty(Expected[0].Intervals("L1", 35.8, 35.899));
        Assert.Empty((Expected[0] with { Detector = "h1" }).Intervals("L1", 0, 100));
    }

    [Theory]
    [InlineData("lines.txt", null, null)]
    [InlineData("O3H1lines.csv", null, "H1")]
    [InlineData("O2LinesToBeCleaned_L1_v1.txt", null, "L1")]
    [InlineData("lines_V1.txt", null, null)]
    [InlineData("H1L1.txt", null, null)]
    [InlineData("O3H1lines.csv", "l1", "L1")]
    public void The_detector_is_the_given_one_or_that_of_the_name(string name, string? given, string? expected) =>
        Assert.All(LineList.Read(_folder.Write(name, Text), given), line => Assert.Equal(expected, line.Detector));

    [Fact]
    public void A_column_of_detectors_selects_rows() =>
        Assert.Equal([31.0], LineList.Read(_folder.Write("both.csv", "ifo,frequency\nH1,30\nL1,31"), "L1").Select(line => line.Frequency));

    [Theory]
    [InlineData("30 0.1", "no header says")]
    [InlineData("30 3 0 1 1 0 0", "not a type")]
    [InlineData("30 1 0 5 2 0 0", "last harmonic")]
    [InlineData("30 1 0 1.5 2 0 0", "whole number")]
    [InlineData("30 0 0 1 1 0 0\n31 0 0 1", "line 2: column 6 is missing")]
    [InlineData("30 0 0 1 1 -1 0", "left width")]
    [InlineData("Frequency,LowerWing\n30,1", "not known")]
    [InlineData("% nothing", "no lines")]
    [InlineData("Calibration line at 35.9\n60", "line 1: 'Calibration line at 35.9' cannot be read")]
    [InlineData("calibration,35.9\nmains,60", "line 1")]
    [InlineData("Frequency\n35.9 0.1", "more numbers")]
    [InlineData("27.1 , ~27.4 , a resonance", "more numbers")]
    [InlineData("27,28\n49,51", "decimal comma, or the edges")]
    [InlineData("[27.1, 27.4]\n50", "line 2")]
    [InlineData("Frequency,Low\n30,29", "without the other")]
    [InlineData("2 1 1 5 9", "no header says")]
    public void What_is_unclear_or_wrong_is_refused(string text, string phrase) =>
        Assert.Contains(phrase, Assert.Throws<InputException>(() => Read(text)).Message);

    private IReadOnlyList<KnownLine> Read(string text) => LineList.Read(_folder.Write("lines.txt", text));
}
