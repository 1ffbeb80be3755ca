using GlitchSearch.Ladder;

namespace GlitchSearch.Vetting;

/// <summary>Where the phase is lost, looks for the signal at other spins, and joins what it finds with a glitch.</summary>
internal sealed class ContinuationMove : IMove
{
    // A sidereal sideband keeps up to this share of a peak's F, and noise may put it first.
    private const double LeastShare = 0.6;

    public string Name => "Find the next stretch";

    public IEnumerable<MoveJob> Jobs(OutlierData data, TrackFit fit, bool mayAddGlitch)
    {
        if (!mayAddGlitch)
        {
            yield break;
        }

        foreach (var isLater in Continuation.OpenSides(data, fit))
        {
            yield return fitter => Join(fitter, fit, isLater);
        }
    }

    private static IEnumerable<Proposal> Join(Fitter fitter, TrackFit fit, bool isLater)
    {
        var peaks = Continuation.Search(fitter, fit, isLater);
        foreach (var peak in peaks.Where(each => each.F >= LeastShare * peaks[0].F))
        {
            var joined = WithStretch(fitter, fit, peak, isLater);
            if (peak.Surprise < 0)
            {
                // It may well be noise. Its odds say what the data leaves of a glitch there.
                yield return new(PhaseFollower.Close(fitter, joined));
                continue;
            }

            joined = PhaseFollower.Follow(fitter, joined, isLater ? Edge.End : Edge.Start);
            joined = PhaseFollower.Follow(fitter, joined, isLater ? Edge.GapEnd : Edge.GapStart);
            yield return new(joined);
            if (joined.Cover.HasGap)
            {
                // Just after a glitch that recovers, the phase follows neither stretch.
                var index = isLater ? joined.GlitchCount - 1 : 0;
                var glitch = joined.Template.Glitches[index].At(fitter.Nodes.Edges[joined.Cover.Gap.From]);
                yield return RecoveryMove.Bridge(fitter, joined with { Template = joined.Template.WithGlitch(index, glitch) }, index);
            }
        }
    }

    private static TrackFit WithStretch(Fitter fitter, TrackFit fit, StretchPeak peak, bool isLater)
    {
        var data = fitter.Data;
        var cover = fit.Cover;
        var epoch = fitter.Nodes.Edges[isLater ? cover.To : cover.From];
        var sign = isLater ? 1 : -1;
        var glitch = data.Prior.Glitches.New(epoch, sign * peak.Offset, sign * peak.Slope);
        var template = isLater ? fit.Template : fit.Template.Shifted([peak.Offset, peak.Slope], epoch);
        template = template.WithGlitches(template.Glitches.Append(glitch));
        cover = isLater
            ? new(cover.From, peak.To) { Gap = (cover.To, peak.From) }
            : new(peak.From, cover.To) { Gap = (peak.To, cover.From) };
        cover = cover.HasGap ? cover : cover with { Gap = default };

        var level = isLater ? fit.Level : data.LevelForNewFirstStretch(fit.Level);
        return fitter.RefineAlong(template, template, level, cover);
    }
}
