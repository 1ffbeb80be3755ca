namespace GlitchSearch.Searches;

/// <summary>The distinct summits of the statistic, loudest first.</summary>
/// <param name="Summits">The summits.</param>
/// <param name="Coarseness">How many times wider than the metric asks the rows were spaced to bound the work; 1 is full cover.</param>
/// <param name="Nanoseconds">The rough cost of the survey.</param>
internal sealed record Survey(Summit[] Summits, double Coarseness, double Nanoseconds)
{
    public double TwoF => Summits[0].TwoF;

    public string? Warning => Coarseness > 1.5
        ? Invariant($"The prior is so large that the search for peaks was {Coarseness:F1} times coarser than the metric asks, and may have missed one. Narrow the sky or the spin-downs.")
        : null;
}

/// <summary>The search of the whole prior: a coarse lattice in every row, then a climb from the best paths of the best rows.</summary>
internal static class PeakFinder
{
    // Steps whose worst mismatch is 0.1 in each parameter.
    private const double Resolution = 0.63;
    private const double MostNanoseconds = 2e10;
    private const int BestRows = 12, PathsPerRow = 16, Climbs = 16, LongClimbs = 5;

    /// <summary>Surveys a model, the same way every time; null where its frequencies are too many for the lattice.</summary>
    public static Survey? Run(SearchModel model, RunContext context)
    {
        var (map, plan) = (model.Map, new LatticePlan(model, Resolution, model.Map.GlitchCount > 1 ? 24 : 32));
        if (!plan.Fits)
        {
            return null;
        }

        var rows = new RowGrid(model, plan);
        var heights = new double[rows.Count];
        var chunk = Math.Min(rows.PerSky, 8);
        var chunksPerSky = rows.Count > rows.PerSky ? 1 : (rows.PerSky + chunk - 1) / chunk;
        var shared = chunksPerSky > 1 ? new BlockSpectra(plan) : null;
        shared?.PointAt(rows.Values(0)[map.AlphaIndex], rows.Values(0)[map.AlphaIndex + 1]);
        var (tasks, perTask) = chunksPerSky > 1 ? (chunksPerSky, chunk) : (rows.Count / rows.PerSky, rows.PerSky);
        (LatticeRow Row, BlockSpectra Spectra) Scratch() => (new(plan), shared ?? new(plan));
        double Sum((LatticeRow Row, BlockSpectra Spectra) scratch, double[] values, double beta)
        {
            scratch.Spectra.PointAt(values[map.AlphaIndex], values[map.AlphaIndex + 1]);
            return scratch.Row.Sum(scratch.Spectra, values, rows.Blur, beta);
        }

        context.For(tasks, Scratch, (task, scratch) =>
        {
            for (var r = task * perTask; r < Math.Min(rows.Count, (task + 1) * perTask); r++)
            {
                context.Report("Searching the whole prior", (double)r / rows.Count);
                heights[r] = Sum(scratch, rows.Values(r), 1);
            }
        });

        // Half of the paths come from a hotter lattice: the loudest cell need not hold the loudest template.
        int[] best = [.. Enumerable.Range(0, rows.Count).OrderByDescending(r => heights[r]).Take(BestRows + Math.Min(3 * BestRows, rows.Count / 50))];
        var starts = new List<Summit>[best.Length];
        context.For(best.Length, () => (Lattice: Scratch(), Evaluator: model.CreateEvaluator()), (i, scratch) =>
        {
            var (values, random, paths) = (rows.Values(best[i]), new RandomStream(0, i), new PathSampler(scratch.Lattice.Row));
            starts[i] = [];
            foreach (var beta in (double[])[1, Math.Min(0.7, 30 / Math.Max(1, heights[best[0]]))])
            {
                Sum(scratch.Lattice, values, beta);
                paths.Draw(PathsPerRow, ref random);
                for (var p = 0; p < PathsPerRow; p++)
                {
                    var point = Enumerable.Repeat(0.5, model.Dimension).ToArray();
                    paths.Place(p, values, ref random);
                    map.ToPoint(values, point);
                    starts[i].Add(new(point, scratch.Evaluator.TwoF(point)));
                }
            }
        });

        var climber = new Climber(model);
        var summits = climber.Distinct(starts.SelectMany(s => s), Climbs);
        summits = climber.Distinct(climber.ClimbAll(summits, 30, context), Climbs);
        summits = climber.Distinct([.. climber.ClimbAll([.. summits.Take(LongClimbs)], 120, context), .. summits.Skip(LongClimbs)], Climbs);
        return summits.Length > 0 ? new(summits, rows.Coarseness, rows.Nanoseconds) : null;
    }

    /// <summary>The rows: a regular grid with the sky changing slowest, thinned evenly where it would cost too much.</summary>
    private sealed class RowGrid
    {
        private readonly ParameterMap _map;
        private readonly int[] _indices, _counts;
        private readonly double[] _medians;

        public RowGrid(SearchModel model, LatticePlan plan)
        {
            (_map, _indices, _medians) = (model.Map, RowMetric.Indices(model.Map), model.Map.Medians());
            double[] wanted = [.. _indices.Select(i => _map.Priors[i].Width / (Resolution * RowMetric.Unit(model, i)))];
            var sky = _indices.Count(i => _map.Parameters[i].Order == 0);
            double[] Counts() => [.. wanted.Select(n => Math.Max(1, Math.Ceiling(n / Coarseness)))];
            static double Product(IEnumerable<double> factors) => factors.Aggregate(1.0, (x, y) => x * y);
            var skyNanoseconds = 50.0 * model.Layout.SlotCount + 3.0 * plan.BlockCount * (plan.Count + 2 * plan.Pad);
            while (Product(Counts()) * plan.RowNanoseconds + Product(Counts().Take(sky)) * skyNanoseconds > MostNanoseconds && Product(Counts()) > 1)
            {
                Coarseness *= 1.1;
            }

            _counts = [.. Counts().Select(n => (int)n)];
            (Count, PerSky) = ((int)Product(Counts()), (int)Product(Counts().Skip(sky)));
            Blur = RowMetric.Blur(model, ParameterKind.Spin, _indices, _indices.Select((i, k) => _map.Priors[i].Width / _counts[k]));
            Nanoseconds = Count * plan.RowNanoseconds + Count / PerSky * skyNanoseconds;
        }

        public double Coarseness { get; } = 1;

        public int Count { get; }

        public int PerSky { get; }

        public double Blur { get; }

        public double Nanoseconds { get; }

        public double[] Values(int row)
        {
            double[] values = [.. _medians];
            for (var k = _indices.Length - 1; k >= 0; row /= _counts[k--])
            {
                var prior = _map.Priors[_indices[k]];
                values[_indices[k]] = prior.Minimum + prior.Width * (row % _counts[k] + 0.5) / _counts[k];
            }

            return values;
        }
    }
}
