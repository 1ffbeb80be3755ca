using GlitchSearch.Batches;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Searches;
using GlitchSearch.Statistics;
using GlitchSearch.Tests.Formats;
using GlitchSearch.Tests.Formats.Results;
using static GlitchSearch.Tests.Batches.WideData;

namespace GlitchSearch.Tests.Batches;

public sealed class FollowUpListTests : IDisposable
{
    private static readonly double[] Frequencies = [30.8, 30.3, 50, 29.2, 30.802];

    private readonly SftData _data = Make();
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_catalogue_gives_the_results_of_the_whole_data_and_loads_each_band_once_in_order_of_frequency()
    {
        var files = Write(_folder, _data, (29, 29.5), (29.5, 30.8), (30.8, 31));
        var source = new Watched(SftCatalog.Scan(files).Bands);
        var whole = Run(BandSource.Of(SftFile.Read(files)), new() { ThreadCount = 2 }, Frequencies);
        var cut = Run(source, new() { ThreadCount = 1 }, Frequencies);

        Assert.Equal(Numbers(whole), Numbers(cut));
        Assert.Contains("covers 29 to 31 Hz", cut[2].Failure!.Message);
        Assert.Equal([29.2, 30.3, 30.8], source.Loads.Select(bins => Math.Round(source.InHertz(bins).Middle, 1)));
        Assert.All(source.Loads, bins => Assert.InRange(source.InHertz(bins).Width, 0.01, 0.3));
        Assert.Same(cut[0].Value.Data, cut[4].Value.Data);

        // A result holds no bins, and reads them again when it is taken further.
        var signal = cut[1].Value;
        Assert.Equal(3, source.Loads.Count);
        Assert.Equal(new FStatistic(_data).Compute(signal.Best).TwoF, new FStatistic(signal.Data).Compute(signal.Best).TwoF);
        Assert.Equal(4, source.Loads.Count);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_stopped_list_skips_what_it_finished(bool isCatalog)
    {
        var source = new Watched(isCatalog ? SftCatalog.Scan(Write(_folder, _data, (29, 31))).Bands : BandSource.Of(_data));
        var path = _folder["list.checkpoint"];
        ListOutcome[] first;
        using (var stopped = new CheckpointFile(path))
        {
            first = Run(source, new() { Checkpoints = stopped }, 30.3, 29.2);
        }

        using var checkpoint = new CheckpointFile(path);
        var context = new RunContext { Checkpoints = checkpoint };
        source.Fails = true;
        var resumed = Run(source, context, 30.3, 29.2, 30.8);
        Assert.True(resumed[2].DataFailed);

        source.Fails = false;
        State.AssertSame(first.Select(outcome => outcome.Value), resumed[..2].Select(outcome => outcome.Value));
        Assert.Null(checkpoint.Complete());
        Assert.False(File.Exists(path));
    }

    [Fact]
    public void A_checkpoint_serves_no_other_settings_or_data()
    {
        using var checkpoint = new CheckpointFile(_folder["list.checkpoint"], TimeSpan.Zero);
        var context = new RunContext { Checkpoints = checkpoint };
        Run(BandSource.Of(_data), context, 29.2);
        bool IsServed(SftData data, FollowUpSettings settings)
        {
            using var list = new FollowUpList(new Watched(BandSource.Of(data)) { Fails = true }, context);
            return list.Run([Request(29.2)], settings).Single().Result is not null;
        }

        Assert.True(IsServed(_data, Settings));
        Assert.False(IsServed(Make(2), Settings));
        FollowUpSettings[] others =
        [
            Settings with { Seed = 2 },
            Settings with { WeakestTwoF = 1000 },
            Settings with { Trials = 1e9 },
            Settings with { Priors = new() { GlitchRate = 3 } },
            Settings with { KnownLines = [new(29.2, 0, 0)] },
        ];
        Assert.All(others, settings => Assert.False(IsServed(_data, settings)));
    }

    [Fact]
    public void A_long_list_is_read_only_a_window_ahead_of_its_outcomes()
    {
        var read = 0;
        var requests = Enumerable.Range(0, 1_000_000).Select(_ => Request(50 + read++));
        using var list = new FollowUpList(SftCatalog.Scan(Write(_folder, _data, (29, 29.1))).Bands, RunContext.Default);
        Assert.NotNull(list.Run(requests, Settings).First().Failure);
        Assert.InRange(read, 1, 2 * FollowUpList.Window);
    }

    [Fact]
    public void Items_run_side_by_side_and_are_taken_in_their_own_order()
    {
        using var queue = new WorkQueue<string>(new() { ThreadCount = 2 }, 2);
        using var secondDone = new ManualResetEventSlim();
        string First(RunContext context) => secondDone.Wait(TimeSpan.FromMinutes(1), context.Cancellation) ? "overtaken" : "alone";
        string Second(RunContext context)
        {
            secondDone.Set();
            return $"{context.ThreadCount} thread";
        }

        queue.Enqueue([(0, First), (1, Second), (2, _ => "third"), (3, _ => throw new InvalidOperationException("a bug"))]);
        string Take(long place) =>
            Enumerable.Repeat(place, 1000).Select(each => queue.Take(each, TimeSpan.FromSeconds(1))).First(r => r is not null)!;
        SpinWait.SpinUntil(() => queue.Finished == 3);
        Assert.Equal(["overtaken", "1 thread", "third"], [Take(0), Take(1), Take(2)]);
        Assert.Throws<InvalidOperationException>(() => Take(3));
    }

    private static string?[] Numbers(ListOutcome[] outcomes) =>
        [.. outcomes.Select(outcome => outcome.Result is null ? null : WideData.Numbers(outcome.Result))];

    private static ListOutcome[] Run(BandSource source, RunContext context, params double[] frequencies)
    {
        using var list = new FollowUpList(source, context);
        return [.. list.Run(frequencies.Select(Request), Settings)];
    }

    /// <summary>Records the loads, or fails those that work asks for.</summary>
    private sealed class Watched(BandSource source) : BandSource
    {
        public List<BinRange> Loads { get; } = [];

        public bool Fails { get; set; }

        public override SftData Outline => source.Outline;

        public override IReadOnlyList<BinRange> Stretches => source.Stretches;

        public override string Identity => source.Identity;

        public override bool IsWhole => source.IsWhole;

        public override SftData Load(BinRange bins, RunContext context)
        {
            lock (Loads)
            {
                Loads.Add(bins);
            }

            return Fails ? throw new InputException("The disk is away.") : source.Load(bins, context);
        }
    }
}
