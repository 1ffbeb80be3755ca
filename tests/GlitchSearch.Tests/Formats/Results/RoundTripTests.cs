using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using PureHDF;

namespace GlitchSearch.Tests.Formats.Results;

public sealed class RoundTripTests : IDisposable
{
    // As many variants as the longest enum has values, so that every stored word is met.
    private static readonly int Variants = typeof(AnalysisResult).Assembly.GetExportedTypes().Where(t => t.IsEnum).Max(t => Enum.GetValues(t).Length);

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> TypeNames => [.. Specimens.StoredTypes.Select(type => type.Name)];

    private string Path => _folder["results.h5"];

    public void Dispose() => _folder.Dispose();

    [Theory, MemberData(nameof(TypeNames))]
    public void All_public_state_comes_back(string typeName)
    {
        var type = Specimens.StoredTypes.Single(t => t.Name == typeName);
        object[] items = [.. Enumerable.Range(0, Variants).Select(variant => new Specimens(variant).Make(type)), new Specimens(bare: true).Make(type)];
        Assert.All(items, item => Assert.True(ResultFile.CanHold(item)));
        State.AssertSame(items, RoundTrip(items));
    }

    [Fact]
    public void Glitches_keep_their_own_number_of_jumps_also_in_a_table()
    {
        var row = new Specimens().Make<InjectionResult>();
        Glitch[][] cases = [[new(1, 1e-6), new(2), new(3, 1e-6, 0, 1e-20)], [], [new(1), new(2, 3e-6, 1e-13)], [new(5)]];
        object[] rows = [.. cases.Select((glitches, i) => row with { Signal = new(new(Enumerable.Repeat(30.0, i + 1), row.Signal.Sky, 0, glitches), row.Signal.Amplitude) })];
        State.AssertSame(rows, RoundTrip(rows));
        Assert.Equal(1, Entries("results"));
    }

    [Fact]
    public void Rows_of_different_studies_and_other_results_keep_their_order()
    {
        var make = new Specimens();
        object[] items =
        [
            make.Make<InjectionResult>(), make.Make<InjectionResult>(), make.Make<InjectionResult>() with { Columns = [new("Other", 1.5)] },
            make.Make<GridResult>(), make.Make<InjectionResult>(),
        ];
        State.AssertSame(items, RoundTrip(items));
        Assert.Equal(4, Entries("results"));
    }

    [Fact]
    public void Shared_data_is_stored_once_and_shared_again()
    {
        var result = new Specimens().Make<FStatisticResult>();
        var (data, copy) = (result.Data, result.Data.WithSeries(result.Data.Series, result.Data.FirstBin));
        object[] items = [data, result, result with { Data = copy }, result with { Data = data with { Signal = null } }];
        var back = RoundTrip(items);

        State.AssertSame(items, back);
        Assert.Equal((1, 2, 1), (Entries("sfts"), Entries("data"), Entries("ephemerides")));
        var (table, stored) = ((TabulatedEphemeris)data.Ephemeris, (TabulatedEphemeris)((SftData)back[0]).Ephemeris);
        Assert.Equal([table.Earth, table.Sun], [stored.Earth, stored.Sun]);
        Assert.Same(back[0], ((AnalysisResult)back[2]).Data);
        Assert.Same(((SftData)back[0]).Series[0].Bins, ((AnalysisResult)back[3]).Data.Series[0].Bins);
    }

    [Theory]
    [InlineData(5, Hdf5Writer.SlabLength / 2 - 2)]
    [InlineData(2, Hdf5Writer.SlabLength + 2)]
    public void Bands_wider_than_one_write_come_back(int sfts, int columns)
    {
        float[] bins = [.. Enumerable.Range(0, sfts * columns).Select(i => (float)i)];
        var data = new SftData([new("H1", [.. Enumerable.Range(0, sfts).Select(i => 1e9 + i * 1800)], bins)], 1800, 0);
        Assert.True(((SftData)RoundTrip([data])[0]).Series[0].Bins.AsSpan().SequenceEqual(bins));
    }

    [Fact]
    public void Long_text_and_arrays_near_the_size_of_a_header_come_back()
    {
        var result = new Specimens().Make<FStatisticResult>();
        object[] items = [.. Enumerable.Range(8188, 6).Select(length => result with { SegmentTwoF = new double[length], Data = result.Data with { Origin = new('ü', 10 * length) } })];
        State.AssertSame(items, RoundTrip(items));
    }

    [Fact]
    public void A_null_character_in_a_name_does_not_spoil_the_file()
    {
        var result = new Specimens().Make<FollowUpResult>() with { Candidate = new() { Name = "a\0b" } };
        Assert.Equal("a\uFFFDb", ((FollowUpResult)RoundTrip([result])[0]).Name);
    }

    [Fact]
    public void A_file_is_replaced_only_on_request_and_only_whole()
    {
        object[] first = [new Specimens().Make<SftData>()], second = [new Specimens(1).Make<GridResult>()];
        ResultFile.Write(Path, overwrite: false, first);
        Assert.Contains("-Force", Assert.Throws<InputException>(() => ResultFile.Write(Path, overwrite: false, second)).Message);

        using var stop = new CancellationTokenSource();
        var context = new RunContext { Cancellation = stop.Token, Progress = (activity, _) => (activity == "Writing SFTs" ? stop : null)?.Cancel() };
        Assert.Throws<OperationCanceledException>(() => ResultFile.Write(Path, overwrite: true, second, context));
        State.AssertSame(first, ResultFile.Read(Path));
        Assert.Equal([Path], Directory.GetFiles(_folder.Path));
    }

    [Fact]
    public void Too_many_results_are_refused()
    {
        object[] items = [.. Enumerable.Repeat(new Specimens().Make<GlitchMismatchResult>(), ResultFile.MostEntries + 1)];
        Assert.Contains("100001 results", Assert.Throws<InputException>(() => ResultFile.Write(Path, overwrite: false, items)).Message);
        Assert.False(File.Exists(Path));
    }

    private object[] RoundTrip(object[] items)
    {
        ResultFile.Write(Path, overwrite: true, items);
        return [.. ResultFile.Read(Path)];
    }

    private int Entries(string section)
    {
        using var file = H5File.OpenRead(Path);
        return file.Group(section).Children().Count();
    }
}
