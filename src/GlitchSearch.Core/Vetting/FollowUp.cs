using GlitchSearch.Data;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>Vets a candidate: every search and check, and a verdict.</summary>
public static class FollowUp
{
    /// <summary>Follows up the candidate of a request.</summary>
    public static FollowUpResult Run(SftData data, SearchRequest request, FollowUpSettings? settings = null, RunContext? context = null)
    {
        (settings, context) = (settings ?? new(), context ?? RunContext.Default);
        Check(request, settings);
        var space = SearchSpace.Resolve(request with { Segments = null, GlitchCount = request.GlitchCount is 0 ? null : request.GlitchCount }, data);
        var seed = Seeds.For(settings.Seed, context, () => $"follow-up {data.Fingerprint} {space.Key}");
        var most = MostGlitches(space, settings);
        var (layout, counts) = (new SftLayout(data, context), Enumerable.Range(0, most + 1).ToArray());
        var hypotheses = new Hypotheses(layout, space, counts[1..], EvidenceMethod.Auto, seed, context);

        var (onSource, statistic) = (hypotheses.Glitching(1), new FStatistic(layout, space.AssumeSqrtSn, context));
        if (onSource.Peaks?.TwoF == SegmentSums.NeutralTwoF * onSource.Model.Space.AmplitudeSets)
        {
            throw new InputException(Invariant($"The data has {data.SftCount} SFTs, too few to tell the two polarisations apart on either side of a glitch. Give more data."));
        }

        var lone = LoneDetector.Find(onSource, context);
        if (lone is not null && lone.Confirmation(statistic, lone.Template) is not null)
        {
            // One wave in several detectors that do not add up: a timing or calibration fault. The best detector decides.
            var alone = Run(lone.Data, request with { Spins = space.Spins, ReferenceTime = space.ReferenceTime, AssumeSqrtSn = lone.Space.AssumeSqrtSn }, settings with { Seed = seed }, context);
            if (alone.Verdict is Verdict.Glitch or Verdict.Smooth && lone.Confirmation(statistic, alone.Best) is { } confirmation)
            {
                return alone with
                {
                    Data = data,
                    Request = request,
                    Detectors = statistic.Shares(alone.Best, lone.Detector),
                    Reasons = [$"{lone.Finding} Yet {confirmation}, so they see one source and are out of phase. The rest uses {lone.Detector} alone.", .. alone.Reasons.Where(r => r != Findings.OneDetector)],
                    Warnings = [$"The detectors are out of phase, so only {lone.Detector} was used. Check their timing and calibration.", .. alone.Warnings],
                };
            }
        }

        var sampler = new McmcSettings { Walkers = Math.Max(50, 4 * hypotheses.Glitching(counts[^1]).Model.Dimension), BurnIn = 200, Steps = 600, Seed = seed };
        McmcResult[] searches = [.. counts.Select(count => hypotheses.Glitching(count)).Select(l => l.Model.Dimension > 0 ? McmcSearch.Run(l, sampler, context) : McmcSearch.OfOneTemplate(l, sampler))];
        BayesFactorResult[] factors = [.. counts[1..].Select(count => hypotheses.Compare(count, new() { GlitchCounts = [count], Seed = seed }))];
        var (probabilities, evidences) = hypotheses.CountProbabilities(counts[^1]);

        // On and off source, the very same procedure finds the loudest template.
        var significance = OffSource.Measure(onSource, onSource.Peaks?.TwoF ?? searches[1].TwoF, settings.OffSourceCount, context);
        var shares = statistic.Shares(searches[1].Best);
        var (verdict, preferred, reasons) = new Findings(
            significance,
            OffSource.GaussianBound(onSource.Model, significance.OnSourceTwoF),
            settings.FalseAlarmThreshold,
            shares,
            lone,
            SteadyLine.Find(statistic.Whitened(searches[1].Best), shares),
            probabilities,
            evidences,
            [.. counts.Select(count => count == 0 ? searches[0].TwoF : hypotheses.Glitching(count, coherent: true).Peaks?.TwoF ?? searches[count].TwoF)],
            searches.Max(s => s.TwoF)).Judge();

        // The posterior of noise or of a line is not expected to converge, or to lie inside the prior.
        var isSignal = verdict is not (Verdict.Noise or Verdict.Instrumental);
        var doubts = evidences.SelectMany((e, count) => Hypotheses.Doubts(Invariant($"probability of glitch count {count}"), e));
        return new()
        {
            Data = data,
            Space = searches[preferred].Space,
            Request = request,
            Settings = settings with { Seed = seed },
            Candidate = request.Candidate ?? Candidate.From(Centre(space.WithoutGlitches(1))),
            Verdict = verdict,
            Reasons = preferred == settings.MaxGlitchCount ? [.. reasons, "That is the most glitches that were tried; raise MaxGlitchCount to look for more."] : reasons,
            Best = searches[preferred].Best,
            TwoF = searches[preferred].TwoF,
            GlitchCountProbability = probabilities,
            Significance = significance,
            Detectors = isSignal ? statistic.Shares(searches[preferred].Best) : shares,
            Searches = searches,
            BayesFactors = factors,
            Warnings = isSignal ? [.. searches[preferred].Warnings.Concat(factors[Math.Max(1, preferred) - 1].Warnings).Concat(doubts).Distinct()] : onSource.Model.Warnings(),
        };
    }

    /// <summary>The frequencies in Hz that a follow-up may use; its result does not depend on data outside them.</summary>
    internal static Interval Band(SearchRequest request, FollowUpSettings settings, double start, double end, double sftDuration)
    {
        var bounds = SpaceResolver.Resolve(request with { Segments = null }, start, end, null).Bounds();
        var spins = bounds.SpinOfAnyStretch(0, start).Union(bounds.SpinOfAnyStretch(0, end));
        var margin = 1.06e-4 * spins.High + (settings.OffSourceCount + 2) * (2e-4 + spins.Width) + 70 / sftDuration;
        return new(spins.Low - margin, spins.High + margin);
    }

    /// <summary>One known epoch leaves room for one glitch.</summary>
    internal static int MostGlitches(SearchSpace space, FollowUpSettings settings) => space.Glitches is [{ Time.IsFixed: true }] ? 1 : settings.MaxGlitchCount;

    internal static void Check(SearchRequest request, FollowUpSettings settings)
    {
        InputException.RequireBetween(settings.MaxGlitchCount, 1, Limits.Glitches, nameof(settings.MaxGlitchCount));
        InputException.RequireBetween(settings.OffSourceCount, 0, 10_000, nameof(settings.OffSourceCount));
        InputException.RequireBetween(settings.FalseAlarmThreshold, 0, 1, nameof(settings.FalseAlarmThreshold));
        if (request.Segments > 1)
        {
            throw new InputException("A follow-up chooses its own segments, one more than the glitches of each search. Leave out Segments.");
        }
    }

    private static Template Centre(SearchSpace space)
    {
        var map = new ParameterMap(space);
        return map.ToTemplate(map.Medians());
    }
}
