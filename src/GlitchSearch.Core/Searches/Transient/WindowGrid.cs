using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>The windows of a search: every start with every duration.</summary>
/// <param name="Shape">The shape of all windows.</param>
/// <param name="Start">The prior of the start.</param>
/// <param name="Duration">The prior of the duration.</param>
/// <param name="Starts">The GPS starts, increasing.</param>
/// <param name="Durations">The durations in seconds, increasing.</param>
internal sealed record WindowGrid(TransientWindow Shape, Prior Start, Prior Duration, double[] Starts, double[] Durations)
{
    // The steps along each axis where no spacing is given. A band pays for its map once for each template.
    private const int StepsAtOneTemplate = 400, StepsInBand = 100;

    public long Count => (long)Starts.Length * Durations.Length;

    /// <summary>A window ends so many durations after its start.</summary>
    public double Reach => Shape == TransientWindow.Exponential ? Transient.ExponentialReach : 1;

    /// <summary>Completes the settings from a template's glitches and the data, and refuses windows that do not fit.</summary>
    public static WindowGrid Resolve(TransientSettings settings, Template template, SftData data, bool isBand)
    {
        var shape = settings.Window ?? template.TransientWindow ?? TransientWindow.Rectangular;
        if (!Enum.IsDefined(shape))
        {
            throw new InputException($"TransientWindow is {shape}. Give Rectangular or Exponential.");
        }

        if (settings.Step is { } given)
        {
            InputException.RequirePositive(given, nameof(settings.Step));
        }

        double Step(double width) =>
            settings.Step ?? data.SftDuration * Math.Max(1, Math.Ceiling(width / data.SftDuration / (isBand ? StepsInBand : StepsAtOneTemplate)));

        var shortest = 2 * data.SftDuration;
        var earliest = template.Glitches.Count > 0 ? template.Glitches[0].Time : data.StartTime;
        var start = settings.Start is null ? Between(earliest, data.EndTime - shortest) : Inside(settings.Start, data);
        var longest = Math.Max(shortest, data.EndTime - start.Minimum);
        var duration = settings.Duration is null ? Between(Math.Min(longest, Math.Max(shortest, Step(longest))), longest) : Positive(settings.Duration, data);

        var startStep = Step(start.Width);
        var durationStep = Step(duration.Width);
        var cells = PointCount(start, startStep) * PointCount(duration, durationStep);
        if (cells > Limits.MapCells)
        {
            throw new InputException(Invariant($"Step {settings.Step} s gives a map of {cells:G3} windows; the limit is {Limits.MapCells}. ")
                + "Give a longer Step (a bare number is seconds; 6h is hours), or narrower ranges.");
        }

        return new(shape, start, duration, Points(start, startStep), Points(duration, durationStep));
    }

    /// <summary>The prior probability of each point of an axis; equal for a uniform prior.</summary>
    public static double[] Weights(Prior prior, double[] points)
    {
        double[] densities = [.. points.Select(point => prior.IsFixed ? 1 : prior.Density(point))];
        var total = densities.Sum();
        return [.. densities.Select(density => density / total)];
    }

    public Transient At(int start, int duration) => new(Shape, Starts[start], Durations[duration]);

    private static Prior Between(double least, double most) => most > least ? Prior.Uniform(least, most) : Prior.Fixed(least);

    private static bool IsBell(Prior prior) => prior.Kind is PriorKind.Normal or PriorKind.HalfNormal;

    // The tails of a bell about a time in the data end with the data; a range that the user chose must lie inside.
    private static Prior Inside(Prior start, SftData data)
    {
        if (IsBell(start) && start.First >= data.StartTime && start.First <= data.EndTime)
        {
            return start.Within(data.StartTime, data.EndTime);
        }

        DataSpan.RequireInside(start.Minimum, data.StartTime, data.EndTime, start.IsFixed ? "TransientStart" : "The earliest TransientStart");
        DataSpan.RequireInside(start.Maximum, data.StartTime, data.EndTime, "The latest TransientStart");
        return start;
    }

    private static Prior Positive(Prior duration, SftData data)
    {
        if (duration.Maximum > 0 && duration.Maximum < data.SftDuration)
        {
            throw new InputException(Invariant($"TransientDuration is at most {duration.Maximum} s, less than one SFT of {data.SftDuration} s. ")
                + "A bare number is seconds; 3d is days.");
        }

        duration = IsBell(duration) && duration.First > data.SftDuration ? duration.Within(data.SftDuration, duration.Maximum) : duration;
        InputException.RequirePositive(duration.Minimum, duration.IsFixed ? "TransientDuration" : "The least TransientDuration");
        return duration;
    }

    private static double PointCount(Prior range, double step) =>
        range.IsFixed ? 1 : Math.Max(1, Math.Ceiling(range.Width / step - 1e-6)) + 1;

    // The last step is the shorter one where the range is no multiple of the spacing.
    private static double[] Points(Prior range, double step) =>
        [.. Enumerable.Range(0, (int)PointCount(range, step) - 1).Select(i => range.Minimum + i * step), range.Maximum];
}
