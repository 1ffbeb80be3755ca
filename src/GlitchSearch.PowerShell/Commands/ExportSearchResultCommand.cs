using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Saves results, data and study rows in one HDF5 file.</summary>
/// <remarks>
/// <para>The file holds everything that is piped in, in order, with its settings and seeds, the module's version, and the
/// SFTs behind it. Data that several results share is stored once. Import-SearchResult gives the same objects back, and
/// h5py reads the file.</para>
/// <para>Each result is written as it arrives, so a long pipeline takes no more memory than a short one. The file appears
/// when the pipeline has ended. The whole band of the data is stored, unless you give -Trim.</para>
/// </remarks>
/// <example>
/// <code>Import-Sft ./sfts/*.sft | Get-FStatistic -F0 30 -F1 -1e-10 -Alpha 1.46 -Delta 0.38 | Export-SearchResult ./statistic.h5</code>
/// <para>Saves a result together with its data.</para>
/// </example>
/// <example>
/// <code>
/// Import-Sft ./sfts/*.sft | Invoke-GlitchGrid -F0 30 -F1 -1e-10 -Alpha 1.46 -Delta 0.38 | Export-SearchResult ./grid.h5 -Trim
/// </code>
/// <para>Saves a search with only the band that it used.</para>
/// </example>
[Cmdlet(VerbsData.Export, "SearchResult", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportSearchResultCommand : ExportCmdlet, IDisposable
{
    private const long WideBytes = 1_000_000_000;

    // Less than this is not worth a warning, even where it is most of the file.
    private const long NotableBytes = 2_000_000;

    private ResultWriter? _writer;
    private string _file = "";
    private int _entries;
    private bool _isEmpty = true;

    /// <summary>Results of any analysis, data, or the rows of an injection study. Anything else is a non-terminating error.</summary>
    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    [Alias("Result")]
    public object[] InputObject { get; set; } = [];

    /// <summary>
    /// Stores only the bands of the data that the results used, with the margin that the noise estimate needs. The results still
    /// plot, report and pipe into further searches. Data that is piped in itself stays whole.
    /// </summary>
    [Parameter]
    public SwitchParameter Trim { get; set; }

    // PowerShell calls this however the pipeline ends, and it removes a file that was not finished.
    void IDisposable.Dispose()
    {
        _writer?.Dispose();
        Dispose();
    }

    // The target is settled before the searches upstream begin, so that none of them runs for nothing.
    private protected override void Begin()
    {
        if (ResolveTarget("Write results") is { } file)
        {
            _file = file;
            _writer = new(file, Force, Trim);
        }
    }

    private protected override void Process()
    {
        List<object> items = [];
        foreach (var input in InputObject)
        {
            Attempt(input, () => items.Add(Storable(input)));
        }

        // A list with a result too many is refused before any of it is written. The rows of a study count as one.
        _entries += items.Count(item => item is not InjectionResult);
        ResultFile.RequireRoom(Math.Max(1, _entries));
        foreach (var item in items)
        {
            if (_writer is { } writer)
            {
                Run(context => writer.Add(item, context));
                _isEmpty = false;
            }
        }
    }

    private protected override void End()
    {
        if (_writer is not { } writer)
        {
            return;
        }

        if (_isEmpty)
        {
            Warn($"There were no results, so '{_file}' was not written.");
            return;
        }

        Run(writer.Commit);
        WarnOfSize(writer);
        WriteObject(InvokeProvider.Item.Get([_file], force: true, literalPath: true), enumerateCollection: true);
    }

    private void WarnOfSize(ResultWriter writer)
    {
        if (Trim)
        {
            return;
        }

        if (writer.UnusedBytes > Math.Max(NotableBytes, writer.Length / 2))
        {
            Warn(Invariant($"'{_file}' has {writer.Length / 1e6:F0} MB, of which {writer.UnusedBytes / 1e6:F0} MB are SFTs in bands ")
                + "that no result used. Give -Trim to leave them out.");
        }
        else if (writer.Length > WideBytes)
        {
            Warn(Invariant($"'{_file}' has {writer.Length / 1e9:0.#} GB. ")
                + "For a smaller file, give Import-Sft a -MinFrequency and -MaxFrequency around the search.");
        }
    }

    private static object Storable(object input) => (Rows.InjectionOf(input) ?? Values.Unwrap(input)) switch
    {
        { } item when ResultFile.CanHold(item) => item,
        PSObject copy when copy.TypeNames[0].StartsWith("Deserialized.", StringComparison.Ordinal) => throw new InputException(
            "InputObject is a copy from another process, which holds only part of a result. Run Export-SearchResult in the process that made it."),
        _ => throw new InputException(
            $"InputObject '{Values.Show(input)}' is not a result, data or a row of a study. Pipe those in as the cmdlets gave them, and save other objects with Export-Csv."),
    };
}
