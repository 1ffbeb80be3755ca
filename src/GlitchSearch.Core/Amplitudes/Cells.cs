using System.Runtime.CompilerServices;
using GlitchSearch.Sampling;

namespace GlitchSearch.Searches;

/// <summary>
/// Cells along one parameter, for the midpoint rule. Each carries its exact share of the prior, so any prior is integrated
/// as well as a uniform one; a fixed value is one cell. An instance is filled again and again by one thread.
/// </summary>
internal sealed class Cells(Prior prior)
{
    private Cell[] _cells = new Cell[16];

    public Prior Prior { get; } = prior;

    public int Count { get; private set; }

    public ref Cell this[int index] => ref _cells[index];

    public void Clear() => Count = 0;

    /// <summary>Adds equal cells over the part of a range that the prior holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double low, double high, int count)
    {
        low = Math.Clamp(low, Prior.Minimum, Prior.Maximum);
        high = Math.Clamp(high, Prior.Minimum, Prior.Maximum);
        if (Count + count > _cells.Length)
        {
            Array.Resize(ref _cells, Count + count);
        }

        if (Prior.IsFixed)
        {
            _cells[0] = new() { Low = low, High = low, Mass = 1 };
            Count = 1;
            return;
        }

        var width = (high - low) / count;
        var below = Prior.Cumulative(low);
        for (var k = 0; k < count; k++)
        {
            var above = Prior.Cumulative(low + (k + 1) * width);

            // Far in a prior's tail the difference can round to nothing, and yet the data may allow only that place.
            _cells[Count++] = new() { Low = low + k * width, High = low + (k + 1) * width, Below = below, Mass = Math.Max(above - below, 1e-100) };
            below = above;
        }
    }

    /// <summary>The sum of the weights that were set.</summary>
    public double Total()
    {
        double total = 0;
        for (var k = 0; k < Count; k++)
        {
            total += _cells[k].Weight;
        }

        return total;
    }

    /// <summary>The value below which lies a share of the weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Quantile(double share)
    {
        var left = share * Total();
        var index = 0;
        for (; index < Count - 1 && left >= _cells[index].Weight; index++)
        {
            left -= _cells[index].Weight;
        }

        return Inside(index, left < _cells[index].Weight ? left / _cells[index].Weight : 0.5);
    }

    /// <summary>The value below which lies a share of one cell's prior.</summary>
    public double Inside(int index, double share) =>
        Math.Clamp(Prior.Quantile(_cells[index].Below + share * _cells[index].Mass), _cells[index].Low, _cells[index].High);

    /// <summary>A range, the prior below it and in it, and the posterior weight that its user gives it.</summary>
    internal struct Cell
    {
        public double Low, High, Below, Mass, Weight;

        public readonly double Middle => (Low + High) / 2;
    }
}
