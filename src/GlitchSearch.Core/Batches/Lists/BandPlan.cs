using GlitchSearch.Data;
using GlitchSearch.Searches;
using GlitchSearch.Statistics;

namespace GlitchSearch.Batches;

/// <summary>Decides which bands are loaded for some candidates. It depends on nothing of the machine, so a job can be sent them.</summary>
internal static class BandPlan
{
    // Candidates whose bands overlap share one, up to this many times the widest of them, or up to this size if that is more.
    private const double MostWidening = 1.5, FreeBytes = 64e6;

    /// <summary>The frequencies in Hz that a follow-up may use.</summary>
    public static Interval Wanted(BandSource source, SearchRequest request, FollowUpSettings settings)
    {
        var data = source.Outline;
        var stated = request with { Candidate = request.Candidate ?? data.DefaultCandidate };
        return FollowUp.Band(stated, settings, data.StartTime, data.EndTime, data.SftDuration);
    }

    /// <summary>The bands in order of frequency, each with the items that share it, in their own order.</summary>
    public static IEnumerable<(BinRange Bins, T[] Items)> Share<T>(BandSource source, IEnumerable<(T Item, BinRange Bins)> needs)
    {
        List<(int Index, T Item)> members = [];
        var (shared, widest) = (default(BinRange), 0);
        foreach (var (index, (item, bins)) in needs.Index().OrderBy(each => each.Item.Bins.First))
        {
            // Bands that overlap lie in one stretch.
            var joined = new BinRange(shared.First, Math.Max(shared.Last, bins.Last));
            var most = Math.Max(MostWidening * Math.Max(widest, bins.Count), FreeBytes / source.BytesPerBin);
            if (members.Count > 0 && (bins.First > shared.Last || joined.Count > most))
            {
                yield return Close();
                members.Clear();
            }

            (shared, widest) = members.Count == 0 ? (bins, bins.Count) : (joined, Math.Max(widest, bins.Count));
            members.Add((index, item));
        }

        if (members.Count > 0)
        {
            yield return Close();
        }

        (BinRange, T[]) Close() => (shared, [.. members.OrderBy(member => member.Index).Select(member => member.Item)]);
    }
}
