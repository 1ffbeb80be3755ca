using GlitchSearch.Data;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// A detector whose own loudest template is far above that of all detectors together. No wave does that: it is a line in
/// that detector, or a fault in the phase between detectors.
/// </summary>
/// <param name="Data">Its data.</param>
/// <param name="Space">The search, for its data alone.</param>
/// <param name="Template">Its loudest template.</param>
/// <param name="TwoF">The statistic there.</param>
/// <param name="JointTwoF">The loudest statistic of all detectors together.</param>
internal sealed record LoneDetector(SftData Data, SearchSpace Space, Template Template, double TwoF, double JointTwoF)
{
    // The loudest templates of two searches of noise differ by some 5 in 2F.
    private const double Margin = 17;

    public string Detector => Data.Series[0].Detector;

    public string Finding => Invariant($"The detectors disagree: {Detector} alone reaches 2F {TwoF:F0}, and all together only {JointTwoF:F0}.");

    /// <summary>The signal-to-noise ratio that a 2F summed over so many stretches stands for.</summary>
    public static double Snr(double twoF, int stretches) => Math.Sqrt(Math.Max(0, twoF - SegmentSums.NeutralTwoF * stretches));

    /// <summary>Searches each detector by itself; null if there is only one, or none stands out.</summary>
    public static LoneDetector? Find(GlobalSearch joint, RunContext context)
    {
        var (data, space) = (joint.Model.Data, joint.Model.Space);
        if (data.Series.Count == 1 || joint.Peaks is null)
        {
            return null;
        }

        var levels = space.AssumeSqrtSn?.For(data.Detectors, nameof(space.AssumeSqrtSn));
        LoneDetector? Search(SftSeries series, int index)
        {
            var alone = data.WithSeries([series], data.FirstBin) with { SqrtSn = [.. data.SqrtSn.Skip(index).Take(1)], Origin = "" };
            var own = space with { AssumeSqrtSn = levels is null ? null : NoiseLevels.Of(levels[index]) };

            // A detector that missed part of the prior cannot be given the same search.
            if (own.Glitches.Any(g => g.Time.Minimum < alone.StartTime || g.Time.Maximum > alone.EndTime) || joint.Model.Whitened.IsUnusable(index))
            {
                return null;
            }

            var search = new GlobalSearch(SearchModel.Prepare(alone, own, context), context);
            return search.Peaks?.TwoF > 1.1 * joint.Peaks.TwoF + Margin + Math.Sqrt(64.0 * (space.AmplitudeSets - 1)) && search.Best() is var (template, twoF)
                ? new(alone, own, template, twoF, joint.Peaks.TwoF)
                : null;
        }

        return data.Series.Select(Search).OfType<LoneDetector>().MaxBy(d => d.TwoF);
    }

    /// <summary>Says so if another detector shows a template clearly, and about as strongly as this one's amplitudes predict.</summary>
    public string? Confirmation(FStatistic joint, Template template)
    {
        var stretches = template.Glitches.Count + 1;
        return joint.Shares(template, Detector)
            .Where(d => d.Detector != Detector && Snr(d.TwoF, stretches) > 6 && Snr(d.TwoF, stretches) / Snr(d.ExpectedTwoF, stretches) is > 0.6 and < 1.6)
            .Select(d => Invariant($"{d.Detector} has 2F {d.TwoF:F0} at the same template, where {d.ExpectedTwoF:F0} is expected"))
            .FirstOrDefault();
    }
}
