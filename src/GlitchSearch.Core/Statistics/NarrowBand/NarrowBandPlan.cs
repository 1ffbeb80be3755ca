namespace GlitchSearch.Statistics;

/// <summary>What a block's sums are expanded in, besides the frequency. Each runs from -1 to 1 over a tile or a plan.</summary>
internal enum Offset
{
    None,
    Alpha,
    Delta,

    /// <summary>The rate of change of the residual frequency.</summary>
    Slope,
}

/// <summary>One term of the expansion: the product of up to two offsets, times a polynomial in the frequency offset.</summary>
internal readonly record struct ExpansionTerm(Offset First, Offset Second, int Length)
{
    /// <summary>The vectors that hold an expansion: four for each power of its first term, and two for each of the others.</summary>
    public static int Rows(ExpansionTerm[] terms) => 2 * terms[0].Length + 2 * terms.Sum(term => term.Length);

    public int PowerOf(Offset offset) => (First == offset ? 1 : 0) + (Second == offset ? 1 : 0);
}

/// <summary>
/// How a box of templates is served: the length of a block, the tiles that cover the sky, and the terms of the expansion.
/// </summary>
internal sealed record NarrowBandPlan
{
    public const int MostNodes = 10;

    /// <summary>The span of a run of 16 blocks, in block durations, beyond which it ends early.</summary>
    public const double LongestRun = 20;

    /// <summary>The error allowed to each source, as a share of the amplitude.</summary>
    public required double Error { get; init; }

    /// <summary>The most seconds between the midpoints of a block's first and last SFT.</summary>
    public required double BlockDuration { get; init; }

    public required int AlphaTiles { get; init; }

    public required int DeltaTiles { get; init; }

    /// <summary>The angle from the middle of a tile to its corner.</summary>
    public required double TileRadius { get; init; }

    /// <summary>The first is the sum itself, and the longest.</summary>
    public required ExpansionTerm[] Terms { get; init; }

    /// <summary>The frequency offset over which a cell's polynomials hold, each way.</summary>
    public required double HalfWidth { get; init; }

    /// <summary>The spacing of the cells in frequency.</summary>
    public required double CellStep { get; init; }

    /// <summary>The number of cells on each side of the reference.</summary>
    public required int CellReach { get; init; }

    /// <summary>The greatest residual spin-down in a block, in Hz/s.</summary>
    public required double MostSlope { get; init; }

    /// <summary>The greatest rate of change of that, in Hz/s^2.</summary>
    public required double MostJerk { get; init; }

    /// <summary>The rough time of a template, with its share of building the cells.</summary>
    public required double Nanoseconds { get; init; }
}
