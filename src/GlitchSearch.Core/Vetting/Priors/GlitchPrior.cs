using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>
/// Glitches as stars make them. Sizes are equally likely in each decade down to what the span resolves, so that allowing
/// large ones costs the small ones little.
/// </summary>
internal sealed record GlitchPrior
{
    /// <summary>Jumps up to this many times the usual range are possible, and each decade of them this much less likely.</summary>
    public const double Tail = 10;

    private readonly SearchRequest _request;
    private readonly FollowUpPriors _science;
    private readonly Template _centre;
    private readonly double _start;
    private readonly double _end;
    private readonly double _usualSlope;

    public GlitchPrior(SearchRequest request, FollowUpPriors science, Template centre, double start, double end)
    {
        _request = request;
        _science = science;
        _centre = centre;
        _start = start;
        _end = end;
        Stated = [.. (request.Candidate?.Glitches ?? []).Where(glitch => glitch.Time > start && glitch.Time < end)];

        // A star that hardly spins down still gets ten steps of the metric.
        _usualSlope = Math.Max(science.LargestSpinDownJump * Math.Abs(centre.F1), 10 * SlopeResolution);
        JumpRange = Searched(0, science.LargestJump);
        SpinDownRange = Searched(1, _usualSlope);
    }

    /// <summary>The glitches that the candidate states within the data.</summary>
    public Glitch[] Stated { get; }

    /// <summary>True where the user gave a prior for any parameter of a glitch.</summary>
    public bool HasLimits => !IsRelaxed && _request.Priors().Any(list => ParameterTable.Of(list.Kind).OfGlitch);

    /// <summary>The same ranges, without what the user gave.</summary>
    public GlitchPrior Relaxed => this with { IsRelaxed = true };

    /// <summary>The jumps in frequency that are searched for.</summary>
    public Interval JumpRange { get; }

    /// <summary>The jumps in frequency that the user gave or the candidate states, for which there must be data.</summary>
    public Interval RequiredJumps
    {
        get
        {
            var given = Given(ParameterKind.Jump, 0, 0, 1);
            var range = new Interval(given?.Minimum ?? 0, given?.Maximum ?? 0);
            return Stated.Aggregate(range, (all, glitch) => all.Union(new(glitch.Jump(0))));
        }
    }

    /// <summary>The jumps in spin-down that are searched for.</summary>
    public Interval SpinDownRange { get; }

    /// <summary>The time scales of recovery. A shorter one is a jump in phase, and a longer one a jump in spin-down.</summary>
    public Interval DecayTimes => Given(ParameterKind.DecayTime, 0, 0, 1) is { } given
        ? new(given.Minimum, given.Maximum)
        : new(Span / 200, Span / 2);

    /// <summary>The number of lasting jumps of each glitch.</summary>
    public int JumpTerms => Math.Max(2, _request.Jumps.Count);

    /// <summary>True where the user gave a recovery, so that every glitch has one.</summary>
    public bool AlwaysRecovers => MayRecover && Given(ParameterKind.DecayF0, 0, 0, 1) is not null;

    /// <summary>False where the user ruled recovery out.</summary>
    public bool MayRecover => Given(ParameterKind.DecayF0, 0, 0, 1) is not { IsFixed: true, First: 0 };

    private bool IsRelaxed { get; init; }

    private double Span => _end - _start;

    // The spin-down offset of unit mismatch is 4.3 / T^2.
    private double SlopeResolution => Math.Sqrt(180) / (Math.PI * Span * Span);

    /// <summary>The stated glitch that a fitted one stands for, if any. A fit may miss an epoch by a twentieth of the span.</summary>
    public Glitch? StatedAt(double time) =>
        Stated.Where(each => Math.Abs(each.Time - time) < Span / 20).MinBy(each => Math.Abs(each.Time - time));

    /// <summary>The standard error of one parameter of a stated glitch: as stated, but no less than the span resolves.</summary>
    public double StatedError(Glitch stated, ParameterKind kind, int order = 0)
    {
        var number = _request.Candidate!.Glitches.Index().First(pair => ReferenceEquals(pair.Item, stated)).Index + 1;
        var error = _request.Candidate.Uncertainties.GetValueOrDefault(Invariant($"{ParameterTable.Of(kind).NameOf(order)}_{number}"));
        return Math.Max(error, kind == ParameterKind.GlitchTime ? Span / 100 : order == 0 ? 1 / Span : SlopeResolution);
    }

    /// <summary>A glitch with every parameter that a fit gives one.</summary>
    public Glitch New(double time, double jump, double slope) => Fitted(new(time, jump, slope));

    /// <summary>
    /// One glitch of so many, at its likely place among them and with the middle of the jumps that the user gave, or none.
    /// </summary>
    public Glitch Typical(int glitch, int count)
    {
        var epochs = Epochs(glitch, count);
        double Middle(int order) => Given(ParameterKind.Jump, order, glitch, count)?.Quantile(0.5) ?? 0;

        return New(epochs.Low + epochs.Width * (glitch + 1) / (count + 1), Middle(0), Middle(1));
    }

