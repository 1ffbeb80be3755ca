using GlitchSearch.Batches;
using GlitchSearch.Data;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static GlitchSearch.Tests.Vetting.Outliers;

namespace GlitchSearch.Tests.Vetting;

public class SameSourceTests
{
    [Fact]
    public void Both_sides_of_a_glitch_are_one_source_and_a_star_nearby_is_another_at_any_thread_count()
    {
        var neighbour = new Template([30.0004, -1.3e-10], Paper.Sky, Smooth.ReferenceTime);
        var data = Simulator.Inject(Simulate(With(Paper.Glitch(9, 3e-5))), new(neighbour, Strength));
        Candidate[] candidates =
        [
            Outlier with { Name = "before" },
            Candidate.From(neighbour, "neighbour"),
            Outlier with { Name = "after", Spins = [30 + 3e-5, -1e-10] },
            Outlier with { Name = "nothing", Spins = [29.99, -1e-10] },
            Candidate.From(neighbour, "again"),
        ];
        FollowUpResult[] On(int threads)
        {
            using var list = new FollowUpList(BandSource.Of(data), new() { ThreadCount = threads });
            var requests = candidates.Select(candidate => new SearchRequest { Candidate = candidate });
            return [.. list.Run(requests, new() { OffSourceCount = 0, Seed = 1 }).Select(outcome => outcome.Value)];
        }

        var (serial, parallel) = (On(1), On(4));
        Assert.Equal(candidates.Select(each => each.Name), serial.Select(result => result.Name));
        Assert.Equal([null, null, "before", null, "neighbour"], serial.Select(result => result.SameAs));
        Assert.Equal([Verdict.Glitch, Verdict.Smooth, Verdict.Glitch, Verdict.Noise, Verdict.Smooth], serial.Select(result => result.Verdict));
        Assert.Equal(serial.Select(result => (result.SameAs, result.TwoF, result.Told())), parallel.Select(result => (result.SameAs, result.TwoF, result.Told())));
    }
}
