using GlitchSearch.Sampling;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// The family of hypotheses about one candidate: any number of glitches, or equal segments, all on the same data, noise
/// estimate and spin priors. Each is explored and integrated at most once.
/// </summary>
internal sealed class Hypotheses
{
    private readonly SearchSpace _space;
    private readonly WhitenedData _whitened;
    private readonly RunContext _context;
    private readonly EvidenceMethod _method;
    private readonly long _seed;
    private readonly Dictionary<(int, int, bool), GlobalSearch> _searches = [];
    private readonly Dictionary<GlobalSearch, Evidence> _evidences = [];

    /// <summary>Prepares the data for each of <paramref name="counts"/> glitches, and for none.</summary>
    public Hypotheses(SftLayout layout, SearchSpace space, IEnumerable<int> counts, EvidenceMethod method, long seed, RunContext context)
    {
        _space = space;
        _method = method;
        _seed = seed;
        _context = context;
        var glitching = counts.Select(count => space.WithGlitches(count, layout.Data));
        _whitened = SearchModel.Whiten(layout, [space.WithoutGlitches(1), .. glitching], context);
    }

    /// <summary>So many glitches, under the space's own statistic unless <paramref name="coherent"/>.</summary>
    public GlobalSearch Glitching(int count, bool coherent = false) => count == 0
        ? Standard(1)
        : Get(coherent ? WithGlitches(count) with { Coherent = true, Segments = 1 } : WithGlitches(count));

    public GlobalSearch Standard(int segments) => Get(_space.WithoutGlitches(segments) with { Coherent = false });

    public Evidence EvidenceOf(GlobalSearch search)
    {
        if (!_evidences.TryGetValue(search, out var evidence))
        {
            var space = search.Model.Space;
            var seed = RandomStream.Derive(_seed, 2 * (100 * space.Segments + space.Glitches.Count) + (space.Coherent ? 1 : 0));
            evidence = _evidences[search] = EvidenceIntegrator.Integrate(search, _method, seed, _context);
        }

        return evidence;
    }

    /// <summary>
    /// The probability of each count from 0 up, at equal prior odds. Under the coherent statistic every count has one set
    /// of amplitudes, so the arbitrary factor 70 / rho_max^4 is common to all and cancels.
    /// </summary>
    public (double[] Probabilities, Evidence[] Evidences) CountProbabilities(int most)
    {
        Evidence[] evidences = [.. Enumerable.Range(0, most + 1).Select(count => EvidenceOf(Glitching(count, coherent: true)))];
        var lnTotal = LogSum.Of([.. evidences.Select(e => e.LnEvidence)]);
        return ([.. evidences.Select(e => Math.Exp(e.LnEvidence - lnTotal))], evidences);
    }

    public BayesFactorResult Compare(int count, BayesSettings settings)
    {
        var glitching = Glitching(count);
        var model = glitching.Model;
        var glitch = EvidenceOf(glitching);
        var standard = EvidenceOf(Standard(model.Space.AmplitudeSets));
        var (best, twoF) = glitching.Best(glitching.Peaks is null ? [BestOfPrior(model)] : []);
        return new()
        {
            Data = model.Data,
            Space = model.Space,
            Settings = settings,
            Best = best,
            TwoF = twoF,
            GlitchEvidence = glitch,
            StandardEvidence = standard,
            Warnings = [.. model.Warnings(), .. Doubts("glitch evidence", glitch), .. Doubts("standard evidence", standard)],
        };
    }

    public static IEnumerable<string> Doubts(string name, Evidence evidence) =>
        evidence.Doubt is null ? [] : [$"The {name} cannot be trusted: {evidence.Doubt}. Narrow the priors, or try another Method."];

    private SearchSpace WithGlitches(int count) => _space.WithGlitches(count, _whitened.Layout.Data);

    private double[] BestOfPrior(SearchModel model)
    {
        var random = new RandomStream(0);
        var points = Population.FromPrior(model, model.CreateLikelihood, 20_000, ref random, _context);
        return points[points.Best].ToArray();
    }

    private GlobalSearch Get(SearchSpace space)
    {
        var key = (space.Glitches.Count, space.Segments, space.Coherent);
        return _searches.TryGetValue(key, out var known) ? known : _searches[key] = new(new(_whitened, space), _context);
    }
}
