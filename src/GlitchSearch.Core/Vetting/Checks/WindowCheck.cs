using GlitchSearch.Ladder;
using GlitchSearch.Searches;

namespace GlitchSearch.Vetting;

/// <summary>If the signal seems to start or stop: is it really absent outside its window, and would it have been found there?</summary>
internal sealed class WindowCheck : ICheck
{
    public string Name => "Outside the window";

    public Finding Run(Investigation investigation)
    {
        var data = investigation.Data;
        var fit = investigation.Winner.Fit;
        bool[] sides = [.. Continuation.OpenSides(data, fit)];
        if (sides.Length == 0)
        {
            return Finding.Skipped("The signal neither starts nor stops within the data.");
        }

        var snr = investigation.Use(fitter => fitter.RunningSnrSquared(fit));
        var before = new Coverage(data.Whole.From, fit.Cover.From);
        var after = new Coverage(fit.Cover.To, data.Whole.To);
        Coverage[] outside = [.. sides.Select(isLater => isLater ? after : before)];
        foreach (var (isLater, rest) in sides.Zip(outside))
        {
            if (Found(investigation, isLater, rest) is { } found)
            {
                return new(
                    CheckOutcome.Failed,
                    $"The signal goes on outside the window, {found}, but no glitch within the priors joins the two. "
                    + "Widen DeltaF0, DeltaF1 or GlitchTime, or raise MaxGlitchCount.");
            }
        }

        // A glitch is shown whether or not the signal also ends. An end alone is shown only by a search that could not have missed.
        var longest = outside.MaxBy(rest => snr[rest.To] - snr[rest.From])!;
        var sensitivity = snr[longest.To] - snr[longest.From];
        var where = Wording.Between(data, longest);
        if (data.RoomOnBothSides < data.Prior.Glitches.JumpRange.High && fit.GlitchCount == 0)
        {
            return new(
                CheckOutcome.Failed,
                $"The signal is not seen {where}, but the band is too narrow to look for it after a glitch. Load a wider band.");
        }

        return Finding.AtLeast(
            "2F expected outside the window",
            sensitivity,
            fit.GlitchCount > 0 ? 0 : Continuation.SureSnrSquared,
            Invariant($"The signal is not seen {where}, at its own or any nearby spins, where it would add {sensitivity:F0} to 2F."),
            Invariant($"The signal is lost {where}, where it would add only {sensitivity:F0} to 2F: ")
            + "too little to be sure of finding it after a glitch. It may have glitched or ended. More data would tell.");
    }

    // First coherently, and then by a ladder, which also holds a phase that bends.
    private static string? Found(Investigation investigation, bool isLater, Coverage rest)
    {
        var data = investigation.Data;
        var fit = investigation.Winner.Fit;
        var significant = -Math.Log(Finding.FalseAlarm);
        var peaks = investigation.Use(fitter => Continuation.Search(fitter, fit, isLater));
        if (peaks is [var peak, ..] && peak.Surprise > significant)
        {
            var when = Wording.Between(data, new(peak.From, peak.To));
            return Invariant($"{Wording.Short(peak.Offset)} Hz away with a 2F of {2 * peak.F:F0} {when}");
        }

        var locks = investigation.Locks.Within(investigation.Weights, rest, data.Levels[^1], data.Prior.Centre);
        if (locks is [{ Fit: var other }, ..] && other.LnEvidence + RivalOdds.LnAmplitudeOccam(other.F) > significant)
        {
            return Invariant($"with a 2F of {2 * other.F:F0} {Wording.Between(data, other.Cover)}");
        }

        return null;
    }
}
