using GlitchSearch.Data;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;
using GlitchSearch.Vetting;

namespace GlitchSearch.Searches;

/// <summary>Vets a candidate: a ladder of coherence times, the rival explanations, every check, and a verdict.</summary>
public static class FollowUp
{
    // The kernel's 8 bins, 8 more for an SFT's weight, and half of the running median's window.
    private const int MarginBins = 70;

    /// <summary>Follows up the candidate of a request.</summary>
    public static FollowUpResult Run(SftData data, SearchRequest request, FollowUpSettings? settings = null, RunContext? context = null) =>
        Run(data, request, settings ?? new(), context ?? RunContext.Default, _ => false)!;

    /// <summary>The same, but it ends with null as soon as the ladder has a significant lock that the caller already knows.</summary>
    internal static FollowUpResult? Run(SftData data, SearchRequest request, FollowUpSettings settings, RunContext context, Func<Sighting,
        bool> isKnown)
    {
        Check(request, settings);

        // What the data was heterodyned with is a candidate like any other. Of a simulated signal, only spins and sky are used.
        var stated = request with { Candidate = request.Candidate ?? data.Heterodyne?.Candidate };
        var prior = PriorOf(stated, settings, data.StartTime, data.EndTime, data.DefaultCandidate, IsTimed(stated.Candidate, data));
        settings = settings with { Seed = Seeds.For(settings.Seed, context, () => $"follow-up {data.Fingerprint} {prior.Space.Key}") };
        var most = Math.Min(Limits.Glitches, Math.Max(MostGlitches(prior.Space, settings), prior.Glitches.Stated.Length));
        var question = new Question(most, NoiseHypothesis.For(settings, stated.Candidate), settings.KnownLines);

        var band = new OutlierData(SftLayout.Shared(data, context), prior, 0, context);
        var bench = new Workbench(band, band.Plain with { Lines = new(band, settings.KnownLines, context) }, context);
        var seeds = new SeedSearch(bench with { Data = band.Relaxed }, settings.WeakestTwoF);
        var locks = seeds.Until(bench with { Data = band.Relaxed }, question.SecureLnOdds);
        if (locks is [var best, ..] && best.LnOdds >= question.Noise.SignificantLnOdds
            && isKnown(new(new(best.Fit.Template) { Transient = TransientHypothesis.WindowOf(band, best.Fit.Cover) }, 2 * best.Fit.F)))
        {
            return null;
        }

        var investigation = new Investigation(question, Inquiry.Make(bench, locks, seeds, question))
            .WithEachDetector(bench, seeds)
            .WithOffSource(seeds, settings.OffSourceCount);
        var (verdict, checks) = VerdictRule.Judge(investigation);
        return FollowUpOutcome.Of(investigation, request, settings, verdict, checks) with { WeakestTwoF = seeds.WeakestTwoF };
    }

    /// <summary>The frequencies in Hz that a follow-up may use; its result does not depend on data outside them.</summary>
    internal static Interval Band(SearchRequest request, FollowUpSettings settings, double start, double end, double sftDuration)
    {
        const double MostDoppler = 1.1e-4;
        const int Instants = 64;
        var prior = PriorOf(request, settings, start, end, null);
        var source = new Template(prior.Centre) { Orbit = null };
        var times = Enumerable.Range(0, Instants + 1).Select(k => start + (end - start) * k / Instants);
        double[] frequencies = [.. times.Select(time => source.Phase(time).Frequency)];
        var shift = (MostDoppler + (prior.Centre.Orbit?.MostSpeed ?? 0) * 1.2) * frequencies.Max();
        var reach = OutlierData.WantedReach(prior, settings.OffSourceCount);
        var margin = shift + reach + 4 * OutlierData.GlitchReach(prior) + MarginBins / sftDuration;
        return new(frequencies.Min() - margin, frequencies.Max() + margin);
    }

    /// <summary>One known epoch leaves room for one glitch.</summary>
    internal static int MostGlitches(SearchSpace space, FollowUpSettings settings) =>
        space.Glitches is [{ Time.IsFixed: true }] ? 1 : settings.MaxGlitchCount;

    internal static void Check(SearchRequest request, FollowUpSettings settings)
    {
        InputException.RequireBetween(settings.MaxGlitchCount, 1, Limits.Glitches, nameof(settings.MaxGlitchCount));
        InputException.RequireBetween(settings.OffSourceCount, 0, 10_000, nameof(settings.OffSourceCount));
        InputException.RequireBetween(settings.FalseAlarmThreshold, 0, 1, nameof(settings.FalseAlarmThreshold));
        InputException.RequirePositive(settings.WeakestTwoF ?? 1, nameof(settings.WeakestTwoF));
        InputException.RequireBetween(settings.Trials ?? 1, 1, double.MaxValue, nameof(settings.Trials));
        settings.Priors.Check();
        if (request.Segments > 1)
        {
            throw new InputException("A follow-up chooses its own segments, rung by rung. Leave out Segments.");
        }
    }

    private static OutlierPrior PriorOf(SearchRequest request, FollowUpSettings settings, double start, double end, Candidate? ofData,
        bool isTimed = false)
    {
        // A row of a toplist states no errors; they follow from the search that reported it.
        request = request.Candidate is { Search: not null } row
            ? request with { Candidate = FirstStageErrors.Complete(row, start, end) }
            : request;
        var glitching = request with { Segments = null, GlitchCount = request.GlitchCount is 0 ? null : request.GlitchCount };
        return new(request, SpaceResolver.Resolve(glitching, start, end, ofData), settings.Priors, start, end, isTimed);
    }

    // Only a solution that keeps in phase with the star is any use for a heterodyne.
    private static bool IsTimed(Candidate? candidate, SftData data) =>
        candidate is not null && data.Heterodyne?.Candidate is { } star
        && (candidate.Alpha, candidate.Delta) == (star.Alpha, star.Delta)
        && candidate.Between(data.StartTime, data.EndTime).Spins.SequenceEqual(star.Between(data.StartTime, data.EndTime).Spins);
}
