using GlitchSearch.Astronomy;
using GlitchSearch.Signals;
using MathNet.Numerics.Integration;

namespace GlitchSearch.Searches;

/// <summary>The coherent segments of a first stage, taken to be of one length and evenly spread between two GPS times.</summary>
internal readonly record struct StageSegments(double Start, double End, double Length)
{
    private const int MostSampled = 48, LeastPoints = 512;

    // Segments are taken to fill at least this share of their span. Too short a span makes errors larger, and so is safe.
    private const double LeastFilling = 0.8;

    private const double SiderealYear = 365.25636 * Durations.Day;

    public double Middle => (Start + End) / 2;

    /// <summary>The number of segments that would fill the span.</summary>
    public int Count => (int)Math.Clamp(Math.Round((End - Start) / Length), 1, int.MaxValue);

    /// <summary>
    /// The segments of the search that reported a candidate; null where their length is not known. The GPS times of the data
    /// stand in for those that the search does not state.
    /// </summary>
    public static StageSegments? Of(Candidate candidate, double start, double end)
    {
        if (candidate.Search is not { } search)
        {
            return null;
        }

        var (from, to) = (search.StartTime ?? start, search.EndTime ?? end);
        var length = search.CoherenceTime ?? (to - from) / search.Segments ?? 0;
        if (!(length > 0 && to > from))
        {
            return null;
        }

        if (search.StartTime is null && search.Segments * length / LeastFilling / 2 is { } half && 2 * half < to - from)
        {
            var middle = Math.Clamp(candidate.ReferenceTime ?? (from + to) / 2, from + half, Math.Max(from + half, to - half));
            (from, to) = (middle - half, middle + half);
        }

        return new(from, to, Math.Min(length, to - from));
    }

    /// <summary>The motion of a detector at any GPS time. Which detector it is, and in which year, hardly changes a metric.</summary>
    public static Motion Site(double time) => new DetectorState(Detector.All[1], Covered(time), Ephemeris.De405).Site;

    /// <summary>The same without the Earth's rotation.</summary>
    public static Motion Earth(double time) => EarthState.At(Covered(time), Ephemeris.De405).Earth;

    /// <summary>The part in which a transient signal is on; all of them if that is none.</summary>
    public StageSegments During(Transient? window)
    {
        var from = Math.Max(Start, window?.Start ?? Start);
        var to = Math.Min(End, window?.Start + window?.Duration ?? End);
        return to > from ? new(from, to, Math.Min(Length, to - from)) : this;
    }

    /// <summary>The GPS times and weights of Gauss's rule within each segment, or within some dozens that stand for all.</summary>
    public IEnumerable<(double Time, double Weight)[]> Points()
    {
        var sampled = Math.Min(Count, MostSampled);
        var order = 16;
        while (order * sampled < LeastPoints)
        {
            order *= 2;
        }

        var rule = new GaussLegendreRule(0, 1, order);
        var (length, room) = (Length, End - Start - Length);
        for (var segment = 0; segment < sampled; segment++)
        {
            // Steps of the golden ratio keep the sample from falling in step with an orbit.
            var share = sampled < Count ? (segment + (0.5 + segment * 0.6180339887) % 1) / sampled
                : sampled > 1 ? segment / (sampled - 1.0)
                : 0.5;
            var begin = Start + share * room;
            yield return [.. rule.Abscissas.Zip(rule.Weights, (x, weight) => (begin + x * length, weight))];
        }
    }

    private static double Covered(double time)
    {
        var (first, last) = (Ephemeris.De405.StartTime, Ephemeris.De405.EndTime);
        return time >= first && time <= last ? time : first + SiderealYear + Math.IEEERemainder(time - first, SiderealYear);
    }
}
