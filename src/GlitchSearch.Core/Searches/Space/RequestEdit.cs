using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>Settings that replace some of an earlier search's. What is null or not listed stays as it is.</summary>
internal sealed record RequestEdit
{
    /// <summary>An empty list leaves out the orbit, the window or the decays that it belongs to.</summary>
    public IReadOnlyList<PriorList> Priors { get; init; } = [];

    public double? ReferenceTime { get; init; }

    public TransientWindow? Window { get; init; }

    public int? GlitchCount { get; init; }

    public int? Segments { get; init; }

    public double? TemplateCount { get; init; }

    public bool? Coherent { get; init; }

    public NoiseLevels? AssumeSqrtSn { get; init; }

    /// <summary>The number of glitches that the longest list of priors describes; 0 where none is of a glitch.</summary>
    public int ListedGlitches => PriorList.MostGlitches(Priors);

    public SearchRequest ApplyTo(SearchRequest basis)
    {
        if (Priors.Count(each => each.Kind is ParameterKind.OrbitTp or ParameterKind.OrbitTasc) > 1)
        {
            throw CandidateMerge.TwoOrbitTimes();
        }

        var count = GlitchCount ?? InheritedCount(basis);
        var glitches = count ?? (ListedGlitches > 0 || Segments is null ? Math.Max(ListedGlitches, 1) : 0);
        var coherent = Coherent ?? (basis.Coherent && Segments is null);

        // The segments of a standard search stand in for glitches, and give way to them.
        var keepsSegments = !coherent && (glitches == 0 || basis.GlitchCount > 0);
        var request = basis with
        {
            ReferenceTime = ReferenceTime ?? basis.ReferenceTime,
            TransientWindow = Window ?? basis.TransientWindow,
            GlitchCount = count,
            Segments = Segments ?? (keepsSegments ? basis.Segments : null),
            TemplateCount = TemplateCount ?? basis.TemplateCount,
            Coherent = coherent,
            AssumeSqrtSn = AssumeSqrtSn ?? basis.AssumeSqrtSn,
        };
        foreach (var (kind, order, priors) in basis.Priors().Where(each => ParameterTable.Of(each.Kind).OfGlitch))
        {
            request = request.With(kind, ForCount(priors, glitches), order);
        }

        foreach (var (kind, order, priors) in Priors)
        {
            request = request.With(kind, priors, order);
        }

        foreach (var (kind, _, _) in Priors.Where(each => each.Priors.Count == 0))
        {
            request = Without(request, CandidateEdit.GroupOf(kind));
        }

        return request with { Jumps = [.. request.Jumps.Reverse().SkipWhile(priors => priors.Count == 0).Reverse()] };
    }

    private static SearchRequest Without(SearchRequest request, ParameterKind? group)
    {
        request = request with { ModelPriors = [.. request.ModelPriors.Where(each => CandidateEdit.GroupOf(each.Kind) != group)] };
        return (group, request.Candidate) switch
        {
            (ParameterKind.OrbitAsini, { } star) => request with { Candidate = star with { Orbit = null } },
            (ParameterKind.TransientStart, { } star) =>
                request with { Candidate = star with { Transient = null }, TransientWindow = null },
            _ => request,
        };
    }

    // An earlier search's priors, for another number of glitches: each glitch may lie wherever any of them could.
    private static IReadOnlyList<Prior> ForCount(IReadOnlyList<Prior> priors, int count) => priors switch
    {
        _ when count == 0 => [],
        _ when priors.Distinct().Count() == 1 => [priors[0]],
        _ when priors.Count == count => priors,
        _ => [Prior.Uniform(priors.Min(prior => prior.Minimum), priors.Max(prior => prior.Maximum))],
    };

    // Null leaves the count to the lists of priors. Segments alone mean the standard search, unless the earlier search had both
    // segments and glitches, or hands on its posterior, whose spins fit only with its glitches.
    private int? InheritedCount(SearchRequest basis)
    {
        if (ListedGlitches > 1 || (ListedGlitches > 0 && basis.GlitchCount == 0))
        {
            return null;
        }

        var keepsGlitches = Segments is null || ListedGlitches > 0 || basis.Segments > 1 || basis.Correlations is not null;
        return keepsGlitches ? basis.GlitchCount : null;
    }
}
