namespace GlitchSearch.Searches;

/// <summary>The distinct maxima of the statistic, loudest first.</summary>
/// <param name="Maxima">The maxima.</param>
/// <param name="Coarseness">How many times wider than the metric asks the templates were spaced to bound the work; 1 is full cover.</param>
internal sealed record PeakList(LocalMaximum[] Maxima, double Coarseness)
{
    public double TwoF => Maxima[0].TwoF;

    public string? Warning => Coarseness > 1.5
        ? Invariant($"The prior is so large that the search for peaks was {Coarseness:F1} times coarser than the metric asks, ")
            + "and may have missed one. Narrow the sky, the spin-downs, the orbit or the recovery."
        : null;
}

/// <summary>The search of the whole prior: a coarse lattice in every slice, then a climb from the best paths of the best slices.</summary>
internal static class PeakFinder
{
    /// <summary>The most work that a search of the whole prior may take.</summary>
    public const double MostNanoseconds = 2e10;

    // Steps whose worst mismatch is 0.1 in each parameter.
    private const double Resolution = 0.63;
    private const int BestSlices = 12, PathsPerSlice = 16;

    /// <summary>
    /// Searches a model, the same way every time; null where it declines, as its frequencies are too many for the lattice.
    /// </summary>
    public static PeakList? Run(SearchModel model, RunContext context)
    {
        // The lattice fills a box, of which a correlated prior is a thin sliver.
        if (model.Map.Joint is not null)
        {
            return RandomBank.Run(model, context);
        }

        var plan = new LatticePlan(model, Resolution, model.Map.GlitchCount > 1 ? 24 : 32);
        if (!plan.Fits)
        {
            return null;
        }

        var slices = new SliceGrid(plan, Resolution);

        // With one pointing the threads share its spectra; with many, each thread takes one pointing at a time.
        var shared = slices.Count == slices.PerPointing ? new BlockSpectra(plan) : null;
        shared?.PointAt(model.Map.Model.PointingAt(slices.Values(0)));
        Worker CreateWorker() => new(new(plan), shared, slices.Blur);
        var perTask = shared is null ? slices.PerPointing : 8;
        var heights = new double[slices.Count];
        context.For((slices.Count + perTask - 1) / perTask, CreateWorker, (task, worker) =>
        {
            for (var slice = task * perTask; slice < Math.Min(slices.Count, (task + 1) * perTask); slice++)
            {
                context.Report("Searching the whole prior", (double)slice / slices.Count);
                heights[slice] = worker.Sum(slices.Values(slice), 1);
            }
        });

        var kept = BestSlices + Math.Min(3 * BestSlices, slices.Count / 50);
        int[] best = [.. Enumerable.Range(0, slices.Count).OrderByDescending(slice => heights[slice]).Take(kept)];

        // Half of the paths come from a hotter lattice: the loudest cell need not hold the loudest template.
        double[] betas = [1, Math.Min(0.7, 30 / Math.Max(1, heights[best[0]]))];
        var starts = new List<LocalMaximum>[best.Length];
        context.For(best.Length, CreateWorker, (i, worker) => starts[i] = worker.DrawPaths(slices.Values(best[i]), betas, new(0, i)));
        var maxima = new Climber(model).Best(starts.SelectMany(each => each), context);
        return maxima.Length > 0 ? new(maxima, slices.Coarseness) : null;
    }

    /// <summary>What one thread needs.</summary>
    private sealed class Worker(LatticeSlice slice, BlockSpectra? shared, double blur)
    {
        private readonly SearchModel _model = slice.Plan.Model;
        private BlockSpectra? _own;
        private Evaluator? _evaluator;

        public double Sum(double[] values, double beta)
        {
            if (shared is null)
            {
                _own ??= new(slice.Plan);
                _own.PointAt(_model.Map.Model.PointingAt(values));
            }

            return slice.Sum(shared ?? _own!, values, blur, beta);
        }

        /// <summary>Templates of a slice, drawn at each inverse temperature, with their exact statistic.</summary>
        public List<LocalMaximum> DrawPaths(double[] sliceValues, double[] betas, RandomStream random)
        {
            _evaluator ??= _model.CreateEvaluator();
            var paths = new PathSampler(slice);
            List<LocalMaximum> starts = [];
            foreach (var beta in betas)
            {
                Sum(sliceValues, beta);
                paths.Draw(PathsPerSlice, ref random);
                for (var path = 0; path < PathsPerSlice; path++)
                {
                    double[] values = [.. sliceValues];
                    var point = Enumerable.Repeat(0.5, _model.Dimension).ToArray();
                    paths.Place(path, values, ref random);
                    _model.Map.ToPoint(values, point);
                    starts.Add(new(point, _evaluator.TwoF(point)));
                }
            }

            return starts;
        }
    }
}
