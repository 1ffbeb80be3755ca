using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>Finds the loudest window of many templates that differ only in their spins.</summary>
/// <param name="whitened">The data, prepared for all the templates.</param>
/// <param name="samples">Its samples at their sky position.</param>
/// <param name="windows">The windows of each template.</param>
/// <param name="context">Threads, progress and cancellation.</param>
/// <param name="bits">The register width, if not the best.</param>
internal sealed class BandScan(WhitenedData whitened, WindowSamples samples, WindowGrid windows, RunContext context, int? bits = null)
{
    // A multiple of every register's lanes.
    private const int Batch = 16;

    // The refinement ends at this fraction of a cell, where a thousandth of the grid's mismatch is left.
    private const double FinestStep = 1.0 / 32;
    private const int MostRounds = 60;

    /// <summary>The loudest template of each of some grids of one size, by its index, with its 2F.</summary>
    public (long Index, double TwoF)[] Loudest(SpinGrid[] grids, string activity)
    {
        var size = grids[0].Count;
        var loudest = new (long Index, double TwoF)[grids.Length];
        Array.Fill(loudest, (0, double.NegativeInfinity));
        Scan(size * grids.Length, i => grids[i / size].With(grids[i / size].SpinsAt(i % size)), activity, (i, twoF) =>
        {
            // Ties go to the lower index, whichever thread comes first.
            ref var best = ref loudest[i / size];
            if (twoF > best.TwoF || (twoF == best.TwoF && i % size < best.Index))
            {
                best = (i % size, twoF);
            }
        });
        return loudest;
    }

    /// <summary>Climbs from a template of the grid to the peak between the templates, in ever smaller steps to its neighbours.</summary>
    public double[] Refine(SpinGrid grid, long index, double twoF)
    {
        var spins = grid.SpinsAt(index);
        var fraction = 0.5;
        for (var round = 0; round < MostRounds && fraction >= FinestStep; round++)
        {
            var neighbours = Neighbours(grid, spins, fraction);
            var values = new double[neighbours.Length];
            Scan(neighbours.Length, i => grid.With(neighbours[i]), "Refining the spins", (i, value) => values[i] = value);
            if (values.Max() > twoF)
            {
                twoF = values.Max();
                spins = neighbours[Array.IndexOf(values, twoF)];
            }
            else
            {
                fraction /= 2;
            }
        }

        return spins;
    }

    private static double[][] Neighbours(SpinGrid grid, double[] centre, double fraction)
    {
        double[][] points = [[]];
        foreach (var (order, range) in grid.Ranges.Index())
        {
            var step = fraction * grid.Step(order);
            double[] values = [centre[order], Math.Max(range.Minimum, centre[order] - step), Math.Min(range.Maximum, centre[order] + step)];
            points = [.. points.SelectMany(_ => values.Distinct(), (point, value) => (double[])[.. point, value])];
        }

        return points;
    }

    // Gives each template's loudest 2F to the receiver, on one thread at a time.
    private void Scan(long count, Func<long, Template> template, string activity, Action<long, double> receive)
    {
        var batches = checked((int)((count + Batch - 1) / Batch));
        var gate = new Lock();
        context.For(batches, () => new Worker(whitened, samples, windows, bits ?? VectorWidth.Best), (batch, worker) =>
        {
            context.Report(activity, (double)batch / batches);
            var end = Math.Min(count, (batch + 1L) * Batch);
            for (var first = (long)batch * Batch; first < end; first += worker.Windows.Lanes)
            {
                var lanes = (int)Math.Min(worker.Windows.Lanes, end - first);
                for (var lane = 0; lane < lanes; lane++)
                {
                    worker.Demodulator.DemodulateInPhase(template(first + lane));
                    worker.Windows.Load(lane, worker.Demodulator);
                }

                for (var duration = 0; duration < windows.Durations.Length; duration++)
                {
                    context.Cancellation.ThrowIfCancellationRequested();
                    worker.Windows.Row(duration);
                }

                lock (gate)
                {
                    for (var lane = 0; lane < lanes; lane++)
                    {
                        receive(first + lane, worker.Windows.Loudest(lane));
                    }
                }
            }
        });
    }

    private sealed class Worker(WhitenedData whitened, WindowSamples samples, WindowGrid windows, int bits)
    {
        public Kernel Demodulator { get; } = Kernel.Create(whitened, bits: bits);

        public IWindowKernel Windows { get; } = VectorWidth.Create(bits, new WindowKernelFactory(samples, windows));
    }
}
