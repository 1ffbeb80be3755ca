using System.Runtime.CompilerServices;
using GlitchSearch.Sampling;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// Joins the priors of a space to its phase model, whose templates are arrays of values. Samplers see only the free values,
/// each as its prior's cumulative probability: a point in the unit cube.
/// </summary>
internal sealed class ParameterMap
{
    private const int MostOrderingDraws = 1_000_000;

    private readonly int[] _times;
    private readonly double[] _offsets, _widths;

    public ParameterMap(SearchSpace space)
    {
        Space = space;
        Model = space.Model();
        Priors = Array.ConvertAll(space.Priors(), each => each.Prior);
        Free = [.. Enumerable.Range(0, Priors.Length).Where(i => !Priors[i].IsFixed)];
        Joint = JointNormal.Of(space.Correlations, Parameters, Priors, Free);
        _times = [.. Enumerable.Range(0, GlitchCount).Select(Model.TimeIndex)];
        _offsets = Array.ConvertAll(Free, i => Priors[i].Minimum);

        // A coordinate of the joint prior is written twice, so it takes the cheap way first.
        _widths = [.. Free.Select((i, k) => Priors[i].Kind == PriorKind.Uniform || Joint?.Covers(k) == true ? Priors[i].Width : 0)];
    }

    public PhaseModel Model { get; }

    /// <summary>The prior of the correlated parameters; null where all are independent.</summary>
    public JointNormal? Joint { get; }

    public SearchSpace Space { get; }

    /// <summary>Every parameter, free or fixed.</summary>
    public Parameter[] Parameters => Model.Parameters;

    public Prior[] Priors { get; }

    /// <summary>The index among the values of each coordinate of the cube.</summary>
    public int[] Free { get; }

    /// <summary>The index of Alpha, which is also the number of spins; Delta follows it.</summary>
    public int AlphaIndex => Model.AlphaIndex;

    public int GlitchCount => Model.GlitchCount;

    /// <summary>The index of a glitch's epoch; its jumps follow.</summary>
    public int TimeIndex(int glitch) => _times[glitch];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Jumps(ReadOnlySpan<double> values, int glitch) => Model.Jumps(values, glitch);

    /// <summary>Every parameter at the median of its prior.</summary>
    public double[] Medians() => Array.ConvertAll(Priors, p => p.Quantile(0.5));

    /// <summary>The medians, with the epochs spread out in time order.</summary>
    public double[] Centre()
    {
        var values = Medians();
        for (var g = 0; g < GlitchCount; g++)
        {
            var alike = Enumerable.Range(0, GlitchCount).Where(other => Priors[_times[other]] == Priors[_times[g]]).ToList();
            var spread = Priors[_times[g]].Quantile((alike.IndexOf(g) + 1.0) / (alike.Count + 1));
            values[_times[g]] = Math.Max(g > 0 ? values[_times[g - 1]] : 0, spread);
        }

        return values;
    }

    /// <summary>Writes the free values of a point of the cube.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ToValues(ReadOnlySpan<double> point, Span<double> values)
    {
        for (var i = 0; i < Free.Length; i++)
        {
            values[Free[i]] = Value(i, point[i]);
        }

        Joint?.ToValues(point, values);
    }

    /// <summary>The same for so many points, as [parameter][point - first].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToColumns(Population points, int first, int count, double[][] columns)
    {
        var units = points.Points.AsSpan(first * points.Dimension);
        for (var k = 0; k < Free.Length; k++)
        {
            var column = columns[Free[k]].AsSpan(0, count);
            var width = _widths[k];
            var offset = _offsets[k];
            for (int place = 0, index = k; place < column.Length; place++, index += points.Dimension)
            {
                column[place] = width > 0 ? offset + units[index] * width : Value(k, units[index]);
            }
        }

        if (Joint is not null)
        {
            OverwriteJoint(points, first, count, columns);
        }
    }

    /// <summary>The value of one coordinate of the cube, for a parameter outside the joint prior.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Value(int coordinate, double unit) =>
        _widths[coordinate] > 0 ? _offsets[coordinate] + unit * _widths[coordinate] : Priors[Free[coordinate]].Quantile(unit);

