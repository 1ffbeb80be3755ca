using System.Runtime.CompilerServices;
using GlitchSearch.Astronomy;
using GlitchSearch.Signals;

namespace GlitchSearch.Statistics;

/// <summary>The rows of <see cref="SkyTile.Slots"/>.</summary>
internal enum SlotRow
{
    /// <summary>The reference's phase less its phase at the block's middle, in turns, with the sign of the whole bin.</summary>
    Phase,

    /// <summary>The whole part of the reference's position among the bins held, and the rest.</summary>
    Whole,
    Rest,

    /// <summary>The time at the barycentre from the block's middle.</summary>
    Time,
    BinsPerHertz,
    A,
    B,

    /// <summary>What a step to the tile's edge adds to the phase in radians, to the position in bins, to a and to b.</summary>
    AlphaPhase,
    AlphaBins,
    AlphaA,
    AlphaB,
    DeltaPhase,
    DeltaBins,
    DeltaA,
    DeltaB,
    Count,
}

/// <summary>The rows of <see cref="SkyTile.Blocks"/>.</summary>
internal enum BlockRow
{
    /// <summary>The time at the barycentre of the block's middle, from mid-span.</summary>
    Arrival,

    /// <summary>The straight line through the block's sites: its point at that time, and its velocity.</summary>
    X,
    Y,
    Z,
    VelocityX,
    VelocityY,
    VelocityZ,

    /// <summary>The reference's frequency at the barycentre, and its rate of change.</summary>
    Frequency,
    Slope,
    Count,
}

/// <summary>The reference template at the middle of one tile of the sky, slot by slot and block by block, and its cells.</summary>
internal sealed class SkyTile
{
    /// <summary>The terms of the antenna matrix in the offsets u and v on the sky: 1, u, v, u u, u v and v v.</summary>
    public const int MatrixTerms = 6;

    private const int Lanes = SftLayout.Lanes;

    private readonly NarrowBandTables _tables;
    private readonly SftLayout _layout;

    // Aligned arrays never move, and their addresses save two loads that would each miss the cache.
    private readonly nint[] _cells;
    private readonly List<AlignedArray<float>> _kept = [];

    public SkyTile(NarrowBandTables tables, double alpha, double delta)
    {
        _tables = tables;
        _layout = tables.Data.Layout;
        Alpha = alpha;
        Delta = delta;
        Direction = new SkyFrame(alpha, delta).Direction;
        SlotStride = _layout.SlotCount + Lanes;
        Slots = new(SlotStride * (int)(tables.Bounds.SkyIsFixed ? SlotRow.AlphaPhase : SlotRow.Count));
        Blocks = new(tables.BlockCount * (int)BlockRow.Count);
        Running = new AntennaMatrix[(tables.BlockCount + 1) * MatrixTerms];
        _cells = new nint[tables.BlockCount / Lanes * (2 * tables.Plan.CellReach + 1)];

        var kernel = Kernel.Create(tables.Data, bits: tables.Bits);
        kernel.PointAt(alpha, delta);
        FitBlocks(kernel);
        FollowReference(kernel);
        if (tables.AlphaReach > 0)
        {
            Differentiate(kernel, tables.AlphaReach, 0, SlotRow.AlphaPhase);
        }

        if (tables.DeltaReach > 0)
        {
            Differentiate(kernel, 0, tables.DeltaReach, SlotRow.DeltaPhase);
        }

        SumMatrices();
        ShunTheSun();
    }

    public double Alpha { get; }

    public double Delta { get; }

    public Vector3D Direction { get; }

    /// <summary>[row][slot]; each row has a vector to spare.</summary>
    public AlignedArray<float> Slots { get; }

    public int SlotStride { get; }

    /// <summary>[row][block].</summary>
    public AlignedArray<double> Blocks { get; }

    /// <summary>[block][term]: the antenna matrix of all blocks before each.</summary>
    public AntennaMatrix[] Running { get; }

    /// <summary>The address of the cell at [run][frequency offset]; zero until it is built.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nint CellAt(int place) => Volatile.Read(ref _cells[place]);

