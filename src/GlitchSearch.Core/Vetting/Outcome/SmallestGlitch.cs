using GlitchSearch.Sampling;

namespace GlitchSearch.Vetting;

/// <summary>
/// The jump in frequency that would have been called a glitch nine times in ten. Jumps are added to the signal's own phases at many
/// epochs, and each is weighed against the timing noise that could mimic it, as a real one is.
/// </summary>
internal static class SmallestGlitch
{
    // The share of the epochs at which it must be seen, and the share of the span at each end that is left out, as in the paper's prior.
    private const double Share = 0.9, Margin = 0.1;

    private const int Epochs = 30, Bisections = 9;

    /// <summary>The jump in Hz; null where none in the prior would be seen so often.</summary>
    public static double? Of(Explanation winner)
    {
        var (model, series, prior) = (winner.Walks.Model, winner.Series, winner.Walks.Model.Prior);
        var free = StepScan.SamplesOf(series);
        if (free.Length == 0)
        {
            return null;
        }

        var (start, span) = (series.Times[0], series.Times[^1] - series.Times[0]);
        double[] times = [.. Enumerable.Range(0, Epochs).Select(k => start + span * (Margin + (1 - 2 * Margin) * (k + 0.5) / Epochs))];
        var samples = Array.ConvertAll(times, time => free.FirstOrDefault(j => j >= series.AtTime(time), free[^1]));
        (StepScan Scan, double LnMass)[] scans =
        [
            .. WanderingHypothesis.All(prior).Select(walk => new StepScan(model, walk, samples))
                .Select(scan => (scan, scan.LnEvidence + WanderingHypothesis.LnPrior(prior, scan.Solver.Walk))),
        ];
        var top = scans.Max(each => each.LnMass);
        var rate = series.Weights.Sum() / span;

        bool IsSeen(int k, double jump)
        {
            // A glitch in a gap has added a phase by the next sample. An epoch that is off by d costs (2 pi jump)^2 rate d^3 / 24 in ln L.
            var gap = series.Times[samples[k]] - series.Times[samples[k] - 1];
            var late = gap > span / Epochs ? series.Times[samples[k]] - times[k] : 0;
            var step = new WalkState(Math.IEEERemainder(Math.Tau * jump * late, Math.Tau), Math.Tau * jump, 0);
            var width = Math.Max(gap, Math.Max(4 / rate, 2 * Math.Cbrt(24 / (step.Rate * step.Rate * rate))));
            List<double> without = [], with = [];
            foreach (var (scan, lnMass) in scans)
            {
                var pull = scan.Information[k].Times(step);
                without.Add(lnMass - step.Dot(scan.Scores[k]) - step.Dot(pull) / 2);
                with.Add(lnMass > top - Tuning.Default.MostLag
                    ? without[^1] + scan.LnOfGlitch(k, scan.Scores[k].Plus(1, pull))
                    : double.NegativeInfinity);
            }

            var lnPrior = GlitchingHypothesis.LnOddsOfNext(prior, winner.Kind.Glitches)
                + Math.Log((winner.Kind.Glitches + 1) * Math.Min(1, width / prior.Span));
            return LogSum.Of([.. with]) + lnPrior - LogSum.Of([.. without]) > VerdictRule.SureLnOdds;
        }

        double Threshold(int k)
        {
            var (low, high) = (1e-3 / span, prior.Glitches.JumpRange.High);
            for (var round = 0; round < Bisections; round++)
            {
                var middle = Math.Sqrt(low * high);
                (low, high) = IsSeen(k, middle) ? (low, middle) : (middle, high);
            }

            return high < prior.Glitches.JumpRange.High ? high : double.PositiveInfinity;
        }

        var jump = Enumerable.Range(0, Epochs).Select(Threshold).Order().ElementAt((int)(Share * Epochs));
        return double.IsFinite(jump) ? jump : null;
    }
}
