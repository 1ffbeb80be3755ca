using GlitchSearch.Searches;
using GlitchSearch.Signals;
using MathNet.Numerics.Distributions;

namespace GlitchSearch.Vetting;

/// <summary>
/// Independent draws from the posterior of an explanation. Each takes a strength of the timing noise, whole cycles in the gaps and
/// epochs from their posteriors, and then the other parameters from the normal distribution that goes with them.
/// </summary>
internal sealed class PosteriorDraws
{
    // Of so many normal draws, one is chosen by the ratio of the true prior to the bell that the fit used.
    private const int Tries = 6;

    private readonly TimeNodes _nodes;
    private readonly Explanation _explanation;
    private readonly Dictionary<WalkPoint, (PhaseSolver Solver, double[] Trend)> _fits = new(ReferenceEqualityComparer.Instance);
    private readonly double[] _walkMasses;
    private readonly double[][] _epochMasses;
    private readonly double[] _best;
    private RandomStream _random;

    public PosteriorDraws(TimeNodes nodes, Explanation explanation, Template best, long seed)
    {
        (_nodes, _explanation, _random) = (nodes, explanation, new(seed));
        var count = explanation.Fit.GlitchCount;
        var epochs = Enumerable.Range(0, count).Where(glitch => Model.Prior.Glitches.Epochs(glitch, count).Width > 0);
        Parameters =
        [
            .. Axes.Select(axis => axis.Parameter).Concat(epochs.Select(glitch => Parameter.Of(ParameterKind.GlitchTime, 0, glitch, count)))
                .OrderBy(ParameterTable.Place),
        ];
        _best = Array.ConvertAll(Parameters, parameter => parameter.ValueIn(best));
        _walkMasses = RunningSum.Of(explanation.Walks.Cells.Select(explanation.Walks.Probability));
        _epochMasses = [.. explanation.Epochs.Select(profile => profile.LnMasses)
            .Select(masses => RunningSum.Of(masses.Select(each => Math.Exp(each - masses.Max()))))];
    }

    public Parameter[] Parameters { get; }

    public Axis[] Axes => Model.Coordinates.Axes;

    private LinearModel Model => _explanation.Walks.Model;

    /// <summary>The parameters whose posterior is nearly as wide as their prior.</summary>
    public Parameter[] Unmeasured()
    {
        const double MostShare = 0.8;
        var solver = FitAt(_explanation.Walks.Mode).Solver;
        bool IsFlat(EpochProfile profile) =>
            profile.LnEvidences.Where((_, k) => double.IsFinite(profile.LnPriors[k])).ToArray() is var own && own.Max() - own.Min() < 1;

        var epochs = Parameters.Where(each => each.Kind == ParameterKind.GlitchTime && IsFlat(_explanation.Epochs[each.Glitch]));
        return [.. Axes.Where((axis, i) => solver.Deviation(i) > MostShare * axis.Scale).Select(axis => axis.Parameter), .. epochs];
    }

    /// <summary>The values of the parameters, and 2F there as the normal distribution gives it.</summary>
    public (double[] Values, double TwoF) Next()
    {
        var cell = _explanation.Walks.Cells[Choose(_walkMasses)];
        var ((solver, trend), solution) = (FitAt(cell.Point), cell.Point.Solution);
        var mean = solution.Offsets.Plus(1, solver.Cycles.Draw(solution, () => _random.NextDouble()));
        var normals = new double[Tries][];
        var weights = new double[Tries];
        for (var k = 0; k < Tries; k++)
        {
            normals[k] = Array.ConvertAll(mean, _ => _random.NextNormals().First);
            weights[k] = Math.Exp(LnWeight(solver, mean, mean.Plus(1, solver.Expand(normals[k]))));
        }

        var normal = normals[Choose(RunningSum.Of(weights))];
        var template = Model.TemplateAt(mean.Plus(1, solver.Expand(normal))) ?? Model.Template;

        // A walk of the spin-down leaves that at any one time uncertain by its scatter about the mean, sigma^2 T / 12.
        var scatter = trend[2] == 0 ? 0 : cell.Walk.SpinDownNoise * Math.Sqrt(Model.Prior.Span / 12) * _random.NextNormals().First;
        template = template.Shifted([trend[1], trend[2] + scatter], template.ReferenceTime);
        var values = Array.ConvertAll(Parameters, parameter => parameter.ValueIn(template));
        var twoF = 2 * solution.F - Columns.Dot(normal, normal);
        foreach (var (glitch, profile) in _explanation.Epochs.Index()
            .Where(each => Model.Prior.Glitches.Epochs(each.Index, _explanation.Epochs.Length).Width > 0))
        {
            // The fit that belongs to the epoch differs from that at the best one by what the epoch has changed.
            var k = Choose(_epochMasses[glitch]);
            var range = Model.Prior.Glitches.Epochs(glitch, _explanation.Epochs.Length);
            var (from, to) =
                (Math.Max(range.Low, _nodes.Times[profile.First + k - 1]), Math.Min(range.High, _nodes.Times[profile.First + k]));
            var own = profile.Fits[k].Template;
            var (moved, fitted) =
                (own.WithGlitch(glitch, own.Glitches[glitch].At(from + (to - from) * _random.NextDouble())), Model.Series.About.Template);
            values.Add(1, Array.ConvertAll(Parameters, parameter => parameter.ValueIn(moved) - parameter.ValueIn(fitted)));
            twoF += 2 * (profile.LnEvidences[k] - profile.LnEvidences[profile.Best - profile.First]);
        }

        return ([.. values.Select(Inside)], twoF);
    }

    private int Choose(double[] running) =>
        Math.Min(running.Length - 1, Array.BinarySearch(running, _random.NextDouble() * running[^1]) is var index && index >= 0
            ? index
            : ~index);

    // An angle stays within half a turn of the best value, and what the user gave holds exactly.
    private double Inside(double value, int k)
    {
        var parameter = Parameters[k];
        value = parameter.Info.Period is { } period ? _best[k] + Math.IEEERemainder(value - _best[k], period) : value;
        var given = Array.Find(Axes, axis => axis.Parameter == parameter)?.Given;
        return given is null || parameter.Info.Period is not null ? value : Math.Clamp(value, given.Minimum, given.Maximum);
    }

    private double LnWeight(PhaseSolver solver, double[] mean, double[] offsets)
    {
        const double Blur = 0.02;
        double sum = 0;
        for (var i = 0; i < offsets.Length; i++)
        {
            var axis = Axes[i];
            if (axis.Cumulative is not null && axis.Parameter.Kind != ParameterKind.PhaseJump)
            {
                double Value(double[] at) => Model.Values[i] + axis.Scale * at[i];

                // Relative to the mean, so that the weights stay in range however far out in the bell that lies.
                sum += axis.LnDensity(Value(offsets), Blur * solver.Deviation(i)) + Math.Log(axis.Scale)
                    - Normal.PDFLn(axis.Centre, axis.Scale, Value(offsets)) + Normal.PDFLn(axis.Centre, axis.Scale, Value(mean));
            }
        }

        return sum;
    }

    private (PhaseSolver Solver, double[] Trend) FitAt(WalkPoint point)
    {
        if (!_fits.TryGetValue(point, out var fit))
        {
            var cycles = Array.ConvertAll(point.Solution.Wander, phase => phase / Math.Tau);
            var trend = point.Walk == TrackFit.Steady ? [0, 0, 0] : StatedFit.Trend(Model.Prior, Model.Level, Model.Series.Times, cycles);
            _fits[point] = fit = (new(Model, point.Walk), trend);
        }

        return fit;
    }
}
