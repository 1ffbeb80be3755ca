using GlitchSearch.Data;
using GlitchSearch.Formats.Results;
using GlitchSearch.Statistics;

namespace GlitchSearch.Batches;

/// <summary>One unit of a new batch.</summary>
/// <param name="Name">What the status calls it.</param>
/// <param name="Entry">What it needs to know beyond the batch's head.</param>
internal sealed record PlannedUnit(string Name, Node Entry);

/// <summary>What a new batch is to do. <see cref="BatchUnits"/> is the same work once it is in its folder.</summary>
internal abstract record BatchWork
{
    public const int MostUnits = 100_000;

    public abstract BatchKind Kind { get; }

    /// <summary>The data that all units share, if any. The batch copies data in memory, and refers to a catalogue's files.</summary>
    public virtual BandSource? Data => null;

    /// <summary>Refuses, without running anything, settings with which every unit would fail.</summary>
    public abstract void Check();

    /// <summary>
    /// The head: the "seed", the settings, and an "identity" that holds a checksum of each part which decides the results, under the
    /// word that tells a user what differs. Every unit reads it, so nothing in it may grow with the batch.
    /// </summary>
    public abstract Node Describe(ArchiveWriter archive, RunContext context);

    /// <summary>The units in order.</summary>
    public abstract IEnumerable<PlannedUnit> Units(RunContext context);

    /// <summary>What only the receiver of the results needs. It may grow with the batch.</summary>
    public virtual Node Index() => new();

    /// <summary>Whether the work is likely to load some of a band, in Hz.</summary>
    public virtual bool Uses(Interval band) => true;

    protected static void RequireFewUnits(long items, int perUnit, string noun, string parameter)
    {
        if ((items + perUnit - 1) / perUnit is > MostUnits and var units)
        {
            throw new InputException(
                Invariant($"{items} {noun} make {units} units, and a batch holds at most {MostUnits}. Raise {parameter}."));
        }
    }
}
