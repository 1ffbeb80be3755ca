using GlitchSearch.Ladder;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>Puts the result of a follow-up together, once its verdict is known.</summary>
internal static class FollowUpOutcome
{
    public static FollowUpResult Of(
        Investigation investigation, SearchRequest request, Verdict verdict, CheckResult[] checks, RunContext context)
    {
        var data = investigation.Data;
        var paper = data.Prior.Space;
        var seed = investigation.Settings.Seed!.Value;

        // The posterior of noise or of a line means nothing, and its best template is that of a smooth wave.
        var isSignal = verdict is not (Verdict.Noise or Verdict.Instrumental);
        var fits = Enumerable.Range(0, investigation.MostGlitches + 1).Select(count => FitOf(investigation, count, isSignal)).ToArray();
        var preferred = isSignal ? investigation.Winner.Kind.GlitchCount : 0;
        var posteriors = new Posteriors(investigation, seed, context);
        McmcResult PosteriorOf(TrackFit fit, int count) =>
            isSignal ? posteriors.Sample(fit, isWinner: count == preferred) : posteriors.OfOneTemplate(fit);

        McmcResult[] searches = [.. fits.Select(PosteriorOf)];

        var best = searches[preferred].Best;
        var twoF = new FStatistic(data.Layout, paper.AssumeSqrtSn, context).Compute(best, coherent: paper.Coherent).TwoF;
        var papersSearch = new PapersSearch(investigation, request, best);
        var candidate = request.Candidate ?? data.Data.Heterodyne?.Candidate;
        return new()
        {
            Data = data.Data,
            Space = papersSearch.Space,
            Request = request,
            Settings = investigation.Settings,
            Candidate = candidate ?? Candidate.From(data.Prior.Centre),
            Verdict = verdict,
            Reasons = Reasons.For(investigation, verdict, checks, best, twoF),
            Best = best,
            TwoF = twoF,
            GlitchCountProbability = [.. fits.Select((_, count) => investigation.Probability(kind => kind.GlitchCount == count))],
            Significance = OffSourceCheck.Measure(investigation),
            Detectors = investigation.Use(fitter => DetectorSums.Shares(fitter, fits[preferred]), data.Plain),
            Stages = investigation.Use(fitter => Stages.To(fitter, investigation.Winner)),
            Checks = checks,
            Searches = searches,
            BayesFactors = [.. fits.Skip(1).Select((fit, k) => papersSearch.Compare(k + 1, fit, isSignal, seed, context))],
            Warnings =
            [
                .. paper.Candidate?.Warnings ?? [],
                .. DataWarnings.For(data.Whitened, TemplateBounds.Of(data.Prior.Centre), paper.AssumeSqrtSn is not null),
                .. BandWarnings(data),
                .. searches[preferred].Warnings,
            ],
        };
    }

    private static IEnumerable<string> BandWarnings(OutlierData data)
    {
        var room = data.RoomOnBothSides;
        if (room < GlitchPrior.UsualJump)
        {
            yield return $"The band leaves only {Wording.Short(room)} Hz beside the candidate's track, so larger jumps were not searched. "
                + "Load a wider band.";
        }
    }

    // The winner, and for every other count the best fit to all the data.
    private static TrackFit FitOf(Investigation investigation, int count, bool isSignal)
    {
        var data = investigation.Data;
        var rival = isSignal && investigation.Winner.Kind.GlitchCount == count
            ? investigation.Winner
            : investigation.Rivals.FirstOrDefault(each => each.Kind.GlitchCount == count && !each.Kind.IsTransient);
        if (rival is not null)
        {
            return rival.Fit;
        }

        // No rival of this count found room. It still gets a fit, from glitches of no size.
        var glitches = Enumerable.Range(0, count).Select(glitch =>
        {
            var epochs = data.Prior.Glitches.Epochs(glitch, count);
            return data.Prior.Glitches.New(epochs.Low + epochs.Width * (glitch + 1) / (count + 1), 0, 0);
        });
        var template = investigation.Winner.Template.WithGlitches(glitches);
        return investigation.Use(fitter => fitter.Refine(template, data.Levels[0], data.Whole));
    }
}