    /// <summary>A coordinate of the cube after its parameter has moved by an offset.</summary>
    public double Moved(int coordinate, double unit, double offset) => Joint?.Covers(coordinate) == true
        ? Joint.Moved(coordinate, unit, offset)
        : Priors[Free[coordinate]].Cumulative(Value(coordinate, unit) + offset);

    public void ToPoint(ReadOnlySpan<double> values, Span<double> point)
    {
        for (var i = 0; i < Free.Length; i++)
        {
            point[i] = Math.Clamp(Priors[Free[i]].Cumulative(values[Free[i]]), 1e-15, 1 - 1e-15);
        }

        Joint?.ToPoint(values, point);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOrdered(ReadOnlySpan<double> values)
    {
        for (var g = 1; g < _times.Length; g++)
        {
            if (values[_times[g]] <= values[_times[g - 1]])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Draws the values from the prior, epochs in order.</summary>
    public void Draw(ref RandomStream random, Span<double> values)
    {
        DrawInAnyOrder(ref random, values);
        for (var draw = 0; !SortAlikeEpochs(values); draw++)
        {
            if (draw == MostOrderingDraws)
            {
                throw new InputException(
                    "The GlitchTime priors almost never put the glitches in time order. List their ranges earliest first.");
            }

            if (Joint is not null)
            {
                DrawInAnyOrder(ref random, values);
                continue;
            }

            for (var g = 0; g < GlitchCount; g++)
            {
                values[_times[g]] = Priors[_times[g]].Quantile(random.NextDouble());
            }
        }
    }

    /// <summary>The probability that independent draws of the epochs come out in order.</summary>
    public double OrderedProbability()
    {
        Prior[] priors = [.. Space.Glitches.Select(g => g.Time)];
        if (priors.Distinct().Count() <= 1)
        {
            return 1 / MathNet.Numerics.SpecialFunctions.Factorial(GlitchCount);
        }

        // below[i]: the probability that the epochs so far are in order and none is later than node i.
        static IEnumerable<double> NodesOf(Prior p) =>
            Enumerable.Range(0, 2001).Select(i => p.Quantile(i / 2000.0)).Append(p.Minimum - 1e-3);
        double[] nodes = [.. priors.SelectMany(NodesOf).Distinct().Order()];
        double[] below = [.. nodes.Select(_ => 1.0)];
        foreach (var prior in priors)
        {
            var next = new double[nodes.Length];
            for (var i = 1; i < nodes.Length; i++)
            {
                next[i] = next[i - 1] + (prior.Cumulative(nodes[i]) - prior.Cumulative(nodes[i - 1])) * (below[i] + below[i - 1]) / 2;
            }

            below = next;
        }

        return below[^1];
    }

    /// <summary>The space with other priors, one for each of <see cref="Parameters"/>.</summary>
    public SearchSpace With(Prior[] priors)
    {
        var space = Space;
        foreach (var (parameter, prior) in Parameters.Zip(priors))
        {
            space = space.With(parameter.Kind, prior, parameter.Order, parameter.Glitch);
        }

        return space;
    }

    public Template ToTemplate(double[] values) => Model.ToTemplate(values);

    private void OverwriteJoint(Population points, int first, int count, double[][] columns)
    {
        Span<double> values = stackalloc double[Priors.Length];
        for (var place = 0; place < count; place++)
        {
            ToValues(points[first + place], values);
            foreach (var index in Free)
            {
                columns[index][place] = values[index];
            }
        }
    }

    private void DrawInAnyOrder(ref RandomStream random, Span<double> values)
    {
        Span<double> point = stackalloc double[Free.Length];
        foreach (ref var unit in point)
        {
            unit = random.NextDouble();
        }

        ToValues(point, values);
    }

    // Sorting is exact for epochs with one prior, and saves the factorial number of rejections.
    private bool SortAlikeEpochs(Span<double> values)
    {
        for (var g = 1; g < GlitchCount; g++)
        {
            for (var i = g; i > 0 && values[_times[i]] < values[_times[i - 1]] && Priors[_times[i]] == Priors[_times[i - 1]]; i--)
            {
                (values[_times[i]], values[_times[i - 1]]) = (values[_times[i - 1]], values[_times[i]]);
            }
        }

        return IsOrdered(values);
    }
}
