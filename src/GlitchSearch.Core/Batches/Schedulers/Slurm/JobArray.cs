using System.Globalization;
using System.Text;
using GlitchSearch.Formats;

namespace GlitchSearch.Batches;

/// <summary>
/// One Slurm job array, as recorded in the batch's folder. The record is written before the submission and the job is found by
/// its name, so a submitter that dies in between leaves no job that the batch does not know of.
/// </summary>
/// <param name="Name">The job's name, which no other job has. Names sort in the order of submission.</param>
/// <param name="Offset">Task i runs unit <paramref name="Offset"/> + i, because Slurm limits the task numbers.</param>
/// <param name="Units">The units, rising.</param>
internal sealed record JobArray(string Name, int Offset, int[] Units)
{
    private const string Prefix = "glitchsearch-", Extension = ".units";

    /// <summary>The tasks as sbatch takes them, such as 0-3,7.</summary>
    public string Tasks => string.Join(',', Units
        .Select((unit, i) => (Task: unit - Offset, Run: unit - i))
        .GroupBy(p => p.Run, p => p.Task)
        .Select(run => run.Count() == 1 ? Invariant($"{run.First()}") : Invariant($"{run.First()}-{run.Last()}")));

    /// <summary>The next array: as many of some rising units as it can hold.</summary>
    /// <param name="units">At least one.</param>
    /// <param name="size">Task numbers stay below it.</param>
    /// <param name="most">The most tasks.</param>
    /// <param name="number">How many arrays the batch had before.</param>
    public static JobArray Take(ReadOnlySpan<int> units, int size, int most, int number)
    {
        var offset = units[^1] < size ? 0 : units[0];
        var name = Invariant($"{Prefix}{number:D5}-{Random.Shared.NextInt64(1L << 40):x10}");
        return new(name, offset, [.. units[..Math.Min(most, units.Length)].ToArray().TakeWhile(unit => unit - offset < size)]);
    }

    /// <summary>Every array that was submitted from a folder, oldest first.</summary>
    public static JobArray[] ReadAll(BatchFolder folder) =>
        Directory.Exists(folder.Jobs)
            ? [.. Directory.EnumerateFiles(folder.Jobs, $"{Prefix}*{Extension}").Order(StringComparer.Ordinal).Select(Read)]
            : [];

    public DateTime Submitted(BatchFolder folder) => File.GetLastWriteTimeUtc(RecordPath(folder));

    public string Script(BatchFolder folder) => Path.Combine(folder.Jobs, $"{Name}.sh");

    public string Log(BatchFolder folder, int unit) => Path.Combine(folder.Logs, Invariant($"{Name}-{unit - Offset}.out"));

    /// <summary>The same for every task, as a Slurm file name pattern, in which % is special.</summary>
    public string LogPattern(BatchFolder folder) =>
        Path.Combine(folder.Logs.Replace("%", "%%", StringComparison.Ordinal), $"{Name}-%a.out");

    public void Record(BatchFolder folder) => AtomicFile.Write(RecordPath(folder), overwrite: false, stream =>
        stream.Write(Encoding.ASCII.GetBytes(string.Concat(Units.Prepend(Offset).Select(number => Invariant($"{number}\n"))))));

    /// <summary>Removes the record of an array that Slurm refused.</summary>
    public void Withdraw(BatchFolder folder)
    {
        File.Delete(RecordPath(folder));
        File.Delete(Script(folder));
    }

    private static JobArray Read(string path)
    {
        int[] numbers = [.. File.ReadLines(path)
            .Select(line => int.TryParse(line, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : -1)];
        return numbers is [var offset, _, ..] && !numbers.Contains(-1)
            ? new(Path.GetFileNameWithoutExtension(path), offset, numbers[1..])
            : throw new InputException(
                $"'{path}' is damaged. Cancel the Slurm job of that name if it is still queued, then delete the file.");
    }

    private string RecordPath(BatchFolder folder) => Path.Combine(folder.Jobs, Name + Extension);
}
