using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>One axis of a grid.</summary>
public sealed record GridAxis
{
    internal GridAxis()
    {
    }

    /// <summary>The parameter along it.</summary>
    public required Parameter Parameter { get; init; }

    /// <summary>The parameter's name.</summary>
    public string Name => Parameter.Name;

    /// <summary>The number of grid points, ends included.</summary>
    public required int Count { get; init; }

    /// <summary>The first point.</summary>
    public required double Minimum { get; init; }

    /// <summary>The last point.</summary>
    public required double Maximum { get; init; }

    /// <summary>The positions of the projections: the grid points, or the middles of 512 groups of them on a longer axis.</summary>
    public required double[] Values { get; init; }

    /// <summary>The largest 2F at each of <see cref="Values"/>; NaN where no point had its epochs in order.</summary>
    public required double[] TwoF { get; init; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Name} ({Count})");
}

/// <summary>The largest 2F over all other axes.</summary>
/// <param name="X">The name of the earlier axis.</param>
/// <param name="Y">The name of the later axis.</param>
/// <param name="TwoF">The statistic by [x, y], at the axes' values; NaN where no point had its epochs in order.</param>
public sealed record GridProjection(string X, string Y, double[,] TwoF);

/// <summary>A local maximum of the statistic.</summary>
public sealed class Peak : Template
{
    internal Peak(Template template, double twoF)
        : base(template) => TwoF = twoF;

    /// <summary>The statistic at the peak.</summary>
    public double TwoF { get; }
}

/// <summary>The result of a grid search.</summary>
public sealed record GridResult : SearchResult
{
    internal GridResult()
    {
    }

    /// <summary>The spacing that was asked for.</summary>
    public required GridSettings Settings { get; init; }

    /// <summary>The number of points: the product of the axes' counts.</summary>
    public required long PointCount { get; init; }

    /// <summary>The axes with their one-dimensional projections.</summary>
    public required GridAxis[] Axes { get; init; }

    /// <summary>The projection onto each pair of axes.</summary>
    public required GridProjection[] Projections { get; init; }

    /// <summary>The loudest distinct peaks, loudest first.</summary>
    public required Peak[] Top { get; init; }
}
