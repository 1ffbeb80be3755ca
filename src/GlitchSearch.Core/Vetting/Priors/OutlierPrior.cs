using GlitchSearch.Searches;
using GlitchSearch.Signals;
using MathNet.Numerics.LinearAlgebra;

namespace GlitchSearch.Vetting;

/// <summary>What a follow-up assumes of a candidate: the user's priors, else the candidate's errors, else the metric.</summary>
internal sealed record OutlierPrior
{
    /// <summary>Stated errors are searched to so many standard deviations.</summary>
    public const double Deviations = 3;

    // Without a stated error, a parameter may move the frequency by this many bins of the whole span, or the phase by this
    // many radians: a few steps of the coherent metric.
    private const double MetricSteps = 4;

    // Each level is this much wider than the last, and this much less likely.
    private const double Widening = 10;

    // The stated errors that the outermost level spans on each side.
    private const double OutermostErrors = 100;

    // F2 F0 / F1^2 is 3 for a magnetic dipole, 5 for gravitational waves, and tens between the glitches of young pulsars.
    private const double MostBrakingIndex = 100;

    private const double MostSkyOffset = 0.2;
    private const double MostDoppler = 1.06e-4;

    private readonly SearchRequest _request;
    private readonly Candidate _candidate;

    /// <param name="request">What the user gave.</param>
    /// <param name="space">The same, completed from the candidate.</param>
    /// <param name="science">What is assumed of stars.</param>
    /// <param name="start">The GPS start of the data.</param>
    /// <param name="end">Its end.</param>
    /// <param name="isTimed">True where the candidate is a timing solution that keeps in phase with the star through the data.</param>
    public OutlierPrior(SearchRequest request, SearchSpace space, FollowUpPriors science, double start, double end, bool isTimed = false)
    {
        _request = request;
        _candidate = request.Candidate ?? new();
        Space = space;
        Science = science;
        SpinsHoldFirst = SpinsAreGiven;
        Start = start;
        End = end;

        var map = new ParameterMap(space.WithoutGlitches(1));
        var middle = map.ToTemplate(map.Medians());
        var spins = Enumerable.Range(0, Math.Max(3, middle.Spins.Count)).Select(middle.Spin);
        Centre = new(middle) { Spins = spins.Freeze(), Transient = null };
        Glitches = new(request, science, Centre, start, end);
        Walks = WanderingHypothesis.PriorOf(science);

        List<PriorLevel> levels = [Correlated(Level(0, MetricSteps / Span))];
        for (var offset = MetricSteps / Span; offset < WidestOffset / 2 || levels.Count == 1;)
        {
            offset = Math.Max(offset, Math.Min(Widening * offset, WidestOffset));
            levels.Add(Level(levels.Count, offset));
        }

        if (isTimed)
        {
            levels.Insert(1, AsTimed(levels[0]));
        }

        // Where the user gave every prior, no level differs from the first.
        levels = [.. levels.DistinctBy(level => level.Reach), BeyondAGlitch(levels[0])];
        var outermost = Level(levels.Count - 1, Widening * WidestOffset, OutermostErrors);
        var lnTotal = Math.Log(levels.Append(outermost).Sum(level => Math.Exp(level.LnWeight)));
        Outermost = outermost with { LnWeight = outermost.LnWeight - lnTotal };
        Levels = [.. levels.Select(level => level with { LnWeight = level.LnWeight - lnTotal })];
    }

    /// <summary>The paper's search about the same candidate.</summary>
    public SearchSpace Space { get; }

    public double Start { get; }

    public double End { get; }

    public double Span => End - Start;

    /// <summary>The smooth template at the middle of the prior.</summary>
    public Template Centre { get; }

    public FollowUpPriors Science { get; }

    public GlitchPrior Glitches { get; private init; }

    /// <summary>The kinds of timing noise, each with its probability.</summary>
    public WalkFamily[] Walks { get; init; }

    /// <summary>
    /// True where the candidate is from a search, but neither states errors nor says enough of that search to give it any.
    /// </summary>
    public bool LacksErrors => _candidate is { Search: not null, Uncertainties.Count: 0 } && !SpinsAreGiven;

    /// <summary>The window that the candidate states.</summary>
    public Transient? StatedWindow => _candidate.Transient;

    /// <summary>True where the spins of the prior must be those before the first glitch.</summary>
    public bool SpinsHoldFirst { get; private init; }

    /// <summary>True where the user limits the glitches, or the spins before them.</summary>
    public bool HasLimits => SpinsHoldFirst || Glitches.HasLimits;

    /// <summary>The same without those limits. A signal is followed under it, so that one beyond them is seen for what it is.</summary>
    public OutlierPrior Relaxed => HasLimits ? this with { SpinsHoldFirst = false, Glitches = Glitches.Relaxed } : this;

