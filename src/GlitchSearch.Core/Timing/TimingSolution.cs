using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>What a result says of a star, as one solution that keeps in phase with it.</summary>
internal static class TimingSolution
{
    /// <summary>A template with a further tabulated phase, which may be null.</summary>
    public static Template With(this Template template, PhaseTable? wander) =>
        wander is null ? template : new(template) { Wander = PhaseTable.Sum(template.Wander, wander) };

    /// <summary>The wandering that a result has fitted beyond its template; null without one.</summary>
    public static PhaseTable? WanderOf(object? result) => (result as FollowUpResult)?.Wander ?? (result as TimingResidualResult)?.Wander;

    /// <summary>The best template with the fitted wandering.</summary>
    public static Template TrackOf(SearchResult result) => result.Best.With(WanderOf(result));

    /// <summary>
    /// The best template, without the fitted wandering, and the amplitudes that fit along with it. The paper's statistic does not
    /// depend on a glitch's phase jump, so the jumps are fitted here where the data rejects the template's own.
    /// </summary>
    public static Signal Of(SearchResult result, RunContext context)
    {
        // Fitting a jump that is right already adds to 2F a chi-squared of one degree of freedom.
        const double Significant = 9, PerJump = 2;
        var best = result.Best;
        var sums = new TrackSums(result.Data, TrackOf(result), result.Space.AssumeSqrtSn, context);
        var angles = new double[best.Glitches.Count + 1];
        var joined = CoherentSum.Maximise(sums.Stretches, angles);
        if (joined.TwoF - sums.Whole.TwoF < Significant + PerJump * best.Glitches.Count)
        {
            return new(best, sums.Whole.FitAmplitude(sums.Kernel.Data.Gain));
        }

        var glitches = best.Glitches.Select((glitch, k) => new Glitch(glitch.Time, glitch.Jumps)
        {
            Decays = glitch.Decays,
            PhaseJump = Math.IEEERemainder(glitch.PhaseJump + angles[k + 1] - angles[k], Math.Tau),
        });
        return new(new Template(best) { Glitches = glitches.Freeze() }, joined.FitAmplitude(sums.Kernel.Data.Gain));
    }

    /// <summary>The posterior of each parameter that a result sampled.</summary>
    public static (Parameter Parameter, ParameterSummary Summary)[] Posterior(AnalysisResult result)
    {
        var rows = (result as TransientSearchResult)?.Summary ?? EarlierSearch.PosteriorOf(result)?.Summary ?? [];
        return [.. rows.Select(row => (Parameter: ParameterTable.Find(row.Name)!, row)).Where(each => each.Parameter is not null)];
    }

    /// <summary>
    /// The solution of a search as a candidate: its errors are the posterior's standard deviations, and its wander includes the
    /// fitted one. Its warnings say why it may not keep in phase with a star.
    /// </summary>
    public static Candidate CandidateOf(SearchResult result, RunContext context)
    {
        var followUp = result as FollowUpResult;
        var searched = followUp?.Candidate ?? result.Space.Candidate;
        var doubt = followUp?.Verdict switch
        {
            Verdict.Noise or Verdict.Instrumental =>
                $"The verdict is {followUp.Verdict}, so this is the loudest template and no star's solution.",
            Verdict.Inconclusive => "The verdict is Inconclusive, so this solution may be wrong or incomplete.",
            null when result.Space.Segments > 1 =>
                "The search had several Segments, so its template may not keep in phase from one to the next.",
            _ => null,
        };
        var hasAmplitudes = doubt is null || followUp?.Verdict == Verdict.Inconclusive;
        var candidate = Candidate.From(hasAmplitudes ? Of(result, context) : result.Best, searched?.Name ?? "");
        Dictionary<string, double> errors = [];
        foreach (var (parameter, summary) in Posterior(result).Where(each => each.Summary.StandardDeviation > 0))
        {
            errors[CandidateMerge.ErrorName(parameter)] = summary.StandardDeviation;
        }

        return candidate with
        {
            Wander = TrackOf(result).Wander,
            TwoF = followUp?.TrackTwoF ?? result.TwoF,
            Uncertainties = errors,
            Fitted = [.. errors.Keys],
            Extra = searched?.Extra ?? candidate.Extra,
            Warnings = doubt is null ? [] : [doubt],
        };
    }
}
