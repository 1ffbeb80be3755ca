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
        State.AssertSame(study, ((StudyUnits)batch.Units).Work.Study);
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 1)]
    [InlineData(10, 2)]
    public void The_rows_are_those_of_the_study_however_it_is_cut(int perUnit, int threads)
    {
        using var batch = Define(new StudyWork(Study, perUnit));
        UnitRunner.RunAll(batch, batch.Status().Missing, new() { ThreadCount = threads });

        Assert.Equal(BatchState.Done, batch.Status().State);
        State.AssertSame(
            Enumerable.Range(0, Study.Count).Select(i => InjectionStudy.RunOne(Study, i, RunContext.Default)),
            batch.Results());
        Assert.Empty(Directory.GetFiles(System.IO.Path.GetDirectoryName(batch.Folder.Attempt(0))!));
    }

    [Fact]
    public void A_unit_is_running_while_its_lock_is_held_and_failed_once_its_process_is_gone()
    {
        using var batch = Define(new StudyWork(Study, 2));
        batch.Folder.CreateSubfolders();
        using (FileLock.Take(batch.Folder.Attempt(1), TimeSpan.Zero, CancellationToken.None))
        {
            Assert.Equal([BatchState.Pending, BatchState.Running, BatchState.Pending], batch.Status().Units.Select(unit => unit.State));
            Assert.Equal(UnitOutcome.RunningElsewhere, UnitRunner.Run(batch, 1, RunContext.Default));
        }

        Assert.Contains("killed", Assert.Single(batch.Status().Failures).Message);
        Assert.Equal(UnitOutcome.Finished, UnitRunner.Run(batch, 1, RunContext.Default));
        Assert.Equal(UnitOutcome.AlreadyDone, UnitRunner.Run(batch, 1, RunContext.Default));
        Assert.Equal([0, 2], batch.Status().Missing);
        Assert.Contains("from 0 to 2", Assert.Throws<InputException>(() => UnitRunner.Run(batch, 3, RunContext.Default)).Message);
    }

    [Fact]
    public void A_unit_that_is_stopped_is_pending_again()
    {
        using var batch = Define(new StudyWork(Study, 5));
        using var stop = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            UnitRunner.Run(batch, 0, new() { Cancellation = stop.Token, Progress = (_, _) => stop.Cancel() }));
        Assert.Equal(BatchState.Pending, batch.Status().State);
    }

    [Fact]
    public void A_result_in_the_wrong_place_is_refused()
    {
        using var batch = Define(new StudyWork(Study, 1));
        UnitRunner.Run(batch, 0, RunContext.Default);
        File.Copy(batch.Result(0), batch.Result(1));

        Assert.Matches("another batch or unit.*delete the file", batch.Received()[1].Failure!.Message);
        Assert.Contains(
            "Receive the batch", Assert.Throws<InputException>(() => ResultFile.Read(batch.Result(0)).ToArray()).Message);
    }

    [Fact]
    public void A_folder_takes_the_same_batch_again_and_says_how_another_differs()
    {
        var make = new Specimens();
        var (data, requests) = (make.Make<SftData>(), new[] { make.Make<SearchRequest>(), make.Make<SearchRequest>() });
        var work = TestBatches.Work(BandSource.Of(data), requests, make.Make<FollowUpSettings>()) with { CandidatesPerUnit = 1 };
        CandidateWork Listing(IEnumerable<SearchRequest> others) => work with { List = TestBatches.Work(work.Source, others).List };
        Define(work).Dispose();
        var before = File.ReadAllBytes(new BatchFolder(Path).Definition);
        var moved = Listing(requests.Select(request => request with { Candidate = request.Candidate! with { Source = "moved.csv" } }));
        Define(moved with { Source = BandSource.Of(data with { Origin = "elsewhere" }) }).Dispose();

        Assert.Contains("its data.", Refusal(work with { Source = BandSource.Of(make.Make<SftData>()) }));
        Assert.Contains("its candidates or priors.", Refusal(Listing([requests[1], requests[0]])));
        Assert.Contains("its CandidatesPerUnit.", Refusal(work with { CandidatesPerUnit = 2 }));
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
    public void A_folder_that_cannot_be_written_is_no_failure_of_its_units()
    {
        using var batch = Define(new StudyWork(Study, 5));
        _folder.Write("batch/unfinished", "a file where a folder must go");
        var refusal = Assert.Throws<InputException>(() => UnitRunner.RunAll(batch, [0], RunContext.Default));
        Assert.Matches("folder '.*batch' cannot be written.*copied there whole", refusal.Message);
        Assert.Equal(BatchState.Pending, batch.Status().State);
    }

    [Fact]
    public void The_definition_that_a_unit_reads_does_not_grow_with_the_batch()
    {
        using var small = Define(new StudyWork(Study, 1));
        using var large = BatchDefinition.Define(_folder["large"], new StudyWork(Study with { Count = 5000 }, 1), RunContext.Default);
        Assert.Equal(new FileInfo(small.Folder.Definition).Length, new FileInfo(large.Folder.Definition).Length);
        Assert.Equal("injection 4999", large.NameOf(4999));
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
        Assert.Equal(done, batch.Status().Done);
        UnitRunner.RunAll(batch, batch.Status().Missing, RunContext.Default);
        Assert.Empty(batch.Status().Failures);
        Assert.Equal(results, batch.Results().Length);
    }

    private Batch Define(BatchWork work) => BatchDefinition.Define(Path, work, RunContext.Default);

    private string Refusal(BatchWork work) => Assert.Throws<InputException>(() => Define(work)).Message;
}
