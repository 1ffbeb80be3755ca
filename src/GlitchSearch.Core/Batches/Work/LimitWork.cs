using GlitchSearch.Data;
using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;
using GlitchSearch.Statistics;

namespace GlitchSearch.Batches;

/// <summary>Upper limits, with one band in each unit.</summary>
internal sealed record LimitWork(StudySettings Study, UpperLimitSettings Settings) : BatchWork
{
    public override BatchKind Kind => BatchKind.UpperLimits;

    public override BandSource? Data => Study.Source;

    public override void Check() => UpperLimit.Check(Study, Settings);

    public override Node Describe(ArchiveWriter archive, RunContext context)
    {
        var signals = StudyLayout.Write(Study, new DataWriter(archive));
        var limit = LimitLayout.Write(Settings);
        return new()
        {
            ["seed"] = Study.Seed,
            ["settings"] = signals,
            ["limit"] = limit,
            ["identity"] = new Node { ["settings or seed"] = Checksum.Of(signals), ["bands, thresholds or star"] = Checksum.Of(limit) },
        };
    }

    public override IEnumerable<PlannedUnit> Units(RunContext context) => Enumerable.Range(0, UpperLimit.BandCount(Study, Settings)).Select(band =>
    {
        var range = SignalPopulation.SpaceOf(UpperLimit.StudyOf(Study, Settings, band)).Spins[0];
        return new PlannedUnit(Invariant($"{range.Minimum} to {range.Maximum} Hz"), new() { ["band"] = band });
    });
}

/// <summary>The units of upper limits.</summary>
internal sealed class LimitUnits(Node head, ArchiveReader archive, BatchData? data) : BatchUnits(data)
{
    private readonly StudySettings _study = StudyLayout.ReadSettings(head.Child("settings"), new(archive));
    private readonly UpperLimitSettings _settings = LimitLayout.ReadSettings(head.Child("limit"));

    private StudySettings Study => _study with { Source = Data };

    public override IEnumerable<Interval> Bands(Node entry)
    {
        var own = UpperLimit.StudyOf(Study, _settings, entry.Int("band"));
        return Enumerable.Range(0, own.Count).Select(index => InjectionStudy.Band(own, index));
    }

    protected override object[] Compute(int unit, Node entry, RunContext context) => [UpperLimit.RunBand(Study, _settings, unit, context)];
}
