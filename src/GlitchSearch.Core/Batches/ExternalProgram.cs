using System.Diagnostics;

namespace GlitchSearch.Batches;

/// <summary>How a program ended, and what it printed.</summary>
internal sealed record ProgramOutput(int ExitCode, string Text, string Errors = "");

/// <summary>Runs Slurm's programs. No shell comes between, so every argument arrives as it is.</summary>
internal static class ExternalProgram
{
    /// <summary>Runs a program to its end; null where it is not on the PATH.</summary>
    public static ProgramOutput? Run(string program, IReadOnlyList<string> arguments, CancellationToken cancellation)
    {
        // Process.Start would also try the current folder.
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Where(Path.IsPathFullyQualified).Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);
        if (path is null)
        {
            return null;
        }

        var start = new ProcessStartInfo(path, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // A user's filters, such as SQUEUE_STATES, would hide tasks, which would then be submitted twice.
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal)).ToArray())
        {
            start.Environment.Remove(name);
        }

        using var process = Start(start);
        var (text, errors) = (process.StandardOutput.ReadToEndAsync(cancellation), process.StandardError.ReadToEndAsync(cancellation));
        using (cancellation.Register(process.Kill))
        {
            process.WaitForExit();
        }

        cancellation.ThrowIfCancellationRequested();
        return new(process.ExitCode, text.GetAwaiter().GetResult(), errors.GetAwaiter().GetResult());
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (System.ComponentModel.Win32Exception e)
        {
            throw new InputException($"'{start.FileName}' cannot be run: {e.Message}. Check that Slurm is installed on this machine.", e);
        }
    }
}