    /// <summary>A level beyond those, which is too wide to search but holds a signal that was found by one of its side peaks.</summary>
    public PriorLevel Outermost { get; }

    /// <summary>The levels: the usual one, that of a timing solution if there is one, the wider ones, and that beyond a glitch.</summary>
    public PriorLevel[] Levels { get; }

    /// <summary>True where the user gave a prior of a spin, which then holds before the first glitch.</summary>
    public bool SpinsAreGiven => _request.Spins.Any(prior => prior is not null);

    /// <summary>True where the user gave a window, outside which the signal is then off.</summary>
    public bool WindowIsGiven =>
        _request.PriorsOf(ParameterKind.TransientStart).Count + _request.PriorsOf(ParameterKind.TransientDuration).Count > 0;

    // The widest level moves the frequency by twice the largest jump, so it holds every smooth wave that a glitch can mimic.
    private double WidestOffset => 2 * Science.LargestJump;

    private double Middle => (Start + End) / 2;

    private static double Power(double time, int order) => Math.Pow(time, order) / MathNet.Numerics.SpecialFunctions.Factorial(order);

    private PriorLevel Level(int index, double offset, double errors = Deviations * Deviations)
    {
        var hasAscendingNode = _request.PriorsOf(ParameterKind.OrbitTasc).Count > 0;
        var parameters = Parameter.AllOf(Centre)
            .Select(p => p.Kind == ParameterKind.OrbitTp && hasAscendingNode ? Parameter.Of(ParameterKind.OrbitTasc) : p);
        Axis[] axes = [.. parameters.Select(parameter => AxisOf(parameter, index, offset, errors))];
        return new(Centre, axes, -index * Math.Log(Widening), ReachOf(axes));
    }

