using GlitchSearch.Searches;

namespace GlitchSearch.Vetting;

/// <summary>Does it beat a fault in the phase of one detector? If not, each detector gives its own verdict.</summary>
internal sealed class DetectorFaultCheck : ICheck
{
    public string Name => "Detector fault";

    public Finding Run(Investigation investigation)
    {
        var data = investigation.Data;
        if (data.UsableDetectors.Length < 2)
        {
            return Finding.Skipped("With one detector, a slip in its phase cannot be told from one in the star's.");
        }

        if (investigation.Fault is not { } fault)
        {
            return new(CheckOutcome.Passed, "Nothing points to a fault in the phase of one detector.");
        }

        string OwnVerdict(KeyValuePair<int, Inquiry> each)
        {
            var (rivals, winner) = (each.Value.Rivals, each.Value.Winner);
            var verdict = winner.LnOdds < investigation.SignificantLnOdds ? Verdict.Noise
                : rivals.ClaimProbability < VerdictRule.Sure ? Verdict.Inconclusive : rivals.Claim;
            var what = verdict == Verdict.Noise ? "" : $"{Wording.Of(winner)}, ";
            return Invariant($"{data.Data.Series[each.Key].Detector} alone gives {verdict} ({what}2F {2 * winner.Fit.F:F1})");
        }

        return Finding.AtLeast(
            "ln odds against a fault",
            Math.Max(investigation.Leader.LnOdds, investigation.SignificantLnOdds) - fault.LnOdds,
            VerdictRule.SureLnOdds,
            "No fault in the phase of one detector explains the data as well.",
            $"{fault.Describe(data)} {string.Join(", and ", investigation.Alone.Select(OwnVerdict))}. Check their timing and calibration.");
    }
}
