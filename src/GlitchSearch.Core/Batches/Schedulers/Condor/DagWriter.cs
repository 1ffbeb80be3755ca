using System.Text;
using GlitchSearch.Formats.Results;

namespace GlitchSearch.Batches;

/// <summary>Writes the folder of a DAG. It gets its name only when it is whole.</summary>
internal static class DagWriter
{
    public const int DefaultRetries = 2;

    private const double Megabyte = 1 << 20;

    // The memory of PowerShell and the bands, beside that of the follow-ups; and the least that is asked for.
    private const long BaseMegabytes = 1024, LeastMegabytes = 2048;

    // The disk that results and PowerShell's caches take, and how much a packed PowerShell grows.
    private const long SpareDiskMegabytes = 500, Unpacked = 4;

    public static CondorDag Write(Batch batch, int[] units, string name, JobOptions options, RunContext context)
    {
        var draft = Path.Combine(batch.Folder.Dags, "draft");
        try
        {
            Delete(draft);
            Fill(draft, batch, units, name, options, context);
            var root = Path.Combine(batch.Folder.Dags, name);
            Directory.Move(draft, root);
            return CondorDag.Read(root);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw batch.Folder.Unwritable(e);
        }
        finally
        {
            Delete(draft);
        }
    }

    private static void Delete(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static void Fill(string root, Batch batch, int[] units, string name, JobOptions options, RunContext context)
    {
        Directory.CreateDirectory(Path.Combine(root, CondorDag.Logs));
        Directory.CreateDirectory(Path.Combine(root, CondorDag.Failed));
        var common = CopyModule(options.Launcher!.Manifest, Path.Combine(root, CondorDag.Module));
        common += new FileInfo(batch.Folder.Definition).Length;
        if (options.PowerShellArchive is { } archive)
        {
            File.CreateSymbolicLink(Path.Combine(root, CondorScripts.Archive), archive);
            common += (1 + Unpacked) * new FileInfo(archive).Length;
        }

        var dag = new StringBuilder($"SET_JOB_ATTR {SubmitFile.DagAttribute} = \"{name}\"\n");
        foreach (var (i, unit) in units.Index())
        {
            context.ReportCount("Preparing job", i, units.Length);
            var number = Node.Numbered(unit);
            var own = JobInputs.Write(batch, unit, Path.Combine(root, CondorDag.Inputs, number), context with { Progress = null });
            var disk = options.DiskMegabytes ?? (long)((common + own) / Megabyte) + SpareDiskMegabytes;
            dag.Append(Invariant($"""
                JOB unit{number} {SubmitFile.Name}
                VARS unit{number} unit_name="{number}" unit_number="{unit}" unit_disk="{disk}"
                SCRIPT POST unit{number} /bin/sh {CondorScripts.Finish} {number} $RETURN $RETRY $MAX_RETRIES

                """));
        }

        dag.Append(Invariant($"RETRY ALL_NODES {options.Retries ?? DefaultRetries}\n"));
        dag.Append(options.Throttle is { } most ? Invariant($"CATEGORY ALL_NODES units\nMAXJOBS units {most}\n") : "");
        File.WriteAllText(Path.Combine(root, CondorDag.DagFile), dag.ToString());
        File.WriteAllText(Path.Combine(root, SubmitFile.Name), SubmitFile.Text(name, options, Memory(batch, options)));
        File.WriteAllLines(Path.Combine(root, CondorDag.UnitList), units.Select(Node.Numbered));
        JobScripts.Write(Path.Combine(root, CondorScripts.Job), CondorScripts.JobText(options.Launcher, options.Threads ?? 1));
        JobScripts.Write(Path.Combine(root, CondorScripts.Finish), CondorScripts.FinishText(batch.Units.Extension));
    }

    private static long Memory(Batch batch, JobOptions options)
    {
        var work = batch.Data is null ? 0 : (options.Threads ?? 1) * FollowUpList.BytesEach(batch.Data.Source);
        return Math.Max(LeastMegabytes, BaseMegabytes + (long)(work / Megabyte));
    }

    // A copy, so that an update of the module cannot reach jobs that are queued. Jobs draw nothing, and are spared Skia's libraries.
    private static long CopyModule(string manifest, string target)
    {
        var home = Path.GetDirectoryName(manifest)!;
        var files = Directory.EnumerateFiles(Path.Combine(home, "bin"), "*", SearchOption.AllDirectories)
            .Where(file => !Path.GetFileName(file).StartsWith("libSkiaSharp.", StringComparison.Ordinal))
            .Append(manifest);
        var bytes = 0L;
        foreach (var file in files)
        {
            var copy = new FileInfo(Path.Combine(target, Path.GetRelativePath(home, file)));
            copy.Directory!.Create();
            bytes += new FileInfo(file).CopyTo(copy.FullName).Length;
        }

        return bytes;
    }
}
