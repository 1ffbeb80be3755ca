using System.Numerics;
using System.Runtime.CompilerServices;

namespace GlitchSearch.Statistics;

/// <summary>
/// At a fixed pointing, merges each group of 16 SFTs into one term. Relative to a reference template, the group's Fa
/// and Fb are a phase times a polynomial in the local frequency offset. References lie on a lattice in F0 and F1 so close
/// that every template is within the polynomial's range of one; each is built on first use, by whichever thread needs it.
/// </summary>
internal sealed class BlockTables
{
    public const int Nodes = 5, TermRows = 4 * Nodes, PowerRows = 3;

    private const int Lanes = SftLayout.Lanes;
    private const double MostBytes = 128e6;

    // The phase that a spin-down offset may bend across half a group, in radians.
    private const double MostBend = 3e-4;

    // The errors scale with the signal, and would show between its peaks if one SFT held more whitened power than this.
    private const double MostPower = 5000;

    private static readonly double[] NodePositions = [.. Enumerable.Range(0, Nodes).Select(n => Math.Cos(Math.PI * (n + 0.5) / Nodes))];
    private static readonly double[][] NodesToPowers = LagrangePolynomials();

    private readonly double[] _origin;

    // [node][group]: what takes the phase at a group's middle out of its sums at a node.
    private readonly Complex[][] _turns;
    private readonly double _halfWidth, _slopeStep, _mostBend, _frequencyReach, _slopeReach, _perFrequencyStep, _perSlopeStep;
    private readonly int _frequencies, _slopes;
    private readonly Cell?[] _cells = [];

    // Where each cell's terms begin, or zero. They are pinned, and a template that reads this list is spared a cache miss.
    private readonly nint[] _addresses = [];

    private BlockTables(WhitenedData data, TemplateBounds bounds)
    {
        var layout = data.Layout;
        var kernel = Kernel.Create(data);
        Pointing = bounds.LowestPointing;
        kernel.PointAt(Pointing);
        Running = kernel.RunningMatrix();
        Powers = new(PowerRows * Padded(layout));
        var centres = new double[layout.GroupCount];
        double half = 0, furthest = 0;
        for (var group = 0; group < centres.Length; group++)
        {
            double first = kernel.Tau[group * Lanes], last = kernel.Tau[group * Lanes + Lanes - 1], reach = (last - first) / 2;
            var centre = centres[group] = (float)(first + reach);
            (half, furthest) = (Math.Max(half, reach + layout.Data.SftDuration / 2), Math.Max(furthest, Math.Abs(centre) + reach));

            // The square is averaged over the group, which halves the error of taking the phase as linear in it.
            ReadOnlySpan<double> powers = [centre, (centre * centre + reach * reach / 3) / 2, centre * centre * centre / 6];
            for (var row = 0; row < PowerRows; row++)
            {
                Powers[Index(group, PowerRows, row)] = (float)powers[row];
            }
        }

        // 0.6 radians across half a group; 0.04 bins, for the kinks in noise; 400 cycles, for single precision.
        _halfWidth = Math.Min(Math.Min(0.6 / (Math.Tau * half), 0.04 / layout.Data.SftDuration), 400 / (furthest + half));
        _halfWidth = Math.Min(_halfWidth, Nodes * Kinks.HalfWidthPerNode(data));
        Complex Turn(double node, double centre) => Complex.FromPolarCoordinates(1, Math.Tau * node * _halfWidth * centre);
        _turns = Array.ConvertAll(NodePositions, node => Array.ConvertAll(centres, centre => Turn(node, centre)));
        InverseHalfWidth = (float)(1 / _halfWidth);
        _slopeStep = 2 * Math.Min(0.45 * _halfWidth / (furthest + half), 0.9 * MostBend / (Math.PI * half * half));
        _mostBend = Math.Min(0.1 * _halfWidth / Math.Pow(furthest + half, 2), 0.1 * MostBend / (Math.PI * half * half * (furthest + half)));

        Interval[] spins = [.. Enumerable.Range(0, Math.Max(3, bounds.Terms)).Select(k => bounds.SpinOfAnyStretch(k, layout.MidTime))];
        double frequencies = Math.Floor(spins[0].Width / _halfWidth) + 1, slopes = Math.Floor(spins[1].Width / _slopeStep) + 1;
        _origin = Array.ConvertAll(spins, spin => spin.Middle);
        (_frequencyReach, _slopeReach, _perFrequencyStep, _perSlopeStep) = (frequencies / 2, slopes / 2, 1 / _halfWidth, 1 / _slopeStep);
        if (frequencies * slopes * (TermRows * Padded(layout) * sizeof(float) + 200) <= MostBytes && spins.Skip(3).All(s => s.Width == 0))
        {
            (_frequencies, _slopes) = ((int)frequencies, (int)slopes);
            _cells = new Cell?[_frequencies * _slopes];
            _addresses = new nint[_cells.Length];
        }
    }

    public Pointing Pointing { get; }

    public float InverseHalfWidth { get; }

    /// <summary>The antenna matrix of all slots before each.</summary>
    public AntennaMatrix[] Running { get; }

    /// <summary>tau, tau^2 / 2 and tau^3 / 6 of each group, as [group / 16][row][group % 16].</summary>
    public AlignedArray<float> Powers { get; }

    /// <summary>Tables for a box of templates; null where the pointing moves, the data is too loud, or the box is too wide.</summary>
    public static BlockTables? For(WhitenedData data, TemplateBounds bounds) =>
        bounds.PointingIsFixed && data.LoudestPower <= MostPower && new BlockTables(data, bounds) is { _cells.Length: > 0 } tables
            ? tables
            : null;

