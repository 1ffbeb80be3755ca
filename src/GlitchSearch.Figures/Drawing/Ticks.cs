namespace GlitchSearch.Figures.Drawing;

/// <summary>A mark on an axis; a minor one has no label.</summary>
internal readonly record struct Tick(double Position, string? Label);

/// <summary>Chooses ticks at round numbers, as close as their labels allow.</summary>
internal static class Ticks
{
    public static Tick[] For(Axis axis, float length, bool horizontal)
    {
        if (axis.Ticking == Ticking.None)
        {
            return [];
        }

        if (axis.Names is { } names)
        {
            return [.. names.Select((name, position) => new Tick(position, name))];
        }

        Tick[] denser = [];
        foreach (var ticks in axis.Ticking == Ticking.Logarithmic ? Logarithmic(axis) : Linear(axis.Min, axis.Max, axis.Ticking == Ticking.WholeNumbers))
        {
            Tick[] major = [.. ticks.Where(t => t.Label is not null)];
            if (major.Length < 2)
            {
                return denser.Length > 0 ? EndsOnly(denser) : ticks;
            }

            var room = major.Zip(major.Skip(1), (a, b) => b.Position - a.Position).Min() / axis.Span * length;
            var needed = horizontal ? major.Max(t => Lettering.Width(t.Label!, Lettering.TickSize)) + 7 : 12;
            if (room >= Math.Max(needed, Math.Min(length / 5.5, horizontal ? 36 : 24)))
            {
                return ticks;
            }

            denser = ticks;
        }

        return denser;
    }

    private static Tick[] EndsOnly(Tick[] ticks)
    {
        var (first, last) = (Array.FindIndex(ticks, t => t.Label is not null), Array.FindLastIndex(ticks, t => t.Label is not null));
        return [.. ticks.Select((tick, i) => i == first || i == last ? tick : tick with { Label = null })];
    }

    // Each of these yields ever sparser sets of ticks.
    private static IEnumerable<Tick[]> Linear(double min, double max, bool whole)
    {
        var first = (int)Math.Floor(Math.Log10((max - min) / 20));
        for (var exponent = whole ? Math.Max(first, 0) : first; exponent < first + 4 || exponent < 2; exponent++)
        {
            foreach (var (multiple, parts) in new[] { (1, 5), (2, 4), (5, 5) })
            {
                var count = whole ? 1 : parts;
                var step = multiple * Math.Pow(10, exponent) / count;
                List<Tick> ticks = [];
                for (var i = (long)Math.Ceiling(min / step - 1e-9); i <= max / step + 1e-9; i++)
                {
                    ticks.Add(new(i * step, i % count == 0 ? Lettering.Fixed(i * step, -exponent) : null));
                }

                yield return [.. ticks];
            }
        }
    }

    private static IEnumerable<Tick[]> Logarithmic(Axis axis)
    {
        if (axis.Span < 0.7)
        {
            var shift = axis.Min is >= -3 and < 4 ? 0 : (int)Math.Floor(axis.Min);
            return Linear(Math.Pow(10, axis.Min - shift), Math.Pow(10, axis.Max - shift), whole: false).Select(ticks => ticks
                .Select(t => new Tick(Math.Log10(t.Position) + shift, t.Label is null || shift == 0 ? t.Label : $"{t.Label}×10{Lettering.Superscript(shift)}"))
                .ToArray());
        }

        int[] strides = [0, 1, 2, 3, 5, 10, 20, 50, 100, 200];
        return strides.Skip(axis.Span < 2 ? 0 : 1).Select(stride => (
            from decade in Enumerable.Range((int)Math.Floor(axis.Min), (int)axis.Span + 2)
            from digit in Enumerable.Range(1, stride > 1 ? 1 : 9)
            let labelled = stride == 0 ? digit is 1 or 2 or 5 : digit == 1 && decade % stride == 0
            select new Tick(decade + Math.Log10(digit), labelled ? Power(digit, decade) : null)).Where(t => axis.Contains(t.Position)).ToArray());

        string Power(int digit, int decade) => axis.Min > -3 && axis.Max < 4
            ? Lettering.Fixed(digit * Math.Pow(10, decade), -decade)
            : (digit == 1 ? "10" : Invariant($"{digit}×10")) + Lettering.Superscript(decade);
    }
}
