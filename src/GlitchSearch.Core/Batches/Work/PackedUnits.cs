using GlitchSearch.Data;
using GlitchSearch.Formats.Results;

namespace GlitchSearch.Batches;

/// <summary>
/// Units of candidates that are neighbours in frequency. The receiver takes their results in the order of the list, one here and
/// one there, so a unit's file has a record for each candidate and then its label.
/// </summary>
internal sealed class PackedUnits(Node head, BatchData data) : CandidateUnits(head, data)
{
    public const string PerUnitMember = "candidates_per_unit", PlacesMember = "places";

    private readonly BatchData _data = data;

    public override int PerUnit { get; } = head.Int(PerUnitMember);

    public override string Extension => ".results";

    public override void Run(int unit, Node entry, Node label, string path, RunContext context) =>
        RecordFile.Write(path, Records(entry, context).Append(label));

    public override IEnumerable<Received> Receive(Batch batch, BatchStatus status, RunContext context)
    {
        var places = batch.ReadIndex(index => index.Ints(PlacesMember));
        int[] positions = [.. Enumerable.Range(0, places.Length)];
        Array.Sort(places, positions);
        var deferred = _data.IsCopy ? null : new DeferredBands(_data.Source);
        HashSet<int> told = [];
        foreach (var (number, record) in positions.Select(position => Math.DivRem(position, PerUnit)))
        {
            var unit = status.Units[number];
            if (unit.State is not (BatchState.Done or BatchState.Failed) || told.Contains(number))
            {
                continue;
            }

            // A unit that has failed, or whose file is damaged, is reported once. A candidate's own fault has its name.
            context.Cancellation.ThrowIfCancellationRequested();
            var received = Reading(unit, () => Read(batch, unit, record, note => deferred?.For(note!) ?? _data.Whole));
            if (ReferenceEquals(received.Unit, unit))
            {
                told.Add(number);
            }

            yield return received;
        }
    }

    private static Received Read(Batch batch, BatchUnit unit, int record, Func<BandNote?, SftData> dataOf)
    {
        using var file = new RecordFile(batch.Result(unit.Unit));
        RequireLabel(file.Read(file.Count - 1, label => Checksum.Of(label)), batch, unit.Unit);
        return file.Read<Received>(record, node =>
        {
            var named = unit with { Name = node.Text("name") };
            return node.OptionalText("failure") is { } failure
                ? new(named, [], new($"Candidate '{named.Name}': {failure}"))
                : new(named, [StoredFollowUp.Read(node, dataOf)]);
        });
    }

    // A bad candidate stays bad, so it is recorded and the rest go on. Data that cannot be read may come back, so it fails the unit.
    private IEnumerable<Node> Records(Node entry, RunContext context)
    {
        var requests = Requests(entry);
        using var list = new FollowUpList(Data!, requests.Length > 1 ? context with { Progress = null } : context);
        var failures = 0;
        foreach (var (i, outcome) in list.Run(requests, Settings).Index())
        {
            if (outcome.Failure is { } failure && (outcome.DataFailed || ++failures == requests.Length))
            {
                var lead = !outcome.DataFailed && failures > 1 ? $"Every candidate failed. The last is '{NameOf(requests[i])}': " : "";
                throw new InputException(lead + failure.Message, failure);
            }

            context.ReportCount("Candidate", (int)list.Finished, requests.Length);
            var node = outcome.Result is null ? new() : StoredFollowUp.Write(outcome.Result, Data!);
            yield return node.With(new() { ["name"] = NameOf(requests[i]), ["failure"] = outcome.Failure?.Message });
        }
    }
}
