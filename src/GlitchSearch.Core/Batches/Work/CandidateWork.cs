using GlitchSearch.Data;
using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;
using GlitchSearch.Statistics;

namespace GlitchSearch.Batches;

/// <summary>A follow-up of each candidate in the same data.</summary>
/// <param name="Source">The data.</param>
/// <param name="List">The candidates.</param>
/// <param name="Settings">The settings, with the seed.</param>
/// <param name="CandidatesPerUnit">How many a unit takes; null for the default.</param>
internal sealed record CandidateWork(BandSource Source, CandidateList List, FollowUpSettings Settings, int? CandidatesPerUnit = null)
    : BatchWork
{
    public const int MostPerUnit = 100_000;

    private const int MostByDefault = 1000;

    // How far from a candidate's frequency its band is likely to reach: the Doppler shift with a margin, and more in Hz.
    private const double ShareReached = 3e-4, HertzReached = 0.1;

    // The places in the list, unit by unit. A unit takes neighbours in frequency, and keeps them in the order of the list.
    private readonly Lazy<(int[] Places, double[] Frequencies)> _sorted = new(() => Sort(List));

    public override BatchKind Kind => BatchKind.Candidates;

    public override BandSource Data => Source;

    /// <summary>Cheap candidates, and those that share the loading of a band, go together unless the user says otherwise.</summary>
    public int PerUnit => CandidatesPerUnit ?? (Source.IsWhole && Settings.WeakestTwoF is null && List.Count <= MostUnits
        ? 1
        : (int)Math.Min(Math.Ceiling(Math.Sqrt(List.Count)), MostByDefault));

    private bool IsPacked => PerUnit > 1 || !Source.IsWhole;

    public override void Check()
    {
        if (List.Count is 0 or > CandidateList.MostCandidates)
        {
            throw new InputException(
                Invariant($"There are {List.Count} usable candidates, and a batch holds 1 to {CandidateList.MostCandidates}. ")
                + "Give at least one, and split a longer list.");
        }

        InputException.RequireBetween(PerUnit, 1, MostPerUnit, nameof(CandidatesPerUnit));
        RequireFewUnits(List.Count, PerUnit, "candidates", nameof(CandidatesPerUnit));
        FollowUp.Check(PriorLayout.ReadRequest(List[0]), Settings);
    }

    public override Node Describe(ArchiveWriter archive, RunContext context) => new()
    {
        ["seed"] = Settings.Seed,
        ["settings"] = SettingsLayout.Write(Settings, withPriors: true),
        [PackedUnits.PerUnitMember] = IsPacked ? PerUnit : null,
        ["identity"] = new Node
        {
            ["candidates or priors"] = List.Sum,
            ["settings or seed"] = Checksum.Of(SettingsLayout.Write(Settings)),
            [nameof(CandidatesPerUnit)] = PerUnit > 1 ? PerUnit : null,
        },
    };

    public override IEnumerable<PlannedUnit> Units(RunContext context)
    {
        var done = 0;
        foreach (var places in Places())
        {
            context.Report("Listing the candidates", (double)done / List.Count);
            done += places.Length;
            var requests = Array.ConvertAll(places, place => List[place]);
            yield return new(NameOf(places, requests[0]), CandidateUnits.Entry(requests));
        }
    }

    public override Node Index() => new() { [PackedUnits.PlacesMember] = IsPacked ? Places().SelectMany(places => places) : null };

    public override bool Uses(Interval band)
    {
        var frequencies = _sorted.Value.Frequencies;
        var reach = ShareReached * band.High + HertzReached;
        var found = Array.BinarySearch(frequencies, band.Low - reach);
        var next = found < 0 ? ~found : found;
        return next < frequencies.Length && frequencies[next] <= band.High + reach;
    }

    private static (int[], double[]) Sort(CandidateList list)
    {
        int[] places = [.. Enumerable.Range(0, list.Count).OrderBy(place => list.Frequencies[place])];
        return (places, Array.ConvertAll(places, place => list.Frequencies[place]));
    }

    private IEnumerable<int[]> Places() =>
        (IsPacked ? _sorted.Value.Places : Enumerable.Range(0, List.Count)).Chunk(PerUnit).Select(places => places.Order().ToArray());

    private string NameOf(int[] places, Node first)
    {
        var frequencies = places.Select(place => List.Frequencies[place]);
        return places.Length == 1
            ? CandidateUnits.NameOf(PriorLayout.ReadRequest(first))
            : Invariant($"{places.Length} candidates from {frequencies.Min():0.###} to {frequencies.Max():0.###} Hz");
    }
}
