using GlitchSearch.Batches;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;
using GlitchSearch.Statistics;
using GlitchSearch.Tests.Formats;
using GlitchSearch.Tests.Formats.Results;
using static GlitchSearch.Tests.Batches.WideData;

namespace GlitchSearch.Tests.Batches;

public sealed class PackedBatchTests : IDisposable
{
    private readonly SftData _data = Make();
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Results_come_in_the_order_of_the_list_with_all_of_the_settings()
    {
        double[] frequencies = [30.8, 50, 29.2, 30.81];
        var settings = Settings with { Trials = 1e6, Priors = new() { GlitchRate = 2 }, KnownLines = [new(29.5, 0, 0)] };
        using var batch = Define(Work(BandSource.Of(_data), frequencies) with { Settings = settings, CandidatesPerUnit = 2 });
        UnitRunner.RunAll(batch, [0, 1], RunContext.Default);

        Assert.Equal(BatchState.Done, batch.Status().State);
        Assert.Contains("covers 29 to 31 Hz", batch.Received()[1].Failure!.Message);
        State.AssertSame(frequencies.Where(f => f < 50).Select(f => FollowUp.Run(_data, Request(f), settings)), batch.Results());

        File.Copy(batch.Result(0), batch.Result(1), overwrite: true);
        Assert.Contains("another batch or unit", Assert.Single(batch.Received(), each => each.Failure is not null).Failure!.Message);
    }

    [Fact]
    public void A_unit_that_was_stopped_skips_the_candidates_that_it_finished()
    {
        var files = Write(_folder, _data, (29, 29.5), (30.5, 31));
        using var batch = Define(Work(SftCatalog.Scan(files).Bands, 29.2, 30.8) with { CandidatesPerUnit = 2 });
        using var stop = new CancellationTokenSource();
        var stopping = new RunContext { ThreadCount = 1, Cancellation = stop.Token, Progress = (_, _) => stop.Cancel() };
        Assert.ThrowsAny<OperationCanceledException>(() => UnitRunner.Run(batch, 0, stopping));
        Assert.Equal(BatchState.Pending, batch.Status().State);

        File.Delete(files[0]);
        UnitRunner.Run(batch, 0, RunContext.Default);
        Assert.Equal(2, batch.Results().Length);
        Assert.False(File.Exists(batch.Folder.Checkpoint(0)));
    }

    [Theory]
    [InlineData(false, null, 1)]
    [InlineData(false, 1000.0, 10)]
    [InlineData(true, null, 10)]
    public void Cheap_candidates_and_those_of_a_catalogue_are_packed(bool isCatalog, double? weakest, int perUnit)
    {
        var source = isCatalog ? SftCatalog.Scan(Write(_folder, _data, (29, 29.1))).Bands : BandSource.Of(_data);
        var work = Work(source, [.. Enumerable.Repeat(29.05, 100)]) with { Settings = Settings with { WeakestTwoF = weakest } };
        Assert.Equal(perUnit, work.PerUnit);
    }

    [Fact]
    public void A_list_that_outgrows_memory_comes_back_whole()
    {
        var name = new string('x', 20_000);
        using var list = new CandidateList(_data);
        for (var i = 0; i < 1000; i++)
        {
            list.Add(new() { Candidate = new() { Name = name, Spins = [i + 1] } });
        }

        Assert.Equal([1000, 1, 900], new[] { 999, 0, 899 }.Select(place => PriorLayout.ReadRequest(list[place]).Candidate!.F0));
    }

    [Fact]
    public void A_changed_file_fails_its_own_units_until_it_is_back_and_moved_files_can_be_named_again()
    {
        var files = Write(_folder, _data, (29, 30), (30, 31));
        var work = Work(SftCatalog.Scan(files).Bands, 29.2, 30.8) with { CandidatesPerUnit = 1 };
        using (var batch = Define(work))
        {
            File.Copy(files[2], _folder["moved.sft"]);
            Write(_folder, Make(2), (30, 31));
            UnitRunner.RunAll(batch, [0, 1], RunContext.Default);
            Assert.Contains("has changed", Assert.Single(batch.Status().Failures, unit => unit.Unit == 1).Message);
            Assert.Contains("differs in its data", Refusal(work with { Source = SftCatalog.Scan(files).Bands }));
        }

        Write(_folder, _data, (30, 31));
        File.Delete(files[2]);
        files[2] = _folder["moved.sft"];
        using var again = Define(work with { Source = SftCatalog.Scan(files).Bands });
        UnitRunner.RunAll(again, [1], RunContext.Default);
        var result = (FollowUpResult)again.Results()[1];
        Assert.Equal(new FStatistic(_data).Compute(result.Best).TwoF, new FStatistic(result.Data).Compute(result.Best).TwoF);
    }

