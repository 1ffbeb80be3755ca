using System.Runtime.CompilerServices;
using GlitchSearch.Data;

namespace GlitchSearch.Statistics;

/// <summary>Keeps searches of heterodyned data within the band that its sampling supports, which moves with the candidate.</summary>
internal static class HeterodyneBand
{
    // A cache of what follows from the series alone; it goes when they do.
    private static readonly ConditionalWeakTable<IReadOnlyList<SftSeries>, Interval[]> Tracks = [];

    /// <summary>True unless the data is heterodyned and the track, in bins for each group of SFTs, leaves its band.</summary>
    public static bool Holds(SftData data, Interval[] track)
    {
        if (data.Heterodyne is not { } heterodyne)
        {
            return true;
        }

        var offsets = Offsets(data, track);
        return offsets.Low >= -heterodyne.HalfBand && offsets.High <= heterodyne.HalfBand;
    }

    /// <summary>The error for a track that <see cref="Holds"/> denies.</summary>
    public static InputException Refusal(SftData data, Interval[] track)
    {
        var heterodyne = data.Heterodyne!;
        var offsets = Offsets(data, track);
        var removed = heterodyne.Removed();
        var half = heterodyne.HalfBand;
        var frequency = removed.SpinsAfter(removed.GlitchesBy(data.StartTime), removed.ReferenceTime)[0];
        var furthest = -offsets.Low > offsets.High ? offsets.Low : offsets.High;
        return new(
            Invariant($"The templates reach {furthest:G3} Hz from {heterodyne.Candidate}, with which the data was ")
            + Invariant($"heterodyned, but a sample every {heterodyne.SampleInterval} s supports only the band within {half:G3} Hz of it: ")
            + Invariant($"F0 from {frequency - half:F6} to {frequency + half:F6} Hz at GPS {removed.ReferenceTime:F0}, with its spin-down, ")
            + "sky and orbit. Narrow or correct F0, F1, ReferenceTime, the jumps or the sky, or heterodyne the data with the other values.");
    }

    // In Hz. Both tracks are bounds over the same groups, so the Doppler shift within a group drops out.
    private static Interval Offsets(SftData data, Interval[] track)
    {
        var own = Tracks.GetValue(data.Series, _ =>
        {
            var layout = new SftLayout(data, RunContext.Default.Inner);
            return TemplateBounds.Of(data.Heterodyne!.Removed()).Track(layout);
        });
        var lowest = double.PositiveInfinity;
        var highest = double.NegativeInfinity;
        for (var group = 0; group < track.Length; group++)
        {
            var below = track[group].Low - own[group].Low;
            var above = track[group].High - own[group].High;
            lowest = Math.Min(lowest, Math.Min(below, above));
            highest = Math.Max(highest, Math.Max(below, above));
        }

        return new(lowest / data.SftDuration, highest / data.SftDuration);
    }
}
