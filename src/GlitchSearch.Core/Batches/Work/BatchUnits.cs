using GlitchSearch.Data;
using GlitchSearch.Formats.Results;
using GlitchSearch.Statistics;

namespace GlitchSearch.Batches;

/// <summary>What a batch gives for one unit, or for one candidate of a unit: its results, or why there are none.</summary>
internal sealed record Received(BatchUnit Unit, object[] Results, InputException? Failure = null);

/// <summary>The work of a batch that is in its folder: how a unit runs, and how its results come back. Safe on several threads.</summary>
/// <param name="data">The batch's data, if it has any.</param>
internal abstract class BatchUnits(BatchData? data)
{
    private const string LabelSection = "unit";

    /// <summary>That of a unit's result file.</summary>
    public virtual string Extension => ".h5";

    /// <summary>Where units load their bands; null for work without data.</summary>
    protected BandSource? Data => data?.Source;

    /// <summary>The bands in Hz that a unit loads. A job without the batch's folder is sent these.</summary>
    public virtual IEnumerable<Interval> Bands(Node entry) => [];

    /// <summary>Does the work of one unit, and writes its results with the label that says whose they are.</summary>
    public virtual void Run(int unit, Node entry, Node label, string path, RunContext context)
    {
        var results = Compute(unit, entry, context);
        var quiet = context with { Progress = null };
        var archive = new ArchiveWriter(ArchiveKind.BatchUnit, quiet);

        // The file only refers to the batch's copy of the data, and whoever receives it gets the whole in place of the band.
        var writer = new DataWriter(archive) { Locate = data is { IsCopy: true } ? _ => DataWriter.Outside : null };
        ResultFile.Append(archive, writer, results, quiet);
        archive.Append(LabelSection, label);
        archive.Write(path, overwrite: true);
    }

    /// <summary>What the finished and the failed units give, in the order of the work.</summary>
    public virtual IEnumerable<Received> Receive(Batch batch, BatchStatus status, RunContext context) => status.Units
        .Where(unit => unit.State is BatchState.Done or BatchState.Failed)
        .Select(unit => Reading(unit, () => new(unit, Read(batch, unit.Unit, context))));

    /// <summary>The results of one unit: anything that a result file can hold.</summary>
    protected abstract object[] Compute(int unit, Node entry, RunContext context);

    protected static Received Reading(BatchUnit unit, Func<Received> read)
    {
        try
        {
            return unit.State == BatchState.Done ? read() : new(unit, [], new(unit.Failure));
        }
        catch (InputException e)
        {
            return new(unit, [], new($"{e.Message} To run the unit again, delete the file and submit the batch.", e));
        }
    }

    protected static void RequireLabel(string found, Batch batch, int unit)
    {
        if (found != Checksum.Of(batch.Label(unit)))
        {
            throw new InputException($"'{batch.Result(unit)}' is the result of another batch or unit.");
        }
    }

    private object[] Read(Batch batch, int unit, RunContext context)
    {
        using var archive = new ArchiveReader(batch.Result(unit), ArchiveKind.BatchUnit, context);
        RequireLabel(archive.Read(LabelSection, 0, label => Checksum.Of(label)), batch, unit);
        return [.. ResultFile.Read(archive, new DataReader(archive, data is { IsCopy: true } ? () => data.Whole : null), context)];
    }
}