    /// <summary>Keeps a cell for as long as the tile lives, and returns its address.</summary>
    public unsafe nint Keep(int place, AlignedArray<float> cell)
    {
        lock (_kept)
        {
            _kept.Add(cell);
        }

        var address = (nint)Unsafe.AsPointer(ref cell.Start);
        Volatile.Write(ref _cells[place], address);
        return address;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(BlockRow row) => Blocks.Span.Slice((int)row * _tables.BlockCount, _tables.BlockCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<float> Row(SlotRow row) => Slots.Span.Slice((int)row * SlotStride, SlotStride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector3D Vector(BlockRow x, int block) => new(Row(x)[block], Row(x + 1)[block], Row(x + 2)[block]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FitBlocks(Kernel kernel)
    {
        var time = Row(SlotRow.Time);
        for (var block = 0; block < _tables.BlockCount; block++)
        {
            // An empty block takes the slot before it, so that its lane stays near the others.
            var to = _tables.Starts[block + 1];
            var isEmpty = _tables.Starts[block] == to;
            var from = isEmpty ? to - 1 : _tables.Starts[block];
            var middle = (kernel.Tau[from] + kernel.Tau[to - 1]) / 2;
            var origin = _layout.Position(from);
            var velocity = _layout.Velocity(from);
            Vector3D sum = default, moment = default;
            double times = 0, squares = 0, count = to - from;
            for (var slot = from; slot < to; slot++)
            {
                var s = kernel.Tau[slot] - middle;
                var rest = _layout.Position(slot) - origin - s * velocity;
                sum += rest;
                moment += s * rest;
                times += s;
                squares += s * s;
                time[slot] = isEmpty ? time[slot] : (float)s;
            }

            // Least squares. An SFT's own length keeps the line from chasing detectors whose SFTs are seconds apart.
            var spread = squares - times * times / count + count * _layout.Data.SftDuration * _layout.Data.SftDuration;
            var correction = 1 / spread * (moment - times / count * sum);
            var point = origin + 1 / count * (sum - times * correction);
            velocity += correction;
            ReadOnlySpan<double> values = [middle, point.X, point.Y, point.Z, velocity.X, velocity.Y, velocity.Z];
            for (var row = 0; row < values.Length; row++)
            {
                Row((BlockRow)row)[block] = values[row];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FollowReference(Kernel kernel)
    {
        var spins = _tables.Residual.Spins;
        var timing = BlockTiming.Create(_tables);
        timing.PointAt(this, Direction, _tables.Residual.Orbit);
        kernel.A.Span.CopyTo(Row(SlotRow.A));
        kernel.B.Span.CopyTo(Row(SlotRow.B));
        Span<float> phases = Row(SlotRow.Phase), wholes = Row(SlotRow.Whole), rests = Row(SlotRow.Rest), scales = Row(SlotRow.BinsPerHertz);
        for (var slot = 0; slot < _layout.SlotCount; slot++)
        {
            scales[slot] = (float)kernel.Scale[slot];
        }

        kernel.PointAt(new Pointing(Alpha, Delta) { Orbit = _tables.Residual.Orbit });
        for (var block = 0; block < _tables.BlockCount; block++)
        {
            double tau = timing.Emission[block], rate = timing.Rate[block];
            var frequency = Taylor.Frequency(spins, tau);
            Row(BlockRow.Frequency)[block] = frequency * rate;
            Row(BlockRow.Slope)[block] = Taylor.Frequency(spins.AsSpan(1), tau) * rate * rate + frequency * timing.Bend[block];

            var middle = Taylor.Cycles(spins, tau);
            for (var slot = _tables.Starts[block]; slot < _tables.Starts[block + 1]; slot++)
            {
                var kappa = Taylor.Frequency(spins, kernel.Tau[slot]) * kernel.Scale[slot];
                var whole = Math.Floor(kappa);
                var cycles = Taylor.Cycles(spins, kernel.Tau[slot]) - middle + whole / 2;
                phases[slot] = (float)(cycles - Math.Round(cycles));
                wholes[slot] = (float)(whole - _tables.Data.Ranges[slot / Lanes].First);
                rests[slot] = (float)(kappa - whole);
            }
        }
    }

    // Central differences across the tile, less what the block's straight line accounts for.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differentiate(Kernel kernel, double alphaStep, double deltaStep, SlotRow first)
    {
        kernel.PointAt(Alpha - alphaStep, Delta - deltaStep);
        double[] tau = [.. kernel.Tau.Span], scale = [.. kernel.Scale.Span];
        Span<float> phases = Row(first), bins = Row(first + 1), a = Row(first + 2), b = Row(first + 3), time = Row(SlotRow.Time);
        kernel.A.Span.CopyTo(a);
        kernel.B.Span.CopyTo(b);
        kernel.PointAt(Alpha + alphaStep, Delta + deltaStep);
        var ahead = new SkyFrame(Alpha + alphaStep, Delta + deltaStep).Direction;
        var behind = new SkyFrame(Alpha - alphaStep, Delta - deltaStep).Direction;
        var step = 0.5 * (ahead - behind);
        for (var block = 0; block < _tables.BlockCount; block++)
        {
            var delay = step.Dot(Vector(BlockRow.X, block));
            var rate = step.Dot(Vector(BlockRow.VelocityX, block));
            var frequency = Row(BlockRow.Frequency)[block];
            for (var slot = _tables.Starts[block]; slot < _tables.Starts[block + 1]; slot++)
            {
                phases[slot] = (float)(Math.Tau * frequency * ((kernel.Tau[slot] - tau[slot]) / 2 - delay - rate * time[slot]));
                bins[slot] = (float)(frequency * ((kernel.Scale[slot] - scale[slot]) / 2 - rate * _layout.Data.SftDuration));
                a[slot] = (kernel.A[slot] - a[slot]) / 2;
                b[slot] = (kernel.B[slot] - b[slot]) / 2;
            }
        }
    }

    // The patterns are linear in u and v, and the matrix is exactly theirs: a short segment magnifies any mismatch between the two.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumMatrices()
    {
        static AntennaMatrix Product(double a1, double b1, double a2, double b2) => new(2 * a1 * a2, 2 * b1 * b2, a1 * b2 + a2 * b1);
        static AntennaMatrix Square(double a, double b) => new(a * a, b * b, a * b);
        float At(SlotRow row, int slot) => Slots[(int)row * SlotStride + slot];

        var skyIsFixed = _tables.Bounds.SkyIsFixed;
        for (var block = 0; block < _tables.BlockCount; block++)
        {
            var sums = Running.AsSpan((block + 1) * MatrixTerms, MatrixTerms);
            Running.AsSpan(block * MatrixTerms, MatrixTerms).CopyTo(sums);
            for (var slot = _tables.Starts[block]; slot < _tables.Starts[block + 1]; slot++)
            {
                double a = At(SlotRow.A, slot), b = At(SlotRow.B, slot);
                sums[0] += Square(a, b);
                if (!skyIsFixed)
                {
                    double au = At(SlotRow.AlphaA, slot), bu = At(SlotRow.AlphaB, slot);
                    double av = At(SlotRow.DeltaA, slot), bv = At(SlotRow.DeltaB, slot);
                    sums[1] += Product(a, b, au, bu);
                    sums[2] += Product(a, b, av, bv);
                    sums[3] += Square(au, bu);
                    sums[4] += Product(au, bu, av, bv);
                    sums[5] += Square(av, bv);
                }
            }
        }
    }

    // At an angle x from the Sun the Shapiro delay goes as 2 ln x, so over a tile of radius r it is linear only to (r / x)^2.
    // A block that comes too near gets a slope that no template matches, and so is left to the direct sum.
    private void ShunTheSun()
    {
        const double Limb = 0.0046, SunRate = 2.1e-7, SunOffset = 0.01;
        var plan = _tables.Plan;
        var least = plan.TileRadius * Math.Sqrt(Math.Tau * _tables.Residual.Frequency * DetectorState.ShapiroScale / plan.Error);
        if (least < Limb / 2)
        {
            return;
        }

        for (var block = 0; block < _tables.BlockCount; block++)
        {
            var site = Vector(BlockRow.X, block);
            var angle = Math.Acos(Math.Clamp(-Direction.Dot(site) / site.Length, -1, 1));
            if (angle < Math.Max(least, Limb) + plan.TileRadius + SunRate * plan.BlockDuration / 2 + SunOffset)
            {
                Row(BlockRow.Slope)[block] = 1;
            }
        }
    }
}