    [Theory]
    [InlineData("narrow files", "file-*.sft")]
    [InlineData("broad files", "band-*.h5")]
    [InlineData("a copy", "band-*.h5")]
    public void A_job_needs_only_what_it_is_sent(string data, string pattern)
    {
        (double, double)[] bands =
            data == "broad files" ? [(29, 31)] : [.. Enumerable.Range(290, 20).Select(k => (k / 10.0, (k + 1) / 10.0))];
        var files = Write(_folder, _data, bands);
        var source = data == "a copy" ? BandSource.Of(SftFile.Read(files)) : SftCatalog.Scan(files).Bands;
        using var batch = Define(Work(source, 29.25, 30.85) with { CandidatesPerUnit = 2 });
        var bytes = JobInputs.Write(batch, 0, _folder["inputs"], RunContext.Default);
        Assert.InRange(bytes, 1, _data.BinCount * source.BytesPerBin / 3);
        Assert.NotEmpty(Directory.GetFiles(_folder["inputs"], pattern));

        var job = Directory.CreateDirectory(_folder["job"]).FullName;
        foreach (var file in Directory.GetFiles(_folder["inputs"]).Append(batch.Folder.Definition))
        {
            File.Copy(file, Path.Combine(job, Path.GetFileName(file)));
        }

        Array.ForEach(files, File.Delete);
        using var sent = Batch.Open(job, RunContext.Default);
        UnitRunner.Run(sent, 0, RunContext.Default);
        batch.Folder.CreateSubfolders();
        File.Move(sent.Result(0), batch.Result(0));
        Assert.Equal(Numbers(FollowUp.Run(_data, Request(30.85), Settings)), Numbers(batch.Results()[1]));
    }

    [Fact]
    public void A_band_is_spliced_from_pieces()
    {
        var (source, folder) = (BandSource.Of(_data), new BatchFolder(_folder.Path));
        BinRange[] pieces = [source.Cover(new(29.5, 29.6)), new(53_281, 53_290), new(53_291, 53_500)];
        Array.ForEach(pieces, piece => ResultFile.Write(SentBands.PathOf(folder, piece), false, [SentBands.Cut(_data, piece)]));
        var sent = new SentBands(source, folder, pieces);
        Assert.Equal(SentBands.Cut(_data, new(53_200, 53_400)).Fingerprint, sent.Load(new(53_200, 53_400), RunContext.Default).Fingerprint);
        Assert.Contains("not sent", Assert.Throws<InputException>(() => sent.Load(new(53_400, 53_501), RunContext.Default)).Message);
    }

    [Fact]
    public void Any_wrong_byte_of_a_record_file_is_an_error_that_names_it()
    {
        var path = _folder["records"];
        Node[] nodes =
            [new() { ["text"] = "é", ["matrix"] = new double[,] { { 1, 2 } } }, new() { ["flags"] = new[] { true }, ["n"] = -3 }];
        RecordFile.Write(path, nodes);
        string[] ReadAll()
        {
            using var file = new RecordFile(path);
            return [.. Enumerable.Range(0, nodes.Length).Select(i => file.Read(i, node => Checksum.Of(node)))];
        }

        Assert.Equal(nodes.Select(node => Checksum.Of(node)), ReadAll());
        var intact = File.ReadAllBytes(path);
        for (var at = 0; at < intact.Length; at++)
        {
            foreach (byte[] damaged in (byte[][])[[.. intact[..at], (byte)(intact[at] ^ 0x41), .. intact[(at + 1)..]], intact[..at]])
            {
                File.WriteAllBytes(path, damaged);
                Assert.Contains(path, Assert.Throws<InputException>(ReadAll).Message);
            }
        }
    }

    private static CandidateWork Work(BandSource source, params double[] frequencies) =>
        TestBatches.Work(source, frequencies.Select(Request));

    private Batch Define(BatchWork work) => BatchDefinition.Define(_folder["batch"], work, RunContext.Default);

    private string Refusal(BatchWork work) => Assert.Throws<InputException>(() => Define(work)).Message;
}
