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

    /// <summary>
    /// F0 and F1 that are not given become a box about the candidate or, unless <paramref name="boxed"/>, its own values.
    /// </summary>
    public static SearchSpace Resolve(SearchRequest request, double start, double end, Candidate? ofData, bool boxed = true)
    {
        InputException.RequireBetween(request.TemplateCount, 1e-3, 1e12, nameof(request.TemplateCount));
        if (boxed && request.PriorsOf(ParameterKind.PhaseJump).Count > 0)
        {
            throw new InputException("A search takes no prior for DeltaPhi: a Coherent search fits any phase jump, "
                + "and the others do not depend on it. Leave it out.");
        }

        var candidate = (request.Candidate ?? ofData ?? new()).During(start, end);
        var span = end - start;
        var mid = (start + end) / 2;
        var known = candidate.ReferenceTime ?? request.ReferenceTime ?? mid;
        var anchored = request.Spins.Any(p => p is not null);
        var reference = request.ReferenceTime ?? (anchored || Math.Abs(known - mid) <= FurthestReference * span ? known : mid);
        InputException.RequireFinite(reference, nameof(request.ReferenceTime));
        if (request.Spins.ElementAtOrDefault(0) is null && candidate.Spins.Count == 0)
        {
            throw Candidate.Missing("F0");
        }

        // The paper's box: 2 sqrt(N*) unit-mismatch steps of the coherent metric in F0, and a quarter as many in F1.
        var root = boxed ? Math.Sqrt(request.TemplateCount) : 0;
        double[] halfWidths = [root * Math.Sqrt(3) / (Math.PI * span), root * Math.Sqrt(180) / (4 * Math.PI * span * span)];
        var centre = SpinsAt(reference, candidate, known, start, Math.Max(2, request.Spins.Count));
        var space = new SearchSpace
        {
            Spins =
                [.. centre.Select((value, k) => request.Spins.ElementAtOrDefault(k) ?? Around(value, halfWidths.ElementAtOrDefault(k)))],
            Alpha = request.Alpha ?? Prior.Fixed(candidate.Alpha ?? throw Candidate.Missing("Alpha")),
            Delta = request.Delta ?? Prior.Fixed(candidate.Delta ?? throw Candidate.Missing("Delta")),
            ReferenceTime = reference,
            Glitches = Glitches(request, start, end),
            ModelPriors = OrbitAndWindow(request, candidate),
            OngoingDecays = request.OngoingDecays ?? candidate.Between(start, end).OngoingDecays,
            Wander = request.Wander ?? candidate.Wander,
            Correlations = request.Correlations,
            Candidate = request.Candidate is null ? null : candidate with { Warnings = [.. StandingWarnings(candidate, request)] },
            Segments = request.Segments ?? 1,
            Coherent = request.Coherent,
            AssumeSqrtSn = request.AssumeSqrtSn,
        };
        TransientWindow? usualWindow = space.PriorOf(ParameterKind.TransientStart) is null ? null : TransientWindow.Rectangular;
        space = space with { TransientWindow = request.TransientWindow ?? candidate.TransientWindow ?? usualWindow };
        SearchRules.Check(space, start, end);
        return space;
    }

    /// <summary>A candidate's lasting spins at a GPS time, with the glitches before the data, and at least so many terms.</summary>
    /// <param name="time">The GPS time.</param>
    /// <param name="candidate">The candidate.</param>
    /// <param name="known">The GPS time at which its own spins hold.</param>
    /// <param name="start">The start of the data.</param>
    /// <param name="terms">The least number of terms.</param>
    public static double[] SpinsAt(double time, Candidate candidate, double known, double start, int terms)
    {
        var history = candidate.Glitches.Where(g => g.Time <= start).ToArray();
        var spins = new double[history.Select(g => g.Jumps.Count).Append(candidate.Spins.Count).Append(terms).Max()];
        Taylor.AddShifted(candidate.Spins.Span(), time - known, spins);
        foreach (var glitch in history)
        {
            Taylor.AddShifted(glitch.Jumps.Span(), time - glitch.Time, spins);
        }

        return spins;
    }

    // A warning of a value that the candidate's file lacks no longer holds once the request gives that value.
    private static IEnumerable<string> StandingWarnings(Candidate candidate, SearchRequest request)
    {
        (string Beginning, bool IsGiven)[] missing =
        [
            ("The file gives no F1", request.Spins.ElementAtOrDefault(1) is not null || candidate.F1 != 0),
            ("The file gives no sky position", true),
            ("The file gives no reference time", (request.ReferenceTime ?? candidate.ReferenceTime) is not null),
        ];
        return candidate.Warnings.Where(warning =>
            !Array.Exists(missing, each => each.IsGiven && warning.StartsWith(each.Beginning, StringComparison.Ordinal)));
    }

    private static Prior Around(double value, double halfWidth) =>
        value + halfWidth > value ? Prior.Uniform(value - halfWidth, value + halfWidth) : Prior.Fixed(value);

    private static bool IsBell(Prior prior) => prior.Kind is PriorKind.Normal or PriorKind.HalfNormal;

    // The tails of a bell end where the parameter does; a range that the user chose must lie inside.
    private static Prior Possible(ParameterKind kind, Prior prior, double start, double end)
    {
        const double ShortestDuration = 1;
        var info = ParameterTable.Of(kind);
        var least = kind == ParameterKind.GlitchTime ? start : info.Quantity == ParameterQuantity.Duration ? ShortestDuration : info.Least;
        var most = kind == ParameterKind.GlitchTime ? end : info.Most;
        return IsBell(prior) && prior.First >= least && prior.First <= most ? prior.Within(least, most) : prior;
    }

    // What is not given is fixed at the candidate's value.
    private static ParameterPrior[] OrbitAndWindow(SearchRequest request, Candidate candidate)
    {
        var given = request.ModelPriors.Where(each => !ParameterTable.Of(each.Kind).OfGlitch).ToArray();
        var source = new Template([1], default, 0) { Orbit = candidate.Orbit, Transient = candidate.Transient };
        ParameterPrior[] stated = [.. SearchSpace.Of(source).ModelPriors];
        foreach (var (kind, prior, order) in given)
        {
            stated = [.. ParameterPrior.Replace(stated, kind, order, [prior]).Where(each => each.Kind != kind)];
        }

        return [.. stated, .. given.Select(each => each with { Prior = Possible(each.Kind, each.Prior, 0, 0) })];
    }

    private static GlitchPriors[] Glitches(SearchRequest request, double start, double end)
    {
        var lists = request.Priors().Where(list => ParameterTable.Of(list.Kind).OfGlitch).ToArray();
        var longest = PriorList.MostGlitches(lists);
        var count = request.GlitchCount ?? (longest > 0 ? longest : request.Segments is null ? 1 : 0);
        InputException.RequireBetween(count, 0, Limits.Glitches, nameof(request.GlitchCount));
        var glitches = Enumerable.Repeat(DefaultGlitch(start, end), count).ToArray();
        foreach (var (kind, order, priors) in lists)
        {
            if (count > 0 && priors.Count > 1 && priors.Count != count)
            {
                throw new InputException(
                    Invariant($"{ParameterTable.Of(kind).NameOf(order)} has {priors.Count} ranges for a GlitchCount of {count}. ")
                    + "Give one range for all glitches, or one for each.");
            }

            for (var g = 0; g < count; g++)
            {
                glitches[g] = glitches[g].With(kind, Possible(kind, priors[priors.Count == 1 ? 0 : g], start, end), order);
            }
        }

        return glitches;
    }
}