    // The correlations hold between stated errors, at the candidate's own reference time.
    private PriorLevel Correlated(PriorLevel level)
    {
        Axis[] free = [.. level.Axes.Where(axis => !axis.IsFixed)];
        if (_candidate.Correlations.Count == 0 || free.Length < 2
            || (_candidate.ReferenceTime ?? Centre.ReferenceTime) != Centre.ReferenceTime)
        {
            return level;
        }

        double Stated(Axis x, Axis y) => _candidate.Correlations.GetValueOrDefault($"{x.Parameter.Name},{y.Parameter.Name}");
        double Coefficient(Axis x, Axis y) =>
            x.Given is null && y.Given is null ? Stated(x, y) is not 0 and var own ? own : Stated(y, x) : 0;

        // Rounded coefficients of a thin ellipsoid need not be a correlation matrix. The diagonal grows until they are.
        var matrix = Matrix<double>.Build.Dense(free.Length, free.Length, (i, k) => i == k ? 1 : Coefficient(free[i], free[k]));
        var ridge = 2 * Math.Max(0, -matrix.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real)) + 1e-10;
        return level with { Correlation = (matrix + ridge * Matrix<double>.Build.DenseIdentity(free.Length)) / (1 + ridge) };
    }

    // A wave is as likely to follow the timing solution as to stray from it. Without this level, spin-downs that the timing
    // rules out would take up a glitch at no cost. Its errors do not count: they are so correlated that the phase is far better known.
    private PriorLevel AsTimed(PriorLevel first)
    {
        bool IsGiven(Parameter parameter) => _request.PriorsOf(parameter.Kind, parameter.Order).Count > 0;

        Axis[] axes = [.. first.Axes.Select(axis => IsGiven(axis.Parameter) ? axis : new(axis.Parameter, axis.Centre, 0))];
        return new(Centre, axes, 0, ReachOf(axes)) { IsAsTimed = true };
    }

    private PriorLevel BeyondAGlitch(PriorLevel first)
    {
        var slope = Glitches.SpinDownRange.Width / 2;
        double[] widening = [Glitches.JumpRange.Width / 2 + slope * (Span / 2 + Math.Abs(Middle - Centre.ReferenceTime)), slope];
        Axis Widened(Axis axis) => axis.Parameter is { Kind: ParameterKind.Spin, Order: < 2 }
            ? new(axis.Parameter, axis.Centre, axis.HalfWidth + widening[axis.Parameter.Order])
            : axis;

        Axis[] axes = [.. first.Axes.Select(Widened)];
        return new(Centre, axes, -Math.Log(Widening), ReachOf(axes)) { IsBeyondAGlitch = true };
    }

    private double ReachOf(Axis[] axes) => axes.Sum(axis => axis.HalfWidth * MostFrequencyPerUnit(axis.Parameter));

    private Axis AxisOf(Parameter parameter, int level, double offset, double errors)
    {
        if (_request.PriorsOf(parameter.Kind, parameter.Order) is [var given, ..])
        {
            return Axis.Of(parameter, given);
        }

        var halfWidth = StatedError(parameter) switch
        {
            { } error when level == 0 => Deviations * error,
            { } error => Math.Max(errors * error, UnstatedHalfWidth(parameter, offset)),
            null when level == 0 && parameter is { Kind: ParameterKind.Spin, Order: 2 } =>
                Math.Min(UnstatedHalfWidth(parameter, offset), MostBrakingIndex * Centre.F1 * Centre.F1 / Centre.F0),
            null => Math.Max(PapersHalfWidth(parameter), UnstatedHalfWidth(parameter, offset)),
        };

        // What cannot move the phase by a hundredth of a radian is not worth fitting.
        var mostPhase = Math.Tau * halfWidth * MostFrequencyPerUnit(parameter) * Span;
        return new(parameter, parameter.ValueIn(Centre), mostPhase < 0.01 ? 0 : Math.Min(halfWidth, MostHalfWidth(parameter)));
    }

    private double PapersHalfWidth(Parameter parameter) =>
        parameter is { Kind: ParameterKind.Spin, Order: < 2 } ? Space.Spins[parameter.Order].Width / 2 : 0;

    private double MostHalfWidth(Parameter parameter) => parameter.Kind switch
    {
        ParameterKind.OrbitPeriod => 0.1 * Centre.Orbit!.Period,
        ParameterKind.OrbitTp => Centre.Orbit!.Period / 2,
        ParameterKind.OrbitAsini => Centre.Orbit!.Asini,
        ParameterKind.Spin => double.MaxValue,
        _ => Math.PI,
    };

    // The errors of the spins hold at the candidate's reference time, which need not be that of the search.
    private double? StatedError(Parameter parameter)
    {
        double? Error(string name) => _candidate.Uncertainties.GetValueOrDefault(name) is > 0 and var error ? error : null;

        var stated = Error(parameter.Name);
        if (stated is not { } own || parameter.Kind != ParameterKind.Spin)
        {
            return stated;
        }

        var moved = Centre.ReferenceTime - (_candidate.ReferenceTime ?? Centre.ReferenceTime);
        for (var order = parameter.Order + 1; order < Centre.Spins.Count; order++)
        {
            own = double.Hypot(own, (Error(Invariant($"F{order}")) ?? 0) * Power(moved, order - parameter.Order));
        }

        return own;
    }

    // The change that moves the frequency by the offset somewhere in the data, or the phase by as many radians as that is bins.
    private double UnstatedHalfWidth(Parameter parameter, double offset)
    {
        var fromMiddle = Math.Abs(Centre.ReferenceTime - Middle);
        var sky = Math.Min(MostSkyOffset, offset / (MostDoppler * Centre.F0));
        switch (parameter.Kind)
        {
            case ParameterKind.Spin:
                return Enumerable.Range(parameter.Order, Math.Max(0, 3 - parameter.Order))
                    .Sum(order => offset / Power(Span / 2, order) * Power(fromMiddle, order - parameter.Order));
            case ParameterKind.Alpha:
                return sky / Math.Cos(Centre.Delta);
            case ParameterKind.Delta:
                return sky;
            case ParameterKind.OrbitEccentricity or ParameterKind.OrbitArgp when Centre.OrbitEccentricity == 0:
                return 0;
            default:
                // Over half an orbit, a frequency offset gathers a phase of that offset times the period.
                var inOrbit = offset * Math.Max(1, Span / Centre.Orbit!.Period);
                return Math.Min(inOrbit, WidestOffset) / MostFrequencyPerUnit(parameter);
        }
    }

    // A bound on the change of frequency at any detector per unit of a parameter.
    private double MostFrequencyPerUnit(Parameter parameter)
    {
        double Furthest(double time) => Math.Max(Math.Abs(Start - time), Math.Abs(End - time));

        var orbit = Centre.Orbit;
        var swing = Centre.F0 * (orbit?.MostSpeed ?? 0);
        var quickening = orbit is null ? 0 : Math.Tau / orbit.Period / Math.Pow(1 - orbit.Eccentricity, 1.5);
        return parameter.Kind switch
        {
            ParameterKind.Spin => Power(Furthest(Centre.ReferenceTime), parameter.Order),
            ParameterKind.Alpha => MostDoppler * Centre.F0 * Math.Cos(Centre.Delta),
            ParameterKind.Delta => MostDoppler * Centre.F0,
            ParameterKind.OrbitAsini => Centre.F0 * quickening,
            ParameterKind.OrbitPeriod => swing * quickening * (1 + Furthest(orbit!.Tp) / orbit.Period),
            ParameterKind.OrbitTp or ParameterKind.OrbitTasc => swing * quickening,
            _ => swing / (1 - orbit!.Eccentricity),
        };
    }
}
