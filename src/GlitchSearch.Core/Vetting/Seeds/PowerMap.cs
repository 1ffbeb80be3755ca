using System.Buffers;
using System.Runtime.CompilerServices;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>The power of each segment at frequencies about a template, less its mean in noise, which a line lowers.</summary>
internal sealed class PowerMap
{
    // One demodulation serves offsets up to this many bins of an SFT, which loses 2.5 % on average.
    private const double MostBins = 0.15;

    // Only this share of a transform is used on each side: moving the SFTs on to its even times then loses 2 % on average.
    private const int UsedShare = 8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PowerMap(Fitter fitter, StackSlidePlan plan, Template centre)
    {
        Width = 2 * plan.MapHalfCount + 1;
        Power = new float[plan.SegmentCount * Width];
        Noise = new PowerSum[plan.SegmentCount];
        var (half, length, columns) = Sizes(plan, fitter.Data.Layout);
        var fft = Fft.Create(length);
        var size = length * columns;
        var buffer = ArrayPool<float>.Shared.Rent(6 * size);
        var matrices = new AntennaMatrix[plan.SegmentCount];
        for (var first = 0; first < Width; first += 2 * half + 1)
        {
            var offset = (first + half - plan.MapHalfCount) * plan.Spacing;
            fitter.Demodulator.Demodulate(centre.Shifted(Math.Max(offset, -centre.F0 / 2)));
            Array.Clear(buffer, 0, 4 * size);
            Gather(fitter, plan, buffer, length, columns, matrices);
            fft.ForwardColumns(buffer.AsSpan(0, size), buffer.AsSpan(size, size), columns, buffer.AsSpan(4 * size, 2 * size));
            fft.ForwardColumns(buffer.AsSpan(2 * size, size), buffer.AsSpan(3 * size, size), columns, buffer.AsSpan(4 * size, 2 * size));
            for (var segment = 0; segment < matrices.Length; segment++)
            {
                var noise = PowerSum.Of(new(0, 0, matrices[segment]));
                Noise[segment] = noise.Mean > Noise[segment].Mean ? noise : Noise[segment];
                for (var k = 0; k <= 2 * half && first + k < Width; k++)
                {
                    var at = ((k - half) & (length - 1)) * columns + segment;
                    float w = buffer[at], x = buffer[at + size], y = buffer[at + 2 * size], z = buffer[at + 3 * size];
                    Power[segment * Width + first + k] = w * w + x * x + y * y + z * z - (float)noise.Mean;
                }
            }
        }

        ArrayPool<float>.Shared.Return(buffer);
    }

    /// <summary>The number of frequencies.</summary>
    public int Width { get; }

    /// <summary>The power at [segment * width + frequency].</summary>
    public float[] Power { get; }

    /// <summary>Each segment's noise away from lines.</summary>
    public PowerSum[] Noise { get; }

    /// <summary>The nanoseconds that a map takes, roughly.</summary>
    public static double Cost(StackSlidePlan plan, SftLayout layout)
    {
        var (half, length, columns) = Sizes(plan, layout);
        var width = 2.0 * plan.MapHalfCount + 1;
        return Math.Ceiling(width / (2 * half + 1)) * (10.0 * layout.SlotCount + 5.0 * length * columns) + 5 * width * plan.SegmentCount;
    }

    // The frequencies on each side that one demodulation serves, the length of a transform, and the segments rounded up.
    private static (int Half, int Length, int Columns) Sizes(StackSlidePlan plan, SftLayout layout)
    {
        const int MostHalf = 1 << 14;
        var half = (int)Math.Min(Math.Min(plan.MapHalfCount, MostHalf), MostBins / layout.Data.SftDuration / plan.Spacing);
        return (half, Fft.LengthFor(Math.Max(16, UsedShare * half)), (plan.SegmentCount + 15) & -16);
    }

    // Adds Fa and Fb of each SFT to the nearest of its segment's even times.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(Fitter fitter, StackSlidePlan plan, float[] buffer, int length, int columns, AntennaMatrix[] matrices)
    {
        var kernel = fitter.Demodulator.Kernel;
        ReadOnlySpan<float> a = kernel.A.Span, b = kernel.B.Span, re = kernel.Re.Span, im = kernel.Im.Span;
        var (times, weights, slots) = (fitter.Data.Layout.Times, fitter.Demodulator.WeightsInUse, fitter.Nodes.Slots);
        var (size, perSecond) = (length * columns, length * plan.Spacing);
        for (var segment = 0; segment < matrices.Length; segment++)
        {
            var (from, to) = (slots[plan.Edges[segment]], slots[plan.Edges[segment + 1]]);
            float aa = 0, bb = 0, ab = 0;
            for (var slot = from; slot < to; slot++)
            {
                var at = (double.ConvertToIntegerNative<int>((times[slot] - times[from]) * perSecond + 0.5) & (length - 1)) * columns
                    + segment;
                float ofA = weights[slot] * a[slot], ofB = weights[slot] * b[slot];
                buffer[at] += ofA * re[slot];
                buffer[at + size] += ofA * im[slot];
                buffer[at + 2 * size] += ofB * re[slot];
                buffer[at + 3 * size] += ofB * im[slot];
                aa += ofA * a[slot];
                bb += ofB * b[slot];
                ab += ofA * b[slot];
            }

            matrices[segment] = new(aa, bb, ab);
        }
    }
}
