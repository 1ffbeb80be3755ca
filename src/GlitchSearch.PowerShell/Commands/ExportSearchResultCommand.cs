using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Saves results, data and study rows in one HDF5 file.</summary>
/// <remarks>
/// <para>The file holds everything that is piped in, in order, with its settings and seeds, the module's version, and the
/// SFTs behind it. Data that several results share is stored once. Import-SearchResult gives the same objects back, and
/// h5py reads the file.</para>
/// <para>The whole band of the data is stored. For a small file, read only the band that you search: see -MinFrequency and
/// -MaxFrequency of Import-Sft.</para>
/// </remarks>
/// <example>
/// <code>Import-Sft ./sfts/*.sft | Get-FStatistic -F0 30 -F1 -1e-10 -Alpha 1.46 -Delta 0.38 | Export-SearchResult ./statistic.h5</code>
/// <para>Saves a result together with its data.</para>
/// </example>
[Cmdlet(VerbsData.Export, "SearchResult", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportSearchResultCommand : ExportCmdlet
{
    private const long WideBytes = 1_000_000_000;

    private readonly List<object> _items = [];
    private string? _file;
    private int _rows;

    /// <summary>Results of any analysis, data, or the rows of an injection study. Anything else is a non-terminating error.</summary>
    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    [Alias("Result")]
    public object[] InputObject { get; set; } = [];

    // The target is settled before the searches upstream begin, so that none of them runs for nothing.
    private protected override void Begin() => _file = ResolveTarget("Write results");

    private protected override void Process()
    {
        foreach (var input in InputObject)
        {
            Attempt(input, () =>
            {
                _items.Add(Storable(input));
                _rows += _items[^1] is InjectionResult ? 1 : 0;
            });
        }

        // The commands upstream stop at the first result too many, not after their last.
        ResultFile.RequireRoom(Math.Max(1, _items.Count - _rows));
    }

    private protected override void End()
    {
        if (_file is not { } file)
        {
            return;
        }

        if (_items.Count == 0)
        {
            Warn($"There were no results, so '{file}' was not written.");
            return;
        }

        var overwrite = Force.IsPresent;
        var sftBytes = Run(context => ResultFile.Write(file, overwrite, _items, context));
        if (sftBytes > WideBytes)
        {
            Warn(Invariant($"'{file}' holds {sftBytes / 1e9:0.#} GB of SFTs. For a smaller file, give Import-Sft a -MinFrequency and -MaxFrequency around the search."));
        }

        WriteObject(InvokeProvider.Item.Get([file], force: true, literalPath: true), enumerateCollection: true);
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
