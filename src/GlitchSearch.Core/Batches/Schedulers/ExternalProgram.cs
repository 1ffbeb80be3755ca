using System.Diagnostics;

namespace GlitchSearch.Batches;

/// <summary>How a program ended, and what it printed.</summary>
internal sealed record ProgramOutput(int ExitCode, string Text, string Errors = "")
{
    /// <summary>What it printed, unless it failed.</summary>
    public string Checked(string program, string fix)
    {
        var said = (Errors.Trim().Length > 0 ? Errors : Text).ReplaceLineEndings(" ").Trim().TrimEnd('.');
        return ExitCode == 0 ? Text : throw new InputException($"{program} failed: {said}. {fix}");
    }
}

/// <summary>Runs a scheduler's programs. No shell comes between, so every argument arrives as it is.</summary>
internal static class ExternalProgram
{
    /// <summary>Runs a program to its end; null where it is not on the PATH.</summary>
    public static ProgramOutput? Run(string program, IReadOnlyList<string> arguments, string? folder, CancellationToken cancellation)
    {
        // Process.Start would also try the current folder.
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Where(Path.IsPathFullyQualified).Select(each => Path.Combine(each, program)).FirstOrDefault(File.Exists);
        if (path is null)
        {
            return null;
        }

        var start = new ProcessStartInfo(path, arguments)
        {
            WorkingDirectory = folder ?? "",
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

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
            throw new InputException($"'{start.FileName}' cannot be run: {e.Message}. Check its installation on this machine.", e);
        }
    }
}
