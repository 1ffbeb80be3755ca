using GlitchSearch.Batches;
using GlitchSearch.Data;
using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Runs the follow-ups of a list of candidates, or an injection study, as a batch in a folder: here or on Slurm.</summary>
/// <remarks>
/// <para>With data it takes the parameters of Invoke-GlitchFollowUp, and without data those of Invoke-InjectionStudy. With the
/// same seed, Receive-GlitchBatch gives the results that those cmdlets give.</para>
/// <para>Each unit of work writes its own result, so submitting again runs only the units that have none and are neither
/// queued nor running. For that, repeat the command or give only -Path and the engine's parameters. A folder that holds a
/// different batch is refused.</para>
/// <para>The Local engine returns when the work is done, with a warning for each unit that failed and an error if all did. Slurm
/// returns when as much is queued as its limits allow. Its nodes must see the folder, PowerShell and this module at the same
/// paths as this machine.</para>
/// </remarks>
/// <example>
/// <code>Submit-GlitchBatch ./study -Count 4 -F0 30 -Alpha 1.46 -Delta 0.38 -H0 1e-23 -Duration 5d -Search Grid -Steps 5 -Seed 1</code>
/// <para>Runs a small study on this machine.</para>
/// </example>
/// <example run="false">
/// <code>
/// Import-Sft ./sfts/*.sft |
///     Submit-GlitchBatch ./outliers -Candidate (Import-Candidate ./outliers.csv) -Engine Slurm -Partition short -Time 30min -Memory 2GB
/// </code>
/// <para>Queues one Slurm task for each candidate.</para>
/// </example>
[Cmdlet(VerbsLifecycle.Submit, "GlitchBatch", SupportsShouldProcess = true)]
[OutputType(typeof(BatchStatus))]
public sealed partial class SubmitGlitchBatchCommand : SearchCmdlet, IStudyParameters
{
    private const int DefaultInjectionsPerUnit = 10;
    private const int MostFailureWarnings = 10;

    private static readonly string[] SlurmParameters =
        [nameof(Partition), nameof(Account), nameof(Time), nameof(Memory), nameof(ThrottleLimit), nameof(SbatchArgument)];

    private readonly List<SearchRequest> _requests = [];
    private SftData? _data;
    private SlurmOptions _options = new();
    private string _folder = "";

    /// <summary>The batch's folder, which is created where it does not exist. No character is a wildcard.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "LP")]
    public string Path { get; set; } = "";

    /// <inheritdoc cref="IDataParameters.Data"/>
    [Parameter, ValidateNotNull]
    public object? Data { get; set; }

    /// <inheritdoc cref="IDataParameters.InputObject"/>
    [Parameter(ValueFromPipeline = true), ValidateNotNull]
    public object? InputObject { get; set; }

    /// <summary>
    /// The injections of a study in each unit of work. The default is 10; aim for units of a minute or more on a cluster.
    /// </summary>
    [Parameter, ValidateRange(1, Limits.Injections)]
    public int? InjectionsPerUnit { get; set; }

    /// <summary>What runs the units: this process (Local), or Slurm, where -ThreadCount is the CPUs that each task asks for.</summary>
    [Parameter]
    public BatchEngine Engine { get; set; }

    /// <summary>Prepares the folder and runs nothing, so that another scheduler can run the units; see Invoke-GlitchBatchUnit.</summary>
    [Parameter]
    public SwitchParameter NoStart { get; set; }

    /// <summary>The Slurm partition.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    public string? Partition { get; set; }

    /// <summary>The Slurm account to charge.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    public string? Account { get; set; }

    /// <summary>
    /// The time limit of each Slurm task: a duration such as 30min or 2h, or Slurm's 30:00, 2:00:00, 1-12, 1-12:00:00 or UNLIMITED.
    /// A bare number is minutes below 60, and seconds from there on.
    /// </summary>
    [Parameter, ValidateNotNull, Alias("TimeLimit")]
    public object? Time { get; set; }

    /// <summary>The memory of each Slurm task, such as 2GB or 500M.</summary>
    [Parameter, ValidateNotNull]
    public object? Memory { get; set; }

    /// <summary>The most Slurm tasks of the batch that run at once.</summary>
    [Parameter, ValidateRange(1, BatchWork.MostUnits)]
    public int? ThrottleLimit { get; set; }

    /// <summary>
    /// Returns only when every unit has been tried, and meanwhile queues those that a limit on submitted jobs kept back. Ctrl+C
    /// ends the wait, not the queued units.
    /// </summary>
    [Parameter]
    public SwitchParameter Wait { get; set; }

    /// <summary>Further options of sbatch, each one word, such as '--qos=long'.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    public string[]? SbatchArgument { get; set; }

