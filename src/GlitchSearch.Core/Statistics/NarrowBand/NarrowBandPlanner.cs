namespace GlitchSearch.Statistics;

/// <summary>Lists the plans that hold each source of error below one share of the signal's amplitude, with their rough times.</summary>
/// <param name="data">The data.</param>
/// <param name="bounds">The box of templates.</param>
/// <param name="residual">Its residual phase.</param>
/// <param name="cuts">The number of slots at which blocks must end.</param>
/// <param name="edges">The number of other slots at which a template's parts end.</param>
/// <param name="templates">The number of templates expected.</param>
internal sealed class NarrowBandPlanner(
    WhitenedData data, TemplateBounds bounds, ResidualPhase residual, int cuts, int edges, double templates)
{
    // An error of 3e-3 in a noise-sized amplitude uses up the tolerance, and a loud signal's errors show between its peaks.
    private const double UsualError = 1e-4, LoudError = 5e-3, LeastError = 1e-5;

    // The sum over 16 bins has a kink at every bin. Over this many bins each way, a parabola follows it to the usual error.
    private const double MostBins = 0.016;

    // The greatest phase that a cell's frequency offset may give half a block, in cycles, for single precision.
    private const double MostCycles = 100;
    private const double LongestBlock = 4 * 86400, MostBytes = 200e6, MostCells = 1e7, SiderealRate = 7.292e-5;

    private readonly SftLayout _layout = data.Layout;
    private readonly double _error = Math.Min(UsualError, LoudError / Math.Sqrt(Math.Max(1, data.ExcessPower)));

    // The spread of the detectors about their mean, in light-seconds along any direction.
    private readonly double _baseline = data.Layout.Data.Series.Count == 1 ? 0
        : data.Layout.Data.Detectors.All(name => name is "H1" or "L1") ? 0.005 : 0.017;

    public IEnumerable<NarrowBandPlan> Plans()
    {
        var longest = _error < LeastError ? 0 : Math.Min(LongestBlock, _layout.Data.Duration / 2);
        var widest = MostBins * Math.Pow(_error / UsualError, 2.0 / 3) / _layout.Data.SftDuration;
        var perNode = Kinks.HalfWidthPerNode(data);
        for (var sfts = 3; sfts * _layout.Data.SftDuration <= longest; sfts += 1 + sfts / 4)
        {
            if (Divide(sfts * _layout.Data.SftDuration) is not { } division)
            {
                break;
            }

            // More nodes than it takes to reach the kinks gain nothing.
            var halfWidth = 0.0;
            for (var nodes = 3; nodes <= NarrowBandPlan.MostNodes && halfWidth < widest; nodes++)
            {
                halfWidth = Math.Min(Bandwidth(nodes) / (Math.Tau * division.Half), Math.Min(nodes * perNode, widest));
                if (Plan(division, nodes, halfWidth) is { } plan)
                {
                    yield return plan;
                }
            }
        }
    }

    // Cuts the data into blocks and the sky into tiles; null where the residual phase bends too much within a block.
    private Division? Divide(double duration)
    {
        // Terms of the third order are left out: 0.32 x^3 for a phase x with the spread of a sine.
        var half = duration / 2;
        var mostPhase = Math.Cbrt(_error / 0.32);
        var phasePerRadian = Math.Tau * residual.Frequency * Wander(half);

        // So are the second orders of the antenna patterns, and of the direction.
        var mostAngle = Math.Sqrt(_error / 4);
        var mostRadius = Math.Min(mostPhase / phasePerRadian, Math.Min(mostAngle, Math.Sqrt(2 * _error / phasePerRadian)));
        var side = bounds.Alpha.Width > 0 && bounds.Delta.Width > 0 ? Math.Sqrt(2) * mostRadius : 2 * mostRadius;
        var alphaTiles = Math.Max(1, Math.Ceiling(bounds.Alpha.Width * Math.Max(residual.AlphaScale / side, 0.5 / mostAngle)));
        var deltaTiles = Math.Max(1, Math.Ceiling(bounds.Delta.Width / side));
        var alphaReach = bounds.Alpha.Width / alphaTiles / 2;
        var deltaReach = bounds.Delta.Width / deltaTiles / 2;
        var radius = double.Hypot(alphaReach * residual.AlphaScale, deltaReach);

        // Over a block, s^2 / 2 less its mean has a spread of 0.15 half^2 or more, and s^3 / 6 one of 0.063 half^3.
        // The jerk is bounded at its peak, which few blocks reach.
        var slope = 1.05 * residual.Bound(1, radius, residual.HalfSpan);
        var slopePhase = slope * Math.Tau * 0.2 * half * half;
        var mostJerk = 2 * _error / (Math.Tau * 0.063 * half * half * half);
        var jerk = residual.Bound(2, radius, residual.HalfSpan) * (residual.HasDecays ? 2 : 1.05);
        var reach = 1.05 * (residual.Bound(0, radius, residual.HalfSpan) + residual.YearlyBound(0, radius));
        if (slopePhase > mostPhase || jerk > mostJerk || reach * half > MostCycles)
        {
            return null;
        }

        // A radian on the sky also changes the patterns by up to 3.
        double[] sizes = [1, alphaReach * (residual.AlphaScale * phasePerRadian + 3), deltaReach * (phasePerRadian + 3), slopePhase];
        var leastSlope = _error / 4 / (Math.Tau * 0.2 * half * half);
        return new(half, CountBlocks(duration), alphaTiles, deltaTiles, radius, sizes, reach, Math.Max(slope, leastSlope), mostJerk);
    }

    private NarrowBandPlan? Plan(Division division, int nodes, double halfWidth)
    {
        var terms = Expand(division.Sizes, Math.Tau * division.Half * halfWidth, nodes);

        // A run of 16 blocks takes one cell if its frequencies allow, and else more. A typical template drifts a third of the most.
        var slope = residual.Bound(1, division.Radius, residual.HalfSpan) + residual.YearlyBound(1, division.Radius);
        var drift = Math.Min(slope * SftLayout.Lanes * division.Half, division.Reach) / 3;
        var step = Math.Clamp(2 * (halfWidth - 2 * drift), 0.6 * halfWidth, 1.8 * halfWidth);
        var passes = 1 + 3 * Math.Max(0, (1.5 * drift + step / 2) / halfWidth - 1);

        var runs = Math.Ceiling(division.Blocks / SftLayout.Lanes) + 0.5;
        var rows = ExpansionTerm.Rows(terms);
        var tiles = division.AlphaTiles * division.DeltaTiles;
        var typicalReach = residual.Bound(0, division.Radius, residual.HalfSpan / 2) + 0.8 * residual.YearlyBound(0, division.Radius);
        var cells = tiles * (1 + 2 * typicalReach / step);
        var bytes = cells * runs * rows * SftLayout.Lanes * sizeof(float);
        var tileBytes = tiles * _layout.SlotCount * (int)SlotRow.Count * sizeof(float);
        if (bytes + tileBytes > MostBytes || tiles * runs * division.Reach / step > MostCells)
        {
            return null;
        }

        // Nanoseconds. A row costs more the further from the core it is likely to be.
        var isOrbitFree = bounds.Orbit is not null && !bounds.PointingIsFixed;
        var perRow = bytes < 5e5 ? 0.35 : bytes < 12e6 ? 0.6 : 0.9;
        var perRun = (isOrbitFree ? 45 : 15) + passes * (rows * perRow + terms.Length);
        var perEdge = 200 + _layout.SlotCount / division.Blocks * (bounds.PointingIsFixed ? 2 : isOrbitFree ? 10 : 4);
        var perCell = _layout.SlotCount * (4 + 0.3 * nodes * terms.Length) + division.Blocks * 12 * nodes * terms.Length;
        var building = cells * perCell + bytes / 2 + tiles * _layout.SlotCount * 80;
        return new()
        {
            Error = _error,
            BlockDuration = 2 * division.Half,
            AlphaTiles = (int)division.AlphaTiles,
            DeltaTiles = (int)division.DeltaTiles,
            TileRadius = division.Radius,
            Terms = terms,
            HalfWidth = halfWidth,
            CellStep = step,
            CellReach = (int)Math.Ceiling(division.Reach / step) + 1,
            MostSlope = division.MostSlope,
            MostJerk = division.MostJerk,
            Nanoseconds = runs * perRun + edges * perEdge + building / templates,
        };
    }

    // Roughly: gaps shorter than a block save nothing.
    private double CountBlocks(double duration)
    {
        var times = _layout.Times;
        var covered = duration;
        for (var last = SftLayout.Lanes - 1; last < times.Length; last += SftLayout.Lanes)
        {
            var gap = last + 1 < times.Length ? times[last + 1] - times[last] : 0;
            covered += times[last] - times[last - SftLayout.Lanes + 1] + Math.Min(gap, duration);
        }

        return covered / duration + cuts / 2.0;
    }

    // The spread, in light-seconds along any direction, of a block's sites about their straight line: from the Earth's
    // turn, from its path round the Sun, and from the distance between detectors.
    private double Wander(double half)
    {
        var daily = 0.013 * Math.Min(1, 0.2 * SiderealRate * half * SiderealRate * half);
        var yearly = 3.5e-12 * half * half;
        return Math.Sqrt(daily * daily + yearly * yearly + _baseline * _baseline);
    }

    // A polynomial of n coefficients follows exp(i u x) to 2 (u / 2)^n / n!; over the SFTs of a block, to half of that.
    private double Bandwidth(int length)
    {
        var scale = _error;
        for (var n = 2; n <= length; n++)
        {
            scale *= n;
        }

        return 2 * Math.Pow(scale, 1.0 / length);
    }

    // The terms that matter, each with the length that its size calls for.
    private ExpansionTerm[] Expand(double[] sizes, double bandwidth, int nodes)
    {
        List<ExpansionTerm> terms = [new(Offset.None, Offset.None, nodes)];
        for (var second = Offset.None; second <= Offset.Slope; second++)
        {
            for (var first = second == Offset.None ? Offset.Alpha : second; first <= Offset.Slope; first++)
            {
                var left = sizes[(int)first] * sizes[(int)second] * (first == second ? 0.7 : 1);
                var length = 0;
                while (left > _error * 0.7 && length < nodes)
                {
                    length++;
                    left *= bandwidth / 2 / length;
                }

                if (length > 0)
                {
                    terms.Add(new(first, second, length));
                }
            }
        }

        return [.. terms];
    }

    /// <param name="Half">Half the duration of a block.</param>
    /// <param name="Blocks">About how many there are.</param>
    /// <param name="AlphaTiles">The tiles across the right ascensions.</param>
    /// <param name="DeltaTiles">The tiles across the declinations.</param>
    /// <param name="Radius">The angle from the middle of a tile to its corner.</param>
    /// <param name="Sizes">For each offset at its greatest, the spread of what it does to a block's SFTs.</param>
    /// <param name="Reach">The greatest residual frequency.</param>
    /// <param name="MostSlope">The greatest residual spin-down.</param>
    /// <param name="MostJerk">The greatest rate of change of that which a block can bear.</param>
    private sealed record Division(
        double Half,
        double Blocks,
        double AlphaTiles,
        double DeltaTiles,
        double Radius,
        double[] Sizes,
        double Reach,
        double MostSlope,
        double MostJerk);
}
