using GlitchSearch.Searches;

namespace GlitchSearch.Vetting;

/// <summary>
/// Does it beat a slip in the phase of one detector? After a slip the detectors cancel, which looks like a glitch or an end.
/// </summary>
internal sealed class DetectorFaultCheck : ICheck
{
    public string Name => "Detector fault";

    public Finding Run(Investigation investigation)
    {
        if (investigation.Fault is not { } fault)
        {
            return Finding.Skipped("With one detector, a slip in its phase cannot be told from one in the star's.");
        }

        // The fault is a rival only if it is louder than any one detector: else the others add nothing, in any phase.
        if (fault.F < fault.AloneF + investigation.SignificantLnOdds)
        {
            return new(CheckOutcome.Passed, "No slip in the phase of one detector brings the others in.");
        }

        var lead = Math.Max(investigation.Leader.LnOdds, investigation.SignificantLnOdds) - fault.LnOdds;
        var when = fault.Time is { } time
            ? $"slips by {Wording.Short(fault.Angle)} radians on {Wording.Day(investigation.Data, time)}"
            : $"is off by {Wording.Short(fault.Angle)} radians throughout";
        return Finding.AtLeast(
            "ln odds against a fault",
            lead,
            VerdictRule.SureLnOdds,
            "No slip in the phase of one detector explains the data as well.",
            $"The detectors see one source but are out of phase: if the phase of {fault.Detector} against the rest {when}, "
            + Invariant($"the coherent 2F is {2 * fault.F:F1}. Check their timing and calibration, and follow up each detector alone."));
    }
}