    /// <summary>The same for a given glitch.</summary>
    public Glitch Fitted(Glitch glitch)
    {
        Decay[] assumed = AlwaysRecovers ? [new(0, Math.Sqrt(DecayTimes.Low * DecayTimes.High))] : [];
        Decay[] own = [.. glitch.Decays];
        return new(glitch.Time, Enumerable.Range(0, Math.Max(JumpTerms, glitch.Jumps.Count)).Select(glitch.Jump))
        {
            PhaseJump = glitch.PhaseJump,
            Decays = own.Length > 0 && MayRecover ? own : assumed,
        };
    }

    /// <summary>The prior that the user gave for one glitch of so many, or null.</summary>
    public Prior? Given(ParameterKind kind, int order, int glitch, int count)
    {
        var priors = _request.PriorsOf(kind, order);
        if (priors.Count == 0 || IsRelaxed)
        {
            return null;
        }

        if (priors.Count == count)
        {
            return priors[glitch];
        }

        // They were given for another number of glitches, so each glitch gets the range of all.
        var areAlike = priors.Distinct().Count() == 1;
        return areAlike ? priors[0] : Prior.Uniform(priors.Min(prior => prior.Minimum), priors.Max(prior => prior.Maximum));
    }

    /// <summary>The epochs that one glitch of so many may have.</summary>
    public Interval Epochs(int glitch, int count) => Given(ParameterKind.GlitchTime, 0, glitch, count) is { } given
        ? new(Math.Max(_start, given.Minimum), Math.Min(_end, given.Maximum))
        : new(_start, _end);

    /// <summary>The probability that a glitch comes before a GPS time.</summary>
    public Func<double, double> EpochCumulative(int glitch, int count)
    {
        if (Given(ParameterKind.GlitchTime, 0, glitch, count) is { } given)
        {
            return given.Cumulative;
        }

        return time => Math.Clamp((time - _start) / Span, 0, 1);
    }

    /// <summary>The prior of one parameter of a glitch other than its epoch, which has the value <paramref name="now"/>.</summary>
    public Axis AxisOf(Parameter parameter, int count, double now)
    {
        if (Given(parameter.Kind, parameter.Order, parameter.Glitch, count) is { } given)
        {
            return Axis.Of(parameter, given);
        }

        switch (parameter)
        {
            case { Kind: ParameterKind.PhaseJump }:
                // Uniform on the circle. A fit may wind round it any number of times, so its bell is very wide.
                return new(parameter, now, 1e3) { Cumulative = phase => phase / Math.Tau };
            case { Kind: ParameterKind.Jump, Order: 0 }:
                return Sizes(parameter, JumpRange, _science.LargestJump, 1 / Span, 1);
            case { Kind: ParameterKind.Jump, Order: 1 }:
                return Sizes(parameter, SpinDownRange, _usualSlope, SlopeResolution, _centre.F1 > 0 ? 1 : -1);
            case { Kind: ParameterKind.DecayF0 }:
                return Sizes(parameter, JumpRange, _science.LargestJump, 10 / Span, 1);
            case { Kind: ParameterKind.DecayTime }:
                var recovering = Stated.SelectMany(glitch => glitch.Decays);
                var times = recovering.Aggregate(DecayTimes, (range, decay) => range.Union(new(decay.Time)));
                return Axis.Of(parameter, Prior.LogUniform(times.Low, times.High)) with { Given = null };
            default:
                return new(parameter, now, 0);
        }
    }

    private Interval Searched(int order, double usual)
    {
        var given = Given(ParameterKind.Jump, order, 0, 1);
        var stated = Stated.Select(glitch => 1.2 * (glitch.Jump(order) + (order == 0 ? glitch.DecayF0 : 0)));
        double[] sizes = [.. stated, usual, given?.Quantile(0.001) ?? 0, given?.Quantile(0.999) ?? 0];
        var largest = sizes.Max(Math.Abs);
        return new(-largest, largest);
    }

    // The density is proportional to 1 / (|x| + resolution) up to the usual size, and a tenth of that in the tail.
    private Axis Sizes(Parameter parameter, Interval searched, double usual, double resolution, int usualSign)
    {
        var most = Math.Max(Tail * usual, searched.High);
        double Mass(double size) => Math.Log(1 + Math.Min(size, usual) / resolution)
            + Math.Log((Math.Clamp(size, usual, most) + resolution) / (usual + resolution)) / Tail;

        var total = Mass(most);
        var negative = usualSign > 0 ? 1 - _science.SpinUpProbability : _science.SpinUpProbability;
        double Cumulative(double x) => negative + (x < 0 ? -negative : 1 - negative) * Mass(Math.Abs(x)) / total;

        return new(parameter, 0, searched.High) { Least = -most, Most = most, Cumulative = Cumulative };
    }
}
