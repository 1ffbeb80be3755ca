using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>What all cmdlets share: clean errors, warnings, progress and Ctrl+C.</summary>
public abstract class GlitchCmdlet : PSCmdlet, IDisposable
{
    // Each candidate of a long list may have warnings of its own.
    private const int MostRemembered = 10_000;

    private readonly CancellationTokenSource _stop = new();
    private readonly HashSet<string> _warned = [];
    private readonly FailedCandidates _failures = new();
    private CheckpointFile? _checkpoint;
    private ProgressBar? _list;

    private protected GlitchCmdlet()
    {
    }

    /// <summary>The context for work so short that it runs on the pipeline's thread. It reports no progress.</summary>
    private protected RunContext Context => new()
    {
        ThreadCount = (this as IThreadParameters)?.ThreadCount ?? Environment.ProcessorCount,
        Cancellation = _stop.Token,
        Checkpoints = _checkpoint,
    };

    /// <summary>The arguments by name, with those of -HigherOrder among them.</summary>
    private protected virtual NamedValues Given => field ??= NamedValues.Of(MyInvocation);

    /// <summary>Resolves paths as PowerShell does.</summary>
    private protected PathResolver Paths => new(SessionState);

    /// <inheritdoc/>
    public void Dispose()
    {
        Release();
        _checkpoint?.Dispose();
        _stop.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <inheritdoc/>
    protected sealed override void BeginProcessing()
    {
        if (this is ICheckpointParameters { Checkpoint: { } path })
        {
            Guard(() => _checkpoint = new(Paths.ForWriting(path)), ThrowTerminatingError);
        }

        Guard(Begin, ThrowTerminatingError);
    }

    /// <inheritdoc/>
    protected sealed override void ProcessRecord() => Guard(Process, ThrowTerminatingError);

    /// <inheritdoc/>
    protected sealed override void EndProcessing()
    {
        CloseList();
        Guard(End, ThrowTerminatingError);
        if (_checkpoint?.Complete() is { } warning)
        {
            Warn(warning);
        }
    }

    /// <inheritdoc/>
    protected sealed override void StopProcessing()
    {
        try
        {
            _stop.Cancel();
        }
        catch (ObjectDisposedException)
        {
            // The stop arrives on another thread, and the cmdlet finished first.
        }
    }

    /// <summary>Runs once, before any input. Bad input here, as in the next two, ends the command.</summary>
    private protected virtual void Begin()
    {
    }

    /// <summary>Runs for each piped object, or once where nothing is piped.</summary>
    private protected virtual void Process()
    {
    }

    /// <summary>Runs once, after all input.</summary>
    private protected virtual void End()
    {
    }

    /// <summary>Stops work that outlasts one piped object, however the command ends.</summary>
    private protected virtual void Release()
    {
    }

    /// <summary>Handles one item of many: bad input is a non-terminating error, and the rest go on.</summary>
    private protected void Attempt(object? item, Action action, string? label = null) => Guard(
        action,
        error =>
        {
            _failures.Note(error, label);
            WriteError(error);
        },
        item,
        label);

    /// <summary>Writes an object. From a result, a report can find the candidates that failed beside it.</summary>
    private protected new void WriteObject(object? output)
    {
        _failures.Mark(output);
        base.WriteObject(output);
    }

    /// <summary>Handles the items of a list in turn. The progress of their work says "3 of 10" and the time left.</summary>
    private protected void ForEach<T>(IReadOnlyCollection<T> items, Action<T> handle)
    {
        // Items that are piped in one by one make one list, of unknown length.
        var isPiped = items.Count == 1 && MyInvocation.ExpectingInput;
        _list ??= new(this) { Count = items.Count > 1 ? items.Count : null };
        foreach (var item in items)
        {
            _list.Next();
            handle(item);
        }

        if (!isPiped)
        {
            CloseList();
        }
    }

    /// <summary>Runs work on another thread while this one shows its progress. The work must not call into PowerShell.</summary>
    private protected T Run<T>(Func<RunContext, T> work, string? activity = null)
    {
        T result = default!;
        Run<T>((context, emit) => emit(work(context)), value => result = value, activity);
        return result;
    }

    /// <summary>The same for work that gives nothing.</summary>
    private protected void Run(Action<RunContext> work, string? activity = null) =>
        Run<object>((context, _) => work(context), _ => { }, activity);

    /// <summary>The same for work that emits items as it goes; <paramref name="receive"/> takes them on the pipeline's thread.</summary>
    private protected void Run<T>(Action<RunContext, Action<T>> work, Action<T> receive, string? activity = null)
    {
        var bar = _list ?? new(this);
        bar.Activity = activity ?? MyInvocation.MyCommand.Name;
        try
        {
            BackgroundWork.Run(Context, work, receive, bar);
        }
        finally
        {
            if (bar != _list)
            {
                bar.Close();
            }
        }
    }

    /// <summary>Writes an object, after the warnings of a result or of data.</summary>
    private protected void Write(object output)
    {
        var warnings = (output as AnalysisResult)?.Warnings ?? (output as SftData)?.Warnings ?? (output as SftCatalog)?.Warnings;
        foreach (var warning in warnings ?? (output as StudyResult)?.Warnings ?? [])
        {
            Warn(warning);
        }

        WriteObject(output);
    }

    /// <summary>Writes a warning, unless this command already has.</summary>
    private protected void Warn(string warning)
    {
        if (_warned.Count == MostRemembered)
        {
            _warned.Clear();
        }

        if (_warned.Add(warning))
        {
            WriteWarning(SafeText.Lines(warning));
        }
    }

    /// <summary>Warns of a reference time that lies outside the data as GPS seconds, and within it as Unix time.</summary>
    private protected void WarnOfUnixTime(double? referenceTime, TimeRange span)
    {
        if (referenceTime is { } time && !span.Contains(time) && Times.OtherScale(time, span.Start, span.End) is { } hint)
        {
            Warn(Invariant($"ReferenceTime is GPS {time}, far from the data. {hint}"));
        }
    }

    /// <summary>A seed for work that was given none. With a checkpoint it is the one that the interrupted run drew.</summary>
    private protected long DrawSeed() => Seeds.For(null, Context, () => MyInvocation.MyCommand.Name);

    /// <summary>
    /// The files and folders that some paths name. Among several paths, or piped ones, a missing one is a non-terminating error.
    /// </summary>
    private protected string[] Existing(IReadOnlyList<string> paths, bool literal = false)
    {
        if (paths is [var only] && !MyInvocation.ExpectingInput)
        {
            return Paths.Existing(only, literal);
        }

        List<string> found = [];
        foreach (var path in paths)
        {
            Attempt(path, () => found.AddRange(Paths.Existing(path, literal)));
        }

        return [.. found];
    }

    /// <summary>True where the user gave the parameter.</summary>
    private protected bool IsGiven(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    /// <summary>Refuses to replace a file without -Force, then honours -WhatIf and -Confirm.</summary>
    private protected bool ShouldWrite(string file, bool force, string action)
    {
        if (Directory.Exists(file))
        {
            throw new InputException($"'{file}' is a folder. Give the name of a file.");
        }

        return force || !File.Exists(file)
            ? ShouldProcess(file, action)
            : throw new InputException($"'{file}' exists. Use -Force to replace it, or give another path.");
    }

    private void CloseList()
    {
        _list?.Close();
        _list = null;
    }

    private static void Guard(Action action, Action<ErrorRecord> report, object? target = null, string? label = null)
    {
        try
        {
            action();
        }
        catch (OperationCanceledException)
        {
            throw new PipelineStoppedException();
        }
        catch (OutOfMemoryException e)
        {
            var message = Invariant($"There is too little memory: this process may use {MemoryBudget.Total / 1e9:G2} GB. ")
                + "Remove large variables, take less data at a time, or work where there is more memory.";
            report(new(new InputException(label is null ? message : $"{label}: {message}", e), "OutOfMemory", ErrorCategory.LimitsExceeded, null));
        }
        catch (Exception e) when (e is InputException or IOException or UnauthorizedAccessException)
        {
            var (id, category) = e switch
            {
                InputException => ("InvalidInput", ErrorCategory.InvalidArgument),
                UnauthorizedAccessException => ("AccessDenied", ErrorCategory.PermissionDenied),
                _ => ("FileError", ErrorCategory.ResourceUnavailable),
            };
            var message = SafeText.Lines(label is null ? e.Message : $"{label}: {e.Message}");
            var record = new ErrorRecord(message == e.Message ? e : new InputException(message, e), id, category, target);
            record.CategoryInfo.TargetName = target is null ? null : Values.Show(target);
            report(record);
        }
    }
}
