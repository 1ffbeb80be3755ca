using System.Runtime.CompilerServices;
using GlitchSearch.Astronomy;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Statistics;

/// <summary>The ranges of one glitch's epoch and jumps.</summary>
internal sealed record GlitchBounds(Interval Time, Interval[] Jumps)
{
    /// <summary>The size and the time scale of each decay.</summary>
    public (Interval F0, Interval Time)[] Decays { get; init; } = [];
}

/// <summary>The ranges of a transient window.</summary>
internal sealed record WindowBounds(TransientWindow Shape, Interval Start, Interval Duration);

/// <summary>A box of templates, from which follow the bins and spins that a search may reach.</summary>
internal sealed record TemplateBounds(Interval[] Spins, double ReferenceTime, Interval Alpha, Interval Delta, GlitchBounds[] Glitches)
{
    /// <summary>The Dirichlet kernel takes the bins from 7 below the signal's to 8 above.</summary>
    public const int BinsBelow = 7, BinsAbove = 8;

    public OrbitBounds? Orbit { get; init; }

    public WindowBounds? Window { get; init; }

    public IReadOnlyList<OngoingDecay> OngoingDecays { get; init; } = [];

    public PhaseTable? Wander { get; init; }

    public bool SkyIsFixed => Alpha.Width == 0 && Delta.Width == 0;

    /// <summary>True where the sky position, the orbit and the window are all fixed.</summary>
    public bool PointingIsFixed =>
        SkyIsFixed && Orbit is null or { IsFixed: true } && Window is null or { Start.Width: 0, Duration.Width: 0 };

    /// <summary>The pointing at the lower end of every range: the only one, where it is fixed.</summary>
    public Pointing LowestPointing => new(Alpha.Low, Delta.Low)
    {
        Orbit = Orbit?.Lowest ?? default,
        Window = Window is null ? default : new(Window.Shape, Window.Start.Low, Window.Duration.Low),
        OngoingDecays = OngoingDecays.Count > 0 ? OngoingDecays : null,
        Wander = Wander,
    };

    public bool HasDecays => Array.Exists(Glitches, glitch => glitch.Decays.Length > 0);

    public int Terms => Glitches.Select(g => g.Jumps.Length).Append(Spins.Length).Max();

    public static TemplateBounds Of(Template template)
    {
        var model = PhaseModel.Of(template);
        return Of(model, model.ValuesOf(template));
    }

    /// <summary>The box that holds only one template of a model.</summary>
    public static TemplateBounds Of(PhaseModel model, double[] values) => Of(model, Array.ConvertAll(values, each => new Interval(each)));

    /// <summary>The box with one range for each parameter of a model.</summary>
    public static TemplateBounds Of(PhaseModel model, Interval[] ranges)
    {
        Interval Range(ParameterKind kind) => model.IndexOf(kind) is >= 0 and var index ? ranges[index] : default;
        GlitchBounds OfGlitch(int glitch) => new(ranges[model.TimeIndex(glitch)], ranges[model.JumpIndices(glitch)])
        {
            Decays = model.DecayCount == 0 ? [] : [.. ranges[model.DecayIndices(glitch)].Chunk(2).Select(pair => (pair[0], pair[1]))],
        };

        GlitchBounds[] glitches = [.. Enumerable.Range(0, model.GlitchCount).Select(OfGlitch)];
        OrbitBounds OfOrbit() => new(
            Range(ParameterKind.OrbitAsini),
            Range(ParameterKind.OrbitPeriod),
            Range(model.HasAscendingNode ? ParameterKind.OrbitTasc : ParameterKind.OrbitTp),
            model.HasAscendingNode,
            Range(ParameterKind.OrbitEccentricity),
            Range(ParameterKind.OrbitArgp));
        return new(ranges[..model.AlphaIndex], model.ReferenceTime, Range(ParameterKind.Alpha), Range(ParameterKind.Delta), glitches)
        {
            Orbit = model.HasOrbit ? OfOrbit() : null,
            Window = model.Window is { } shape
                ? new(shape, Range(ParameterKind.TransientStart), Range(ParameterKind.TransientDuration))
                : null,
            OngoingDecays = model.OngoingDecays,
            Wander = model.Wander,
        };
    }

