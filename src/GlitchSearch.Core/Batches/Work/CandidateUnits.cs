using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;
using GlitchSearch.Statistics;

namespace GlitchSearch.Batches;

/// <summary>Units of one candidate each, in the order of the list.</summary>
internal class CandidateUnits(Node head, BatchData data) : BatchUnits(data)
{
    private const string RequestsMember = "requests";

    public FollowUpSettings Settings { get; } = SettingsLayout.ReadFollowUp(head.Child("settings"));

    public virtual int PerUnit => 1;

    public static CandidateUnits Open(Node head, BatchData data) =>
        head[PackedUnits.PerUnitMember] is null ? new CandidateUnits(head, data) : new PackedUnits(head, data);

    public static Node Entry(IEnumerable<Node> requests) => new() { [RequestsMember] = Node.List(requests) };

    public static string NameOf(SearchRequest request) => request.Candidate?.ToString() ?? "the simulated signal";

    public override IEnumerable<Interval> Bands(Node entry)
    {
        List<Interval> bands = [];
        foreach (var request in Requests(entry))
        {
            try
            {
                bands.Add(BandPlan.Wanted(Data!, request, Settings));
            }
            catch (InputException)
            {
                // The unit meets the same fault, and reports it.
            }
        }

        return bands;
    }

    protected static SearchRequest[] Requests(Node entry) => entry.Items(RequestsMember, PriorLayout.ReadRequest);

    protected override object[] Compute(int unit, Node entry, RunContext context)
    {
        using var list = new FollowUpList(Data!, context);
        return [.. list.Run(Requests(entry), Settings).Select(outcome => outcome.Value)];
    }
}
