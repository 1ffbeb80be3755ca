using System.Numerics;
using System.Runtime.CompilerServices;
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
        // One template fills one lane, so the narrowest register is the fastest.
        var kernel = new WindowKernel<V128<float>>(samples, grid);
        kernel.Load(0, demodulated);

        var count = grid.Starts.Length;
        var rows = new float[grid.Durations.Length][];
        var loudest = float.NegativeInfinity;
        var best = 0;
        for (var duration = 0; duration < rows.Length; duration++)
        {
            context.Report("Mapping the windows", (double)duration / rows.Length);
            rows[duration] = FirstLane(kernel.Row(duration), kernel.Lanes);
            if (kernel.Loudest(0) / 2 > loudest)
            {
                loudest = (float)(kernel.Loudest(0) / 2);
                best = duration;
            }
        }

        if (!float.IsFinite(loudest))
        {
            throw new InputException("2F is not finite. Check AssumeSqrtSn, which is an amplitude in strain per root hertz.");
        }

        Loudest = grid.At(Math.Max(0, Array.IndexOf(rows[best], loudest)), best);
        LoudestTwoF = 2.0 * loudest;
        TwoF = Tabulate(rows, count);
        StartPosterior = WindowGrid.Weights(grid.Start, grid.Starts);
        DurationPosterior = WindowGrid.Weights(grid.Duration, grid.Durations);
        LnBayesFactor = Math.Log(AmplitudeFactor) + loudest + Math.Log(Marginalise(rows, loudest));
    }

    /// <summary>2F by [start, duration].</summary>
    public double[,] TwoF { get; }

    /// <summary>The loudest window; of equal ones, the shortest and then the earliest.</summary>
    public Transient Loudest { get; }

    public double LoudestTwoF { get; }

    public double LnBayesFactor { get; }

    public double[] StartPosterior { get; }

    public double[] DurationPosterior { get; }

    // Padded to whole registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[] FirstLane(ReadOnlySpan<float> row, int lanes)
    {
        var count = row.Length / lanes;
        var values = new float[RoughMath.Padded(count)];
        for (var start = 0; start < count; start++)
        {
            values[start] = row[start * lanes];
        }

        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[,] Tabulate(float[][] rows, int count)
    {
        var twoF = new double[count, rows.Length];
        for (var start = 0; start < count; start++)
        {
            var target = System.Runtime.InteropServices.MemoryMarshal.CreateSpan(ref twoF[start, 0], rows.Length);
            for (var duration = 0; duration < rows.Length; duration++)
            {
                target[duration] = 2 * rows[duration][start];
            }
        }

        return twoF;
    }

    // Turns the priors of both axes into posteriors, and gives the prior mean of exp(F - loudest).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Marginalise(float[][] rows, float loudest)
    {
        var startPrior = new float[rows[0].Length];
        var byStart = new float[startPrior.Length];
        for (var start = 0; start < StartPosterior.Length; start++)
        {
            startPrior[start] = (float)StartPosterior[start];
        }

        for (var duration = 0; duration < rows.Length; duration++)
        {
            var durationPrior = (float)DurationPosterior[duration];
            var sum = Vector<float>.Zero;
            for (var start = 0; start < startPrior.Length; start += Vector<float>.Count)
            {
                var likelihood = Exponential.OfNegative(new Vector<float>(rows[duration], start) - new Vector<float>(loudest));
                sum += likelihood * new Vector<float>(startPrior, start);
                (new Vector<float>(byStart, start) + likelihood * durationPrior).CopyTo(byStart, start);
            }

            DurationPosterior[duration] *= Vector.Sum(sum);
        }

        for (var start = 0; start < StartPosterior.Length; start++)
        {
            StartPosterior[start] *= byStart[start];
        }

        Normalise(StartPosterior);
        return Normalise(DurationPosterior);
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
}
