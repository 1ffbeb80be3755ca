using System.Runtime.CompilerServices;
using GlitchSearch.Astronomy;
using GlitchSearch.Sampling;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>
/// Lays the parameters of a space out as one array of values: the spins, Alpha, Delta, then for each glitch its epoch
/// and jumps. Samplers see only the free ones, each as its prior's cumulative probability: a point in the unit cube.
/// </summary>
internal sealed class ParameterMap
{
    private const int MostOrderingDraws = 1_000_000;

    private readonly int[] _times;
    private readonly double[] _offsets, _widths;

    public ParameterMap(SearchSpace space)
    {
        Space = space;
        List<(Parameter Parameter, Prior Prior)> all =
        [
            .. space.Spins.Select((p, k) => (Parameter.Of(ParameterKind.Spin, k), p)),
            (Parameter.Of(ParameterKind.Alpha), space.Alpha),
            (Parameter.Of(ParameterKind.Delta), space.Delta),
        ];
        _times = new int[space.Glitches.Count + 1];
        for (var g = 0; g < space.Glitches.Count; g++)
        {
            _times[g] = all.Count;
            all.Add((Parameter.Of(ParameterKind.GlitchTime, 0, g, space.Glitches.Count), space.Glitches[g].Time));
            all.AddRange(space.Glitches[g].Jumps.Select((p, k) => (Parameter.Of(ParameterKind.Jump, k, g, space.Glitches.Count), p)));
        }

        _times[^1] = all.Count;
        (Parameters, Priors) = ([.. all.Select(p => p.Parameter)], [.. all.Select(p => p.Prior)]);
        Free = [.. Enumerable.Range(0, all.Count).Where(i => !Priors[i].IsFixed)];
        _offsets = [.. Free.Select(i => Priors[i].Minimum)];
        _widths = [.. Free.Select(i => Priors[i].Kind == PriorKind.Uniform ? Priors[i].Width : 0)];
        (AlphaIndex, GlitchCount) = (space.Spins.Count, space.Glitches.Count);
    }

    public SearchSpace Space { get; }

    /// <summary>Every parameter, free or fixed.</summary>
    public Parameter[] Parameters { get; }

    public Prior[] Priors { get; }

    /// <summary>The index among the values of each coordinate of the cube.</summary>
    public int[] Free { get; }

    /// <summary>The index of Alpha, which is also the number of spins; Delta follows it.</summary>
    public int AlphaIndex { get; }

    public int GlitchCount { get; }

    /// <summary>The index of a glitch's epoch; its jumps follow.</summary>
    public int TimeIndex(int glitch) => _times[glitch];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Jumps(ReadOnlySpan<double> values, int glitch) => values[(_times[glitch] + 1).._times[glitch + 1]];

    /// <summary>Every parameter at the median of its prior.</summary>
    public double[] Medians() => [.. Priors.Select(p => p.Quantile(0.5))];

    /// <summary>The medians, with the epochs spread out in time order.</summary>
    public double[] Centre()
    {
        var values = Medians();
        for (var g = 0; g < GlitchCount; g++)
        {
            var alike = Enumerable.Range(0, GlitchCount).Where(other => Priors[_times[other]] == Priors[_times[g]]).ToList();
            values[_times[g]] = Math.Max(g > 0 ? values[_times[g - 1]] : 0, Priors[_times[g]].Quantile((alike.IndexOf(g) + 1.0) / (alike.Count + 1)));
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
    }

    /// <summary>The value of one coordinate of the cube.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Value(int coordinate, double unit) =>
        _widths[coordinate] > 0 ? _offsets[coordinate] + unit * _widths[coordinate] : Priors[Free[coordinate]].Quantile(unit);

    public void ToPoint(ReadOnlySpan<double> values, Span<double> point)
    {
        for (var i = 0; i < Free.Length; i++)
        {
            point[i] = Math.Clamp(Priors[Free[i]].Cumulative(values[Free[i]]), 1e-15, 1 - 1e-15);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOrdered(ReadOnlySpan<double> values)
    {
        for (var g = 1; g < GlitchCount; g++)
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
        for (var i = 0; i < Free.Length; i++)
        {
            values[Free[i]] = Value(i, random.NextDouble());
        }

        for (var draw = 0; !SortAlikeEpochs(values); draw++)
        {
            if (draw == MostOrderingDraws)
            {
                throw new InputException("The GlitchTime priors almost never put the glitches in time order. List their ranges earliest first.");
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
        double[] nodes = [.. priors.SelectMany(p => Enumerable.Range(0, 2001).Select(i => p.Quantile(i / 2000.0)).Append(p.Minimum - 1e-3)).Distinct().Order()];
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
    public SearchSpace With(Prior[] priors) => Space with
    {
        Spins = priors[..AlphaIndex],
        Alpha = priors[AlphaIndex],
        Delta = priors[AlphaIndex + 1],
        Glitches = [.. Enumerable.Range(0, GlitchCount).Select(g => new GlitchPriors(priors[_times[g]], priors[(_times[g] + 1).._times[g + 1]]))],
    };

    public Template ToTemplate(double[] values) => new(
        values[..AlphaIndex],
        new SkyPosition(values[AlphaIndex], values[AlphaIndex + 1]),
        Space.ReferenceTime,
        Enumerable.Range(0, GlitchCount).Select(g => new Glitch(values[_times[g]], Jumps(values, g).ToArray())));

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
