using System.Globalization;
using GlitchSearch.Batches;

namespace GlitchSearch.Tests.Batches;

/// <summary>Answers as Slurm's programs do, and runs nothing.</summary>
internal sealed class FakeCluster
{
    public int MaxArraySize { get; init; } = 1001;

    /// <summary>The arguments of each accepted sbatch.</summary>
    public List<IReadOnlyList<string>> Submissions { get; } = [];

    public List<(string Name, int Task, string State)> Queue { get; } = [];

    /// <summary>An answer that replaces the usual one, by program.</summary>
    public Func<string, ProgramOutput?> Fault { get; set; } = _ => null;

    public Slurm Slurm => new((program, arguments, _) => Fault(program) ?? new(0, program switch
    {
        "scontrol" => $"MailProg = /bin/mail\nMaxArraySize            = {MaxArraySize}\n",
        "squeue" => string.Concat(Queue.Where(task => Option(arguments, "name").Split(',').Contains(task.Name)).Select(task => $"{task.Name} {task.Task} {task.State}\n")),
        _ => Accept(arguments),
    }));

    public static string Option(IReadOnlyList<string> arguments, string name) =>
        arguments.Single(argument => argument.StartsWith($"--{name}=", StringComparison.Ordinal))[(name.Length + 3)..];

    public string Accept(IReadOnlyList<string> arguments)
    {
        Submissions.Add(arguments);
        foreach (var range in Option(arguments, "array").Split(',').Select(text => text.Split('-').Select(n => int.Parse(n, CultureInfo.InvariantCulture)).ToArray()))
        {
            Assert.InRange(range[^1], 0, MaxArraySize - 1);
            Queue.AddRange(Enumerable.Range(range[0], range[^1] - range[0] + 1).Select(task => (Option(arguments, "job-name"), task, "PENDING")));
        }

        return "Submitted batch job 1\n";
    }
}
