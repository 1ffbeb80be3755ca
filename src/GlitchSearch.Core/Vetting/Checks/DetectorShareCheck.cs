using GlitchSearch.Searches;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>Does every detector see it? An artefact in one is missing from the others, which a wave cannot be.</summary>
internal sealed class DetectorShareCheck : ICheck
{
    // An SNR has a standard deviation of 1, and the one that is predicted has an error too. Five is then the usual 1e-4.
    private const double MostLack = 5;

    public string Name => "Each detector";

    public Finding Run(Investigation investigation)
    {
        var data = investigation.Data;
        if (data.UsableDetectors.Length < 2)
        {
            return Finding.Skipped("There is no second detector to confirm it.");
        }

        // What the loudest detector's amplitudes predict in each of the others, with amplitudes that noise has not blown up.
        var fit = investigation.Loudest.Explanation.Fit;
        var sums = investigation.Use(fitter => DetectorSums.Of(fitter, fit));
        var loud = Enumerable.Range(0, sums.Length).MaxBy(detector => sums[detector].F());
        var amplitudes = sums[loud].Amplitudes(sums[loud].F() / (sums[loud].Matrix.A + sums[loud].Matrix.B));
        double Seen(int detector) => Math.Sqrt(Math.Max(0, 2 * sums[detector].F() - SegmentSums.NeutralTwoF));
        double Expected(int detector) => Math.Sqrt(sums[detector].SnrSquared(amplitudes));

        // One that has half of its share or more is not missing it; whether it agrees is another check.
        double Lack(int detector) => Seen(detector) < Expected(detector) / 2 ? Expected(detector) - Seen(detector) : 0;

        var quiet = Enumerable.Range(0, sums.Length).MaxBy(Lack);
        var lineRobust = LineRobustStatistic.Log10(sums.Joined().TwoF, [.. sums.Select(each => each.TwoF)], 4);
        var bsgl = Invariant($"log10 B_S/GL is {lineRobust:F1}");
        var expectedTwoF = Math.Pow(Expected(quiet), 2) + SegmentSums.NeutralTwoF;
        string Named(int detector) => data.Data.Series[detector].Detector;

        var finding = Finding.AtMost(
            "missing SNR",
            Lack(quiet),
            MostLack,
            $"No detector lacks its share; {bsgl}.",
            Invariant($"The detectors disagree: {Named(loud)} alone has a coherent 2F of {sums[loud].TwoF:F0}, while {Named(quiet)} has ")
            + Invariant($"{sums[quiet].TwoF:F0} where a wave would give {expectedTwoF:F0}; {bsgl}."));
        return finding with { Verdict = Verdict.Instrumental };
    }
}