    /// <summary>The range of one derivative at a GPS time, for the lasting spins after so many glitches.</summary>
    public Interval SpinAfter(int glitches, int order, double time)
    {
        var sum = Shifted(Spins, order, new(time - ReferenceTime));
        foreach (var glitch in Glitches.AsSpan(0, glitches))
        {
            sum += Shifted(glitch.Jumps, order, new(time - glitch.Time.High, time - glitch.Time.Low));
        }

        return sum;
    }

    /// <summary>The range of one derivative at a GPS time, over the lasting spins before and after every glitch.</summary>
    public Interval SpinOfAnyStretch(int order, double time)
    {
        var range = SpinAfter(0, order, time);
        for (var glitches = 1; glitches <= Glitches.Length; glitches++)
        {
            range = range.Union(SpinAfter(glitches, order, time));
        }

        return range;
    }

    /// <summary>For each group of SFTs, the range of the signal's position in bins.</summary>
    public Interval[] Track(SftLayout layout)
    {
        // No two directions in the box are further from its middle than this chord.
        var direction = new SkyFrame(Alpha.Middle, Delta.Middle).Direction;
        var widest = Delta.Low * Delta.High <= 0 ? 1 : Math.Cos(Math.Min(Math.Abs(Delta.Low), Math.Abs(Delta.High)));
        var radius = Math.Min(2, double.Hypot(Alpha.Width * widest, Delta.Width) / 2);
        OngoingDecay[] ongoing = [.. OngoingDecays];
        var track = new Interval[layout.GroupCount];
        for (var group = 0; group < track.Length; group++)
        {
            var first = group * SftLayout.Lanes;
            var last = (group + 1) * SftLayout.Lanes - 1;
            var (along, speed) = layout.Velocities(group, direction);
            Interval doppler = new(
                double.MaxNative(along.Low - radius * speed, -speed), double.MinNative(along.High + radius * speed, speed));

            // The Einstein and Shapiro rates stay under 2e-9; the site moves at under 1.1e-4 c.
            var position = layout.Position(first);
            var slack = radius * position.Length + 1.1e-4 * (layout.Times[last] - layout.Times[first]) + 0.1;
            var delay = new Interval(direction.Dot(position)) + new Interval(-slack, slack);
            var times = new Interval(layout.Times[first], layout.Times[last]);
            if (Orbit is not null)
            {
                delay += Orbit.Delay;
            }

            var frequency = Frequency(times, delay, ongoing);
            if (Orbit is not null)
            {
                frequency *= Orbit.Rate(times + delay);
            }

            track[group] = frequency * (doppler + new Interval(1 - 2e-9, 1 + 2e-9)) * new Interval(layout.Data.SftDuration);
        }

        return track;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval Shifted(Interval[] spins, int order, Interval dt)
    {
        Interval sum = default;
        for (var k = spins.Length - 1; k >= order; k--)
        {
            sum = spins[k] + sum * new Interval(dt.Low / (k - order + 1), dt.High / (k - order + 1));
        }

        return sum;
    }

    private Interval Frequency(Interval time, Interval delay, OngoingDecay[] ongoing)
    {
        var sum = Shifted(Spins, 0, time + delay + new Interval(-ReferenceTime));
        foreach (var glitch in Glitches)
        {
            if (time.High >= glitch.Time.Low)
            {
                var elapsed = new Interval(Math.Max(0, time.Low - glitch.Time.High), time.High - glitch.Time.Low) + delay;
                var jump = Shifted(glitch.Jumps, 0, elapsed);
                foreach (var (size, scale) in glitch.Decays)
                {
                    jump += size * Remaining(elapsed, scale);
                }

                sum += time.Low >= glitch.Time.High ? jump : jump.Union(default);
            }
        }

        foreach (var (start, decay) in ongoing)
        {
            sum += new Interval(decay.F0) * Remaining(time + delay - new Interval(start), new(decay.Time));
        }

        if (Wander?.FrequencyRange(time.Low + delay.Low, time.High + delay.High) is var (low, high))
        {
            sum += new Interval(low, high);
        }

        return sum;
    }

    private static Interval Remaining(Interval elapsed, Interval scale) =>
        new(Math.Exp(-Math.Max(0, elapsed.High) / scale.Low), Math.Exp(-Math.Max(0, elapsed.Low) / scale.High));
}
