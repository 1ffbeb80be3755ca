using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>The priors of one glitch.</summary>
/// <param name="Time">The epoch, in GPS seconds.</param>
/// <param name="Jumps">DeltaF0, DeltaF1, ... by order.</param>
public sealed record GlitchPriors(Prior Time, IReadOnlyList<Prior> Jumps)
{
    /// <summary>DeltaF0, DeltaF1, ... by order.</summary>
    public IReadOnlyList<Prior> Jumps { get; init => field = value.Freeze(); } = Jumps.Freeze();
}

/// <summary>A hypothesis in full: a prior for every parameter, the statistic and the noise estimate.</summary>
public sealed record SearchSpace
{
    /// <summary>The priors of F0, F1, ... before the first glitch.</summary>
    public required IReadOnlyList<Prior> Spins { get; init => field = value.Freeze(); }

    /// <summary>The prior of right ascension.</summary>
    public required Prior Alpha { get; init; }

    /// <summary>The prior of declination.</summary>
    public required Prior Delta { get; init; }

    /// <summary>The GPS time at which the spins hold.</summary>
    public required double ReferenceTime { get; init; }

    /// <summary>The priors of each glitch. Epochs are further bound to increase.</summary>
    public IReadOnlyList<GlitchPriors> Glitches { get; init => field = value.Freeze(); } = [];

    /// <summary>The number of equal segments where there is no glitch.</summary>
    public int Segments { get; init; } = 1;

    /// <summary>One set of amplitudes for the whole span, with a free phase jump at each glitch.</summary>
    public bool Coherent { get; init; }

    /// <summary>The assumed noise level; null is the running median.</summary>
    public NoiseLevels? AssumeSqrtSn { get; init; }

    /// <summary>The number of independent sets of amplitudes.</summary>
    internal int AmplitudeSets => Coherent ? 1 : Math.Max(Segments, Glitches.Count + 1);

    /// <summary>Text that differs between any two spaces.</summary>
    internal string Key => Invariant(
        $"{string.Join(' ', Spins)}; {Alpha} {Delta} {ReferenceTime}; {string.Join(", ", Glitches.Select(g => $"{g.Time} {string.Join(' ', g.Jumps)}"))}; {Segments} {Coherent} {AssumeSqrtSn}");

    /// <summary>Completes a request from its candidate and the defaults, and refuses one that does not fit the data.</summary>
    public static SearchSpace Resolve(SearchRequest request, SftData data) =>
        SpaceResolver.Resolve(request, data.StartTime, data.EndTime, data.Signal);

    /// <summary>The standard search with the same spins and sky.</summary>
    internal SearchSpace WithoutGlitches(int segments) => this with { Glitches = [], Segments = Coherent ? 1 : segments };

    /// <summary>The same search with another number of glitches. Priors that differ between glitches give way to their union.</summary>
    internal SearchSpace WithGlitches(int count, SftData data)
    {
        if (count == Glitches.Count)
        {
            return this;
        }

        var orders = Glitches.Select(g => g.Jumps.Count).DefaultIfEmpty().Max();
        var each = Glitches.Count == 0 ? SpaceResolver.DefaultGlitch(data.StartTime, data.EndTime) : new GlitchPriors(
            Union(Glitches.Select(g => g.Time)),
            [.. Enumerable.Range(0, orders).Select(k => Union(Glitches.Select(g => g.Jumps.ElementAtOrDefault(k) ?? Prior.Fixed(0))))]);
        if (count > 1 && each.Time.IsFixed)
        {
            throw new InputException(Invariant($"GlitchTime is one value, so {count} glitches cannot be tried. Give a range, or ask for one glitch."));
        }

        return this with { Glitches = [.. Enumerable.Repeat(each, count)], Segments = 1 };

        static Prior Union(IEnumerable<Prior> priors) =>
            priors.Distinct().Count() == 1 ? priors.First() : Prior.Uniform(priors.Min(p => p.Minimum), priors.Max(p => p.Maximum));
    }

    internal TemplateBounds Bounds() => new(
        [.. Spins.Select(Range)],
        ReferenceTime,
        Range(Alpha),
        Range(Delta),
        [.. Glitches.Select(g => new GlitchBounds(Range(g.Time), [.. g.Jumps.Select(Range)]))]);

    private static Interval Range(Prior prior) => new(prior.Minimum, prior.Maximum);
}
