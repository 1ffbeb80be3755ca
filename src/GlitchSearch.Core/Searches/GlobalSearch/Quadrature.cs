using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using GlitchSearch.Sampling;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// The evidence as a deterministic sum. A lattice as fine as the loudest peak covers the whole prior; its slices are refined
/// only where they may matter. The exact statistic is then taken at a fixed set of nodes, spread over the lattice's cells
/// in proportion to their weight, which removes the lattice's own approximations and measures the error.
/// </summary>
internal sealed class Quadrature
{
    // The lattice is a little hotter than the posterior, so that its tails get enough nodes.
    private const double Beta = 0.85;

    private const double WantedEffectiveNodes = 500;
    private const int MostNodes = 600_000;

    // The lattice covers the priors of _model, which are those of _target or a part of them.
    private readonly SearchModel _model, _target;
    private readonly LatticePlan _plan;
    private readonly int[] _axes;
    private readonly double[] _units;
    private readonly double _peakF, _resolution;

    private Quadrature(SearchModel model, SearchModel target, double peakTwoF, double epochs)
    {
        // A step of two standard deviations of the loudest peak.
        _model = model;
        _target = target;
        _peakF = peakTwoF / 2;
        _resolution = Math.Min(0.5, 2 / Math.Sqrt(peakTwoF));
        _axes = SliceMetric.Indices(model.Map);
        _units = [.. _axes.Select(axis => SliceMetric.Unit(model, axis))];
        var jumpBlur = SliceMetric.Blur(model, ParameterKind.Jump, _axes, _units.Select(unit => _resolution * unit));
        _plan = new(model, _resolution, epochs, jumpBlur);
    }

    /// <summary>The nodes, which with <see cref="LnWeights"/> are a sample of the posterior.</summary>
    public Population Nodes { get; private set; } = new(0, 0);

    public double[] LnWeights { get; private set; } = [];

    public double LnEvidence { get; private set; }

    public double Error { get; private set; }

    /// <summary>The number of equal weights that the nodes are worth.</summary>
    public double EffectiveNodes { get; private set; }

    /// <summary>Why the method does not apply to a model, whatever the data; null if it does.</summary>
    public static string? Obstacle(SearchModel model) =>
        !model.Bounds.SkyIsFixed ? "the sky position is free"
        : !model.Bounds.PointingIsFixed ? "the orbit or the window is free"
        : model.Bounds.HasDecays ? "it covers no recovery"
        : model.Map.Joint is not null ? "the priors are correlated"
        : model.Space.Glitches.Any(g => g.Jumps.Skip(2).Any(p => p.Minimum != 0 || p.Maximum != 0)) ? "it covers no jump above DeltaF1"
        : null;

    /// <summary>Integrates a model without an obstacle; null where that would take more memory, or nanoseconds, than allowed.</summary>
    public static Quadrature? Run(SearchModel model, double peakTwoF, double budget, RunContext context)
    {
        var quadrature = new Quadrature(model, model, peakTwoF, model.Map.GlitchCount > 1 ? 40 : 80);
        return quadrature.Integrate(budget, context) ? quadrature : null;
    }

    /// <summary>
    /// The same over only a box about a posterior sample, which makes loud signals cheap. Null also where the integrand
    /// turns out to reach a side of the box.
    /// </summary>
    public static Quadrature? RunAround(SearchModel model, Population sample, double peakTwoF, double budget, RunContext context)
    {
        var map = model.Map;
        Prior[] priors = [.. map.Priors];
        var box = new Interval[map.Free.Length];
        for (var k = 0; k < box.Length; k++)
        {
            var seen = Enumerable.Range(0, sample.Count).Select(i => new Interval(sample[i][k])).Aggregate((x, y) => x.Union(y));
            box[k] = new(Math.Max(0, seen.Low - seen.Width / 2), Math.Min(1, seen.High + seen.Width / 2));
            if (!(map.Value(k, box[k].High) > map.Value(k, box[k].Low)))
            {
                return null;
            }

            priors[map.Free[k]] = priors[map.Free[k]].Within(map.Value(k, box[k].Low), map.Value(k, box[k].High));
        }

        var inner = new SearchModel(model.Whitened, map.With(priors), model.VectorBits);
        var epochs = inner.Space.Glitches
            .Select(g => 80 * model.Data.Duration / Math.Max(g.Time.Width, 80 * model.Data.SftDuration)).FirstOrDefault(1);
        var quadrature = new Quadrature(inner, model, peakTwoF, epochs);
        if (!quadrature.Integrate(budget, context))
        {
            return null;
        }

        static bool IsNearEnd(Interval side, double x) =>
            (side.Low > 0 && x < side.Low + side.Width / 20) || (side.High < 1 && x > side.High - side.Width / 20);
        bool IsAtSide(int node) => box.Where((side, k) => IsNearEnd(side, quadrature.Nodes[node][k])).Any();
        var lnAtSides = LogSum.Of([.. quadrature.LnWeights.Where((_, node) => IsAtSide(node))]);
        quadrature.LnEvidence += box.Sum(side => Math.Log(side.Width));
        return lnAtSides < LogSum.Of(quadrature.LnWeights) + Math.Log(1e-3) ? quadrature : null;
    }

