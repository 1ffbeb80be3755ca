using System.Text;
using GlitchSearch.Formats;

namespace GlitchSearch.Batches;

/// <summary>How a job gets to the module.</summary>
/// <param name="PowerShell">The program that starts PowerShell, and the arguments that it needs for that.</param>
/// <param name="Manifest">The path of GlitchSearch.psd1.</param>
internal sealed record Launcher(IReadOnlyList<string> PowerShell, string Manifest);

/// <summary>
/// The shell scripts that schedulers run. Paths are the only text of the user's in them: the shell gets them quoted, and
/// PowerShell gets them in environment variables, so neither ever reads one as code.
/// </summary>
internal static class JobScripts
{
    /// <summary>Keeps PowerShell's output plain, and PowerShell off the network.</summary>
    public const string Quiet = "export NO_COLOR=1 POWERSHELL_UPDATECHECK=Off POWERSHELL_TELEMETRY_OPTOUT=1";

    private const string Command =
        "$ErrorActionPreference = \"Stop\"; $ErrorView = \"ConciseView\"; $ProgressPreference = \"SilentlyContinue\"; "
        + "Import-Module $env:GLITCHSEARCH_MODULE; Invoke-GlitchBatchUnit -Path $env:GLITCHSEARCH_BATCH -Unit $env:GLITCHSEARCH_UNIT";

    /// <summary>The arguments with which PowerShell runs the unit that the environment names.</summary>
    public static string Arguments => $"-NoProfile -NonInteractive -Command {Quote(Command)}";

    /// <summary>Writes the script that runs the unit whose number is its argument.</summary>
    public static void WriteUnitScript(BatchFolder folder, Launcher launcher) => Write(folder.UnitScript, $$"""
        # Runs one unit of this batch. The exit status is 0 when the unit has its result or another process is running it.
        export GLITCHSEARCH_UNIT="${1:?Give the number of a unit, from 0.}"
        export GLITCHSEARCH_BATCH={{Quote(folder.Root)}}
        export GLITCHSEARCH_MODULE={{Quote(launcher.Manifest)}}
        {{Quiet}}
        exec {{string.Join(' ', launcher.PowerShell.Select(Quote))}} {{Arguments}}
        """);

    public static void WriteArrayScript(BatchFolder folder, JobArray array) =>
        Write(array.Script(folder), Invariant($"exec /bin/sh {Quote(folder.UnitScript)} \"$((SLURM_ARRAY_TASK_ID + {array.Offset}))\""));

    public static string Quote(string text) => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    public static void Write(string path, string body) => AtomicFile.Write(path, overwrite: true, stream =>
    {
        stream.Write(Encoding.UTF8.GetBytes($"#!/bin/sh\n{body}\n"));
        if (!OperatingSystem.IsWindows() && stream is FileStream { SafeFileHandle: var file })
        {
            // Whoever may read the script may run it.
            var mode = (int)File.GetUnixFileMode(file);
            File.SetUnixFileMode(file, (UnixFileMode)(mode | ((mode & 0b100_100_100) >> 2)));
        }
    });
}
