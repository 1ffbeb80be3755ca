using System.Runtime.CompilerServices;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Tests.Formats.Results;

public sealed class TrimTests : IDisposable
{
    private static readonly SftData Wide = Simulator.Simulate(new() { Duration = 2 * 86400, MinFrequency = 29, MaxFrequency = 31 }, null, 1);

    private readonly ScratchFolder _folder = new();

    private string Path => _folder["results.h5"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Each_band_is_stored_once_and_gives_the_same_results_again()
    {
        // The third joins the bands of the first two.
        double[] frequencies = [30, 30.12, 30.06, 29.3, 30];
        FStatisticResult[] results = [.. frequencies.Select(f => new FStatistic(Wide).Compute(At(f)))];

        var back = Trimmed(results).Cast<FStatisticResult>().ToArray();

        Assert.Equal(results.Select(r => r.TwoF), back.Select(r => new FStatistic(r.Data).Compute(r.Template).TwoF));
        SftData[] bands = [.. back.Select(r => r.Data).Distinct<SftData>(ReferenceEqualityComparer.Instance)];
        Assert.Equal([0.2, 0.1], bands.Select(band => Math.Round(band.MaxFrequency - band.MinFrequency, 1)));
        Assert.InRange(new FileInfo(Path).Length, 0, bands.Sum(band => 8L * band.BinCount * band.SftCount) + 25_000);
        Assert.Equal(1, StoredFormatTests.VersionOf(Path));
    }

    [Fact]
    public void Searches_of_other_frequencies_keep_those_too()
    {
        var transient = TransientSearch.Run(Wide, Candidate.From(At(30)), new() { OffSourceCount = 400, Step = 4 * 3600 });
        var sliding = SlidingWindow.Run(Wide, At(29.3), null, new() { Window = 86400, Range = [29.2, 29.4], Points = 5 });

        var back = Trimmed(transient, sliding).Cast<AnalysisResult>().ToArray();

        Assert.Equal(transient.OffSourceTwoF, TransientSearch.Run(back[0].Data, Candidate.From(At(30)), transient.Settings).OffSourceTwoF);
        Assert.Equal(sliding.TwoF, SlidingWindow.Run(back[1].Data, At(29.3), null, sliding.Settings).TwoF);
        Assert.All(back, result => Assert.InRange(result.Data.BinCount, 0, Wide.BinCount / 5));
    }

    [Fact]
    public void Data_that_is_itself_saved_stays_whole_and_is_not_stored_twice()
    {
        var back = Trimmed(new FStatistic(Wide).Compute(At(30)), Wide);

        Assert.Equal(Wide.Fingerprint, ((SftData)back[1]).Fingerprint);
        Assert.Same(back[1], ((AnalysisResult)back[0]).Data);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Results_and_their_data_are_not_kept_once_written(bool trim)
    {
        using var writer = new ResultWriter(Path, overwrite: false, trim);
        WeakReference[] added = [.. Enumerable.Range(0, 8).Select(i => Add(writer, i))];

        GC.Collect();

        Assert.All(added[..4], reference => Assert.False(reference.IsAlive));
        writer.Commit(RunContext.Default);
        Assert.Equal(8, ResultFile.Read(Path).Count());
        Assert.InRange(writer.UnusedBytes, 0.9 * 8 * 8 * Wide.BinCount * Wide.SftCount, 8 * 8 * Wide.BinCount * Wide.SftCount);
    }

    [Fact]
    public void Only_a_file_that_the_first_reader_would_misread_has_the_new_version()
    {
        var plain = new FStatistic(Wide).Predict(new(At(30), new(1e-23)));
        Template With(Glitch glitch) => new(plain.Template) { Glitches = [glitch] };
        long VersionWith(Template template)
        {
            Trimmed(plain with { Template = template });
            return StoredFormatTests.VersionOf(Path);
        }

        Assert.Equal(1, VersionWith(With(new(1e9 + 100, 1e-6, 1e-12))));
        Assert.Equal(2, VersionWith(With(new(1e9 + 100, 1e-6) { PhaseJump = 1 })));
        Assert.Equal(2, VersionWith(With(new(1e9 + 100, 1e-6) { Decays = [new(1e-6, 1e5)] })));
        Assert.Equal(2, VersionWith(new(plain.Template) { Orbit = new(1, 1e6, 1e9) }));
        Assert.Equal(2, VersionWith(new(plain.Template) { Transient = new(TransientWindow.Rectangular, 1e9, 1e5) }));
    }

    private static Template At(double frequency) => new([frequency], new SkyPosition(1.46, 0.38), 1e9);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference Add(ResultWriter writer, int index)
    {
        var result = new FStatistic(Wide with { Origin = $"load {index}" }).Compute(At(30));
        writer.Add(result, RunContext.Default);
        return new(result.Data);
    }

    private object[] Trimmed(params object[] items)
    {
        ResultFile.Write(Path, overwrite: true, items, trim: true);
        return [.. ResultFile.Read(Path)];
    }
}
