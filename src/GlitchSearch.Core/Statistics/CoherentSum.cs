using System.Numerics;

namespace GlitchSearch.Statistics;

/// <summary>Joins the stretches between glitches under one set of amplitudes, each with a free phase.</summary>
internal static class CoherentSum
{
    /// <summary>The part of F that depends on the phase of <paramref name="next"/>: Re(overlap * exp(-i angle)).</summary>
    public static Complex Overlap(in SegmentSums rest, in SegmentSums next, in AntennaMatrix whole)
    {
        var (ofA, ofB) = (rest with { Matrix = whole }).Fit();
        return 2 * (next.Fa * Complex.Conjugate(ofA) + next.Fb * Complex.Conjugate(ofB));
    }

    public static AntennaMatrix Whole(ReadOnlySpan<SegmentSums> stretches)
    {
        AntennaMatrix whole = default;
        foreach (var stretch in stretches)
        {
            whole += stretch.Matrix;
        }

        return whole;
    }

    /// <summary>The joined sums at the best phases, which go to <paramref name="angles"/>; the first is zero.</summary>
    public static SegmentSums Maximise(ReadOnlySpan<SegmentSums> stretches, Span<double> angles)
    {
        // Each phase is exact given the others. With three or more stretches there can be two maxima, so every stretch
        // takes a turn as the one that the rest are first aligned to.
        var whole = Whole(stretches);
        Span<double> trial = stackalloc double[stretches.Length];
        SegmentSums best = default;
        for (var anchor = 0; anchor < (stretches.Length > 2 ? stretches.Length : 1); anchor++)
        {
            var total = stretches[anchor];
            trial[anchor] = 0;
            for (var step = 1; step < stretches.Length; step++)
            {
                var k = (anchor + step) % stretches.Length;
                trial[k] = Overlap(total, stretches[k], whole).Phase;
                total += stretches[k].Advance(trial[k]);
            }

            for (double sweep = 0, before = -1; stretches.Length > 2 && sweep < 200 && total.TwoF > before + 1e-9; sweep++)
            {
                before = total.TwoF;
                for (var k = 0; k < stretches.Length; k++)
                {
                    total -= stretches[k].Advance(trial[k]);
                    trial[k] = Overlap(total, stretches[k], whole).Phase;
                    total += stretches[k].Advance(trial[k]);
                }
            }

            if (anchor == 0 || total.TwoF > best.TwoF)
            {
                best = total.Advance(-trial[0]);
                for (var k = 0; k < stretches.Length; k++)
                {
                    angles[k] = trial[k] - trial[0];
                }
            }
        }

        return best;
    }
}
