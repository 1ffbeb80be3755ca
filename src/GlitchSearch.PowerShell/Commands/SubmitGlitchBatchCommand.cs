using GlitchSearch.Batches;

namespace GlitchSearch.PowerShell;

/// <summary>Runs the follow-ups of candidates, an injection study or upper limits as a batch in a folder: here, on Slurm or on HTCondor.</summary>
/// <remarks>
/// <para>With data or a catalogue it takes the parameters of Invoke-GlitchFollowUp. With -H0 it takes those of
/// Invoke-InjectionStudy, whose signals go into the data if there is any, and with -UpperLimit those of Get-UpperLimit.
/// With the same seed, Receive-GlitchBatch gives the results that those cmdlets give.</para>
/// <para>Each unit of work writes its own result, so submitting again runs only the units that have none and are neither
/// queued nor running. For that, repeat the command or give only -Path and the engine's parameters. A folder that holds a
/// different batch is refused.</para>
/// <para>The Local engine returns when the work is done, with a warning for each unit that failed and an error if all did. Slurm
/// returns when as much is queued as its limits allow. Its nodes must see the folder, PowerShell and this module at the same
/// paths as this machine. HTCondor needs no shared file system: each job is sent its own band of the data and the module.</para>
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
/// <example run="false">
/// <code>
/// Import-Candidate ./outliers.csv |
///     Submit-GlitchBatch ./outliers -Data (Get-SftCatalog ./sfts) -Engine HTCondor -Account ligo.prod.o4.cw.followup -Memory 3GB
/// </code>
/// <para>Submits a DAG whose jobs each follow up candidates that are neighbours in frequency.</para>
/// </example>
[Cmdlet(VerbsLifecycle.Submit, "GlitchBatch", SupportsShouldProcess = true)]
[OutputType(typeof(BatchStatus))]
public sealed partial class SubmitGlitchBatchCommand : SearchCmdlet, IStudyParameters, ILimitParameters, IEngineParameters
{
    private const int DefaultInjectionsPerUnit = 10;
    private const int MostFailureWarnings = 10;

    // What MaxGlitchCount was by default in the releases that wrote the first format.
    private const int FirstMaxGlitchCount = 2;

    private AnalysisInput? _input;
    private CandidateList? _candidates;
    private ProgressBar? _reading;
    private JobOptions _options = new();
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

    /// <summary>
    /// The candidates in each unit of work, which are then neighbours in frequency. With a catalogue, with -WeakestTwoF or for more
    /// than 100,000 candidates the default is the square root of their number, up to 1000. Otherwise it is 1.
    /// </summary>
    [Parameter, ValidateRange(1, CandidateWork.MostPerUnit)]
    public int? CandidatesPerUnit { get; set; }

    /// <summary>Sets upper limits in the data, as Get-UpperLimit does, with one band of -BandWidth in each unit of work.</summary>
    [Parameter]
    public SwitchParameter UpperLimit { get; set; }

    // Data goes with a list of candidates, unless something is said that only injections have.
    private bool Injects => UpperLimit || Studies.OwnNames.Append(nameof(InjectionsPerUnit)).Any(IsGiven);

