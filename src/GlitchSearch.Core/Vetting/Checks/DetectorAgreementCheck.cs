using GlitchSearch.Ladder;

namespace GlitchSearch.Vetting;

/// <summary>
/// Do the detectors agree in amplitude and phase, in every stretch? Letting each have its own amplitudes then adds a
/// chi-squared of four degrees of freedom for each further detector.
/// </summary>
internal sealed class DetectorAgreementCheck : ICheck
{
    public string Name => "Detectors agree";

    public Finding Run(Investigation investigation)
    {
        var data = investigation.Data;
        var count = data.DetectorSlots.Count(slots => slots.Length > 0);
        if (count < 2)
        {
            return Finding.Skipped("There is no second detector to compare with.");
        }

        var fit = investigation.Winner.Fit;
        var sums = investigation.Use(fitter => DetectorSums.ByStretch(fitter, fit));
        var stretches = Enumerable.Range(0, fit.GlitchCount + 1).ToArray();
        var excess = stretches.Sum(k => 2 * (sums.Sum(own => own[k].F()) - sums.Select(own => own[k]).Aggregate((sum, each) => sum + each).F()));
        var freedom = 4 * (count - 1) * stretches.Length;
        var gain = Invariant($"amplitudes of their own add {excess:F1} to 2F, where noise adds {freedom}");
        return Finding.AtMost(
            "2F gained by separate detectors",
            excess,
            Finding.MostExcess(freedom, 2 * fit.F),
            $"The detectors agree: {gain}.",
            $"The detectors differ in amplitude or phase: {gain}. Check their calibration and timing, and follow up each detector alone.");
    }
}