    // As a .NET tool, PowerShell is a library that dotnet runs.
    private Launcher Launcher => new(
        System.IO.Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, System.IO.Path.Combine(PowerShellHome, "pwsh.dll")]
            : [System.IO.Path.Combine(PowerShellHome, "pwsh")],
        System.IO.Path.Combine(MyInvocation.MyCommand.Module.ModuleBase, "GlitchSearch.psd1"));

    private string PowerShellHome => (string)GetVariableValue("PSHOME");

    private protected override void Begin()
    {
        if (Engine != BatchEngine.Slurm && SlurmParameters.FirstOrDefault(IsGiven) is { } name)
        {
            throw new InputException($"{name} applies only to Slurm. Add -Engine Slurm, or leave it out.");
        }

        if (SbatchArgument?.FirstOrDefault(argument => !argument.StartsWith('-')) is { } word)
        {
            throw new InputException(
                $"SbatchArgument has '{word}', which is not an option. Write each as one word, such as '--qos=long'.");
        }

        if (Wait && NoStart)
        {
            throw new InputException("NoStart runs nothing, so there is nothing to wait for. Leave out -Wait or -NoStart.");
        }

        _options = new()
        {
            Partition = Partition,
            Account = Account,
            Minutes = Time is null ? null : SlurmValues.Minutes(Time, nameof(Time), Warn),
            Megabytes = Memory is null ? null : SlurmValues.Megabytes(Memory, nameof(Memory)),
            Threads = ThreadCount,
            Throttle = ThrottleLimit,
            Arguments = SbatchArgument ?? [],
        };
        _folder = System.IO.Path.TrimEndingDirectorySeparator(Paths.Full(Path));
        Batch.RequireUsable(_folder);
    }

    private protected override void Process()
    {
        if (Data is null && InputObject is null)
        {
            return;
        }

        if (Studies.OwnNames.Append(nameof(InjectionsPerUnit)).FirstOrDefault(IsGiven) is { } name)
        {
            throw new InputException($"{name} belongs to a study, which simulates its own data. Leave out either it or the data.");
        }

        var input = AnalysisInput.Of(Data, InputObject);
        _data ??= input.Data;
        if (!ReferenceEquals(_data, input.Data))
        {
            throw new InputException("Several data sets are piped in, and a batch has one. Submit each to its own folder.");
        }

        ForEachRequest(input, _requests.Add, alwaysGoOn: true);
    }

    private protected override void End()
    {
        var work = ReadWork();
        if (!ShouldProcess(_folder, NoStart ? "Prepare the batch" : $"Run the missing units with the {Engine} engine"))
        {
            return;
        }

        var slurm = Slurm.Installed;
        var launcher = Launcher;
        var (status, heldBack) = Run(context => Submit(work, slurm, launcher, context));
        if (slurm.QueueUnknown)
        {
            Warn(BatchCmdlet.NoQueue);
        }

        if (heldBack is not null)
        {
            Warn(heldBack);
        }

        ReportFailures(status);
        WriteObject(status);
    }

    // This runs off the pipeline's thread.
    private (BatchStatus Status, string? HeldBack) Submit(BatchWork? work, Slurm slurm, Launcher launcher, RunContext context)
    {
        var queues = !NoStart && Engine == BatchEngine.Slurm;
        var arraySize = queues ? slurm.ArraySize(_folder, context) : 0;
        using var batch = work is null ? Batch.Open(_folder, context) : Batch.Define(_folder, work, context);
        batch.Folder.CreateSubfolders();
        JobScripts.WriteUnitScript(batch.Folder, launcher);
        var heldBack = queues ? slurm.Submit(batch, arraySize, _options, context) : null;
        if (!NoStart && !queues)
        {
            UnitRunner.RunAll(batch, BatchMonitor.Status(batch, slurm, context).Missing, context);
        }

        if (!Wait)
        {
            return (BatchMonitor.Status(batch, slurm, context), heldBack);
        }

        Action? submitPending = queues ? () => slurm.Submit(batch, arraySize, _options, context, retryFailed: false) : null;
        return (BatchMonitor.Wait(batch, slurm, context, submitPending), null);
    }

    private void ReportFailures(BatchStatus status)
    {
        var failures = status.Failures;
        foreach (var unit in failures.Take(MostFailureWarnings))
        {
            Warn(unit.Failure);
        }

        const string Where = "The Failures of Get-GlitchBatch give each cause and log.";
        if (failures.Length == status.UnitCount && !NoStart)
        {
            Attempt(status.Path, () => throw new InputException(
                Invariant($"Every unit of '{status.Path}' failed ({failures.Length} in all). {failures[0].Failure} {Where}")));
        }
        else if (failures.Length > MostFailureWarnings)
        {
            Warn(Invariant($"{failures.Length} of the {status.UnitCount} units of '{status.Path}' failed. {Where}"));
        }
    }

    // Null where only the batch that is in the folder is meant. What that batch drew or defaulted is taken over.
    private BatchWork? ReadWork()
    {
        if (_data is null && (Data is not null || MyInvocation.ExpectingInput))
        {
            throw new InputException(
                "Nothing was piped in, so there is no batch to submit. Pipe in the data, or with -Data the candidates.");
        }

        if (_data is null && !Blocks.Names<IStudyParameters>().Append(nameof(InjectionsPerUnit)).Any(IsGiven))
        {
            return null;
        }

        if (_data is null && !Studies.OwnNames.Any(IsGiven))
        {
            throw new InputException("Neither data nor a study is given. Pipe in data for candidates, give -H0 for a study, "
                + "or give only -Path to finish a batch.");
        }

        using var existing = Batch.Exists(_folder) ? Batch.Open(_folder, Context) : null;
        Seed ??= existing?.Seed ?? DrawSeed();
        BatchWork work = _data is not null
            ? new CandidateWork(
                _data, _requests, FollowUps.ForCandidates(FollowUps.Read(this, Paths, Context), Given, TimeRange.Of(_data)))
            : new StudyWork(
                new Studies(this, Given).Read(Seed.Value, Paths, Context),
                InjectionsPerUnit ?? existing?.Study?.InjectionsPerUnit ?? DefaultInjectionsPerUnit);
        work.Check();
        return work;
    }
}
