using GlitchSearch.Batches;
using GlitchSearch.Searches;
using GlitchSearch.Tests.Formats;
using GlitchSearch.Tests.Formats.Results;

namespace GlitchSearch.Tests.Batches;

/// <summary>Against programs that answer as HTCondor's do. Pester/Condor.Tests.ps1 runs the jobs, and HTCondor's own checks.</summary>
public sealed class CondorTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly List<string> _queue = [];
    private readonly Batch _batch;
    private readonly JobOptions _options;
    private Func<string, ProgramOutput?> _fault = _ => null;

    public CondorTests()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "HTCondor's jobs need a POSIX shell.");
        var study = new Specimens().Make<StudySettings>() with { Count = 5 };
        _batch = BatchDefinition.Define(_folder["batch"], new StudyWork(study, 1), RunContext.Default);
        Directory.CreateDirectory(_folder["bin"]);
        _options = new() { Launcher = new(["/absent/pwsh"], _folder.Write("GlitchSearch.psd1", "@{}")) };
    }

    private BatchMonitor Monitor => new(new Condor((program, arguments, _, _) => _fault(program) ?? Answer(program, arguments)));

    private CondorDag[] Dags => CondorDag.ReadAll(_batch.Folder);

    public void Dispose()
    {
        _batch.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void Units_wait_in_their_dag_and_only_those_that_it_gave_up_are_submitted_again()
    {
        Assert.Equal(5, Submit().Queued);
        Assert.Equal(5, Submit().Queued);
        var dag = Assert.Single(Dags);
        _queue.AddRange([$"{dag.Name} 0 2", $"{dag.Name} 1 1", $"{dag.Name} 3 3"]);
        File.WriteAllText(_batch.Result(2), "");
        File.WriteAllText($"{dag.Root}/failed/000003", "");
        File.WriteAllText($"{dag.Root}/logs/000003.events", "012 Job was held.\n\tJob has gone over its memory limit\n...\n");

        var status = Status();
        Assert.Equal("Running Queued Done Failed Queued", string.Join(' ', status.Units.Select(unit => unit.State)));
        Assert.EndsWith("Job was held. / Job has gone over its memory limit", status.Failures[0].Message);
        Assert.Equal(0, Submit().Failed);
        Assert.Equal([3], Dags[1].Units);
        Assert.True(dag.HasInputs);

        _queue.RemoveAll(job => job.StartsWith(dag.Name, StringComparison.Ordinal));
        Assert.Equal([0, 1, 4], Status().Failures.Select(unit => unit.Unit));
        Assert.Equal(4, Submit().Queued);
        Assert.Equal([false, true, true], Dags.Select(each => each.HasInputs));
    }

    [Fact]
    public void A_refusal_leaves_the_units_pending_and_a_silent_queue_stops_a_submission()
    {
        _fault = program => program == "condor_submit_dag" ? new(1, "ERROR: accounting_group is not valid\n") : null;
        Assert.Contains("accounting_group is not valid", Assert.Throws<InputException>(() => Submit()).Message);
        Assert.Equal((5, 0), (Status().Pending, Dags.Length));

        _fault = program => program == "condor_q" ? new(1, "", "Failed to fetch ads") : null;
        Assert.Throws<InputException>(() => Submit());
        Assert.Contains("Failed to fetch ads", Assert.Throws<InputException>(() => Submit()).Message);
        Assert.Single(Dags);
    }

    [Fact]
    public void A_dag_that_is_only_written_needs_no_htcondor_and_counts_once_it_is_submitted_by_hand()
    {
        var absent = new BatchMonitor(new Condor((_, _, _, _) => null));
        BatchStatus Run(JobOptions options) =>
            new BatchSubmission(absent, BatchEngine.HTCondor, options).Run(_batch.Folder.Root, null, false, RunContext.Default).Status;
        Assert.Contains("-NoStart", Assert.Throws<InputException>(() => Run(_options)).Message);
        Run(_options with { Starts = false });
        Assert.Equal(5, Run(_options with { Starts = false }).Pending);
        Assert.Empty(absent.Warnings);

        var dag = Assert.Single(Dags);
        File.WriteAllText($"{dag.Root}/batch.dag.dagman.log", "");
        _queue.Add($"{dag.Name} undefined 1");
        Assert.Equal(5, Status().Queued);
        absent.Status(_batch, RunContext.Default);
        Assert.Contains("HTCondor, which is not installed", Assert.Single(absent.Warnings));
    }

    [Theory]
    [InlineData("a\nqueue 9", null, "no accounting group")]
    [InlineData("$ENV(HOME)", null, "no accounting group")]
    [InlineData(null, "priority = 1\nqueue", "one line")]
    [InlineData(null, "queue 5", "one line")]
    [InlineData(null, "priority = 1 \\", "one line")]
    [InlineData(null, "Executable = /bin/true", "sets Executable itself")]
    [InlineData(null, "transfer_input_files = mine", "$(transfer_input_files), ")]
    public void Text_that_would_change_the_submit_file_is_refused(string? account, string? line, string expected)
    {
        var options = _options with { Account = account, Arguments = line is null ? [] : [line] };
        Assert.Contains(expected, Assert.Throws<InputException>(() => SubmitFile.Check(options)).Message);
    }

    private ProgramOutput Answer(string program, IReadOnlyList<string> arguments)
    {
        if (program == "condor_submit_dag" && arguments is ["-batch-name", var name, _])
        {
            _queue.Add($"{name} undefined 2");
        }

        return new(0, program == "condor_q" ? string.Join('\n', _queue.Where(job => arguments[2].Contains(job.Split(' ')[0]))) : "");
    }

    private BatchStatus Status() => Monitor.Status(_batch, RunContext.Default);

    private BatchStatus Submit()
    {
        Monitor.Submit(_batch, BatchEngine.HTCondor, _options, RunContext.Default);
        return Status();
    }
}
