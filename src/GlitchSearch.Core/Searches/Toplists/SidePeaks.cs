using System.Runtime.InteropServices;

namespace GlitchSearch.Searches;

/// <summary>
/// Finds the loud cluster to which a row owes its place in the list. Any template whose track meets a star's for a while gathers some
/// of its power, however far apart the two are in the metric. A row that would be in the list without that power is another source.
/// </summary>
internal sealed class SidePeaks
{
    // A loudest row has itself lost some of its star's power, and some stretches of data weigh more than others.
    private const double Allowance = 1.5;

    // Where the noise of the statistic is not known, tracks must overlap by this much to be one source.
    private const double LeastOverlap = 0.05;

    // Within this mismatch a side peak has a louder one beside it.
    private const double RidgeMismatch = 100;

    private const double MeetingOverlap = 0.01;
    private const int Crowd = 5;

    // Clusters are filed by frequency in bands as wide as tracks can stray, and again in narrow ones. Each holds only its loudest.
    private const int MostInBand = 12, NarrowBands = 32, RowsForWidth = 1000;
    private const double LeastHalfWidths = 100;

    // Tracks are held for so many of the loudest clusters, which take 35 MB.
    private const int MostSources = 100_000;

    private readonly RowStatistics _statistics;
    private readonly FrequencyTracks _tracks;
    private readonly PeakIndex _ridges;
    private readonly double[] _bandWidths;
    private readonly float[] _track = new float[FrequencyTracks.Steps + 1];
    private readonly Dictionary<(int Scale, long Band), List<Source>> _bands = [];
    private int _sourceCount;

    /// <param name="segments">The segments of the search.</param>
    /// <param name="statistics">The statistics of the rows.</param>
    /// <param name="pointOf">Gives the point of a row by its number.</param>
    public SidePeaks(StageSegments segments, RowStatistics statistics, Func<int, MetricPoint> pointOf)
    {
        _statistics = statistics;
        _tracks = new(segments);
        _ridges = new(segments, pointOf(0).Spins.Length, RidgeMismatch, statistics.Powers.Length);
        var width = Math.Max(Stray(pointOf), LeastHalfWidths * _tracks.HalfWidth);
        _bandWidths = [width, width / NarrowBands];
    }

    /// <summary>Adds a cluster whose loudest row has this power. One that noise could have made explains no other.</summary>
    public void Add(int cluster, MetricPoint point, double power)
    {
        Source? source = null;
        for (var scale = 0; scale < _bandWidths.Length && power > _statistics.Ceiling && _sourceCount < MostSources; scale++)
        {
            var key = (scale, Band(point, scale));
            var band = _bands.TryGetValue(key, out var known) ? known : _bands[key] = [];
            if (band.Count < MostInBand)
            {
                source ??= new(cluster, power - _statistics.Mean, _tracks.Middle(point), new float[_track.Length]);
                band.Add(source);
            }
        }

        if (source is not null)
        {
            _tracks.Write(point, source.Track);
            _sourceCount++;
        }
    }

    /// <summary>
    /// The cluster that gives a row of this power the most, if that explains the row, and else -1; and whether the row's track meets
    /// those of several louder clusters, as it does around a line. Rows must come in order, the loudest first.
    /// </summary>
    public (int Cause, bool IsCrowded) Explain(MetricPoint point, double power)
    {
        var (cause, typical, most, isCrowded) = Gathered(point);
        var needed = Math.Max(power - _statistics.Floor, _statistics.Deviation ?? 0);
        if (!(most > needed) || !double.IsFinite(power))
        {
            return (-1, isCrowded);
        }

        // Where tracks cross, side peaks form ridges that rise towards their star. A weak star stands above all that is near it.
        var isExplained = typical > needed || _ridges.Nearest(point, takesAny: true) >= 0;
        _ridges.Add(point);
        return (isExplained ? cause : -1, isCrowded);
    }

    private (int Cause, double Typical, double Most, bool IsCrowded) Gathered(MetricPoint point)
    {
        (int Cause, double Typical, double Most, bool IsCrowded) best = default;
        var leastOverlap = _statistics.Deviation is null ? LeastOverlap : 0;
        var (middle, hasTrack) = (_tracks.Middle(point), false);
        for (var scale = 0; scale < _bandWidths.Length; scale++)
        {
            var met = 0;
            for (var side = -1; side <= 1; side++)
            {
                var band = _bands.GetValueOrDefault((scale, Band(point, scale) + side));
                foreach (var source in CollectionsMarshal.AsSpan(band))
                {
                    if (!hasTrack)
                    {
                        _tracks.Write(point, _track);
                        hasTrack = true;
                    }

                    var (typical, most) = _tracks.Overlap(_track, source.Track, middle - source.Middle);
                    var excess = most > leastOverlap ? Allowance * source.Excess : 0;
                    best.Cause = excess * typical > best.Typical ? source.Cluster : best.Cause;
                    (best.Typical, best.Most) = (Math.Max(best.Typical, excess * typical), Math.Max(best.Most, excess * most));
                    met += most > MeetingOverlap ? 1 : 0;
                }
            }

            best.IsCrowded |= met >= Crowd;
        }

        return best;
    }

    private long Band(MetricPoint point, int scale) => (long)(_tracks.Middle(point) / _bandWidths[scale]);

    // How far apart two tracks that meet can be at the middle of the search, from a sample of the rows.
    private double Stray(Func<int, MetricPoint> pointOf)
    {
        var count = _statistics.Powers.Length;
        var lowest = Array.ConvertAll(_track, _ => double.MaxValue);
        var highest = Array.ConvertAll(_track, _ => double.MinValue);
        for (var row = 0; row < count; row += 1 + count / RowsForWidth)
        {
            var point = pointOf(row);
            _tracks.Write(point, _track);
            for (var step = 0; step < _track.Length; step++)
            {
                var change = _track[step] * _tracks.HalfWidth;
                (lowest[step], highest[step]) = (Math.Min(lowest[step], change), Math.Max(highest[step], change));
            }
        }

        return highest.Zip(lowest, (high, low) => high - low).Max();
    }

    private sealed record Source(int Cluster, double Excess, double Middle, float[] Track);
}
