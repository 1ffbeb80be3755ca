using GlitchSearch.Ladder;
using GlitchSearch.Signals;
using MathNet.Numerics;

namespace GlitchSearch.Vetting;

/// <summary>Lets a glitch recover, also in place of the glitch after it.</summary>
internal sealed class RecoveryMove : IMove
{
    // The ratio of neighbouring time scales. A recovery of 200 radians is then within half a radian of one of them.
    private const double FineRatio = 1.3;

    // A recovery that has not broken the phase needs no such grid.
    private const double CoarseRatio = 2.2;

    // The share of the stretch after a glitch in which a recovery may have been lost.
    private const double EarlyShare = 0.35;

    private static readonly FitOptions Held = new() { HoldsDecayTimes = true, MostSteps = 4 };

    public string Name => "Let a glitch recover";

    /// <summary>Fits a recovery of one glitch through the gap that follows it, or without a gap to the phase as it stands.</summary>
    public static Proposal Bridge(Fitter fitter, TrackFit fit, int index)
    {
        var times = fitter.Data.Prior.Glitches.DecayTimes;
        var count = (int)Math.Ceiling(Math.Log(times.High / times.Low) / Math.Log(fit.Cover.HasGap ? FineRatio : CoarseRatio));
        var closed = fit.Cover with { Gap = default };
        TrackFit With(double time)
        {
            var template = fit.Template.WithGlitch(index, fit.Template.Glitches[index].With(decays: [new Decay(0, time)]));
            var trial = fitter.Refine(template, fit.Level, fit.Cover, Held);
            return fit.Cover.HasGap
                ? fitter.Refine(Extrapolation.Into(fitter, trial, fit.Cover.Gap.From, fit.Cover.Gap.To, Held), fit.Level, closed, Held)
                : trial;
        }

        var timeScales = Generate.LogSpaced(count + 1, Math.Log10(times.Low), Math.Log10(times.High));
        var best = timeScales.Select(With).MaxBy(trial => trial.LnEvidence)!;
        return new(PhaseFollower.Follow(fitter, fitter.Refine(best.Template, fit.Level, closed, new() { MostSteps = 30 })));
    }

    public IEnumerable<MoveJob> Jobs(OutlierData data, TrackFit fit, bool mayAddGlitch)
    {
        var glitches = fit.Template.Glitches;
        for (var i = 0; i < glitches.Count && data.Prior.Glitches.MayRecover; i++)
        {
            var index = i;
            var glitch = glitches[index].With(decays: []);
            var start = data.Nodes.At(glitch.Time);
            var end = index + 1 < glitches.Count ? data.Nodes.At(glitches[index + 1].Time) : fit.Cover.To;
            if (glitches[index].Decays.Count == 0 || data.Prior.Glitches.AlwaysRecovers)
            {
                var early = fit.Cover with { Gap = (start, start + (int)(EarlyShare * (end - start))) };
                yield return fitter => [Bridge(fitter, fit, index)];
                yield return fitter => Lacks(fitter, fit, start, end) ? [Bridge(fitter, fit with { Cover = early }, index)] : [];
            }

            if (index + 1 < glitches.Count)
            {
                // One glitch that gives the phase after both, and a gap where the stretch between them was.
                var merged = Merged(glitch, glitches[index + 1].With(decays: []).At(glitch.Time));
                var template = fit.Template.WithGlitch(index + 1, null).WithGlitch(index, merged);
                var cover = fit.Cover with { Gap = (start, end) };
                yield return fitter =>
                {
                    var imitation = fitter.Imitate(fit.Template, template, fit.Level, cover);
                    return [Bridge(fitter, fit with { Template = imitation, Cover = cover }, index)];
                };
            }
        }
    }

    private static Glitch Merged(Glitch first, Glitch second) =>
        new(first.Time, first.Jumps.Zip(second.Jumps, (x, y) => x + y)) { PhaseJump = first.PhaseJump + second.PhaseJump };

    // True if some first part of a stretch holds two standard deviations less signal than the fit expects.
    private static bool Lacks(Fitter fitter, TrackFit fit, int start, int end)
    {
        var running = fitter.Running(fit.Template);
        return Enumerable.Range(1, 8).Any(eighth =>
        {
            var part = running[start + (end - start) * eighth / 8] - running[start];
            var snrSquared = part.SnrSquared(fit.Amplitudes);
            return snrSquared - 2 * part.Overlap(fit.Amplitudes).Real > 2 * Math.Sqrt(snrSquared);
        });
    }
}
