using GlitchSearch.Sampling;
using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Reads the Search and Noise parameters.</summary>
internal static class SearchRequests
{
    /// <summary>The names that describe a search, besides the spins and jumps.</summary>
    public static IReadOnlyList<string> Names { get; } =
        ["Alpha", "Delta", "ReferenceTime", "GlitchTime", "GlitchCount", "Segments", "TemplateCount", "Coherent", "AssumeSqrtSn"];

    /// <summary>What is given, over <paramref name="basis"/>.</summary>
    public static SearchRequest Read(NamedValues given, TimeRange span, SearchRequest basis)
    {
        var epochs = given["GlitchTime"] is { } value ? Priors.Epochs(value, "GlitchTime", span) : null;
        var jumps = Enumerable.Range(0, Math.Max(given.JumpTerms, basis.Jumps.Count))
            .Select(NamedValues.Jump).Select((name, k) => given[name] is { } jump ? Priors.Jumps(jump, name, k) : null).ToArray();
        if (Values.Items(given["GlitchCount"]).Length > 1)
        {
            throw new InputException($"GlitchCount is '{Values.Show(given["GlitchCount"])}', but takes one value here. Get-BayesFactor compares several counts.");
        }

        var (count, segments) = (given.Read("GlitchCount", Values.Integer), given.Read("Segments", Values.Integer));
        var listed = jumps.Append(epochs).Max(priors => priors?.Length ?? 0);
        if (count is null && segments is null && listed <= 1)
        {
            count = given.HasGlitch && basis.GlitchCount == 0 ? null : basis.GlitchCount;
        }

        var glitches = count ?? (segments is null ? Math.Max(listed, 1) : 0);
        var coherent = given["Coherent"] is { } flag ? LanguagePrimitives.IsTrue(flag) : basis.Coherent && segments is null;
        return basis with
        {
            Spins = [.. Enumerable.Range(0, Math.Max(given.SpinTerms, basis.Spins.Count))
                .Select(k => given[NamedValues.Spin(k)] is { } spin ? Priors.Read(spin, NamedValues.Spin(k), (end, name) => Values.Frequency(end, name, k)) : basis.Spins.ElementAtOrDefault(k))],
            Alpha = given["Alpha"] is { } alpha ? Priors.Alpha(alpha) : basis.Alpha,
            Delta = given["Delta"] is { } delta ? Priors.Delta(delta) : basis.Delta,
            ReferenceTime = given.Read("ReferenceTime", Values.Time) ?? basis.ReferenceTime,
            GlitchCount = count,
            Segments = segments ?? (glitches == 0 && !coherent ? basis.Segments : null),
            GlitchTime = epochs ?? ForCount(basis.GlitchTime, glitches),
            Jumps = [.. jumps.Select((priors, k) => priors ?? ForCount(basis.Jumps.ElementAtOrDefault(k) ?? [], glitches))
                .Reverse().SkipWhile(priors => priors.Count == 0).Reverse()],
            TemplateCount = given.Read("TemplateCount", Values.Number) ?? basis.TemplateCount,
            Coherent = coherent,
            AssumeSqrtSn = given["AssumeSqrtSn"] is { } noise ? Values.Noise(noise, "AssumeSqrtSn") : basis.AssumeSqrtSn,
        };
    }

    /// <summary>The request that gives a space again.</summary>
    public static SearchRequest Of(SearchSpace space) => new()
    {
        Spins = [.. space.Spins],
        Alpha = space.Alpha,
        Delta = space.Delta,
        ReferenceTime = space.ReferenceTime,
        GlitchCount = space.Glitches.Count,
        Segments = space.Glitches.Count == 0 ? space.Segments : null,
        GlitchTime = [.. space.Glitches.Select(g => g.Time)],
        Jumps = [.. Enumerable.Range(0, space.Glitches.Select(g => g.Jumps.Count).Append(0).Max())
            .Select(k => space.Glitches.Select(g => g.Jumps.ElementAtOrDefault(k) ?? Prior.Fixed(0)).ToArray())],
        Coherent = space.Coherent,
        AssumeSqrtSn = space.AssumeSqrtSn,
    };

    // An earlier search's priors, for another number of glitches: each glitch may lie wherever any of them could.
    private static IReadOnlyList<Prior> ForCount(IReadOnlyList<Prior> priors, int count) =>
        count == 0 || priors.Count == 0 ? []
        : priors.Distinct().Count() == 1 ? [priors[0]]
        : priors.Count == count ? priors
        : [Prior.Uniform(priors.Min(p => p.Minimum), priors.Max(p => p.Maximum))];
}
