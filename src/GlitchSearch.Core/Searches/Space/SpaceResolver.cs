using GlitchSearch.Sampling;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>Turns what the user gave into a prior for every parameter.</summary>
internal static class SpaceResolver
{
    // A candidate's spins are carried to mid-span if its reference time is further off than this many spans: a box of
    // F0 and F1 so far away would be a thin sliver across a wide band in the data.
    private const double FurthestReference = 3;

    /// <summary>The paper's priors (its table 2).</summary>
    public static GlitchPriors DefaultGlitch(double start, double end) =>
        new(Prior.Uniform(start + 0.1 * (end - start), start + 0.9 * (end - start)), [Prior.Uniform(0, 5e-5)]);

    /// <summary>F0 and F1 that are not given become a box about the candidate or, unless <paramref name="boxed"/>, its own values.</summary>
    public static SearchSpace Resolve(SearchRequest request, double start, double end, Signal? injected, bool boxed = true)
    {
        InputException.RequireBetween(request.TemplateCount, 1e-3, 1e12, nameof(request.TemplateCount));
        var candidate = request.Candidate ?? (injected is null ? new() : Candidate.From(injected));
        var (span, mid) = (end - start, (start + end) / 2);
        var known = candidate.ReferenceTime ?? request.ReferenceTime ?? mid;
        var anchored = request.Spins.Any(p => p is not null);
        var reference = request.ReferenceTime ?? (anchored || Math.Abs(known - mid) <= FurthestReference * span ? known : mid);
        InputException.RequireFinite(reference, nameof(request.ReferenceTime));

        var history = candidate.Glitches.Where(g => g.Time <= start).ToArray();
        var centre = new double[history.Select(g => g.Jumps.Count).Append(candidate.Spins.Count).Append(request.Spins.Count).Append(2).Max()];
        Taylor.AddShifted([.. candidate.Spins], reference - known, centre);
        foreach (var glitch in history)
        {
            Taylor.AddShifted([.. glitch.Jumps], reference - glitch.Time, centre);
        }

        if (request.Spins.ElementAtOrDefault(0) is null && candidate.Spins.Count == 0)
        {
            throw Candidate.Missing("F0");
        }

        // The paper's box: 2 sqrt(N*) unit-mismatch steps of the coherent metric in F0, and a quarter as many in F1.
        var root = boxed ? Math.Sqrt(request.TemplateCount) : 0;
        double[] halfWidths = [root * Math.Sqrt(3) / (Math.PI * span), root * Math.Sqrt(180) / (4 * Math.PI * span * span)];
        var space = new SearchSpace
        {
            Spins = [.. centre.Select((value, k) => request.Spins.ElementAtOrDefault(k) ?? Around(value, halfWidths.ElementAtOrDefault(k)))],
            Alpha = request.Alpha ?? Prior.Fixed(candidate.Alpha ?? throw Candidate.Missing("Alpha")),
            Delta = request.Delta ?? Prior.Fixed(candidate.Delta ?? throw Candidate.Missing("Delta")),
            ReferenceTime = reference,
            Glitches = Glitches(request, start, end),
            Segments = request.Segments ?? 1,
            Coherent = request.Coherent,
            AssumeSqrtSn = request.AssumeSqrtSn,
        };
        SearchRules.Check(space, start, end);
        return space;
    }

    private static Prior Around(double value, double halfWidth) =>
        value + halfWidth > value ? Prior.Uniform(value - halfWidth, value + halfWidth) : Prior.Fixed(value);

    private static GlitchPriors[] Glitches(SearchRequest request, double start, double end)
    {
        (string Name, IReadOnlyList<Prior> Priors)[] lists = [("GlitchTime", request.GlitchTime), .. request.Jumps.Select((p, k) => (Invariant($"DeltaF{k}"), p))];
        var longest = lists.Max(l => l.Priors.Count);
        var count = request.GlitchCount ?? (longest > 0 ? longest : request.Segments is null ? 1 : 0);
        InputException.RequireBetween(count, 0, Limits.Glitches, nameof(request.GlitchCount));
        foreach (var (name, priors) in lists.Where(l => count > 0 && l.Priors.Count > 1 && l.Priors.Count != count))
        {
            throw new InputException(Invariant($"{name} has {priors.Count} ranges for a GlitchCount of {count}. Give one range for all glitches, or one for each."));
        }

        var defaults = DefaultGlitch(start, end);
        var orders = Math.Max(1, Array.FindLastIndex(lists, l => l.Priors.Count > 0));
        return
        [
            .. Enumerable.Range(0, count).Select(g => new GlitchPriors(
                Inside(Pick(request.GlitchTime, g) ?? defaults.Time),
                [.. Enumerable.Range(0, orders).Select(k => Pick(request.Jumps.ElementAtOrDefault(k), g) ?? defaults.Jumps.ElementAtOrDefault(k) ?? Prior.Fixed(0))])),
        ];

        // The tails of a bell about an epoch in the data end with the data; a range that the user chose must lie inside.
        Prior Inside(Prior epoch) => epoch.Kind is PriorKind.Normal or PriorKind.HalfNormal && epoch.First >= start && epoch.First <= end ? epoch.Within(start, end) : epoch;

        static Prior? Pick(IReadOnlyList<Prior>? priors, int glitch) => priors?.ElementAtOrDefault(priors.Count == 1 ? 0 : glitch);
    }
}
