using System.Numerics;
using System.Runtime.CompilerServices;

namespace GlitchSearch.Vetting;

/// <summary>
/// The power of each block along each of its shapes, at every frequency of a map. A row is added up when it is first needed. Rows hold
/// 16-bit integers, scaled so that no sum over all blocks can overflow.
/// </summary>
internal sealed class BlockRows
{
    /// <summary>The most values that the rows of a plan may hold.</summary>
    public const double MostValues = 1e8;

    // Each block is charged its share of so many standard deviations of the whole sum. That makes a sum the log-likelihood
    // ratio of a signal at twice that level, which is about the faintest that stands out.
    private const double Charge = 3.5;

    private readonly StackSlidePlan _plan;
    private readonly short[] _map;
    private readonly short[] _charges;
    private readonly int[] _offsets;
    private readonly int _margin;
    private int _used = 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BlockRows(StackSlidePlan plan, PowerMap map)
    {
        _plan = plan;
        Length = LengthFor(plan);
        _margin = plan.MapHalfCount;
        Noise = [.. plan.Blocks.Select(block => map.Noise[block.From..block.To].Aggregate((sum, each) => sum + each))];
        var deviation = Math.Sqrt(Noise.Sum(each => each.Variance)) + 1e-30;
        var bound = Charge * deviation;
        for (var segment = 0; segment < plan.SegmentCount; segment++)
        {
            var most = (float)map.Noise[segment].Mean;
            foreach (var power in map.Power.AsSpan(segment * map.Width, map.Width))
            {
                most = float.MaxNative(most, power);
            }

            bound += most;
        }

        Scale = 0.95 * short.MaxValue / bound;
        _charges = [.. Noise.Select(each => (short)(Scale * Charge * each.Variance / deviation))];
        _map = new short[plan.SegmentCount * (Length + 2 * _margin)];
        for (var segment = 0; segment < plan.SegmentCount; segment++)
        {
            var target = _map.AsSpan(segment * (Length + 2 * _margin) + _margin, map.Width);
            for (var k = 0; k < target.Length; k++)
            {
                target[k] = (short)float.ConvertToIntegerNative<int>(MathF.Round((float)Scale * map.Power[segment * map.Width + k]));
            }
        }

        FirstShapes = [0, .. RunningSum.Of(plan.Blocks.Select(block => block.ShapeCount)).Select(count => (int)count)];
        _offsets = new int[FirstShapes[^1]];
        Values = new short[64 * Length];
    }

    /// <summary>The values of one row.</summary>
    public int Length { get; }

    /// <summary>The integers for a unit of power.</summary>
    public double Scale { get; }

    /// <summary>The noise of each block.</summary>
    public PowerSum[] Noise { get; }

    /// <summary>The number of the first shape of each block, among those of all.</summary>
    public int[] FirstShapes { get; }

    /// <summary>All rows so far. Asking for a new one may replace the array.</summary>
    public short[] Values { get; private set; }

    /// <summary>The frequencies of the map, and room for a last vector to reach beyond them.</summary>
    public static int LengthFor(StackSlidePlan plan) => (2 * plan.MapHalfCount / Vector<short>.Count + 2) * Vector<short>.Count;

    /// <summary>Where the row of a shape starts in <see cref="Values"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OffsetOf(int block, int shape) => _offsets[shape] is > 0 and var offset ? offset : Add(block, shape);

    /// <summary>The power that a value of one block's row stands for.</summary>
    public double PowerOf(int block, int offset) => (Values[offset] + _charges[block]) / Scale;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Add(int block, int shape)
    {
        if (_used + Length > Values.Length)
        {
            var larger = GC.AllocateUninitializedArray<short>(2 * Values.Length);
            Values.CopyTo(larger, 0);
            Values = larger;
        }

        var row = Values.AsSpan(_used, Length);
        row.Fill((short)-_charges[block]);
        var segment = _plan.Blocks[block].From;
        foreach (var offset in _plan.Blocks[block].Shape(shape - FirstShapes[block]))
        {
            var shift = Math.Clamp(double.ConvertToIntegerNative<int>(Math.Round(offset / _plan.Spacing)), -_margin, _margin);
            ref var source = ref _map[segment++ * (Length + 2 * _margin) + _margin + shift];
            for (nuint k = 0; k < (nuint)row.Length; k += (nuint)Vector<short>.Count)
            {
                (Vector.LoadUnsafe(ref row[0], k) + Vector.LoadUnsafe(ref source, k)).StoreUnsafe(ref row[0], k);
            }
        }

        _used += Length;
        return _offsets[shape] = _used - Length;
    }
}
