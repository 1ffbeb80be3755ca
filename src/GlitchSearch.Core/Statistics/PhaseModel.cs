using System.Runtime.CompilerServices;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Statistics;

/// <summary>
/// A family of templates, each given by one array of values in the order of <see cref="ParameterTable.Place"/>. It turns
/// such an array into what a kernel takes (a pointing, spins and decays) without allocating.
/// </summary>
internal sealed class PhaseModel
{
    private readonly (int Time, int EndOfJumps, int Decays, int End)[] _glitches;
    private readonly int _asini, _period, _epoch, _eccentricity, _argp, _start, _duration;

    public PhaseModel(
        Parameter[] parameters, double referenceTime, TransientWindow? window, IReadOnlyList<OngoingDecay> ongoingDecays, PhaseTable? wander)
    {
        Parameters = parameters;
        ReferenceTime = referenceTime;
        OngoingDecays = ongoingDecays;
        Wander = wander;
        AlphaIndex = IndexOf(ParameterKind.Alpha);
        HasAscendingNode = IndexOf(ParameterKind.OrbitTasc) >= 0;
        _asini = IndexOf(ParameterKind.OrbitAsini);
        _period = IndexOf(ParameterKind.OrbitPeriod);
        _epoch = IndexOf(HasAscendingNode ? ParameterKind.OrbitTasc : ParameterKind.OrbitTp);
        _eccentricity = IndexOf(ParameterKind.OrbitEccentricity);
        _argp = IndexOf(ParameterKind.OrbitArgp);
        _start = IndexOf(ParameterKind.TransientStart);
        _duration = IndexOf(ParameterKind.TransientDuration);
        Window = _start < 0 ? null : window ?? TransientWindow.Rectangular;
        IsSkyAlone = !HasOrbit && Window is null && ongoingDecays.Count == 0 && wander is null;

        int CountOf(ParameterKind kind, int glitch) => parameters.Count(p => p.Kind == kind && p.Glitch == glitch);
        _glitches = new (int, int, int, int)[parameters.Count(p => p.Kind == ParameterKind.GlitchTime)];
        for (var glitch = 0; glitch < _glitches.Length; glitch++)
        {
            var time = IndexOf(ParameterKind.GlitchTime, 0, glitch);
            var decays = Math.Max(0, IndexOf(ParameterKind.DecayF0, 0, glitch));
            var endOfJumps = time + 1 + CountOf(ParameterKind.Jump, glitch);
            _glitches[glitch] = (time, endOfJumps, decays, decays + 2 * CountOf(ParameterKind.DecayF0, glitch));
        }

        DecayCount = parameters.Count(p => p.Kind == ParameterKind.DecayF0);
        Terms = 1 + parameters.Where(p => p.Info.Orders == ParameterOrders.Derivatives).Max(p => p.Order);
    }

    public Parameter[] Parameters { get; }

    public double ReferenceTime { get; }

    /// <summary>The shape of the window; null where the signal is always on.</summary>
    public TransientWindow? Window { get; }

    public IReadOnlyList<OngoingDecay> OngoingDecays { get; }

    public PhaseTable? Wander { get; }

    /// <summary>The index of Alpha, which is also the number of spins; Delta follows it.</summary>
    public int AlphaIndex { get; }

    public int GlitchCount => _glitches.Length;

    /// <summary>The number of decays over all glitches.</summary>
    public int DecayCount { get; }

    /// <summary>The number of Taylor terms that describe the spins before and after every glitch.</summary>
    public int Terms { get; }

    public bool HasOrbit => _asini >= 0;

    /// <summary>True where the orbit's epoch is OrbitTasc.</summary>
    public bool HasAscendingNode { get; }

    /// <summary>True where the pointing is a sky position and nothing else.</summary>
    public bool IsSkyAlone { get; }

    /// <summary>The family of templates that have the same parameters as one.</summary>
    public static PhaseModel Of(Template template) =>
        new(Parameter.AllOf(template), template.ReferenceTime, template.TransientWindow, template.OngoingDecays, template.Wander);

    /// <summary>True where a template belongs to this family.</summary>
    public bool Describes(Template template) =>
        template.ReferenceTime == ReferenceTime && template.TransientWindow == Window && template.OngoingDecays.Equals(OngoingDecays)
            && template.Wander == Wander && Parameter.AllOf(template).AsSpan().SequenceEqual(Parameters);

    /// <summary>The index of a parameter among the values; -1 where the model lacks it.</summary>
    public int IndexOf(ParameterKind kind, int order = 0, int glitch = 0)
    {
        for (var index = 0; index < Parameters.Length; index++)
        {
            var parameter = Parameters[index];
            if (parameter.Kind == kind && parameter.Order == order && parameter.Glitch == glitch)
            {
                return index;
            }
        }

        return -1;
    }

    /// <summary>The index of a glitch's epoch; its jumps follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TimeIndex(int glitch) => _glitches[glitch].Time;

    public Range JumpIndices(int glitch) => (_glitches[glitch].Time + 1).._glitches[glitch].EndOfJumps;

    /// <summary>The size and then the time scale of each decay of a glitch.</summary>
    public Range DecayIndices(int glitch) => _glitches[glitch].Decays.._glitches[glitch].End;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Jumps(ReadOnlySpan<double> values, int glitch) =>
        values[(_glitches[glitch].Time + 1).._glitches[glitch].EndOfJumps];

    /// <summary>Writes the decays of a glitch, with its epoch counted from <paramref name="midTime"/>, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int WriteDecays(ReadOnlySpan<double> values, int glitch, double midTime, Span<DecayTerm> decays)
    {
        var count = 0;
        for (var index = _glitches[glitch].Decays; index < _glitches[glitch].End; index += 2)
        {
            decays[count++] = new(values[index], values[index + 1], values[TimeIndex(glitch)] - midTime);
        }

        return count;
    }

    public Pointing PointingAt(ReadOnlySpan<double> values) => new(values[AlphaIndex], values[AlphaIndex + 1])
    {
        Orbit = OrbitAt(values),
        Window = WindowAt(values),
        OngoingDecays = OngoingDecays.Count > 0 ? OngoingDecays : null,
        Wander = Wander,
    };

    public OrbitElements OrbitAt(ReadOnlySpan<double> values)
    {
        if (!HasOrbit)
        {
            return default;
        }

        var argp = _argp < 0 ? 0 : values[_argp];
        var tp = HasAscendingNode ? OrbitElements.Periapsis(values[_epoch], values[_period], argp) : values[_epoch];
        return new(values[_asini], values[_period], tp, _eccentricity < 0 ? 0 : values[_eccentricity], argp);
    }

    public WindowValues WindowAt(ReadOnlySpan<double> values) =>
        Window is { } shape ? new(shape, values[_start], values[_duration]) : default;

    /// <summary>The values of a template whose spins hold at the same reference time.</summary>
    public double[] ValuesOf(Template template) => Array.ConvertAll(Parameters, parameter => parameter.ValueIn(template));

    public Template ToTemplate(ReadOnlySpan<double> values)
    {
        var draft = new TemplateDraft { ReferenceTime = ReferenceTime, Window = Window, OngoingDecays = OngoingDecays, Wander = Wander };
        for (var i = 0; i < Parameters.Length; i++)
        {
            draft.Set(Parameters[i], values[i]);
        }

        return draft.Build();
    }
}