    private bool Integrate(double budget, RunContext context)
    {
        var coarse = _resolution * Math.Pow(3, Math.Floor(Math.Log(1.2 / Math.Sqrt(Math.Max(1, _axes.Length)) / _resolution, 3)));
        Interval[] ranges = [.. _axes.Select(axis => new Interval(_model.Map.Priors[axis].Minimum, _model.Map.Priors[axis].Maximum))];
        var mostSlices = budget / _plan.SliceNanoseconds;
        var coarseSlices = ranges.Select((range, k) => Math.Ceiling(range.Width / (coarse * _units[k]))).Aggregate(1.0, (x, y) => x * y);
        if (!_plan.Fits || 2 * coarseSlices > mostSlices)
        {
            return false;
        }

        var spectra = new BlockSpectra(_plan);
        var workers = new ConcurrentBag<Worker>();
        spectra.PointAt(_model.Bounds.LowestPointing);
        void ForEach(Slice[] slices, Action<Slice, int, Worker> body) => context.For(slices.Length, i =>
        {
            context.Report("Integrating over the lattice", (double)i / slices.Length);
            var worker = workers.TryTake(out var idle) ? idle : new(this, spectra);
            body(slices[i], i, worker);
            workers.Add(worker);
        });

        List<Slice> slices = [];
        IEnumerable<Interval[]> cells = [[]];
        foreach (var sides in ranges.Select((range, k) => LatticePlan.Divide(range, coarse * _units[k])))
        {
            cells = cells.SelectMany(head => sides.Select(side => (Interval[])[.. head, side]));
        }

        for (Slice[] fresh = [.. cells.Select(cell => new Slice(cell))]; fresh.Length > 0; fresh = Refine(slices))
        {
            if (slices.Count + fresh.Length > mostSlices)
            {
                return false;
            }

            ForEach(fresh, (slice, _, worker) => slice.LnMean = worker.Sum(slice.Cell));
            slices.AddRange(fresh);
        }

        var lnTotal = LogSum.Of([.. slices.Select(LnShare)]);
        Slice[] kept = [.. slices.Where(r => LnShare(r) > lnTotal - Depth(slices))];
        for (var nodes = _model.Map.GlitchCount > 1 ? 60_000 : 20_000; kept.Length > 0;)
        {
            var parts = new (Population Nodes, double[] LnWeights)[kept.Length];
            int NodesIn(Slice slice) => 4 + (int)(nodes * Math.Exp(LnShare(slice) - lnTotal));
            ForEach(
                kept, (slice, i, worker) => parts[i] = worker.Evaluate(slice.Cell, NodesIn(slice), new(nodes, i), context.Cancellation));
            if (!(Combine(parts) < WantedEffectiveNodes) || nodes == MostNodes)
            {
                break;
            }

            nodes = (int)Math.Min(MostNodes, 2 * nodes * WantedEffectiveNodes / EffectiveNodes);
        }

        return double.IsFinite(LnEvidence) && Nodes.Count > 0;
    }

    // Slices this far below the total are left coarse and then left out; however many, they hold under exp(-7) of it.
    private static double Depth(List<Slice> slices) => Math.Max(12, Math.Log(slices.Count) + 7);

