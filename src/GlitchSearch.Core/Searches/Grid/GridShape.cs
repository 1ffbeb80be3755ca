using System.Runtime.CompilerServices;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>The points of a grid: evenly spaced over each free parameter's range, ends included.</summary>
internal sealed class GridShape
{
    private const int DefaultSteps = 20, MostAxes = 12;

    private readonly ParameterMap _map;
    private readonly (double First, double Step, double Last)[] _axes;

    public GridShape(SftLayout layout, ParameterMap map, GridSettings settings)
    {
        _map = map;
        var wanted = Wanted(layout, settings);
        var total = wanted.Aggregate(1.0, (x, y) => x * y);
        if (total > Limits.GridPoints || wanted.Any(n => n > int.MaxValue))
        {
            throw new InputException(Invariant(
                $"The grid would have {total:0.##e0} points ({string.Join(" x ", wanted.Select((n, k) => Invariant($"{n:F0} {Name(k)}")))}); ")
                + Invariant($"the limit is {Limits.GridPoints:0e0}, and {int.MaxValue} on one axis. ")
                + "Give fewer Steps, a larger Mismatch or narrower ranges, or use an MCMC search.");
        }

        Counts = [.. wanted.Select(n => (int)n)];
        PointCount = (long)total;
        _axes = [.. map.Free.Select(index => map.Priors[index]).Zip(Counts, (prior, count) => count == 1
            ? (prior.Middle, 0, prior.Middle)
            : (prior.Minimum, prior.Width / (count - 1), prior.Maximum))];
        Order = [.. Enumerable.Range(0, Counts.Length).OrderBy(k => !IsPointing(k))];
        PointsPerPointing = PointsOn([.. Order.Where(k => !IsPointing(k))]);
    }

    /// <summary>The number of points on each axis, in the order of the free parameters.</summary>
    public int[] Counts { get; }

    public long PointCount { get; }

    /// <summary>The axes from slowest to fastest in a point's index. The pointing is slowest, as it costs the most to change.</summary>
    public int[] Order { get; }

    public long PointsPerPointing { get; }

    /// <summary>The spacing of an axis of several points.</summary>
    public double Step(int axis) => _axes[axis].Step;

    /// <summary>The number of points over some of the axes.</summary>
    public long PointsOn(int[] axes) => axes.Aggregate(1L, (product, axis) => product * Counts[axis]);

    /// <summary>The value at a position, whole or not, on an axis. An axis of one point has it in the middle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Value(int axis, double position) => double.MinNative(_axes[axis].Last, _axes[axis].First + position * _axes[axis].Step);

    /// <summary>The position of a point on each axis.</summary>
    public void Locate(long point, Span<int> positions) => Locate(point, Order, positions);

    /// <summary>The positions on some axes, slowest first, of a point that is counted over those alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Locate(long point, int[] axes, Span<int> positions)
    {
        for (var k = axes.Length - 1; k >= 0; k--)
        {
            (point, var position) = Math.DivRem(point, Counts[axes[k]]);
            positions[axes[k]] = (int)position;
        }
    }

    /// <summary>Writes the free values of the point at these positions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(ReadOnlySpan<int> positions, Span<double> values)
    {
        for (var axis = 0; axis < positions.Length; axis++)
        {
            values[_map.Free[axis]] = Value(axis, positions[axis]);
        }
    }

    private bool IsPointing(int axis) => _map.Parameters[_map.Free[axis]].Info.IsPointing;

    private string Name(int axis) => _map.Parameters[_map.Free[axis]].Name;

    private double[] Wanted(SftLayout layout, GridSettings settings)
    {
        var axes = _map.Free.Length;
        if (axes is 0 or > MostAxes)
        {
            throw new InputException(Invariant($"{axes} parameters are free, and a grid takes 1 to {MostAxes}. ")
                + "Give the parameters to search as ranges, and fix the others.");
        }

        if (settings.Mismatch is { } mismatch)
        {
            if (settings.Steps.Count > 0)
            {
                throw new InputException("Steps and Mismatch both set the spacing. Give only one of them.");
            }

            // No signal is more than half a step from a point on any axis, and each axis gets an equal share of the loss.
            InputException.RequireBetween(mismatch, 1e-6, 1, nameof(settings.Mismatch));
            return
            [
                .. PhaseMetric.Reach(layout, _map, mismatch / axes).Zip(_map.Free, (reach, index) => Math.Max(
                    _map.Priors[index].Width / (2 * reach) is var cells && cells <= 1 ? 1 : Math.Ceiling(cells) + 1,
                    _map.Parameters[index].Kind == ParameterKind.GlitchTime ? _map.GlitchCount : 1)),
            ];
        }

        foreach (var steps in settings.Steps)
        {
            InputException.RequireBetween(steps, 1, int.MaxValue, nameof(settings.Steps));
        }

        return settings.Steps.Count <= 1 || settings.Steps.Count == axes
            ? [.. Enumerable.Range(0, axes).Select(k => settings.Steps.Count == 0 ? DefaultSteps : settings.Steps[k % settings.Steps.Count])]
            : throw new InputException(Invariant(
                $"Steps has {settings.Steps.Count} values for the axes {string.Join(", ", Enumerable.Range(0, axes).Select(Name))}. ")
                + "Give one value, or one for each in that order.");
    }
}
