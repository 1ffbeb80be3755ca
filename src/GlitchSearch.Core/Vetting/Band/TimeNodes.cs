using GlitchSearch.Astronomy;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>
/// The data as a few thousand nodes, each a short run of SFTs. Templates are demodulated SFT by SFT; segments, windows and
/// the derivatives of the phase are resolved to a node.
/// </summary>
internal sealed class TimeNodes
{
    /// <summary>However short a fit, its series has this many samples if the nodes allow.</summary>
    public const int LeastSamples = 48;

    private const int WantedCount = 3000;

    // A node samples an orbit at least this often.
    private const int NodesPerOrbit = 12;

    public TimeNodes(SftLayout layout, double? orbitPeriod)
    {
        var data = layout.Data;
        var size = (data.SftCount + WantedCount - 1) / WantedCount;
        LongestSample = (orbitPeriod ?? double.MaxValue) / NodesPerOrbit;
        Length = Math.Max(data.SftDuration, Math.Min(size * data.SftDuration, LongestSample));

        var runs = RunsOf(layout, size, Length);
        double Halfway(List<int> run, List<int> next) => (layout.Times[run[^1]] + layout.Times[next[0]]) / 2;

        Slots = [.. runs.Select(run => run[0]), layout.SlotCount];
        Times = [.. runs.Select(run => run.Average(slot => layout.Times[slot]))];
        Positions = [.. runs.Select(run => Mean(run, layout.Position))];
        Velocities = [.. runs.Select(run => Mean(run, layout.Velocity))];
        Edges = [data.StartTime, .. runs.Zip(runs.Skip(1), Halfway), data.EndTime];
    }

    public int Count => Times.Length;

    /// <summary>The longest that a node may be, in seconds.</summary>
    public double Length { get; }

    /// <summary>The longest time over which an orbit lets the derivatives of the phase be averaged.</summary>
    public double LongestSample { get; }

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

    /// <summary>The first node after each glitch of a template.</summary>
    public int[] AtGlitches(Template template) => [.. template.Glitches.Select(glitch => At(glitch.Time))];

    /// <summary>The node at which each stretch between a template's glitches begins, and the end of the last.</summary>
    public int[] Stretches(Template template) => [0, .. AtGlitches(template), Count];

    /// <summary>The seconds from the start of some nodes to their end.</summary>
    public double Duration(Coverage cover) => Edges[cover.To] - Edges[cover.From];

    /// <summary>The nodes at which segments of one length begin, from <paramref name="first"/> on; none is empty.</summary>
    public int[] Segments(double length, int first, int end)
    {
        var count = (int)Math.Ceiling((Edges[end] - Edges[first]) / length - 1e-6);
        var starts = Enumerable.Range(0, count).Select(k => Math.Clamp(At(Edges[first] + k * length), first, end));
        return [.. starts.Append(end).Distinct()];
    }

    private static Vector3D Mean(List<int> run, Func<int, Vector3D> of) =>
        1.0 / run.Count * run.Select(of).Aggregate((sum, each) => sum + each);

    // The slots of each node. SFTs of one time stay together, even where that makes a node larger.
    private static List<List<int>> RunsOf(SftLayout layout, int size, double length)
    {
        bool IsClosed(List<int> run, double time) =>
            time > layout.Times[run[^1]] && (run.Count >= size || time - layout.Times[run[0]] >= length);

        List<List<int>> runs = [];
        for (var slot = 0; slot < layout.SlotCount; slot++)
        {
            if (layout.Sfts[slot].Detector < 0)
            {
                continue;
            }

            if (runs.Count == 0 || IsClosed(runs[^1], layout.Times[slot]))
            {
                runs.Add([]);
            }

            runs[^1].Add(slot);
        }

        return runs;
    }
}
