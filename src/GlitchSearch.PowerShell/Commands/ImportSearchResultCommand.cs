using GlitchSearch.Data;
using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Reads the results, data and study rows that Export-SearchResult saved.</summary>
/// <remarks>
/// <para>The objects come back in the order in which they were saved, with their data, so they plot, report and give a Bayes
/// factor as they did before. A file that is damaged, cut short, of another program or of a newer format is a non-terminating
/// error, and the other files are read.</para>
/// </remarks>
/// <example>
/// <code>
/// Import-Sft ./sfts/*.sft | Get-FStatistic -F0 30 -F1 -1e-10 -Alpha 1.46 -Delta 0.38 | Export-SearchResult ./saved.h5
/// Import-SearchResult ./saved.h5 | Get-FStatistic -Segments 5
/// </code>
/// <para>Reads a result, and analyses its template and data further.</para>
/// </example>
[Cmdlet(VerbsData.Import, "SearchResult", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(AnalysisResult), typeof(SftData), typeof(GlitchMismatchResult), typeof(PSObject))]
public sealed class ImportSearchResultCommand : ImportCmdlet
{
    private readonly HashSet<string> _read = new(StringComparer.Ordinal);

    private protected override void Process()
    {
        foreach (var file in ResolvePaths().Where(_read.Add))
        {
            Attempt(file, () => Run<object>(
                (context, emit) =>
                {
                    foreach (var item in ResultFile.Read(file, context, warn: emit))
                    {
                        emit(item);
                    }
                },
                Receive));
        }
    }

    private void Receive(object item)
    {
        if (item is string warning)
        {
            Warn(warning);
        }
        else
        {
            Write(item is InjectionResult row ? Rows.Injection(row) : item);
        }
    }
}
