using GlitchSearch.Ladder;

namespace GlitchSearch.Vetting;

/// <summary>Moves an epoch and fits everything again. The spins on either side adapt to a wrong epoch, and can hold it there.</summary>
internal sealed class EpochMove : IMove
{
    // The squared SNR of the data that changes sides.
    private static readonly double[] Shifts = [-50, -18, -6, 6, 18, 50];

    public string Name => "Move an epoch";

    public IEnumerable<MoveJob> Jobs(OutlierData data, TrackFit fit, bool mayAddGlitch)
    {
        foreach (var index in Enumerable.Range(0, fit.GlitchCount))
        {
            yield return fitter => Try(fitter, fit, index);
        }
    }

    private static IEnumerable<Proposal> Try(Fitter fitter, TrackFit fit, int index)
    {
        if (EpochProfile.Of(fitter, fit, index) is not { } profile)
        {
            return [];
        }

        var glitch = fit.Template.Glitches[index];
        var snr = fitter.RunningSnrSquared(fit);
        var now = snr[fitter.Nodes.At(glitch.Time)];
        double EpochAt(double shift) => profile.Times.MinBy(time => Math.Abs(snr[fitter.Nodes.At(time)] - now - shift));
        TrackFit FitAt(double time) =>
            fitter.Refine(fit.Template.WithGlitch(index, glitch.At(time)), fit.Level, fit.Cover, new() { MostSteps = 4 });

        var best = Shifts.Select(EpochAt).Distinct().Select(FitAt).MaxBy(trial => trial.LnEvidence)!;
        return best.LnEvidence > fit.LnEvidence - 2 ? [new(best)] : [];
    }
}
