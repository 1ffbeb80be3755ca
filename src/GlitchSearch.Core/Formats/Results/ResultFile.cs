using GlitchSearch.Data;
using GlitchSearch.Searches;

namespace GlitchSearch.Formats.Results;

/// <summary>HDF5 files of results, data and study rows. docs/result-files.md describes the layout.</summary>
internal static class ResultFile
{
    /// <summary>The most entries in one section of a file. Consecutive rows of a study are one entry.</summary>
    public const int MostEntries = 100_000;

    public const string Section = "results";

    public static bool CanHold(object? item) => item is AnalysisResult or StudyResult or SftData or InjectionResult or GlitchMismatchResult;

    /// <summary>Refuses a number of entries that no file holds.</summary>
    public static void RequireRoom(int entries)
    {
        if (entries is 0 or > MostEntries)
        {
            throw new InputException(Invariant(
                $"There are {entries} results, and a file holds 1 to {MostEntries}. Write several files, or save a long list of values as CSV."));
        }
    }

    /// <summary>Writes the items, in order, with the data behind them.</summary>
    public static void Write(string path, bool overwrite, IReadOnlyList<object> items, RunContext? context = null, bool trim = false)
    {
        context ??= RunContext.Default;
        RequireRoom(items.Count == 0 ? 0 : Math.Max(1, items.Count(item => item is not InjectionResult)));
        using var writer = new ResultWriter(path, overwrite, trim);
        foreach (var (index, item) in items.Index())
        {
            context.Report("Writing results", (double)index / items.Count);
            writer.Add(item, context);
        }

        writer.Commit(context);
    }

    /// <summary>The items of a file, in order, each read when it is asked for.</summary>
    /// <param name="path">The file.</param>
    /// <param name="context">Progress and cancellation.</param>
    /// <param name="warn">Is told of entries that were deleted from the file. Without it they are an error.</param>
    public static IEnumerable<object> Read(string path, RunContext? context = null, Action<string>? warn = null)
    {
        context ??= RunContext.Default;
        using var archive = new ArchiveReader(path, ArchiveKind.Results, context);
        var count = archive.Count(Section);
        var deleted = Enumerable.Range(0, count).Where(index => warn is not null && !archive.Has(Section, index)).ToArray();
        if (deleted.Length > 0)
        {
            var names = string.Join(", ", deleted.Take(5).Select(Node.Numbered)) + (deleted.Length > 5 ? ", ..." : "");
            warn!(Invariant($"'{path}' has lost {deleted.Length} of the {count} entries that were written to /{Section} ({names}). ")
                + "The others were read. Unless you deleted them, copy the file again.");
        }

        foreach (var item in Read(archive, new DataReader(archive), context, deleted))
        {
            yield return item;
        }
    }

    /// <summary>Puts items into the results section of any kind of file.</summary>
    public static void Append(ArchiveWriter archive, DataWriter data, IReadOnlyList<object> items, RunContext context)
    {
        var entries = Entries(items);
        RequireRoom(entries.Count);
        foreach (var (index, entry) in entries.Index())
        {
            context.Report("Writing results", (double)index / entries.Count);
            archive.Append(Section, ResultLayout.Write(entry, data));
        }
    }

    /// <summary>The items in the results section of any kind of file.</summary>
    public static IEnumerable<object> Read(ArchiveReader archive, DataReader data, RunContext context, int[]? except = null)
    {
        var count = archive.Count(Section);
        return Enumerable.Range(0, count).Except(except ?? []).SelectMany(index =>
        {
            context.Report("Reading results", (double)index / count);
            return archive.Read(Section, index, node => ResultLayout.Read(node, data));
        });
    }

    private static List<object> Entries(IReadOnlyList<object> items)
    {
        var entries = new List<object>();
        foreach (var item in items)
        {
            if (item is not InjectionResult row)
            {
                entries.Add(item);
            }
            else if (entries is [.., List<InjectionResult> rows] && StudyLayout.Alike(rows[0], row))
            {
                rows.Add(row);
            }
            else
            {
                entries.Add(new List<InjectionResult> { row });
            }
        }

        return entries;
    }
}
