using System.Numerics;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>A phase that was found in the data, with its window, and the coherent 2F along it.</summary>
internal sealed record Sighting(Template Template, double TwoF)
{
    /// <summary>That of a result; null where it has no signal, or is of a release that did not record its track.</summary>
    public static Sighting? Of(FollowUpResult result) =>
        result is { Verdict: not (Verdict.Noise or Verdict.Instrumental), TrackTwoF: { } twoF }
        ? new(new(result.Best) { Wander = PhaseTable.Sum(result.Best.Wander, result.Wander) }, twoF)
        : null;
}

/// <summary>
/// The distinct signals of a list so far. A later one is the same source if an earlier one's wave alone would give a good part of its
/// 2F. That holds for the two sides of a glitch and for the far side peaks of a loud star, and not for a star that merely crosses.
/// </summary>
/// <param name="outline">The detectors and times of the data. Its bins are not used.</param>
internal sealed class KnownSources(SftData outline)
{
    // The share of its 2F that the other must account for. The prediction knows neither the noise of each SFT nor the polarisation,
    // and chance has added to a side peak, so far less than all is asked.
    private const double LeastShare = 0.25;

    // The SFTs over which two waves are compared. Unrelated ones then overlap by about 2 over this number.
    private const int MostSfts = 4000;

    private readonly Lazy<(double Time, DetectorState State)[]> _sfts = new(() => Sample(outline));

    // Replaced as a whole, so that any thread may read it while one adds to it.
    private volatile (FollowUpResult Result, Sighting Track)[] _sources = [];

    /// <summary>The first source with a verdict of which a lock is a part; null if there is none. Any thread may ask.</summary>
    public FollowUpResult? Explaining(Sighting locked) => Array.Find(
        _sources,
        source => source.Result.Verdict != Verdict.Inconclusive && source.Track.TwoF > locked.TwoF - Math.Sqrt(locked.TwoF)
            && AreOne(source.Track, locked)).Result;

    /// <summary>The result of a candidate whose lock is part of a source: that source's own.</summary>
    public static FollowUpResult Repeat(FollowUpResult source, SearchRequest request) => source with
    {
        Candidate = request.Candidate ?? source.Candidate,
        Request = request,
        SameAs = NameOf(source),
        Reasons = [$"This candidate is part of the signal of {NameOf(source)}, and the rest is that result's.", .. source.Reasons],
        Warnings = request.Candidate?.Warnings ?? [],
    };

    /// <summary>Takes the next result of the list, and gives it back with the earlier one that is the same source, if any.</summary>
    public FollowUpResult Add(FollowUpResult result)
    {
        if (result.SameAs is not null || Sighting.Of(result) is not { } track)
        {
            return result;
        }

        // An inconclusive result does not hide a later one with a verdict.
        bool MayStandFor(FollowUpResult source) => source.Verdict != Verdict.Inconclusive || result.Verdict == Verdict.Inconclusive;

        if (Array.Find(_sources, source => MayStandFor(source.Result) && AreOne(source.Track, track)).Result is { } earlier)
        {
            return result with
            {
                SameAs = NameOf(earlier),
                Reasons = [.. result.Reasons, $"This is the same source as {NameOf(earlier)}."]
            };
        }

        _sources = [.. _sources, (result, track)];
        return result;
    }

    private static string NameOf(FollowUpResult source) => source.Name.Length > 0 ? source.Name : source.Candidate.ToString();

    // The golden ratio picks SFTs without any period, which a difference in frequency could match.
    private static (double, DetectorState)[] Sample(SftData data)
    {
        var share = (double)MostSfts / data.SftCount;
        var sfts = data.Series.SelectMany(series =>
            series.Times.Select(time => (Detector: Detector.Named(series.Detector), Time: time + data.SftDuration / 2)));
        return [.. sfts.Where((_, k) => (double)k * k * MathNet.Numerics.Constants.GoldenRatio % 1 < share)
            .Select(sft => (sft.Time, new DetectorState(sft.Detector, sft.Time, data.Ephemeris)))];
    }

    private bool AreOne(Sighting first, Sighting second)
    {
        var (louder, fainter) = first.TwoF >= second.TwoF ? (first, second) : (second, first);
        return MayMeet(first.Template, second.Template)
            && Overlap(louder.Template, fainter.Template) * louder.TwoF > LeastShare * fainter.TwoF;
    }

    private bool MayMeet(Template first, Template second)
    {
        const double MostDoppler = 1.1e-4;
        double Apart(double time) =>
            new Template(first) { Orbit = null }.Phase(time).Frequency - new Template(second) { Orbit = null }.Phase(time).Frequency;

        var reach = first.F0 * (2 * MostDoppler + (first.Orbit?.MostSpeed ?? 0)) + second.F0 * (second.Orbit?.MostSpeed ?? 0)
            + 1 / outline.SftDuration;
        var apart = new Interval(Apart(outline.StartTime)).Union(new(Apart(outline.MidTime))).Union(new(Apart(outline.EndTime)));
        return apart.Low < reach && apart.High > -reach;
    }

    // The share of a wave's squared SNR that the F-statistic of a template picks up, summed over the wave's two polarisations.
    private double Overlap(Template wave, Template template)
    {
        SkyFrame own = new(wave.Sky), other = new(template.Sky);
        SegmentSums ofA = default, ofB = default;
        double power = 0;
        foreach (var (time, state) in _sfts.Value)
        {
            var (window, filter) = (wave.Transient?.Weight(time) ?? 1, template.Transient?.Weight(time) ?? 1);
            var ((delay, rate), (otherDelay, otherRate)) = (state.Timing(own), state.Timing(other));
            var (x, y) = (wave.Phase(time, delay), template.Phase(time, otherDelay));
            var apart = (x.Frequency * (1 + rate) - y.Frequency * (1 + otherRate)) * outline.SftDuration;
            var z = Complex.FromPolarCoordinates(window * filter * MathNet.Numerics.Trig.Sinc(apart),
                Math.Tau * ((x.Cycles - y.Cycles) % 1));
            var ((a, b), (c, d)) = (state.Antenna(own), state.Antenna(other));
            AntennaMatrix matrix = new(filter * filter * c * c, filter * filter * d * d, filter * filter * c * d);
            ofA += new SegmentSums(z * a * c, z * a * d, matrix);
            ofB += new SegmentSums(z * b * c, z * b * d, matrix);
            power += window * window * (a * a + b * b);
        }

        // What chance gives among the SFTs that were picked is no overlap.
        return power > 0
            ? (ofA.F() + ofB.F()) / power - 12.0 / _sfts.Value.Length * (1 - (double)_sfts.Value.Length / outline.SftCount)
            : 0;
    }
}
