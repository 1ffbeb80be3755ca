using GlitchSearch.Data;
using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;
using GlitchSearch.Statistics;

namespace GlitchSearch.Batches;

/// <summary>A study, cut into runs of consecutive injections.</summary>
internal sealed record StudyWork(StudySettings Study, int InjectionsPerUnit) : BatchWork
{
    public override BatchKind Kind => BatchKind.Study;

    public override BandSource? Data => Study.Source;

    /// <summary>The injections of one unit.</summary>
    public (int First, int Count) Range(int unit) =>
        (unit * InjectionsPerUnit, Math.Min(InjectionsPerUnit, Study.Count - unit * InjectionsPerUnit));

    public override void Check() => InjectionStudy.Check(Study);

    public override Node Describe(ArchiveWriter archive, RunContext context)
    {
        InputException.RequireBetween(InjectionsPerUnit, 1, Limits.Injections, nameof(InjectionsPerUnit));
        InputException.RequireBetween(Study.Count, 1, Limits.Injections, nameof(Study.Count));
        RequireFewUnits(Study.Count, InjectionsPerUnit, "injections", nameof(InjectionsPerUnit));
        var settings = StudyLayout.Write(Study, new DataWriter(archive));
        return new()
        {
            ["seed"] = Study.Seed,
            ["injections_per_unit"] = InjectionsPerUnit,
            ["settings"] = settings,
            ["identity"] = new Node
            {
                ["settings or seed"] = Checksum.Of(settings),
                ["ephemeris"] = StoredFollowUp.Sum(Study.Simulation.Ephemeris),
                ["InjectionsPerUnit"] = InjectionsPerUnit,
            },
        };
    }

    public override IEnumerable<PlannedUnit> Units(RunContext context) =>
        Enumerable.Range(0, (Study.Count + InjectionsPerUnit - 1) / InjectionsPerUnit).Select(Range).Select(run => new PlannedUnit(
            run.Count == 1 ? Invariant($"injection {run.First}") : Invariant($"injections {run.First} to {run.First + run.Count - 1}"),
            new() { ["first"] = run.First, ["count"] = run.Count }));
}

/// <summary>The units of a study.</summary>
internal sealed class StudyUnits(Node head, ArchiveReader archive, BatchData? data) : BatchUnits(data)
{
    public StudyWork Work { get; } = new(StudyLayout.ReadSettings(head.Child("settings"), new(archive)), head.Int("injections_per_unit"));

    private StudySettings Study => Work.Study with { Source = Data };

    public override IEnumerable<Interval> Bands(Node entry) =>
        Data is null ? [] : Enumerable.Range(entry.Int("first"), entry.Int("count")).Select(index => InjectionStudy.Band(Study, index));

    protected override object[] Compute(int unit, Node entry, RunContext context)
    {
        var (first, count) = Work.Range(unit);
        var rows = new object[count];
        var done = 0;
        context.Spread(count, (i, each) =>
        {
            rows[i] = InjectionStudy.RunOne(Study, first + i, each with { Progress = null });
            context.ReportCount("Injection", Interlocked.Increment(ref done), count);
        });
        return rows;
    }
}
