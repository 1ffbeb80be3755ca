using GlitchSearch.Data;
using GlitchSearch.Formats;
using static System.FormattableString;

namespace GlitchSearch.Tests.Formats;

/// <summary>A table reads the same in every reader, however it is separated, padded or lined up, and loses no row in silence.</summary>
public sealed class TableSpacingTests : IDisposable
{
    private const int Rounds = 120;

    private static readonly string[] Notes = ["mains", "comb with spacing 1 and offset 0.5", "2nd violin mode", "H1 at 60 Hz"];

    private static readonly string[] Damage = ["~{0}", "{0}?", "?{0}", "<{0}", "nan", "#N/A", "{0}.1.2", "ca. {0}", "*{0}*", "x{0}", "TBD"];

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Tables => ["lines", "notches", "segments", "candidates"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Tables))]
    public void Any_spacing_gives_the_same_values(string kind)
    {
        for (var seed = 0; seed < Rounds; seed++)
        {
            var random = new Random(seed);
            var table = Make(kind, random);
            var text = Write(table, random);
            double[] read = [];
            var failure = Record.Exception(() => read = table.Read(_folder.Write("table.txt", text)));
            Assert.True(failure is null && Agree(table.Values, read), $"{failure?.Message}\n{text}");
        }
    }

    [Theory]
    [MemberData(nameof(Tables))]
    public void A_damaged_number_in_any_row_is_refused(string kind)
    {
        for (var seed = 0; seed < Rounds; seed++)
        {
            var random = new Random(seed);
            var table = Make(kind, random);
            var row = table.Rows[random.Next(2) * random.Next(table.Rows.Length)];
            row[0] = Damage[random.Next(Damage.Length)].Replace("{0}", row[0], StringComparison.Ordinal);
            var text = Write(table, random);
            Assert.True(Record.Exception(() => table.Read(_folder.Write("table.txt", text))) is InputException, text);
        }
    }

    [Theory]
    [InlineData("F0\tF1\tF2\tAlpha\tDelta\n30\t-1e-10\t\t1.2\t0.3\n")]
    [InlineData("\tF0\tF1\tF2\tAlpha\tDelta\tNote\n0\t30\t-1e-10\t\t1.2\t0.3\t\n1\t31\t-1e-10\t1e-20\t1.2\t0.3\tx\n")]
    [InlineData("F0\tF1\tF2\tAlpha\tDelta\tNote\n30\t-1e-10\t\t1.2\t0.3\n31\t-1e-10\t1e-20\t1.2\t0.3\tx\n")]
    [InlineData("Name\tF0\tF1\tF2\tAlpha\tDelta\n\t30\t-1e-10\t\t1.2\t0.3\n")]
    [InlineData("Frequency\tF1\tAlpha\tDelta\tNote\n30\t\t-1e-10\t1.2\t0.3\n31.000001\t-1e-10\t1.2\t0.3\n")]
    [InlineData("F0\tF1\tAlpha\tDelta\n30   -1e-10\t1.2  0.3\n")]
    public void An_empty_cell_between_tabs_is_told_from_lining_up(string text)
    {
        var candidate = CandidateFile.Read(_folder.Write("table.txt", text))[0];
        Assert.Equal((30, -1e-10, 0, 1.2, 0.3), (candidate.F0, candidate.F1, candidate.F2, candidate.Alpha, candidate.Delta));
    }

    [Fact]
    public void A_row_above_its_header_is_refused()
    {
        var path = _folder.Write("table.txt", "29,-1e-10,1,0.2\nF0,F1,Alpha,Delta\n30,-1e-10,1.2,0.3\n");
        Assert.Contains("line 1: '29,-1e-10,1,0.2' is a row above the header", Assert.Throws<InputException>(() => CandidateFile.Read(path)).Message);
    }

    [Fact]
    public void A_remark_of_the_Hough_lists_may_hold_only_numbers() =>
        Assert.Equal("6*36.9", LineList.Read(_folder.Write("table.txt", "0.0 60.0 20 0.5 0.5 /*mains*/\n221.4 0.0 1 0.1 0.1 /*6*36.9*/\n"))[1].Comment);

    private static bool Agree(double[] expected, double[] read) =>
        expected.Length == read.Length && expected.Zip(read).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-12 * Math.Abs(pair.First));

    private static Table Make(string kind, Random random)
    {
        double Number(double low, double high) => Math.Round(low + (high - low) * random.NextDouble(), 1 + random.Next(8));
        Table Of(string[] names, bool needsNames, Func<int, double[]> row, Func<string, double[]> read)
        {
            double[][] rows = [.. Enumerable.Range(0, 1 + random.Next(5)).Select(row)];
            string[][] cells = [.. rows.Select(values => Array.ConvertAll(values, value => Invariant($"{value}")))];
            return new(needsNames || random.Next(2) == 0 ? names : null, cells, [.. rows.SelectMany(values => values)], read)
            {
                HasNotes = kind is "lines" or "notches" && random.Next(2) == 0,
            };
        }

        static double[] Comb(KnownLine line) =>
            [line.Frequency, (int)line.Kind, line.Offset, line.FirstHarmonic, line.LastHarmonic, line.LeftWidth, line.RightWidth];
        static double[] Edges(KnownLine line) => [line.Frequency - line.LeftWidth, line.Frequency + line.RightWidth];
        return kind switch
        {
            "lines" => Of(
                ["Frequency", "Type", "Offset", "First", "Last", "LeftWidth", "RightWidth"],
                false,
                _ => [Number(1, 2000), 1 + random.Next(2), Number(0, 1), 1 + random.Next(9), 10 + random.Next(90), Number(0, 1), Number(0, 1)],
                path => [.. LineList.Read(path).SelectMany(Comb)]),
            "notches" => Of(
                ["Low", "High"],
                false,
                i => [Number(100, 101) + 64 * i, Number(102, 103) + 64 * i],
                path => [.. LineList.Read(path).SelectMany(Edges)]),
            "segments" => Of(
                ["start", "end"],
                false,
                i => [1e9 + 9000 * i, 1e9 + 9000 * i + 1800],
                path => [.. Timestamps.Read(path, 1800).SelectMany(start => new[] { start, start + 1800 })]),
            _ => Of(
                ["Frequency", "F1", "Alpha", "Delta"],
                true,
                _ => [Number(20, 2000), -1e-10, Number(0.1, 6), Number(-1, 1)],
                path => [.. CandidateFile.Read(path).SelectMany(c => new[] { c.F0, c.F1, c.Alpha!.Value, c.Delta!.Value })]),
        };
    }

    private static string Write(Table table, Random random)
    {
        var mark = ",;| \t\t"[random.Next(6)];
        var (isPadded, hasRemarks) = (random.Next(2) == 0, random.Next(3) == 0);
        string Padding() => isPadded ? new(' ', random.Next(12)) : "";
        string Gap() => mark == '\t' ? new('\t', isPadded ? 1 + random.Next(3) : 1) : Padding() + mark + Padding();
        string Join(IEnumerable<string> cells) => cells.Aggregate((line, cell) => line + Gap() + cell);
        string Row(string[] cells) => table.HasNotes ? Join(cells.Append(Notes[random.Next(Notes.Length)]))
            : Join(cells) + (hasRemarks ? Padding() + (mark == '\t' ? "\t" : " ") + "% checked, twice" : Padding());
        string[] title = random.Next(3) == 0 ? ["From the O3 run of May 2019", ""] : [];
        string[] header = table.Names is null ? [] : [Join(table.HasNotes ? table.Names.Append("Comment") : table.Names)];
        return string.Join('\n', [.. title, .. header, .. table.Rows.Select(Row)]);
    }

    private sealed record Table(string[]? Names, string[][] Rows, double[] Values, Func<string, double[]> Read)
    {
        public bool HasNotes { get; init; }
    }
}
