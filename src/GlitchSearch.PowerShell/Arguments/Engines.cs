using GlitchSearch.Batches;

namespace GlitchSearch.PowerShell;

/// <summary>Reads the parameters of a batch's engine.</summary>
internal static class Engines
{
    public static JobOptions Read(IEngineParameters given, Func<string, bool> isGiven, PathResolver paths, Action<string> warn)
    {
        Require([nameof(given.Partition), nameof(given.SbatchArgument)], BatchEngine.Slurm);
        Require(
            [nameof(given.Disk), nameof(given.RetryCount), nameof(given.SubmitLine), nameof(given.PowerShellArchive)],
            BatchEngine.HTCondor);
        Require(
            [nameof(given.Account), nameof(given.Time), nameof(given.Memory), nameof(given.ThrottleLimit)],
            BatchEngine.Slurm,
            BatchEngine.HTCondor);
        if (given.SbatchArgument?.FirstOrDefault(argument => !argument.StartsWith('-')) is { } word)
        {
            throw new InputException(
                $"SbatchArgument has '{word}', which is not an option. Write each as one word, such as '--qos=long'.");
        }

        if (given.Wait && given.NoStart)
        {
            throw new InputException("NoStart runs nothing, so there is nothing to wait for. Leave out -Wait or -NoStart.");
        }

        var archive = given.PowerShellArchive is null ? null : paths.Full(given.PowerShellArchive);
        if (archive is not null && !File.Exists(archive))
        {
            throw new InputException($"PowerShellArchive '{archive}' is not a file. Give the path of PowerShell's .tar.gz for Linux.");
        }

        return new()
        {
            Partition = given.Partition,
            Account = given.Account,
            Minutes = given.Time is null ? null : SlurmValues.Minutes(given.Time, nameof(given.Time), warn),
            Megabytes = given.Memory is null ? null : SlurmValues.Megabytes(given.Memory, nameof(given.Memory)),
            DiskMegabytes = given.Disk is null ? null : SlurmValues.Megabytes(given.Disk, nameof(given.Disk)),
            Threads = given.ThreadCount,
            Throttle = given.ThrottleLimit,
            Retries = given.RetryCount,
            Arguments = given.SbatchArgument ?? given.SubmitLine ?? [],
            PowerShellArchive = archive,
            Starts = !given.NoStart,
        };

        void Require(string[] names, params BatchEngine[] engines)
        {
            if (!engines.Contains(given.Engine) && names.FirstOrDefault(isGiven) is { } name)
            {
                var choice = string.Join(" or ", engines);
                throw new InputException($"{name} applies only to {choice}. Give -Engine {choice}, or leave it out.");
            }
        }
    }
}
