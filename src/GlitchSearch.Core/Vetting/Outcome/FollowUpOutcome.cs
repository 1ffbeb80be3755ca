using System.Numerics;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>Puts the result of a follow-up together, once its verdict is known.</summary>
internal static class FollowUpOutcome
{
    // Every result holds at least the counts up to this one, and one more than it found.
    private const int LeastCounts = 2;

    public static FollowUpResult Of(Investigation investigation, SearchRequest request, FollowUpSettings settings, Verdict verdict,
        CheckResult[] checks)
    {
        var (data, context, seed) = (investigation.Data, investigation.Bench.Context, settings.Seed!.Value);
        var paper = data.Prior.Space;

        // The posterior of noise or of a line means nothing, and its best template is that of a smooth wave.
        // Where a detector is at fault, the others have the signal.
        var isSignal = verdict is not (Verdict.Noise or Verdict.Instrumental);
        var inquiry = isSignal && investigation.IsFaulty ? investigation.Fault!.Rest : investigation.Joint;
        var (winner, rivals) = (inquiry.Winner, inquiry.Rivals);
        var preferred = isSignal ? winner.Fit.GlitchCount : 0;
        var most = Math.Min(investigation.Question.MostGlitches, Math.Max(LeastCounts, preferred + 1));
        Explanation? BestOf(int count) =>
            isSignal && count == preferred
                ? winner
                : rivals.All.FirstOrDefault(each => each.Fit.GlitchCount == count && !each.Kind.IsTransient);

        TrackFit[] fits = [.. Enumerable.Range(0, most + 1).Select(count => BestOf(count)?.Fit ?? Filler(inquiry, count))];
        var posteriors = new Posteriors(investigation, seed);
        McmcResult[] searches =
        [
            .. fits.Select((fit, count) =>
                isSignal && BestOf(count) is { } own ? posteriors.Sample(own, count == preferred) : posteriors.OfOneTemplate(fit)),
        ];

        var (best, wander) = (searches[preferred].Best, StatedFit.Of(investigation, fits[preferred]).Wander);
        var twoF = new FStatistic(data.Layout, paper.AssumeSqrtSn, context).Compute(best, coherent: paper.Coherent).TwoF;
        var papersSearch = new PapersSearch(inquiry.Bench, request, best, fits[0]);
        var candidate = request.Candidate ?? data.Data.Heterodyne?.Candidate;
        var smallest = isSignal ? SmallestGlitch.Of(winner) : null;
        var amplitude = isSignal ? inquiry.Bench.Use(fitter => Strain(fitter, winner.Fit, seed)) : default((double H0, double Error)?);
        return new()
        {
            Data = data.Data,
            Space = papersSearch.Space,
            Request = request,
            Settings = settings,
            Candidate = candidate ?? Candidate.From(data.Prior.Centre),
            Verdict = verdict,
            Reasons = Reasons.For(investigation, verdict, checks, twoF, smallest, searches[preferred]),
            Best = best,
            TwoF = twoF,
            TrackTwoF = 2 * fits[preferred].F,
            Wander = wander,
            TimingNoise = isSignal ? winner.Walks.TimingNoise(0.5) : null,
            TimingNoiseInterval = isSignal ? winner.Walks.TimingNoiseInterval() : [],
            SpinDownNoise = isSignal ? winner.Walks.SpinDownNoise(0.5) : null,
            SmallestGlitch = smallest,
            H0 = amplitude?.H0,
            H0Error = amplitude?.Error,
            GlitchCountProbability =
                [.. fits.Select((_, count) => rivals.Probability(each => Math.Min(each.Kind.Glitches, most) == count))],
            Significance = OffSourceCheck.Measure(investigation),
            Detectors = investigation.Use(fitter => DetectorSums.Shares(fitter, fits[preferred]), data.Plain),
            Stages = inquiry.Bench.Use(fitter => Stages.To(fitter, inquiry.Lock, winner)),
            Checks = checks,
            Searches = searches,
            BayesFactors =
                [.. fits.Skip(1).Select(fit => papersSearch.Compare(fit, isSignal, isSignal && winner.Walks.IsSignificant, seed))],
            Warnings =
            [
                .. paper.Candidate?.Warnings ?? [],
                .. DataWarnings.For(data.Whitened, TemplateBounds.Of(data.Prior.Centre), paper.AssumeSqrtSn is not null),
                .. LimitWarnings(data, rivals),
            ],
        };
    }

    private static IEnumerable<string> LimitWarnings(OutlierData data, Rivals rivals)
    {
        var room = $"The band leaves only {Wording.Short(data.RoomOnBothSides)} Hz beside the candidate's track";
        if (data.RoomOnBothSides < data.Prior.Science.LargestJump)
        {
            yield return $"{room}, so larger jumps were not searched. Load a wider band.";
        }

        if (data.Prior.Levels.Except(data.Levels).Any(level => !level.IsBeyondAGlitch))
        {
            yield return $"{room}, so the prior was widened only to {Wording.Of(data.Widest)}. "
                + "A signal further off may be missed, or look like one that glitches. Load a wider band.";
        }

        if (data.Prior.LacksErrors
            && data.Prior.Space.Candidate?.Warnings.Any(each => each.Contains(FirstStageErrors.Unknown, StringComparison.Ordinal)) != true)
        {
            yield return FirstStageErrors.Unknown;
        }

        if (rivals.IsCutShort)
        {
            yield return "The search for explanations ended at its limit, with some still to try. Narrow the priors, or follow up part of the data.";
        }
    }

    // No explanation has this count. It still gets a template: the winner's, with its first glitches or further ones of no size.
    private static TrackFit Filler(Inquiry inquiry, int count)
    {
        var (fit, data) = (inquiry.Winner.Fit, inquiry.Bench.Data);
        var kept = fit.Template.Glitches.Where(glitch => !glitch.IsPhaseStep()).Take(count).ToList();
        var added = Enumerable.Range(kept.Count, count - kept.Count).Select(glitch => data.Prior.Glitches.Typical(glitch, count));
        var start = fit with { Template = fit.Template.WithGlitches(kept.Concat(added)), Cover = data.Whole };
        return inquiry.Bench.Use(fitter => fitter.Refine(start, isRough: true));
    }

    // The error is the scatter of the fit over draws of the noise, whose covariance in Fa and Fb is the antenna matrix.
    private static (double H0, double Error) Strain(Fitter fitter, TrackFit fit, long seed)
    {
        const int Draws = 400;
        var sums = fitter.Sums(fit.Template).Total(fitter.Nodes, fit.Cover);
        var (gain, (a, _, c)) = (fitter.Data.Whitened.Gain, sums.Matrix);
        var random = new RandomStream(seed);
        Complex Noise() => random.NextNormals() is var (x, y) ? new Complex(x, y) / Math.Sqrt(2) : 0;
        double Drawn(Complex first, Complex second) => (sums with
        {
            Fa = sums.Fa + Math.Sqrt(a) * first,
            Fb = sums.Fb + (c * first + Math.Sqrt(Math.Max(0, sums.Matrix.Determinant)) * second) / Math.Sqrt(a),
        }).FitAmplitude(gain).H0;

        var h0 = sums.FitAmplitude(gain).H0;
        return (h0, a > 0 ? Enumerable.Range(0, Draws).Select(_ => Drawn(Noise(), Noise()) - h0).RootMeanSquare() : 0);
    }
}
