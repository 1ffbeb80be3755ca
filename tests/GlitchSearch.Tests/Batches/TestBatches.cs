using GlitchSearch.Batches;
using GlitchSearch.Data;
using GlitchSearch.Searches;

namespace GlitchSearch.Tests.Batches;

internal static class TestBatches
{
    public static CandidateWork Work(BandSource source, IEnumerable<SearchRequest> requests, FollowUpSettings? settings = null)
    {
        var list = new CandidateList(source.Outline);
        requests.ToList().ForEach(list.Add);
        return new(source, list, settings ?? WideData.Settings);
    }

    public static BatchStatus Status(this Batch batch) => new BatchMonitor().Status(batch, RunContext.Default);

    public static Received[] Received(this Batch batch) => [.. batch.Receive(batch.Status(), RunContext.Default)];

    public static object[] Results(this Batch batch) => [.. batch.Received().SelectMany(each => each.Results)];
}
