using GlitchSearch.Batches;
using GlitchSearch.Data;
using GlitchSearch.Formats.Results;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Tests.Formats;
using GlitchSearch.Tests.Formats.Results;

namespace GlitchSearch.Tests.Batches;

public sealed class BatchTests : IDisposable
{
    private static readonly StudySettings Study = new()
    {
        Signals = new() { Spins = [Prior.Uniform(30, 31)], Alpha = Prior.Fixed(1.46), Delta = Prior.Fixed(0.38) },
        H0 = Prior.Fixed(2e-23),
        Simulation = new() { Duration = 3 * 86400 },
        Search = StudySearch.Grid,
        Grid = new() { Steps = [4] },
        Count = 5,
        Seed = 3,
    };

    private readonly ScratchFolder _folder = new();

    private string Path => _folder["batch"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(3, false)]
    [InlineData(0, true)]
    public void All_settings_of_a_study_come_back(int variant, bool bare)
    {
        var study = new Specimens(variant, bare).Make<StudySettings>();
        using var batch = Define(new StudyWork(study, 7));
        State.AssertSame(study, batch.Study!.Study);
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 1)]
    [InlineData(10, 2)]
    public void The_rows_are_those_of_the_study_however_it_is_cut(int perUnit, int threads)
    {
        using var batch = Define(new StudyWork(Study, perUnit));
        UnitRunner.RunAll(batch, Status(batch).Missing, new() { ThreadCount = threads });

        Assert.Equal(BatchState.Done, Status(batch).State);
        State.AssertSame(
            Enumerable.Range(0, Study.Count).Select(i => InjectionStudy.RunOne(Study, i, RunContext.Default)),
            Enumerable.Range(0, batch.Names.Count).SelectMany(unit => batch.Read(unit, RunContext.Default)));
        Assert.Empty(Directory.GetFiles(System.IO.Path.GetDirectoryName(batch.Folder.Attempt(0))!));
    }

    [Fact]
    public void A_unit_is_running_while_its_lock_is_held_and_failed_once_its_process_is_gone()
    {
        using var batch = Define(new StudyWork(Study, 2));
        batch.Folder.CreateSubfolders();
        using (FileLock.Take(batch.Folder.Attempt(1), TimeSpan.Zero, CancellationToken.None))
        {
            Assert.Equal([BatchState.Pending, BatchState.Running, BatchState.Pending], Status(batch).Units.Select(unit => unit.State));
            Assert.Equal(UnitOutcome.RunningElsewhere, UnitRunner.Run(batch, 1, RunContext.Default));
        }

        Assert.Contains("killed", Assert.Single(Status(batch).Failures).Message);
        Assert.Equal(UnitOutcome.Finished, UnitRunner.Run(batch, 1, RunContext.Default));
        Assert.Equal(UnitOutcome.AlreadyDone, UnitRunner.Run(batch, 1, RunContext.Default));
        Assert.Equal([0, 2], Status(batch).Missing);
        Assert.Contains("from 0 to 2", Assert.Throws<InputException>(() => UnitRunner.Run(batch, 3, RunContext.Default)).Message);
    }

    [Fact]
    public void A_unit_that_is_stopped_is_pending_again()
    {
        using var batch = Define(new StudyWork(Study, 5));
        using var stop = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            UnitRunner.Run(batch, 0, new() { Cancellation = stop.Token, Progress = (_, _) => stop.Cancel() }));
        Assert.Equal(BatchState.Pending, Status(batch).State);
    }

    [Fact]
    public void A_result_in_the_wrong_place_is_refused()
    {
        using var batch = Define(new StudyWork(Study, 1));
        UnitRunner.Run(batch, 0, RunContext.Default);
        File.Copy(batch.Folder.Result(0), batch.Folder.Result(1));

        Assert.Matches(
            "another batch or unit.*delete the file", Assert.Throws<InputException>(() => batch.Read(1, RunContext.Default)).Message);
        Assert.Contains(
            "Receive the batch", Assert.Throws<InputException>(() => ResultFile.Read(batch.Folder.Result(0)).ToArray()).Message);
    }

    [Fact]
    public void A_folder_takes_the_same_batch_again_and_says_how_another_differs()
    {
        var make = new Specimens();
        var work = new CandidateWork(
            make.Make<SftData>(), [make.Make<SearchRequest>(), make.Make<SearchRequest>()], make.Make<FollowUpSettings>());
        Define(work).Dispose();
        var before = File.ReadAllBytes(new BatchFolder(Path).Definition);
        Define(work with
        {
            Data = work.Data with { Origin = "elsewhere" },
            Requests = [.. work.Requests.Select(request => request with { Candidate = request.Candidate! with { Source = "moved.csv" } })],
        }).Dispose();

        Assert.Contains("its data.", Refusal(work with { Data = make.Make<SftData>() }));
        Assert.Contains("its candidates or priors.", Refusal(work with { Requests = [work.Requests[1], work.Requests[0]] }));
        Assert.Contains("its settings or seed.", Refusal(work with { Settings = work.Settings with { Seed = 1 } }));
        Assert.Contains("its kind.", Refusal(new StudyWork(Study, 1)));
        Assert.Equal(before, File.ReadAllBytes(new BatchFolder(Path).Definition));

        ResultFile.Write(new BatchFolder(Path).Data, overwrite: true, [make.Make<SftData>()]);
        using var batch = Batch.Open(Path, RunContext.Default);
        Assert.Contains("not the data that this batch was made with", Assert.Throws<InputException>(batch.LoadData).Message);
    }

    [Fact]
    public void A_folder_with_other_files_is_left_alone()
    {
        Directory.CreateDirectory(Path);
        var theirs = _folder.Write("batch/batch-data.h5", "mine");
        Assert.Contains("other files", Refusal(new StudyWork(Study, 1)));
        Assert.Equal([theirs], Directory.GetFileSystemEntries(Path));
    }

    [Fact]
    public void Too_many_units_are_refused_before_anything_is_written()
    {
        Assert.Contains("Raise InjectionsPerUnit", Refusal(new StudyWork(Study with { Count = BatchWork.MostUnits + 1 }, 1)));
        Assert.False(Directory.Exists(Path));
    }

    [Theory]
    [InlineData("study", 1, 3)]
    [InlineData("candidates", 0, 1)]
    public void A_batch_that_the_first_release_began_is_finished(string name, int done, int results)
    {
        var stored = TestFiles.Local($"Batches/format-1/{name}");
        foreach (var file in Directory.GetFiles(stored, "*", SearchOption.AllDirectories))
        {
            var copy = new FileInfo(System.IO.Path.Combine(Path, System.IO.Path.GetRelativePath(stored, file)));
            copy.Directory!.Create();
            File.Copy(file, copy.FullName);
        }

        using var batch = Batch.Open(Path, RunContext.Default);
        Assert.Equal(done, Status(batch).Done);
        UnitRunner.RunAll(batch, Status(batch).Missing, RunContext.Default);
        Assert.Empty(Status(batch).Failures);
        Assert.Equal(results, Status(batch).Units.Sum(unit => batch.Read(unit.Unit, RunContext.Default).Length));
    }

    private static BatchStatus Status(Batch batch) => BatchMonitor.Status(batch, new FakeCluster().Slurm, RunContext.Default);

    private Batch Define(BatchWork work) => Batch.Define(Path, work, RunContext.Default);

    private string Refusal(BatchWork work) => Assert.Throws<InputException>(() => Define(work)).Message;
}
