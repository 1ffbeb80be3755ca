using GlitchSearch.Batches;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;
using GlitchSearch.Tests.Formats;
using GlitchSearch.Tests.Formats.Results;
using static GlitchSearch.Tests.Batches.WideData;

namespace GlitchSearch.Tests.Batches;

public sealed class BatchDataTests : IDisposable
{
    private readonly SftData _data = Make() with { Origin = "made", Warnings = ["noted"] };
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_unit_needs_only_its_band_and_gives_the_result_of_the_whole()
    {
        using var batch = Define(30.3, 29.2);
        var intact = File.ReadAllBytes(batch.Folder.Data);
        Damage(batch, 29.2);
        UnitRunner.RunAll(batch, [0, 1], RunContext.Default);
        var failure = Assert.Single(batch.Status().Failures);
        Assert.Equal(1, failure.Unit);
        Assert.Contains("batch-data.h5' is damaged", failure.Message);

        File.WriteAllBytes(batch.Folder.Data, intact);
        using var again = Batch.Open(batch.Folder.Root, RunContext.Default);
        State.AssertSame(FollowUp.Run(_data, Request(30.3), Settings), Assert.Single(again.Results()));
    }

    [Fact]
    public void Other_data_is_refused_before_any_unit_runs()
    {
        using var batch = Define(30.3);
        ResultFile.Write(batch.Folder.Data, overwrite: true, [Make(2)]);
        Assert.Contains("not the data", Assert.Throws<InputException>(() => UnitRunner.RunAll(batch, [0], RunContext.Default)).Message);
    }

    [Theory]
    [InlineData(40)]
    [InlineData(31.001)]
    public void A_candidate_outside_the_data_is_told_what_the_whole_covers(double frequency)
    {
        using var batch = Define(frequency);
        Assert.Contains("29 to 31 Hz", Assert.Throws<InputException>(() => UnitRunner.Run(batch, 0, RunContext.Default)).Message);
    }

    private Batch Define(params double[] frequencies) =>
        BatchDefinition.Define(_folder["batch"], TestBatches.Work(BandSource.Of(_data), frequencies.Select(Request)), RunContext.Default);

    private void Damage(Batch batch, double frequency)
    {
        var row = new SftSelection { MinFrequency = frequency, MaxFrequency = frequency + 0.01 }.Apply(_data).Series[1].Row(5);
        var bytes = File.ReadAllBytes(batch.Folder.Data);
        bytes[bytes.AsSpan().IndexOf(System.Runtime.InteropServices.MemoryMarshal.AsBytes(row))] ^= 1;
        File.WriteAllBytes(batch.Folder.Data, bytes);
    }
}
