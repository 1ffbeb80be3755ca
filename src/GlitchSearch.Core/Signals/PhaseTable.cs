using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace GlitchSearch.Signals;

/// <summary>A part of the wave's phase that is tabulated against time, such as timing noise. It is linear between its points.</summary>
public sealed record PhaseTable
{
    /// <summary>Makes a table from GPS times at the barycentre, in rising order, and the wave's cycles at each.</summary>
    public PhaseTable(IReadOnlyList<double> times, IReadOnlyList<double> cycles)
    {
        if (times.Count < 2 || times.Count != cycles.Count || times.Zip(times.Skip(1)).Any(pair => !(pair.First < pair.Second)))
        {
            throw new InputException("A table of phases needs at least two times in rising order, and one phase for each.");
        }

        if (!times.Concat(cycles).All(double.IsFinite))
        {
            throw new InputException("A table of phases has a time or a phase that is not a finite number. Correct or remove that point.");
        }

        (Times, Cycles) = (times.Freeze(), cycles.Freeze());
    }

    /// <summary>The GPS times at the barycentre.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The wave's phase in cycles at each time.</summary>
    public IReadOnlyList<double> Cycles { get; }

    /// <summary>The phase in cycles and its rate in Hz at a GPS time. Beyond the table the phase is that of its nearer end.</summary>
    public (double Cycles, double Frequency) At(double time)
    {
        ReadOnlySpan<double> times = Times.Span(), cycles = Cycles.Span();
        if (!(time > times[0] && time < times[^1]))
        {
            return (time <= times[0] ? cycles[0] : cycles[^1], 0);
        }

        var step = StepAt(time);
        var frequency = Slope(step);
        return (cycles[step] + frequency * (time - times[step]), frequency);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{Times.Count} points from GPS {Times[0]:0} to {Times[^1]:0}, spanning {Cycles.Max() - Cycles.Min():G3} cycles");

    /// <summary>The same at many times, which count from an origin and mostly rise.</summary>
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization)]
    internal void At(double origin, ReadOnlySpan<double> offsets, Span<double> cycles, Span<double> frequencies)
    {
        ReadOnlySpan<double> times = Times.Span(), values = Cycles.Span();
        double from = 0, to = 0, start = 0, frequency = 0;
        for (int k = 0, step = 0; k < offsets.Length; k++)
        {
            var time = origin + offsets[k];
            if (!(time > times[0] && time < times[^1]))
            {
                (cycles[k], frequencies[k]) = At(time);
                continue;
            }

            if (time < from || time >= to)
            {
                step = step + 2 < times.Length && time >= times[step + 1] && time < times[step + 2] ? step + 1 : StepAt(time);
                (from, to, start) = (times[step], times[step + 1], values[step]);
                frequency = (values[step + 1] - start) / (to - from);
            }

            (cycles[k], frequencies[k]) = (start + frequency * (time - from), frequency);
        }
    }

    /// <summary>The sum of two tables, of which either may be absent.</summary>
    internal static PhaseTable? Sum(PhaseTable? first, PhaseTable? second)
    {
        if (first is null || second is null)
        {
            return first ?? second;
        }

        double[] times = [.. first.Times.Union(second.Times).Order()];
        return new(times, Array.ConvertAll(times, time => first.At(time).Cycles + second.At(time).Cycles));
    }

    /// <summary>The lowest and the highest rate, in Hz, between two GPS times.</summary>
    internal (double Low, double High) FrequencyRange(double from, double to)
    {
        var reachesBeyond = from <= Times[0] || to >= Times[^1];
        var (low, high) = reachesBeyond ? (0, 0) : (double.PositiveInfinity, double.NegativeInfinity);
        for (var step = StepAt(from); step < Times.Count - 1 && Times[step] <= to; step++)
        {
            (low, high) = (Math.Min(low, Slope(step)), Math.Max(high, Slope(step)));
        }

        return (low, high);
    }

    /// <summary>Text that differs between any two tables.</summary>
    internal string Key() => Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes<double>([.. Times, .. Cycles])));

    private int StepAt(double time) => Times.Span().BinarySearch(time) is var found && found >= 0 ? found : Math.Max(0, ~found - 1);

    private double Slope(int step) => (Cycles[step + 1] - Cycles[step]) / (Times[step + 1] - Times[step]);
}
