using GlitchSearch.Data;

namespace GlitchSearch.Vetting;

/// <summary>What a follow-up is asked, beside its data and its prior.</summary>
/// <param name="MostGlitches">The most glitches that the verdict may have.</param>
/// <param name="Noise">What counts as significant.</param>
/// <param name="KnownLines">The lines that the user listed.</param>
internal sealed record Question(int MostGlitches, NoiseHypothesis Noise, IReadOnlyList<KnownLine> KnownLines)
{
    /// <summary>The ln odds from which a lock is worth following. A second stretch may pay half of the first stage's trials.</summary>
    public double PromisingLnOdds => Tuning.Default.Promising + Noise.LnTrials / 2;

    /// <summary>Those from which no other need be sought.</summary>
    public double SecureLnOdds => Tuning.Default.Secure + Noise.LnTrials;
}

/// <summary>The way from some locks to the rival explanations, in one set of detectors.</summary>
/// <param name="Bench">The data under the weights that hold in the end.</param>
/// <param name="Lock">The lock that was followed.</param>
/// <param name="Rivals">The explanations that the user's priors allow.</param>
/// <param name="Leader">The best of all, which may have one glitch too many or lie outside those priors.</param>
internal sealed record Inquiry(Workbench Bench, PhaseLock Lock, Rivals Rivals, Explanation Leader)
{
    /// <summary>An explanation that is significant only while SFTs with excess power or a listed line count in full.</summary>
    public Explanation? OnLines { get; init; }

    public Explanation Winner => Rivals.Best;

    /// <summary>Follows the best of some locks, and settles whether excess power along it is a line or the signal itself.</summary>
    public static Inquiry Make(Workbench bench, PhaseLock[] locks, SeedSearch seeds, Question question)
    {
        var inquiry = Explain(bench, locks, question);
        var significant = question.Noise.SignificantLnOdds;
        if (inquiry.Leader.LnOdds >= significant || bench.Weights.Lines is not { } lines
            || lines.TouchedShare < Tuning.Default.WeightChange)
        {
            return Reweighed(inquiry, inquiry, question);
        }

        // What lowered the weights may be a line, or the candidate itself. In that case its own fit restores them.
        var plain = bench.With(bench.Weights with { Lines = null });
        if (seeds.First(plain) is not [var loudest, ..] || loudest.LnOdds < significant
            || plain.Use(fitter => Scales.Weigh(fitter, loudest.Fit)) is not { } onLines || onLines.LnOdds < significant)
        {
            return inquiry;
        }

        var isLine = new LinesNear(plain, onLines.Fit, question.KnownLines).Description is not null;
        inquiry = isLine ? inquiry : Reweighed(inquiry, Explain(plain, [loudest], question), question);
        return inquiry.Leader.LnOdds >= significant ? inquiry : inquiry with { OnLines = onLines };
    }

    /// <summary>The same, unless fewer detectors found a phase that is better in all of them; then the search goes on from there.</summary>
    public Inquiry Resumed(IEnumerable<Inquiry> others, Question question)
    {
        Workbench BenchOf(Inquiry other) => Bench.With(other.Bench.Weights with { Factors = Bench.Weights.Factors });
        double F(Inquiry other) =>
            BenchOf(other).Use(fitter => fitter.Sums(other.Winner.Template).Total(fitter.Nodes, other.Winner.Fit.Cover).F());

        var best = others.MaxBy(F)!;
        if (F(best) < Math.Max(Leader.Fit.F, best.Winner.Fit.F) + Tuning.Default.MostLag)
        {
            return this;
        }

        var resumed = Weighed(BenchOf(best), best.Lock, [[.. best.Winner.Lineage, new(best.Winner.Step, best.Winner.Fit)]], question);
        return resumed.Leader.LnOdds > Leader.LnOdds ? resumed : this;
    }

    private static Inquiry Explain(Workbench bench, PhaseLock[] locks, Question question)
    {
        var free = bench with { Data = bench.Data.Relaxed };
        var whole = bench.Data.Whole;
        var best = locks.MaxBy(each => each.LnOdds)
            ?? throw new InputException("No SFT is left to search. Check the detectors and the known lines.");
        Proposal[] Locked(PhaseLock each) => [new("Lock on to a stretch", each.Fit)];
        Proposal[] Followed(PhaseLock each) =>
        [
            .. Locked(each),
            .. free.Use(fitter => Tracker.Follow(fitter, each.Fit, question.MostGlitches + 1))
                .Select((fit, k) => new Proposal(k == 0 ? "Follow the phase" : "Find the next stretch", fit)),
        ];

        // Noise gets the loudest template that is always on; a signal's rivals come from its track.
        var alwaysOn = bench.Map(locks, (each, fitter) => (Lock: each, Fit: fitter.Refine(each.Fit with { Cover = whole })))
            .MaxBy(each => each.Fit.LnWeightedEvidence);
        List<Proposal[]> starts = [[.. Locked(alwaysOn.Lock), new("Let the signal be always on", alwaysOn.Fit)]];
        if (best.LnOdds >= question.PromisingLnOdds && 2 * best.Fit.F > Resolution.OfJump * Resolution.OfJump)
        {
            bench.Context.Report("Following the phase", 0);
            var steps = Followed(best);
            starts.AddRange(Enumerable.Range(2, steps.Length - 1).TakeLast(2).Select(count => steps[..count]));

            var track = steps[^1].Start;
            starts.AddRange(Unwandering(free, best.Fit, track, question).Select(each => (Proposal[])[.. Locked(best), each]));

            // A lock at the wrong sky position holds for a while, and then looks like a glitch or an end.
            if ((track.GlitchCount > 0 || track.Cover.To - track.Cover.From < 0.9 * (whole.To - whole.From))
                && locks.All(each => each.Fit.Level == bench.Data.Levels[0]))
            {
                var longest = free.Use(fitter => fitter.Sums(track.Template)
                    .Between(fitter.Nodes, track.Cover, fitter.Nodes.Stretches(track.Template)).Max(each => each.F()));
                starts.AddRange(SeedSearch.Wider(free).Where(each => each.Fit.F > longest + Tuning.Default.MostLag).Take(1)
                    .Select(Followed));
            }
        }

        return Weighed(bench, best, starts, question);
    }