    /// <summary>
    /// The address of the nearest reference's terms, and the spins relative to it; zero where only the direct sum is accurate.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nint Find(ReadOnlySpan<double> spins, Kernel kernel, out float offset, out float slope, out float bend)
    {
        double f1 = spins.Length > 1 ? spins[1] : 0, f2 = (spins.Length > 2 ? spins[2] : 0) - _origin[2];
        var i = double.ConvertToIntegerNative<int>(Math.Floor((spins[0] - _origin[0]) * _perFrequencyStep + _frequencyReach));
        var j = double.ConvertToIntegerNative<int>(Math.Floor((f1 - _origin[1]) * _perSlopeStep + _slopeReach));
        if ((uint)i >= (uint)_frequencies || (uint)j >= (uint)_slopes || Math.Abs(f2) > _mostBend)
        {
            offset = slope = bend = 0;
            return 0;
        }

        offset = (float)(spins[0] - FrequencyOf(i));
        slope = (float)(f1 - SlopeOf(j));
        bend = (float)f2;
        return Address(j * _frequencies + i, kernel);
    }

    /// <summary>The same search for the first <paramref name="count"/> templates of a batch, which builds nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindCells(PartColumns part, int count)
    {
        var spins = part.Spins;
        Vector<double> origin0 = new(_origin[0]), origin1 = new(_origin[1]), origin2 = new(_origin[2]), half = new(0.5);
        Vector<double> frequencyReach = new(_frequencyReach), slopeReach = new(_slopeReach);
        for (var place = 0; place < count; place += Vector<double>.Count)
        {
            var f0 = new Vector<double>(spins[0], place);
            var f1 = spins.Length > 1 ? new Vector<double>(spins[1], place) : default;
            var bend = (spins.Length > 2 ? new Vector<double>(spins[2], place) : default) - origin2;
            var i = Vector.Floor((f0 - origin0) * _perFrequencyStep + frequencyReach);
            var j = Vector.Floor((f1 - origin1) * _perSlopeStep + slopeReach);
            var isInside = Vector.GreaterThanOrEqual(Vector.Min(i, j), default) & Vector.LessThanOrEqual(Vector.Abs(bend), new(_mostBend))
                & Vector.LessThan(i, new(_frequencies)) & Vector.LessThan(j, new(_slopes));
            Vector.ConditionalSelect(isInside, j * _frequencies + i, -Vector<double>.One).CopyTo(part.Cells, place);
            (f0 - (origin0 + (i + half - frequencyReach) * _halfWidth)).CopyTo(part.Offsets, place);
            (f1 - (origin1 + (j + half - slopeReach) * _slopeStep)).CopyTo(part.Slopes, place);
            bend.CopyTo(part.Bends, place);
        }
    }

    /// <summary>Where the terms of a cell begin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nint Address(int cell, Kernel kernel) =>
        Volatile.Read(ref _addresses[cell]) is not 0 and var address ? address : Build(cell % _frequencies, cell / _frequencies, kernel);

    private static int Padded(SftLayout layout) => (layout.GroupCount + Lanes - 1) / Lanes * Lanes;

    private static int Index(int group, int rows, int row) => (group / Lanes * rows + row) * Lanes + group % Lanes;

    // For each node, the coefficients of the polynomial that is 1 there and 0 at the others.
    private static double[][] LagrangePolynomials() =>
    [
        .. NodePositions.Select(node => NodePositions.Where(other => other != node).Aggregate(
            new double[Nodes] { 1, 0, 0, 0, 0 },
            (p, other) => [.. p.Select((c, k) => ((k > 0 ? p[k - 1] : 0) - other * c) / (node - other))])),
    ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FrequencyOf(int i) => _origin[0] + (i + 0.5 - _frequencyReach) * _halfWidth;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SlopeOf(int j) => _origin[1] + (j + 0.5 - _slopeReach) * _slopeStep;

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private unsafe nint Build(int i, int j, Kernel kernel)
    {
        double[] spins = [.. _origin];
        spins[1] = SlopeOf(j);
        var cell = new Cell(new(TermRows * Powers.Length / PowerRows));
        var sums = new float[cell.Terms.Length / Nodes];
        for (var node = 0; node < Nodes; node++)
        {
            spins[0] = FrequencyOf(i) + NodePositions[node] * _halfWidth;
            kernel.Demodulate(spins, 0, _turns[node].Length * Lanes);
            for (var group = 0; group < _turns[node].Length; group++)
            {
                var (fa, fb) = kernel.Total(group * Lanes, (group + 1) * Lanes);
                (fa, fb) = (fa * _turns[node][group], fb * _turns[node][group]);
                var row = Index(group, 4, 0);
                sums[row] = (float)fa.Real;
                sums[row + Lanes] = (float)fa.Imaginary;
                sums[row + 2 * Lanes] = (float)fb.Real;
                sums[row + 3 * Lanes] = (float)fb.Imaginary;
            }

            for (var k = 0; k < sums.Length; k += Vector<float>.Count)
            {
                for (var power = 0; power < Nodes; power++)
                {
                    var target = cell.Terms.Span[(k / Lanes * Nodes * Lanes + power * Lanes + k % Lanes)..];
                    (new Vector<float>(target) + new Vector<float>(sums, k) * (float)NodesToPowers[node][power]).CopyTo(target);
                }
            }
        }

        // Where two threads built it, both use the copy that is kept.
        cell = Interlocked.CompareExchange(ref _cells[j * _frequencies + i], cell, null) ?? cell;
        var address = (nint)Unsafe.AsPointer(ref cell.Terms.Start);
        Volatile.Write(ref _addresses[j * _frequencies + i], address);
        return address;
    }

    /// <summary>The terms of one reference, as [group / 16][Re Fa, Im Fa, Re Fb, Im Fb][power][group % 16].</summary>
    private sealed record Cell(AlignedArray<float> Terms);
}
