using System.Runtime.CompilerServices;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using MathNet.Numerics.LinearAlgebra;

namespace GlitchSearch.Vetting;

/// <summary>
/// One model of a series, near a template at which its phase is linear in its coordinates. That template need not be the series' own:
/// a rival with other glitches or under another level of the prior is fitted to the same samples. Offsets count in standard
/// deviations of the prior.
/// </summary>
internal sealed record LinearModel
{
    // A gap may hide whole cycles if it takes this share of the series. More of them than the longest few add nothing to the odds.
    private const double LongGap = 0.02;
    private const int MostGaps = 6;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LinearModel(OutlierPrior prior, PhaseSeries series, Template template, PriorLevel level)
    {
        (Prior, Series, Level) = (prior, series, level);
        var isCoherent = series.Segments.Length == 2 && double.IsInfinity(series.Variance);
        var steady = ReferenceEquals(template.Wander, prior.Centre.Wander) ? template : new(template) { Wander = prior.Centre.Wander };
        Coordinates = new(prior, level, steady, isCoherent);
        Values = Coordinates.Read(steady);
        Template = Coordinates.TryWrite(Values) ?? steady;
        Baseline = series.AheadOf(Template);

        var axes = Coordinates.Axes;
        Slopes = [.. axes.Select(_ => GC.AllocateUninitializedArray<double>(series.Count))];
        double[] scales = [.. axes.Select((axis, i) => axis.Scale * (axis.IsLogarithm ? Math.Exp(Values[i]) : 1))];
        var gradient = new PhaseGradient(Template, [.. axes.Select(axis => axis.Parameter)], level.HoldsAscendingNode, Coordinates.Anchor);
        var row = new double[axes.Length];
        for (var j = 0; j < series.Count; j++)
        {
            gradient.At(series.Times[j], series.Positions[j], Template.GlitchesBy(series.Times[j]), row);
            for (var i = 0; i < row.Length; i++)
            {
                Slopes[i][j] = scales[i] * row[i];
            }
        }

        Pulls = [.. Values.Select((value, i) => Coordinates.Pull(i, value))];
        PriorPrecision = level.PrecisionOver(axes);
        Breaks = isCoherent ? FindBreaks() : [];
    }

    public OutlierPrior Prior { get; }

    public PhaseSeries Series { get; init; }

    public PriorLevel Level { get; }

    public Coordinates Coordinates { get; }

    public double[] Values { get; }

    /// <summary>The template at those values, without fitted wandering.</summary>
    public Template Template { get; }

    /// <summary>The radians by which the series' own template is ahead of it at each sample.</summary>
    public double[] Baseline { get; }

    /// <summary>For each coordinate, the phase per offset at each sample.</summary>
    public double[][] Slopes { get; }

    /// <summary>The offset of each value from the centre of its prior.</summary>
    public double[] Pulls { get; }

    /// <summary>The inverse correlation matrix of the prior, by rows, and the logarithm of its determinant.</summary>
    public (double[][] Rows, double LnDeterminant) PriorPrecision { get; }

    /// <summary>The samples before which whole cycles are unknown: after long gaps, and at glitches that only the series has.</summary>
    public int[] Breaks { get; }

    /// <summary>The phase that some offsets add.</summary>
    public double[] PhaseOf(double[] offsets)
    {
        var phase = new double[Series.Count];
        for (var i = 0; i < offsets.Length; i++)
        {
            phase.Add(offsets[i], Slopes[i]);
        }

        return phase;
    }

    /// <summary>Minus twice the logarithm of the normal prior at some offsets, relative to its top.</summary>
    public double PriorMisfit(double[] offsets)
    {
        var pulls = Pulls.Plus(1, offsets);
        double sum = 0;
        for (var i = 0; i < pulls.Length; i++)
        {
            sum += pulls[i] * Columns.Dot(PriorPrecision.Rows[i], pulls);
        }

        return sum;
    }

    /// <summary>The coordinates at some offsets.</summary>
    public double[] ValuesAt(double[] offsets) => [.. Coordinates.Axes.Select((axis, i) => Values[i] + axis.Scale * offsets[i])];

    /// <summary>The template at some offsets, moved inside the prior's ends; null where they describe no wave.</summary>
    public Template? TemplateAt(double[] offsets) =>
        Coordinates.TryWrite([.. ValuesAt(offsets).Zip(Coordinates.Axes, (value, axis) => Math.Clamp(value, axis.Least, axis.Most))]);

    /// <summary>The top of a quadratic within the prior's ends. A coordinate that would pass an end is tied to it.</summary>
    public double[] WithinEnds(double[] offsets, Matrix<double> precision, double[] gradient)
    {
        double Inside(int i)
        {
            var axis = Coordinates.Axes[i];
            var value = Values[i] + offsets[i] * axis.Scale;
            return value < axis.Least || value > axis.Most
                ? (Math.Clamp(value, axis.Least, axis.Most) - Values[i]) / axis.Scale
                : offsets[i];
        }

        var (tied, pulled) = (precision, gradient);
        for (var round = 0; round < offsets.Length; round++)
        {
            var index = Enumerable.Range(0, offsets.Length).MaxBy(i => Math.Abs(Inside(i) - offsets[i]));
            var end = Inside(index);
            if (Math.Abs(end - offsets[index]) * Math.Sqrt(precision[index, index]) < 1e-3)
            {
                break;
            }

            (tied, pulled) = (tied.Clone(), [.. pulled]);
            var tie = 1e8 * precision[index, index];
            tied[index, index] += tie;
            pulled[index] += tie * end;
            offsets = tied.Cholesky().Solve(Vector<double>.Build.Dense(pulled)).AsArray();
        }

        return offsets;
    }

    /// <summary>The indices of the coordinates by which a glitch changes the spin.</summary>
    public int[] JumpsOf(int glitch) =>
    [
        .. Enumerable.Range(0, Values.Length).Where(i =>
            Coordinates.Axes[i].Parameter is { Kind: ParameterKind.Jump or ParameterKind.DecayF0 } each && each.Glitch == glitch),
    ];

    private int[] FindBreaks()
    {
        var times = Series.Times;
        List<int> gaps = [];
        for (var j = 1; j < times.Length; j++)
        {
            if (times[j] - times[j - 1] > Math.Max(LongGap, 4.0 / times.Length) * (times[^1] - times[0]))
            {
                gaps.Add(j);
            }
        }

        IEnumerable<int> AtGlitches(Template template) => template.Glitches.Select(glitch => Series.AtTime(glitch.Time));

        var longest = gaps.OrderByDescending(j => times[j] - times[j - 1]).Take(MostGaps);
        return [.. longest.Union(AtGlitches(Series.About.Template)).Except(AtGlitches(Template)).Where(j => j > 0 && j < times.Length)];
    }
}