    // Strong timing noise can carry a track over a glitch at the cost of whole cycles, and no step along such a track fits that glitch.
    // So the lock is followed again without the noise, for as long as a few glitches might do what the noise did.
    private static IEnumerable<Proposal> Unwandering(Workbench bench, TrackFit locked, TrackFit track, Question question)
    {
        const int MostHidden = 2;
        var least = WanderingHypothesis.Least(bench.Data.Prior);
        if (track.Walk == least)
        {
            return [];
        }

        var steady = bench with { Data = bench.Data with { Prior = WanderingHypothesis.Without(bench.Data.Prior) } };
        var most = Math.Min(question.MostGlitches + 1, track.GlitchCount + MostHidden);
        return steady.Use(fitter => Tracker.Follow(fitter, fitter.Refine(locked with { Walk = least }), most))
            .Where(fit => fit.LnWeightedEvidence > track.LnWeightedEvidence - Tuning.Default.MostLag).TakeLast(MostHidden)
            .Select(fit => new Proposal("Follow the phase without timing noise", fit));
    }

    private static Inquiry Weighed(Workbench bench, PhaseLock locked, List<Proposal[]> starts, Question question)
    {
        var (data, most) = (bench.Data, question.MostGlitches);
        var free = Rivals.Search(bench with { Data = data.Relaxed }, starts, most + 1, question.PromisingLnOdds);
        Explanation[] allowed = [.. free.All.Where(each => each.Fit.GlitchCount <= most)];
        if (allowed.Length > 0 && !data.Prior.HasLimits)
        {
            return new(bench, locked, free with { All = allowed }, free.Best);
        }

        // Each explanation is brought inside the user's limits along its own phase. The middle of the prior is always inside them.
        Proposal[] Limited(Explanation each, Fitter fitter) =>
            [.. each.Lineage, new(each.Step, each.Fit), new("Keep to the given priors",
                fitter.Recast(each.Series, each.Template, WanderingHypothesis.Around(data.Prior, each.Fit.Walk)))];

        Proposal[] middle = [new("Take the candidate as it is", new(data.Prior.Centre, data.Levels[0], data.Whole, TrackFit.Steady))];
        var limited = Rivals.Search(bench, [middle, .. bench.Map(allowed, Limited)], most, question.PromisingLnOdds);
        if (limited.All.Length == 0)
        {
            throw new InputException("No SFT is left to search. Check the detectors and the known lines.");
        }

        // The user's prior may well be wider than the usual one, so better odds alone do not put a fit outside it.
        var isOutside = free.All.Length > 0 && free.Best.LnOdds > limited.Best.LnOdds
            && (free.Best.Fit.GlitchCount > most || free.Best.Fit.F > limited.Best.Fit.F + Resolution.LeastSnrSquared
                || (limited.Best.Walks.IsSignificant && !free.Best.Walks.IsSignificant)
                || (limited.Best.Kind != free.Best.Kind && !data.Prior.Glitches.AlwaysRecovers));
        return new(bench, locked, limited with { IsCutShort = free.IsCutShort || limited.IsCutShort }, isOutside
            ? free.Best
            : limited.Best);
    }

    // The first weights took every excess of power for noise. Now only what a fit leaves over is.
    private static Inquiry Reweighed(Inquiry inquiry, Inquiry fitted, Question question)
    {
        const int MostRounds = 2;
        for (var round = 0; round < MostRounds && fitted.Leader.LnOdds >= question.PromisingLnOdds
            && inquiry.Bench.Weights.Lines is { IsEmpty: false }; round++)
        {
            var (bench, fit) = (inquiry.Bench, fitted.Leader.Fit);
            var beside = bench.With(bench.Use(fitter => bench.Weights.Beside(fitter, fit)));
            var restored = beside.WeightsAlong(fit.Template).Zip(bench.WeightsAlong(fit.Template), (now, then) => now - then).Average();
            if (restored < Tuning.Default.WeightChange && ReferenceEquals(inquiry, fitted))
            {
                break;
            }

            var starts = fitted.Rivals.All.Prepend(fitted.Leader).DistinctBy(each => each.Kind)
                .Select(each => (Proposal[])[.. each.Lineage, new(each.Step, each.Fit)]);
            inquiry = fitted = Weighed(beside, fitted.Lock, [.. starts], question);
        }

        return inquiry;
    }
}
