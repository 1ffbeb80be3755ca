using GlitchSearch.Batches;
using GlitchSearch.Searches;
using GlitchSearch.Tests.Formats;
using GlitchSearch.Tests.Formats.Results;

namespace GlitchSearch.Tests.Batches;

public sealed class SlurmTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly Batch _batch;
    private FakeCluster _cluster = new();

    public SlurmTests()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Slurm takes no Windows paths.");
        _batch = BatchDefinition.Define(
            _folder["100% batch"], new StudyWork(new Specimens().Make<StudySettings>() with { Count = 2500 }, 1), RunContext.Default);
    }

    public void Dispose()
    {
        _batch.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [InlineData(1001, 3)]
    [InlineData(400, 7)]
    [InlineData(4_000_001, 3)]
    public void Every_unit_is_queued_once_in_arrays_that_the_cluster_takes(int maxArraySize, int arrays)
    {
        _cluster = new() { MaxArraySize = maxArraySize };
        Assert.Equal(2500, Submit().Queued);
        Assert.Equal(2500, Submit().Queued);
        Assert.Equal((arrays, 2500), (_cluster.Submissions.Count, _cluster.Queue.Count));
    }

    [Fact]
    public void Submissions_at_the_same_moment_queue_each_unit_once()
    {
        Parallel.For(0, 3, _ => _cluster.Monitor.Submit(_batch, BatchEngine.Slurm, new(), RunContext.Default));
        Assert.Equal(2500, _cluster.Queue.Count);
    }

    [Fact]
    public void A_resubmission_adds_only_what_left_the_queue_without_a_result()
    {
        Submit();
        _cluster.Queue[7] = _cluster.Queue[7] with { State = "RUNNING" };
        foreach (var unit in new[] { 2499, 1502, 1501, 1500, 1003, 3 })
        {
            _cluster.Queue.RemoveAt(unit);
        }

        File.WriteAllText(_batch.Result(3), "");
        var log = JobArray.ReadAll(_batch.Folder)[1].Log(_batch.Folder, 1003);
        File.WriteAllText(log, "slurmstepd: error: CANCELLED DUE TO TIME LIMIT\n");

        var status = Status();
        Assert.Equal((1, 1, 2493), (status.Done, status.Running, status.Queued));
        Assert.Equal([1003, 1500, 1501, 1502, 2499], status.Failures.Select(unit => unit.Unit));
        Assert.Equal(log, status.Failures[0].Log);
        Assert.Contains("TIME LIMIT", status.Failures[0].Message);
        Assert.Contains("without writing a log", status.Failures[1].Message);

        Assert.Equal(2498, Submit().Queued);
        Assert.Equal(["0,497-499", "0"], _cluster.Submissions.Skip(3).Select(arguments => FakeCluster.Option(arguments, "array")));
    }

    [Fact]
    public void A_refusal_keeps_the_arrays_before_it_and_leaves_the_rest_pending()
    {
        _cluster.Fault = program =>
            program == "sbatch" && _cluster.Submissions.Count == 1 ? new(1, "", "sbatch: error: Invalid account\n") : null;
        Assert.Matches("Invalid account.*1000 of the 2500", Assert.Throws<InputException>(() => Submit()).Message);
        Assert.Equal((1000, 1500), (Status().Queued, Status().Pending));

        _cluster.Fault = _ => null;
        Submit();
        Assert.Equal(2500, _cluster.Queue.Count);
    }

    [Fact]
    public void Arrays_keep_to_max_array_tasks()
    {
        _cluster = new() { MaxArraySize = 100_001, MaxArrayTasks = 300 };
        Assert.Equal(2500, Submit().Queued);
        Assert.Equal(9, _cluster.Submissions.Count);
    }

    [Theory]
    [InlineData(1, "sbatch: error: AssocMaxSubmitJobLimit\n")]
    [InlineData(499, "sbatch: error: QOSMaxSubmitJobPerUserLimit\n")]
    [InlineData(1337, "")]
    public void What_fits_a_submit_limit_is_queued_and_the_rest_follows_later(int limit, string line)
    {
        _cluster = new() { SubmitLimit = limit, LimitLine = line };
        Assert.Contains($"room for {limit} of the 2500", _cluster.Monitor.Submit(_batch, BatchEngine.Slurm, new(), RunContext.Default));
        Assert.Equal((limit, 2500 - limit), (Status().Queued, Status().Pending));
        Assert.InRange(_cluster.Refusals, 1, 11);
        Assert.Equal(_cluster.Submissions.Count, JobArray.ReadAll(_batch.Folder).Length);
        Assert.Contains("room for 0", _cluster.Monitor.Submit(_batch, BatchEngine.Slurm, new(), RunContext.Default));

        // The first unit fails, and its place goes to one that has not been tried.
        _cluster.Queue.RemoveAt(0);
        var status = Submit();
        Assert.Equal((BatchState.Failed, BatchState.Queued), (status.Units[0].State, status.Units[limit].State));
    }

    [Theory]
    [InlineData("sbatch: error: QOSMaxWallDurationPerJobLimit\n", 1)]
    [InlineData("", 10)]
    public void A_policy_that_no_array_passes_is_an_error(string line, int refusals)
    {
        _cluster = new() { SubmitLimit = 0, LimitLine = line };
        Assert.Contains("violates", Assert.Throws<InputException>(() => Submit()).Message);
        Assert.Equal((refusals, 2500), (_cluster.Refusals, Status().Pending));
    }

    [Fact]
    public void A_wait_feeds_a_limited_queue_until_every_unit_has_been_tried_once()
    {
        _cluster = new() { SubmitLimit = 1300 };
        var monitor = _cluster.Monitor;
        var draining = new RunContext
        {
            Progress = (activity, _) =>
            _cluster.Queue.RemoveAll(_ => activity.StartsWith("Waiting", StringComparison.Ordinal))
        };
        var status = monitor.Wait(_batch, draining, () =>
            monitor.Submit(_batch, BatchEngine.Slurm, new(), RunContext.Default, retryFailed: false));
        Assert.Equal(2500, status.Failed);
        Assert.Equal(Enumerable.Range(0, 2500), JobArray.ReadAll(_batch.Folder).SelectMany(array => array.Units));
    }

    [Fact]
    public void A_throttle_holds_across_arrays_and_submissions()
    {
        Submit(new() { Throttle = 20 });
        _cluster.Queue.RemoveRange(0, 1000);
        Submit(new() { Throttle = 20, Arguments = ["--dependency=afterok:77"] });
        Assert.All(_cluster.Submissions, arguments => Assert.EndsWith("%20", FakeCluster.Option(arguments, "array")));
        Assert.Equal(
            ["afterany:1", "afterany:2", "afterok:77,afterany:2:3"],
            _cluster.Submissions.Skip(1).Select(arguments => FakeCluster.Option(arguments, "dependency")));
    }

    [Fact]
    public void An_array_that_was_taken_although_sbatch_timed_out_is_not_doubled()
    {
        var late = new Slurm((program, arguments, _, _) =>
            program == "sbatch"
                ? new(1, _cluster.Accept(arguments), "sbatch: error: Socket timed out on send/recv operation")
                : new(0, ""));
        Assert.Throws<InputException>(() => new BatchMonitor(late).Submit(_batch, BatchEngine.Slurm, new(), RunContext.Default));
        Submit();
        Assert.Equal(2500, _cluster.Queue.Count);
    }

    [Fact]
    public void Nothing_is_submitted_while_the_queue_cannot_be_read()
    {
        Submit();
        _cluster.Fault = program => program == "squeue" ? new(1, "", "Unable to contact slurm controller") : null;
        Assert.Contains("Unable to contact", Assert.Throws<InputException>(() => Submit()).Message);
        Assert.Equal(3, _cluster.Submissions.Count);
    }

    [Fact]
    public void The_users_options_arrive_as_single_arguments()
    {
        Submit(new() { Partition = "a b", Account = "$(x)'", Minutes = 90, Megabytes = 2048, Threads = 4, Arguments = ["--qos=long"] });
        Assert.Equal(["--qos=long", "--partition=a b", "--account=$(x)'", "--time=90", "--mem=2048M", "--cpus-per-task=4"],
            _cluster.Submissions[0].Take(6));
        Assert.Contains("100%% batch", FakeCluster.Option(_cluster.Submissions[0], "output"));
    }

    [Fact]
    public void Without_slurm_a_submission_is_refused_and_a_status_says_so()
    {
        var absent = new Slurm((_, _, _, _) => null);
        Assert.Contains(
            "-Engine Local", Assert.Throws<InputException>(() => absent.Check(_batch.Folder.Root, new(), RunContext.Default)).Message);
        Assert.Equal(2500, new BatchMonitor(absent).Status(_batch, RunContext.Default).Pending);
        Assert.False(absent.QueueUnknown);

        Submit();
        new BatchMonitor(absent).Status(_batch, RunContext.Default);
        Assert.True(absent.QueueUnknown);
    }

    private BatchStatus Status() => _cluster.Monitor.Status(_batch, RunContext.Default);

    private BatchStatus Submit(JobOptions? options = null)
    {
        _cluster.Monitor.Submit(_batch, BatchEngine.Slurm, options ?? new(), RunContext.Default);
        return Status();
    }
}
