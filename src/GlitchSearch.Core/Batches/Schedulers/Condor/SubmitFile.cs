using System.Text.RegularExpressions;

namespace GlitchSearch.Batches;

/// <summary>The submit description that all jobs of a DAG share. The DAG gives each its unit and its disk.</summary>
internal static partial class SubmitFile
{
    public const string Name = "unit.sub", DagAttribute = "GlitchSearchDag", UnitAttribute = "GlitchSearchUnit";

    // HTCondor holds a job that passes a limit or lacks a file, and DAGMan would wait for it for ever. Code 1 is the user's own hold.
    private const string RemoveHeld = "JobStatus == 5 && HoldReasonCode != 1 && time() - EnteredCurrentStatus > 300";

    // The jobs cannot work if one of these is changed.
    private static readonly string[] Reserved =
    [
        "arguments", "error", "executable", "initial_dir", "initialdir", "log", "output", "output_destination", "preserve_relative_paths",
        "queue", "should_transfer_files", "transfer_executable", "transfer_output_files", "transfer_output_remaps", "unit_disk",
        "unit_name", "unit_number",
    ];

    public static void Check(JobOptions options)
    {
        if (options.Account is { } group && !GroupName().IsMatch(group))
        {
            throw new InputException(
                $"Account is '{group}', which is no accounting group. Give letters, digits, dots, hyphens and underscores.");
        }

        foreach (var line in options.Arguments)
        {
            var key = Assignment().Match(line).Groups[1].Value;
            var replacesInputs = key.Equals("transfer_input_files", StringComparison.OrdinalIgnoreCase)
                && !line.Contains($"$({key})", StringComparison.OrdinalIgnoreCase);
            var fault = key.Length == 0 || line.TrimEnd().EndsWith('\\') ? "Write each as one line, such as 'accounting_group_user = me'."
                : Reserved.Contains(key, StringComparer.OrdinalIgnoreCase) ? $"The batch sets {key} itself. Leave it out."
                : replacesInputs ? $"That would replace the job's own files. Write '{key} = $({key}), /path/to/yours'."
                : null;
            if (fault is not null)
            {
                throw new InputException($"SubmitLine has '{SafeText.Line(line)}'. {fault}");
            }
        }
    }

    public static string Text(string dag, JobOptions options, long defaultMegabytes)
    {
        var archive = options.PowerShellArchive is null ? "" : $", {CondorScripts.Archive}";
        string?[] lines =
        [
            "universe = vanilla",
            $"executable = {CondorScripts.Job}",
            "arguments = $(unit_name)",
            "should_transfer_files = YES",
            "when_to_transfer_output = ON_EXIT",
            $"transfer_input_files = ../../batch.h5, {CondorDag.Module}, {CondorDag.Inputs}/$(unit_name)/{archive}",
            "transfer_output_files = output-$(unit_name)",
            $"output = {CondorDag.Logs}/$(unit_name).out",
            $"error = {CondorDag.Logs}/$(unit_name).err",
            $"log = {CondorDag.Logs}/$(unit_name).events",
            Invariant($"request_cpus = {options.Threads ?? 1}"),
            Invariant($"request_memory = {options.Megabytes ?? defaultMegabytes}MB"),
            "request_disk = $(unit_disk)MB",
            options.Minutes > 0 ? Invariant($"allowed_execute_duration = {60 * options.Minutes}") : null,
            options.Account is null ? null : $"accounting_group = {options.Account}",
            $"periodic_remove = {RemoveHeld}",
            .. options.Arguments,
            $"My.{DagAttribute} = \"{dag}\"",
            $"My.{UnitAttribute} = $(unit_number)",
            "queue",
        ];
        return string.Concat(lines.OfType<string>().Select(line => line + "\n"));
    }

    [GeneratedRegex(@"^[A-Za-z0-9_][A-Za-z0-9_.-]*\z")]
    private static partial Regex GroupName();

    [GeneratedRegex(@"^ *(\+?[A-Za-z_][A-Za-z0-9_.]*) *=\P{Cc}*\z")]
    private static partial Regex Assignment();
}