    // As a .NET tool, PowerShell is a library that dotnet runs.
    private Launcher Launcher => new(
        System.IO.Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, System.IO.Path.Combine(PowerShellHome, "pwsh.dll")]
            : [System.IO.Path.Combine(PowerShellHome, "pwsh")],
        System.IO.Path.Combine(MyInvocation.MyCommand.Module.ModuleBase, "GlitchSearch.psd1"));

    private string PowerShellHome => (string)GetVariableValue("PSHOME");

    private protected override void Begin()
    {
        Given.Refuse(UpperLimit ? [] : Blocks.Names<ILimitParameters>(), "belongs to upper limits. Add -UpperLimit, or leave it out.");
        _options = Engines.Read(this, IsGiven, Paths, Warn) with { Launcher = Launcher };
        _folder = System.IO.Path.TrimEndingDirectorySeparator(Paths.Full(Path));
        BatchDefinition.RequireUsable(_folder);
    }

    private protected override void Process()
    {
        if (Data is null && InputObject is null)
        {
            return;
        }

        var input = AnalysisInput.OfAny(Data, InputObject);
        if (Injects)
        {
            _input = _input is null ? input : throw new InputException(
                "Several candidates or data sets are piped in, but a study or a limit has one of each. Submit each to its own folder.");
            return;
        }

        _input ??= input;
        if (!ReferenceEquals(_input.Data, input.Data))
        {
            throw new InputException("Several data sets are piped in, and a batch has one. Submit each to its own folder.");
        }

        _candidates ??= new(input.Data);
        _reading ??= new(this) { Activity = MyInvocation.MyCommand.Name };
        ForEachRequest(input, alwaysGoOn: true, search: request =>
        {
            Context.Cancellation.ThrowIfCancellationRequested();
            _candidates.Add(request);
            _reading.Report(Invariant($"Reading candidate {_candidates.Count}"), -1);
            _reading.Show();
        });
    }

    private protected override void End()
    {
        _reading?.Close();
        var work = ReadWork();
        if (!ShouldProcess(_folder, NoStart ? "Prepare the batch" : $"Run the missing units with the {Engine} engine"))
        {
            return;
        }

        var monitor = BatchMonitor.Installed;
        var (status, heldBack) = Run(context => new BatchSubmission(monitor, Engine, _options).Run(_folder, work, Wait, context));
        foreach (var warning in monitor.Warnings.Append(heldBack).OfType<string>())
        {
            Warn(warning);
        }

        ReportFailures(status);
        WriteObject(status);
    }

    private protected override void Release() => _candidates?.Dispose();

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
        if (_input is null && (Data is not null || MyInvocation.ExpectingInput))
        {
            throw new InputException(
                "Nothing was piped in, so there is no batch to submit. Pipe in the data, or with -Data the candidates.");
        }

        if (UpperLimit && (_input is null || _input.Result is Searches.TransientSearchResult or Searches.NarrowBandResult))
        {
            throw new InputException("UpperLimit needs data or a catalogue. Pipe one in; for the limits of a search's result, use Get-UpperLimit.");
        }

        if (_input is null && !Blocks.Names<IStudyParameters>().Append(nameof(InjectionsPerUnit)).Any(IsGiven))
        {
            return null;
        }

        if (_input is null && !Studies.OwnNames.Any(IsGiven))
        {
            throw new InputException("Neither data nor a study is given. Pipe in data for candidates, give -H0 for a study, "
                + "or give only -Path to finish a batch.");
        }

        if (Injects && CandidatesPerUnit is not null)
        {
            throw new InputException("CandidatesPerUnit belongs to a list of candidates. For a study, give -InjectionsPerUnit.");
        }

        using var existing = Batch.Exists(_folder) ? Batch.Open(_folder, Context) : null;
        var (candidates, study) = (existing?.Units as CandidateUnits, (existing?.Units as StudyUnits)?.Work);
        Seed ??= existing?.Seed ?? DrawSeed();
        if (existing is { IsFirstFormat: true } && !IsGiven(nameof(MaxGlitchCount)))
        {
            MaxGlitchCount = FirstMaxGlitchCount;
        }

        BatchWork work = UpperLimit ? ReadLimits(_input!, Seed.Value)
            : _input is not null && !Injects ? new CandidateWork(
                _input.Source,
                _candidates!,
                FollowUps.ForCandidates(FollowUps.Read(this, Paths, Context), Given, _input.Span),
                CandidatesPerUnit ?? candidates?.PerUnit)
            : new StudyWork(
                new Studies(this, Given).Read(Seed.Value, Paths, Context, _input),
                InjectionsPerUnit ?? study?.InjectionsPerUnit ?? DefaultInjectionsPerUnit);
        work.Check();
        return work;
    }

    private LimitWork ReadLimits(AnalysisInput input, long seed)
    {
        string[] shared = [nameof(CosIota), nameof(Psi), nameof(Count), nameof(Mismatch), nameof(Isotropic), .. Blocks.Names<IPopulationParameters>()];
        Given.Refuse(Studies.OwnNames.Append(nameof(InjectionsPerUnit)).Except(shared), "belongs to a study, and not to upper limits. Leave it out.");
        var (study, settings) = UpperLimits.OfBands(this, Given, input, seed, Paths, Context);
        return new(study, settings);
    }
}