    private double LnShare(Slice slice) =>
        slice.LnMean + _axes.Select((axis, k) => Math.Log(LatticePlan.Mass(_model.Map.Priors[axis], slice.Cell[k]))).Sum();

    // Cuts in three each slice whose corners may be high enough to matter: by the metric, F falls at most quadratically from a peak.
    private Slice[] Refine(List<Slice> slices)
    {
        var lnTotal = LogSum.Of([.. slices.Select(LnShare)]);
        List<Slice> fresh = [];
        foreach (var slice in slices)
        {
            double[] widths = [.. slice.Cell.Select((side, k) => side.Width / _units[k])];
            var lnHighest = LnShare(slice) + _peakF * Math.Pow(widths.Sum() / 2, 2);
            if (widths.Any(width => width > 1.001 * _resolution) && lnHighest > lnTotal - Depth(slices))
            {
                var widest = Array.IndexOf(widths, widths.Max());
                var cell = slice.Cell;
                Interval[] WithSide(Interval side) => [.. cell[..widest], side, .. cell[(widest + 1)..]];
                Interval[][] thirds = [.. LatticePlan.Divide(cell[widest], cell[widest].Width / 2.5).Select(WithSide)];
                fresh.AddRange([new(thirds[0]), new(thirds[2])]);
                slice.Cell = thirds[1];
            }
        }

        return [.. fresh];
    }

    private double Combine((Population Nodes, double[] LnWeights)[] parts)
    {
        Nodes = Population.Join([.. parts.Select(p => p.Nodes)]);
        LnWeights = [.. parts.SelectMany(p => p.LnWeights)];
        var lnSum = LogSum.Of(LnWeights);
        var squares = Math.Exp(LogSum.Of(LnWeights, 2) - 2 * lnSum);
        var between = parts.Sum(p => Math.Exp(2 * (LogSum.Of(p.LnWeights) - lnSum)) / p.LnWeights.Length);
        LnEvidence = lnSum - Math.Log(_target.Map.OrderedProbability());
        Error = Math.Sqrt(Math.Max(0, squares - between));
        return EffectiveNodes = 1 / squares;
    }

    private sealed class Slice(Interval[] cell)
    {
        public Interval[] Cell { get; set; } = cell;

        public double LnMean { get; set; }
    }

    private sealed class Worker(Quadrature owner, BlockSpectra spectra)
    {
        private readonly LatticeSlice _slice = new(owner._plan);
        private readonly Evaluator _evaluator = owner._target.CreateEvaluator();
        private readonly double[] _values = owner._model.Map.Medians();
        private PathSampler? _paths;

        public double Sum(Interval[] cell)
        {
            for (var k = 0; k < cell.Length; k++)
            {
                _values[owner._axes[k]] = cell[k].Middle;
            }

            var blur = SliceMetric.Blur(owner._model, ParameterKind.Spin, owner._axes, cell.Select(side => side.Width));
            return _slice.Sum(spectra, _values, blur, Beta);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public (Population Nodes, double[] LnWeights) Evaluate(
            Interval[] cell, int count, RandomStream random, CancellationToken cancellation)
        {
            var map = owner._target.Map;
            var nodes = new Population(count, owner._target.Dimension);
            var lnWeights = new double[count];
            Sum(cell);
            (_paths ??= new(_slice)).Draw(count, ref random);
            for (var i = 0; i < count; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                var weight = 1.0 / count;
                for (var k = 0; k < cell.Length; k++)
                {
                    var axis = owner._axes[k];
                    weight *= PathSampler.DrawWithin(owner._model.Map.Priors[axis], cell[k], out _values[axis], ref random);
                }

                weight *= _paths.Place(i, _values, ref random);
                map.ToPoint(_values, nodes[i]);
                foreach (ref var phase in nodes[i][map.Free.Length..])
                {
                    phase = random.NextDouble();
                }

                nodes.LnLikelihoods[i] = weight > 0 ? _evaluator.LnLikelihood(nodes[i]) : double.NegativeInfinity;
                lnWeights[i] = nodes.LnLikelihoods[i] + Math.Log(weight);
            }

            return (nodes, lnWeights);
        }
    }
}
