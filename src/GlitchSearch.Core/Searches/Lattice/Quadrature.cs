using System.Runtime.CompilerServices;
using GlitchSearch.Sampling;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// The evidence as a deterministic sum. A lattice as fine as the loudest peak covers the whole prior; rows of F1 are
/// refined only where they may matter. The exact statistic is then taken at a fixed set of nodes, spread over the lattice's
/// cells in proportion to their weight, which removes the lattice's own approximations and measures the error.
/// </summary>
internal sealed class Quadrature
{
    // The lattice is a little hotter than the posterior, so that its tails get enough nodes.
    private const double Beta = 0.85;

    // Rows that cannot hold exp(-12) of the total are left coarse.
    private const double Depth = 12;

    private const double MostNanoseconds = 6e10, WantedEffectiveNodes = 500;
    private const int MostNodes = 600_000;

    private readonly SearchModel _model;
    private readonly LatticePlan _plan;
    private readonly int _axis;
    private readonly double _peakF, _resolution, _unit;

    private Quadrature(SearchModel model, double peakTwoF, int axis)
    {
        // A step of two standard deviations of the loudest peak.
        (_model, _peakF, _axis, _resolution) = (model, peakTwoF / 2, axis, Math.Min(0.5, 2 / Math.Sqrt(peakTwoF)));
        _plan = new(model, _resolution, model.Map.GlitchCount > 1 ? 40 : peakTwoF > 1000 ? 160 : 80);
        _unit = axis < 0 ? 1 : RowMetric.Unit(model, axis);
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
        RowMetric.Indices(model.Map).Select(i => model.Map.Parameters[i]).FirstOrDefault(p => p is not { Kind: ParameterKind.Spin, Order: 1 }) is { } free
            ? $"{free} is free, and it covers only F0, F1, GlitchTime and DeltaF0"
            : null;

    /// <summary>Integrates a model without an obstacle; null where its lattice would be too large.</summary>
    public static Quadrature? Run(SearchModel model, double peakTwoF, RunContext context)
    {
        var quadrature = new Quadrature(model, peakTwoF, RowMetric.Indices(model.Map) is [var axis] ? axis : -1);
        return quadrature.Integrate(context) ? quadrature : null;
    }

    private bool Integrate(RunContext context)
    {
        var range = _axis < 0 ? default : new Interval(_model.Map.Priors[_axis].Minimum, _model.Map.Priors[_axis].Maximum);
        var coarse = _resolution * _unit * Math.Pow(3, Math.Floor(Math.Log(1.2 / _resolution, 3)));
        if (!_plan.Fits || 3 * range.Width / coarse * _plan.RowNanoseconds > MostNanoseconds)
        {
            return false;
        }

        var spectra = new BlockSpectra(_plan);
        spectra.PointAt(_model.Space.Alpha.First, _model.Space.Delta.First);
        var workers = new System.Collections.Concurrent.ConcurrentBag<Worker>();
        void ForEach(Row[] rows, Action<Row, int, Worker> body) => context.For(rows.Length, i =>
        {
            context.Report("Integrating over the lattice", (double)i / rows.Length);
            var worker = workers.TryTake(out var idle) ? idle : new(this, spectra);
            body(rows[i], i, worker);
            workers.Add(worker);
        });

        List<Row> rows = [];
        for (Row[] fresh = [.. LatticePlan.Divide(range, coarse).Select(cell => new Row(cell))]; fresh.Length > 0; fresh = Refine(rows))
        {
            ForEach(fresh, (row, _, worker) => row.LnMean = worker.Sum(row.Cell));
            rows.AddRange(fresh);
            if (rows.Count * _plan.RowNanoseconds > MostNanoseconds)
            {
                return false;
            }
        }

        var lnTotal = LogSum.Of([.. rows.Select(LnShare)]);
        Row[] kept = [.. rows.Where(r => LnShare(r) > lnTotal - Depth).OrderBy(r => r.Cell.Low)];
        for (var budget = _model.Map.GlitchCount > 1 ? 60_000 : 20_000; kept.Length > 0;)
        {
            var parts = new (Population Nodes, double[] LnWeights)[kept.Length];
            ForEach(kept, (row, i, worker) => parts[i] = worker.Evaluate(row.Cell, 8 + (int)(budget * Math.Exp(LnShare(row) - lnTotal)), new(budget, i)));
            if (!(Combine(parts) < WantedEffectiveNodes) || budget == MostNodes)
            {
                break;
            }

            budget = (int)Math.Min(MostNodes, 2 * budget * WantedEffectiveNodes / EffectiveNodes);
        }

        return double.IsFinite(LnEvidence) && Nodes.Count > 0;
    }

    private double LnShare(Row row) => row.LnMean + (_axis < 0 ? 0 : Math.Log(LatticePlan.Mass(_model.Map.Priors[_axis], row.Cell)));

    // Cuts in three each row whose edges may be high enough to matter: by the metric, F falls at most quadratically from a peak.
    private Row[] Refine(List<Row> rows)
    {
        var lnTotal = LogSum.Of([.. rows.Select(LnShare)]);
        List<Row> fresh = [];
        foreach (var row in rows)
        {
            var width = row.Cell.Width / _unit;
            if (width > 1.001 * _resolution && LnShare(row) + _peakF * width * width / 4 > lnTotal - Depth)
            {
                var thirds = LatticePlan.Divide(row.Cell, row.Cell.Width / 2.5);
                fresh.AddRange([new(thirds[0]), new(thirds[2])]);
                row.Cell = thirds[1];
            }
        }

        return [.. fresh];
    }

    private double Combine((Population Nodes, double[] LnWeights)[] parts)
    {
        (Nodes, LnWeights) = (Population.Join([.. parts.Select(p => p.Nodes)]), [.. parts.SelectMany(p => p.LnWeights)]);
        var lnSum = LogSum.Of(LnWeights);
        var squares = Math.Exp(LogSum.Of(LnWeights, 2) - 2 * lnSum);
        var between = parts.Sum(p => Math.Exp(2 * (LogSum.Of(p.LnWeights) - lnSum)) / p.LnWeights.Length);
        (LnEvidence, Error) = (lnSum - Math.Log(_model.Map.OrderedProbability()), Math.Sqrt(Math.Max(0, squares - between)));
        return EffectiveNodes = 1 / squares;
    }

    private sealed class Row(Interval cell)
    {
        public Interval Cell { get; set; } = cell;

        public double LnMean { get; set; }
    }

    private sealed class Worker(Quadrature owner, BlockSpectra spectra)
    {
        private readonly LatticeRow _row = new(owner._plan);
        private readonly Evaluator _evaluator = owner._model.CreateEvaluator();
        private readonly double[] _values = owner._model.Map.Medians();
        private PathSampler? _paths;

        public double Sum(Interval cell)
        {
            if (owner._axis < 0)
            {
                return _row.Sum(spectra, _values, 0, Beta);
            }

            _values[owner._axis] = cell.Middle;
            return _row.Sum(spectra, _values, RowMetric.Blur(owner._model, owner._axis, cell.Width / 2), Beta);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public (Population Nodes, double[] LnWeights) Evaluate(Interval cell, int count, RandomStream random)
        {
            var (map, nodes, lnWeights) = (owner._model.Map, new Population(count, owner._model.Dimension), new double[count]);
            Sum(cell);
            (_paths ??= new(_row)).Draw(count, ref random);
            for (var i = 0; i < count; i++)
            {
                var weight = owner._axis < 0 ? 1 : PathSampler.DrawWithin(map.Priors[owner._axis], cell, out _values[owner._axis], ref random);
                weight *= _paths.Place(i, _values, ref random);
                map.ToPoint(_values, nodes[i]);
                foreach (ref var phase in nodes[i][map.Free.Length..])
                {
                    phase = random.NextDouble();
                }

                nodes.LnLikelihoods[i] = weight > 0 ? _evaluator.LnLikelihood(nodes[i]) : double.NegativeInfinity;
                lnWeights[i] = nodes.LnLikelihoods[i] + Math.Log(weight / count);
            }

            return (nodes, lnWeights);
        }
    }
}
