using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>2F of every window at one template, and what follows from it (Prix, Giampanis and Messenger 2011).</summary>
internal sealed class WindowMap
{
    // The marginal over the amplitudes gives 70 / rho_max^4 times exp(F), and rho_max is taken as 1.
    private const double AmplitudeFactor = 70;

    /// <summary>Maps the template that a kernel has just demodulated.</summary>
    public WindowMap(Kernel demodulated, WindowSamples samples, WindowGrid grid, RunContext context)
    {
        TwoF = MapKernel.Map(demodulated, samples, grid, context);
        LoudestTwoF = Largest(Rows(0, grid.Starts.Length));
        if (!(LoudestTwoF < float.MaxValue))
        {
            throw new InputException("2F is not finite. Check AssumeSqrtSn, which is an amplitude in strain per root hertz.");
        }

        Loudest = Find(LoudestTwoF, grid);
        StartPosterior = WindowGrid.Weights(grid.Start, grid.Starts);
        DurationPosterior = WindowGrid.Weights(grid.Duration, grid.Durations);
        LnBayesFactor = Math.Log(AmplitudeFactor) + LoudestTwoF / 2 + Math.Log(Marginalise());
    }

    /// <summary>2F by [start, duration].</summary>
    public double[,] TwoF { get; }

    /// <summary>The loudest window; of equal ones, the shortest and then the earliest.</summary>
    public Transient Loudest { get; }

    public double LoudestTwoF { get; }

    public double LnBayesFactor { get; }

    public double[] StartPosterior { get; }

    public double[] DurationPosterior { get; }

    // Not a number if any value is none.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Largest(ReadOnlySpan<double> values)
    {
        var lanes = new Vector<double>(double.NegativeInfinity);
        for (; values.Length >= Vector<double>.Count; values = values[Vector<double>.Count..])
        {
            lanes = Vector.Max(lanes, new(values));
        }

        var rest = new double[Vector<double>.Count + values.Length];
        lanes.CopyTo(rest);
        values.CopyTo(rest.AsSpan(Vector<double>.Count));
        return rest.Aggregate(Math.Max);
    }

    private static double Normalise(double[] values)
    {
        var total = values.Sum();
        for (var i = 0; i < values.Length; i++)
        {
            values[i] /= total;
        }

        return total;
    }

    private Span<double> Rows(int first, int count) => MemoryMarshal.CreateSpan(ref TwoF[first, 0], count * TwoF.GetLength(1));

    private Transient Find(double twoF, WindowGrid grid)
    {
        var best = (Start: 0, Duration: grid.Durations.Length);
        for (var start = 0; start < grid.Starts.Length; start++)
        {
            // Whole numbers are compared a register at a time, and doubles one by one.
            var shorter = MemoryMarshal.Cast<double, long>(Rows(start, 1)[..best.Duration]);
            best = shorter.IndexOf(BitConverter.DoubleToInt64Bits(twoF)) is >= 0 and var duration ? (start, duration) : best;
        }

        return grid.At(best.Start, best.Duration);
    }

    // Turns the priors of both axes into posteriors, and gives the prior mean of exp(F) over its largest value.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Marginalise()
    {
        var half = Vector<double>.Count;
        var row = new double[RoughMath.Padded(DurationPosterior.Length)];
        var durationPrior = new float[row.Length];
        var byDuration = new float[row.Length];
        for (var duration = 0; duration < DurationPosterior.Length; duration++)
        {
            durationPrior[duration] = (float)DurationPosterior[duration];
        }

        var loudest = new Vector<double>(LoudestTwoF);
        for (var start = 0; start < StartPosterior.Length; start++)
        {
            Rows(start, 1).CopyTo(row);
            var startPrior = (float)StartPosterior[start];
            var sum = Vector<float>.Zero;
            for (var duration = 0; duration < row.Length; duration += 2 * half)
            {
                var below = Vector.Narrow(new Vector<double>(row, duration) - loudest, new Vector<double>(row, duration + half) - loudest);
                var likelihood = Exponential.OfNegative(below * 0.5f);
                sum += likelihood * new Vector<float>(durationPrior, duration);
                (new Vector<float>(byDuration, duration) + likelihood * startPrior).CopyTo(byDuration, duration);
            }

            StartPosterior[start] *= Vector.Sum(sum);
        }

        for (var duration = 0; duration < DurationPosterior.Length; duration++)
        {
            DurationPosterior[duration] *= byDuration[duration];
        }

        Normalise(StartPosterior);
        return Normalise(DurationPosterior);
    }
}
