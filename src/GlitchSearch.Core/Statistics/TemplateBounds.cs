using System.Runtime.CompilerServices;
using GlitchSearch.Astronomy;
using GlitchSearch.Signals;

namespace GlitchSearch.Statistics;

/// <summary>A range of real numbers, ends included.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public Interval(double value)
        : this(value, value)
    {
    }

    public double Width => High - Low;

    public double Middle => Low + Width / 2;

    public static Interval operator +(Interval x, Interval y) => new(x.Low + y.Low, x.High + y.High);

    public static Interval operator *(Interval x, Interval y)
    {
        double a = x.Low * y.Low, b = x.Low * y.High, c = x.High * y.Low, d = x.High * y.High;
        return new(double.MinNative(double.MinNative(a, b), double.MinNative(c, d)), double.MaxNative(double.MaxNative(a, b), double.MaxNative(c, d)));
    }

    public Interval Union(Interval other) => new(double.MinNative(Low, other.Low), double.MaxNative(High, other.High));
}

/// <summary>The ranges of one glitch's epoch and jumps.</summary>
internal sealed record GlitchBounds(Interval Time, Interval[] Jumps);

/// <summary>A box of templates, from which follow the bins and spins that a search may reach.</summary>
internal sealed record TemplateBounds(Interval[] Spins, double ReferenceTime, Interval Alpha, Interval Delta, GlitchBounds[] Glitches)
{
    /// <summary>The Dirichlet kernel takes the bins from 7 below the signal's to 8 above.</summary>
    public const int BinsBelow = 7, BinsAbove = 8;

    public bool SkyIsFixed => Alpha.Width == 0 && Delta.Width == 0;

    public int Terms => Glitches.Select(g => g.Jumps.Length).Append(Spins.Length).Max();

    public static TemplateBounds Of(Template template) => new(
        [.. template.Spins.Select(s => new Interval(s))],
        template.ReferenceTime,
        new(template.Alpha),
        new(template.Delta),
        [.. template.Glitches.Select(g => new GlitchBounds(new(g.Time), [.. g.Jumps.Select(j => new Interval(j))]))]);

    /// <summary>The range of one derivative at a GPS time, for the spins that hold after so many glitches.</summary>
    public Interval SpinAfter(int glitches, int order, double time)
    {
        var sum = Shifted(Spins, order, new(time - ReferenceTime));
        foreach (var glitch in Glitches.AsSpan(0, glitches))
        {
            sum += Shifted(glitch.Jumps, order, new(time - glitch.Time.High, time - glitch.Time.Low));
        }

        return sum;
    }

    /// <summary>The range of one derivative at a GPS time, over the spins of every stretch.</summary>
    public Interval SpinOfAnyStretch(int order, double time) =>
        Enumerable.Range(0, Glitches.Length + 1).Select(k => SpinAfter(k, order, time)).Aggregate((x, y) => x.Union(y));

    /// <summary>For each group of SFTs, the range of the signal's position in bins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Interval[] Track(SftLayout layout)
    {
        // No two directions in the box are further from its middle than this chord.
        var direction = new SkyFrame(Alpha.Middle, Delta.Middle).Direction;
        var widest = Delta.Low * Delta.High <= 0 ? 1 : Math.Cos(Math.Min(Math.Abs(Delta.Low), Math.Abs(Delta.High)));
        var radius = Math.Min(2, double.Hypot(Alpha.Width * widest, Delta.Width) / 2);
        var track = new Interval[layout.GroupCount];
        for (var group = 0; group < track.Length; group++)
        {
            var (first, last) = (group * SftLayout.Lanes, (group + 1) * SftLayout.Lanes - 1);
            var (along, speed) = layout.Velocities(group, direction);
            Interval doppler = new(double.MaxNative(along.Low - radius * speed, -speed), double.MinNative(along.High + radius * speed, speed));

            // The Einstein and Shapiro rates stay under 2e-9; the site moves at under 1.1e-4 c.
            var position = layout.Position(first);
            var slack = radius * position.Length + 1.1e-4 * (layout.Times[last] - layout.Times[first]) + 0.1;
            var delay = new Interval(direction.Dot(position)) + new Interval(-slack, slack);
            var frequency = Frequency(new(layout.Times[first], layout.Times[last]), delay);
            track[group] = frequency * (doppler + new Interval(1 - 2e-9, 1 + 2e-9)) * new Interval(layout.Data.SftDuration);
        }

        return track;
    }

    private static Interval Shifted(Interval[] spins, int order, Interval dt)
    {
        Interval sum = default;
        for (var k = spins.Length - 1; k >= order; k--)
        {
            sum = spins[k] + sum * new Interval(dt.Low / (k - order + 1), dt.High / (k - order + 1));
        }

        return sum;
    }

    private Interval Frequency(Interval time, Interval delay)
    {
        var sum = Shifted(Spins, 0, time + delay + new Interval(-ReferenceTime));
        foreach (var glitch in Glitches)
        {
            if (time.High >= glitch.Time.Low)
            {
                var jump = Shifted(glitch.Jumps, 0, new Interval(Math.Max(0, time.Low - glitch.Time.High), time.High - glitch.Time.Low) + delay);
                sum += time.Low >= glitch.Time.High ? jump : jump.Union(default);
            }
        }

        return sum;
    }
}
