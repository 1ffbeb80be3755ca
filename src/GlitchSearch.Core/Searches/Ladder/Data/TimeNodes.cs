using GlitchSearch.Astronomy;
using GlitchSearch.Statistics;

namespace GlitchSearch.Ladder;

/// <summary>
/// The data as a few thousand nodes, each a short run of SFTs. Templates are demodulated SFT by SFT; segments, windows and
/// the derivatives of the phase are resolved to a node.
/// </summary>
internal sealed class TimeNodes
{
    private const int WantedCount = 3000;

    // A node samples an orbit at least this often.
    private const int NodesPerOrbit = 12;

    public TimeNodes(SftLayout layout, double? orbitPeriod)
    {
        var data = layout.Data;
        var size = (data.SftCount + WantedCount - 1) / WantedCount;
        Length = Math.Max(data.SftDuration, Math.Min(size * data.SftDuration, (orbitPeriod ?? double.MaxValue) / NodesPerOrbit));

        List<List<int>> runs = [];
        for (var slot = 0; slot < layout.SlotCount; slot++)
        {
            if (layout.Sfts[slot].Detector < 0)
            {
                continue;
            }

            var time = layout.Times[slot];
            var run = runs.Count > 0 ? runs[^1] : null;
            if (run is null || (time > layout.Times[run[^1]] && (run.Count >= size || time - layout.Times[run[0]] >= Length)))
            {
                runs.Add(run = []);
            }

            run.Add(slot);
        }

        Vector3D Mean(List<int> run, Func<int, Vector3D> of) => 1.0 / run.Count * run.Select(of).Aggregate((sum, each) => sum + each);

        Slots = [.. runs.Select(run => run[0]), layout.SlotCount];
        Times = [.. runs.Select(run => run.Average(slot => layout.Times[slot]))];
        Positions = [.. runs.Select(run => Mean(run, layout.Position))];
        Velocities = [.. runs.Select(run => Mean(run, layout.Velocity))];
        Edges = [data.StartTime, .. runs.Zip(runs.Skip(1), (run, next) => (layout.Times[run[^1]] + layout.Times[next[0]]) / 2), data.EndTime];
    }

    public int Count => Times.Length;

    /// <summary>The longest that a node may be, in seconds.</summary>
    public double Length { get; }

    /// <summary>The first slot of each node, and the slot count.</summary>
    public int[] Slots { get; }

    /// <summary>The mean GPS time of each.</summary>
    public double[] Times { get; }

    /// <summary>The mean position of its detectors about the barycentre, in light-seconds.</summary>
    public Vector3D[] Positions { get; }

    public Vector3D[] Velocities { get; }

    /// <summary>The GPS time that parts each node from the one before, and the end of the data.</summary>
    public double[] Edges { get; }

    /// <summary>The first node at or after a GPS time.</summary>
    public int At(double time)
    {
        var index = Array.BinarySearch(Times, time);
        return index >= 0 ? index : ~index;
    }

    /// <summary>The nodes at which segments of one length begin, from <paramref name="first"/> on; none is empty.</summary>
    public int[] Segments(double length, int first, int end)
    {
        var count = (int)Math.Ceiling((Edges[end] - Edges[first]) / length - 1e-6);
        return [.. Enumerable.Range(0, count).Select(k => Math.Clamp(At(Edges[first] + k * length), first, end)).Append(end).Distinct()];
    }
}
