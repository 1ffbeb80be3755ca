using System.Numerics;
using GlitchSearch.Astronomy;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>The frequency at the Earth of a row, at even steps through a search, and how much of one track's power another gathers.</summary>
internal sealed class FrequencyTracks
{
    public const int Steps = 64;

    private const double SiderealDay = 86164.0905;

    // The antenna patterns turn with the Earth, so a template that is off by up to four cycles a day typically gathers this share of
    // a signal's power. It can be twice as much, but so strong a sideband may be mistaken for the star, and is worth a follow-up.
    private const float Sidebands = 0.35f, MostCyclesADay = 4;

    private const double CrossingHalfWidths = 20, LuckiestCrossing = 3;

    private readonly double _middle;
    private readonly double[] _times;
    private readonly Vector3D[] _velocities;

    public FrequencyTracks(StageSegments segments)
    {
        _middle = segments.Middle;
        _times = [.. Enumerable.Range(0, Steps + 1).Select(step => (segments.End - segments.Start) * ((double)step / Steps - 0.5))];
        _velocities = Array.ConvertAll(_times, time => StageSegments.Earth(_middle + time).Velocity);
        HalfWidth = Math.Sqrt(3) / (Math.PI * segments.Length);
    }

    /// <summary>The offset in Hz at which a segment's mismatch is 1, and <see cref="Overlap"/> is half.</summary>
    public double HalfWidth { get; }

    /// <summary>The frequency of a row at the middle of the search, less the part of its orbit.</summary>
    public double Middle(MetricPoint point) => point.Spins[0] + point.Sky.Dot(_velocities[Steps / 2]);

    /// <summary>Writes the <see cref="Steps"/> + 1 frequencies of a row, less its <see cref="Middle"/>, in half widths.</summary>
    public void Write(MetricPoint point, Span<float> track)
    {
        var middle = Middle(point);
        for (var step = 0; step <= Steps; step++)
        {
            var frequency = Taylor.Frequency(point.Spins, _times[step]) + point.Sky.Dot(_velocities[step]);
            track[step] = (float)((frequency * (point.Orbit?.Timing(_times[step], _middle).Rate ?? 1) - middle) / HalfWidth);
        }
    }

    /// <summary>
    /// The mean over time of the response to the offset between two tracks: a Lorentzian, and the daily sidebands. Where the offset
    /// changes within a step the peaks are that much wider and lower, so a crossing counts the same wherever it falls.
    /// </summary>
    /// <param name="first">One track.</param>
    /// <param name="second">The other.</param>
    /// <param name="apart">The Hz by which the middle of the first is above that of the second.</param>
    public (double Typical, double Most) Overlap(ReadOnlySpan<float> first, ReadOnlySpan<float> second, double apart)
    {
        var shift = new Vector<float>((float)(apart / HalfWidth));
        var (daily, perDaily) = ((float)(1 / (SiderealDay * HalfWidth)), (float)(SiderealDay * HalfWidth));
        var (sum, sweep) = (Vector<float>.Zero, Vector<float>.Zero);
        for (var step = 0; step < Steps; step += Vector<float>.Count)
        {
            var before = new Vector<float>(first[step..]) - new Vector<float>(second[step..]);
            var after = new Vector<float>(first[(step + 1)..]) - new Vector<float>(second[(step + 1)..]);
            var offset = Vector.Abs((before + after) * 0.5f + shift);
            var change = Vector.Abs(after - before);
            var width = Vector.MaxNative(Vector<float>.One, change * 0.5f);
            var cycles = Vector.ClampNative(Vector.Round(offset * perDaily), Vector<float>.One, new Vector<float>(MostCyclesADay));
            var aside = offset - cycles * daily;
            sum += width / Vector.MinNative(width * width + offset * offset, (width * width + aside * aside) * (1 / Sidebands));
            sweep += change;
        }

        // The Lorentzian is wider than the true response, since a row's track is not quite its star's. Over a crossing only the true
        // area counts, which is less by a factor of sqrt(3); but a crossing in the best of the data gathers several times as much.
        var (mean, swept) = (Vector.Sum(sum) / Steps, Vector.Sum(sweep) / CrossingHalfWidths);
        var crossing = 1 - 1 / (1 + swept * swept);
        return (mean * double.Lerp(1, 1 / Math.Sqrt(3), crossing), mean * double.Lerp(1, LuckiestCrossing / Math.Sqrt(3), crossing));
    }
}
