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
        Coverage[] sides = [new(data.Whole.From, fit.Cover.From), new(fit.Cover.Fades ? data.Whole.To : fit.Cover.To, data.Whole.To)];
        Coverage[] outside = [.. sides.Where(side => side.To > side.From)];
        if (outside.Length == 0)
        {
            return Finding.Skipped("The signal neither starts nor stops within the data.");
        }

        var snr = investigation.Use(fitter => fitter.RunningSnrSquared(fit));
        if (outside.Select(rest => Found(investigation, rest)).OfType<string>().FirstOrDefault() is { } found)
        {
            return new(
                CheckOutcome.Failed,
                $"The signal goes on outside the window, {found}, but no glitch within the priors joins the two. "
                + "Widen DeltaF0, DeltaF1 or GlitchTime, or raise MaxGlitchCount.");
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

    // The tracker has searched there with the signal's own sky position; here that is free too.
    private static string? Found(Investigation investigation, Coverage rest)
    {
        var data = investigation.Data;
        var other = investigation.Use(fitter => SeedSearch.Within(fitter, data.Levels[^1], rest, 2 * Tuning.Default.QuickBudget));
        return other?.LnOdds > -Math.Log(Finding.FalseAlarm)
            ? Invariant($"with a 2F of {2 * other.Fit.F:F0} {Wording.Between(data, other.Fit.Cover)}")
            : null;
    }
}
