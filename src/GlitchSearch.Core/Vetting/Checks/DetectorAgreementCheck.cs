using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>
/// Do the detectors agree in amplitude and phase, in every stretch? Letting each have its own amplitudes then adds a
/// chi-squared of four degrees of freedom for each further detector.
/// </summary>
internal sealed class DetectorAgreementCheck : ICheck
{
    public string Name => "Detectors agree";

    /// <summary>True where they differ by more than one true signal in a hundred does, so that a fault is worth seeking.</summary>
    public static bool IsDoubtful(Investigation investigation) =>
        Measure(investigation) is var (excess, freedom) && excess > MathNet.Numerics.Distributions.ChiSquared.InvCDF(freedom, 0.99);

    public Finding Run(Investigation investigation)
    {
        var count = investigation.Data.UsableDetectors.Length;
        if (count < 2)
        {
            return Finding.Skipped("There is no second detector to compare with.");
        }

        var fit = investigation.Winner.Fit;
        var (excess, freedom) = Measure(investigation);
        var gain = Invariant($"amplitudes of their own add {excess:F1} to 2F, where noise adds {freedom}");
        return Finding.AtMost(
            "2F gained by separate detectors",
            excess,
            Finding.MostExcess(freedom, 2 * fit.F),
            $"The detectors agree: {gain}.",
            $"The detectors differ in amplitude or phase: {gain}. Check their calibration and timing, and follow up each detector alone.");
    }

    private static (double Excess, int Freedom) Measure(Investigation investigation)
    {
        var fit = investigation.Winner.Fit;
        var sums = investigation.Use(fitter => DetectorSums.ByStretch(fitter, fit));
        double GainIn(SegmentSums[] detectors) => 2 * (detectors.Sum(own => own.F()) - detectors.Joined().F());

        var stretchCount = fit.GlitchCount + 1;
        var excess = Enumerable.Range(0, stretchCount).Sum(stretch => GainIn([.. sums.Select(own => own[stretch])]));
        return (excess, 4 * (investigation.Data.UsableDetectors.Length - 1) * stretchCount);
    }
}
