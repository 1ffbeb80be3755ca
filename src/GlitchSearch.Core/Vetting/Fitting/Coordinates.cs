using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>
/// The free parameters of a fit, epochs aside, as one array. The spins are those of the anchor: the stretch that lies
/// nearest to the candidate, since an outlier has the spins of its longest or loudest stretch, which need not be the first.
/// </summary>
internal sealed class Coordinates
{
    private readonly Template _template;
    private readonly Parameter[] _parameters;
    private readonly Axis[] _fixed;

    public Coordinates(OutlierPrior prior, PriorLevel level, Template template, bool isCoherent)
    {
        _template = template;
        _parameters = Parameter.AllOf(template);
        var count = template.Glitches.Count;
        List<Axis> all = [.. level.Axes];
        for (var glitch = 0; glitch < count; glitch++)
        {
            var own = ParametersOf(template, glitch, prior.Glitches.JumpTerms, isCoherent);
            all.AddRange(own.Select(parameter => prior.Glitches.AxisOf(parameter, count, parameter.ValueIn(template))));
        }

        Axes = [.. all.Where(axis => !axis.IsFixed)];
        _fixed = [.. all.Where(axis => axis.IsFixed)];

        // What the user gives holds before the first glitch, and so do the spins of a candidate that states its glitches.
        var mayBeLater = level.IsBeyondAGlitch || !(prior.SpinsHoldFirst || prior.Glitches.Stated.Length > 0);
        Anchor = mayBeLater && count > 0 ? Enumerable.Range(0, count + 1).MinBy(stretch => DistanceOf(level, stretch)) : 0;
    }

    public Axis[] Axes { get; }

    public int Count => Axes.Length;

    /// <summary>The number of glitches before the anchor.</summary>
    public int Anchor { get; }

    /// <summary>The coordinates of a template, moved inside the prior's ends.</summary>
    public double[] Read(Template template)
    {
        var anchored = template.SpinsAfter(Anchor, template.ReferenceTime);
        return [.. Axes.Select(axis => Math.Clamp(ValueOf(axis), axis.Least, axis.Most))];

        double ValueOf(Axis axis)
        {
            var parameter = axis.Parameter;
            var value = parameter.Kind == ParameterKind.Spin ? anchored[parameter.Order] : parameter.ValueIn(template);
            if (axis.IsLogarithm)
            {
                return Math.Log(value);
            }

            return parameter.Info.Period is { } period ? axis.Centre + Math.IEEERemainder(value - axis.Centre, period) : value;
        }
    }

    /// <summary>The template at some coordinates; null where they describe no wave, such as an orbit faster than light.</summary>
    public Template? TryWrite(ReadOnlySpan<double> values)
    {
        try
        {
            return Write(values);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private Template Write(ReadOnlySpan<double> values)
    {
        var draft = new TemplateDraft(_template, _parameters);
        void Set(Axis axis, double value) => draft.Set(axis.Parameter, axis.IsLogarithm ? Math.Exp(value) : value);

        foreach (var axis in _fixed)
        {
            Set(axis, axis.Centre);
        }

        for (var i = 0; i < Axes.Length; i++)
        {
            Set(Axes[i], Axes[i].Parameter.Kind == ParameterKind.Alpha ? values[i] % Math.Tau : values[i]);
        }

        var template = draft.Build();
        foreach (var glitch in template.Glitches.Span()[..Anchor])
        {
            template = template.Shifted([.. glitch.Jumps.Select(jump => -jump)], glitch.Time);
        }

        return template;
    }

    /// <summary>The offset of one coordinate from the centre of its bell, in standard deviations.</summary>
    public double Pull(int index, double value) =>
        Axes[index] is { Parameter.Kind: ParameterKind.PhaseJump, Given: null } ? 0 : (value - Axes[index].Centre) / Axes[index].Scale;

    private static IEnumerable<Parameter> ParametersOf(Template template, int glitch, int jumpTerms, bool isCoherent)
    {
        Parameter Own(ParameterKind kind, int order = 0) => Parameter.Of(kind, order, glitch, template.Glitches.Count);

        for (var order = 0; order < jumpTerms && !template.Glitches[glitch].IsPhaseStep(); order++)
        {
            yield return Own(ParameterKind.Jump, order);
        }

        // Segments have phases of their own, which take up a jump in phase.
        if (isCoherent)
        {
            yield return Own(ParameterKind.PhaseJump);
        }

        for (var term = 0; term < template.Glitches[glitch].Decays.Count; term++)
        {
            yield return Own(ParameterKind.DecayF0, term);
            yield return Own(ParameterKind.DecayTime, term);
        }
    }

    private double DistanceOf(PriorLevel level, int stretch)
    {
        var spins = _template.SpinsAfter(stretch, _template.ReferenceTime);
        return level.Axes
            .Where(axis => axis.Parameter.Kind == ParameterKind.Spin)
            .Sum(axis => Math.Pow((spins[axis.Parameter.Order] - axis.Centre) / (axis.IsFixed ? 1 : axis.Scale), 2));
    }
}
