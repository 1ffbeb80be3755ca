using System.Runtime.CompilerServices;
using GlitchSearch.Astronomy;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GlitchSearch.Statistics;

/// <summary>
/// Sums parts of the data from <see cref="NarrowBandTables"/>. The direct sum takes whatever they cannot serve accurately: a
/// block that a part cuts, the first blocks of a quick decay, or the whole of a template from outside their box.
/// </summary>
internal sealed class NarrowBandKernel<TF, TD>(NarrowBandTables tables) : IPartKernel
    where TF : struct, IVector<TF, float>
    where TD : struct, IVector<TD, double>
{
    private readonly BlockTiming<TD> _timing = new(tables.BlockCount, tables.Data.Layout.MidTime);
    private readonly BlockSums<TF, TD> _blocks = new(tables);
    private readonly double[] _matrixFactors = new double[tables.Bounds.SkyIsFixed ? 0 : SkyTile.MatrixTerms - 1];
    private readonly DecayTerm[] _decays =
        new DecayTerm[tables.Bounds.OngoingDecays.Count + tables.Bounds.Glitches.Sum(glitch => glitch.Decays.Length)];

    private readonly bool _isFixed = tables.Bounds.PointingIsFixed;
    private Pointing _pointing = new(double.NaN, double.NaN);
    private SkyTile? _tile;
    private double _orbitJerk;
    private Kernel? _direct;

    // The slots for which the direct sum has the present pointing.
    private int _projectedFrom, _projectedTo;

    [MethodImpl(AggressiveOptimization)]
    public bool PointAt(double alpha, double delta) =>
        (alpha != _pointing.Alpha || delta != _pointing.Delta) && PointAt(new Pointing(alpha, delta));

    [MethodImpl(AggressiveOptimization)]
    public bool PointAt(in Pointing pointing)
    {
        // A rectangular window only trims the parts.
        if (pointing.Alpha == _pointing.Alpha && pointing.Delta == _pointing.Delta && pointing.Orbit == _pointing.Orbit)
        {
            return false;
        }

        _pointing = pointing;
        _projectedFrom = _projectedTo = 0;
        _tile = tables.TileAt(pointing.Alpha, pointing.Delta);
        if (_tile is not { } tile)
        {
            return true;
        }

        var direction = tile.Direction;
        if (_matrixFactors.Length > 0)
        {
            var (sinAlpha, cosAlpha) = Math.SinCos(pointing.Alpha);
            var (sinDelta, cosDelta) = Math.SinCos(pointing.Delta);
            direction = new Vector3D(cosDelta * cosAlpha, cosDelta * sinAlpha, sinDelta);
        }

        var u = tables.AlphaReach > 0 ? (pointing.Alpha - tile.Alpha) / tables.AlphaReach : 0;
        var v = tables.DeltaReach > 0 ? (pointing.Delta - tile.Delta) / tables.DeltaReach : 0;
        ReadOnlySpan<double> factors = [u, v, u * u, u * v, v * v];
        for (var term = 0; term < _matrixFactors.Length; term++)
        {
            _matrixFactors[term] = factors[term];
        }

        _blocks.PointAt(u, v);
        _timing.PointAt(tile, direction, pointing.Orbit);
        _orbitJerk = pointing.Orbit.Exists ? tables.Residual.JerkOf(pointing.Orbit, (direction - tile.Direction).Length) : 0;
        return true;
    }

    [MethodImpl(AggressiveOptimization)]
    public void Sum(ReadOnlySpan<double> spins, ReadOnlySpan<DecayTerm> decays, ReadOnlySpan<TimePart> parts, Span<SegmentSums> sums)
    {
        if (_pointing.OngoingDecays is not null)
        {
            decays = WithOngoing(decays);
        }

        var starts = tables.Starts;
        var first = FirstBlockFrom(parts[0].From);
        var end = tables.BlockOf[parts[^1].To];
        var spareJerk = tables.Plan.MostJerk - _orbitJerk - tables.Residual.JerkOf(spins);
        if (_tile is null || !(spareJerk > 0))
        {
            first = end;
        }
        else if (!decays.IsEmpty)
        {
            first = FirstSmoothBlock(decays, spareJerk, first, end);
        }

        if (first < end)
        {
            _blocks.Compute(_tile!, _timing, spins, decays, first, end);
            for (var i = 0; i < _blocks.Missed.Count; i++)
            {
                var block = _blocks.Missed[i];
                _blocks.Set(block, Direct(spins, decays, starts[block], starts[block + 1]));
            }

            // The blocks are read by their addresses.
            GC.KeepAlive(_tile);
        }

        for (var k = 0; k < parts.Length; k++)
        {
            var (from, to, _) = parts[k];
            var firstBlock = Math.Max(first, FirstBlockFrom(from));
            var endBlock = tables.BlockOf[to];
            if (firstBlock >= endBlock)
            {
                sums[k] = Direct(spins, decays, from, to);
                continue;
            }

            sums[k] = _blocks.Total(firstBlock, endBlock, Matrix(firstBlock, endBlock));
            if (from < starts[firstBlock])
            {
                sums[k] += Direct(spins, decays, from, starts[firstBlock]);
            }

            if (starts[endBlock] < to)
            {
                sums[k] += Direct(spins, decays, starts[endBlock], to);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private int FirstBlockFrom(int slot)
    {
        var block = tables.BlockOf[slot];
        return tables.Starts[block] == slot ? block : block + 1;
    }

    [MethodImpl(AggressiveInlining)]
    private AntennaMatrix Matrix(int from, int to)
    {
        var running = _tile!.Running;
        int before = from * SkyTile.MatrixTerms, after = to * SkyTile.MatrixTerms;
        var matrix = running[after] - running[before];
        for (var term = 1; term <= _matrixFactors.Length; term++)
        {
            var (a, b, c) = running[after + term] - running[before + term];
            var factor = _matrixFactors[term - 1];
            matrix += new AntennaMatrix(factor * a, factor * b, factor * c);
        }

        return matrix;
    }

    private ReadOnlySpan<DecayTerm> WithOngoing(ReadOnlySpan<DecayTerm> decays)
    {
        var ongoing = _pointing.OngoingDecays!;
        for (var k = 0; k < ongoing.Count; k++)
        {
            _decays[k] = DecayTerm.Of(ongoing[k], tables.Data.Layout.MidTime);
        }

        decays.CopyTo(_decays.AsSpan(ongoing.Count));
        return _decays.AsSpan(0, ongoing.Count + decays.Length);
    }

    // The second derivative of a decay's frequency is F0 / Time^2 times the share that is left.
    [MethodImpl(AggressiveOptimization)]
    private int FirstSmoothBlock(ReadOnlySpan<DecayTerm> decays, double spareJerk, int first, int end)
    {
        foreach (var decay in decays)
        {
            var excess = Math.Abs(decay.F0) * decays.Length / (decay.Time * decay.Time * spareJerk);
            var smoothFrom = decay.Epoch + 0.51 * tables.Plan.BlockDuration + (excess > 1 ? decay.Time * Math.Log(excess) : 0);
            while (first < end && _timing.Emission[first] < smoothFrom)
            {
                first++;
            }
        }

        return first;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private SegmentSums Direct(ReadOnlySpan<double> spins, ReadOnlySpan<DecayTerm> decays, int from, int to)
    {
        if (from >= to)
        {
            return default;
        }

        _direct ??= Kernel.Create(tables.Data, bits: tables.Bits);
        if (from < _projectedFrom || to > _projectedTo)
        {
            // The two sides of a glitch share its block.
            _projectedFrom = _isFixed ? 0 : tables.Starts[tables.BlockOf[from]];
            _projectedTo = _isFixed ? tables.Data.Layout.SlotCount : tables.Starts[tables.BlockOf[to - 1] + 1];
            _direct.PointSlotsAt(_pointing.Alpha, _pointing.Delta, _pointing.Orbit, _projectedFrom, _projectedTo);
        }

        _direct.Sum(spins, decays, from, to, out var sums);
        return sums;
    }
}
