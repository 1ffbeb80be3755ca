namespace GlitchSearch.Searches;

/// <summary>Where the walkers of an MCMC search begin.</summary>
public enum McmcStart
{
    /// <summary>At the peaks that a search of the whole prior finds.</summary>
    Peak,

    /// <summary>Anywhere in the prior, as in the paper.</summary>
    Prior,
}

/// <summary>The settings of the parallel-tempered ensemble sampler.</summary>
public sealed record McmcSettings
{
    /// <summary>Walkers at each temperature.</summary>
    public int Walkers { get; init; } = 100;

    /// <summary>The number of temperatures.</summary>
    public int Temperatures { get; init; } = 3;

    /// <summary>The inverse temperature of the hottest chain; the ladder is geometric from 1.</summary>
    public double MinBeta { get; init; } = 0.3;

    /// <summary>Steps that are thrown away.</summary>
    public int BurnIn { get; init; } = 500;

    /// <summary>Steps that are kept.</summary>
    public int Steps { get; init; } = 500;

    /// <summary>Where the walkers begin.</summary>
    public McmcStart Start { get; init; }

    /// <summary>The seed; null draws one, and the result records it.</summary>
    public long? Seed { get; init; }
}

/// <summary>The spacing of a grid search. With neither steps nor mismatch, each axis has 20 points.</summary>
public sealed record GridSettings
{
    /// <summary>Points per axis, ends included: one number for all axes, or one for each free parameter.</summary>
    public IReadOnlyList<int> Steps { get; init => field = value.Freeze(); } = [];

    /// <summary>The largest fractional loss of 2F, from which the metric sets the spacing.</summary>
    public double? Mismatch { get; init; }

    /// <summary>How many distinct peaks to report.</summary>
    public int Top { get; init; } = 10;
}

/// <summary>The ways to integrate the likelihood over the prior.</summary>
public enum EvidenceMethod
{
    /// <summary>The most accurate that applies.</summary>
    Auto,

    /// <summary>Thermodynamic integration from beta 0 to 1 on a ladder that adapts.</summary>
    Thermodynamic,

    /// <summary>Nested sampling.</summary>
    Nested,

    /// <summary>A deterministic, pruned sum over a lattice.</summary>
    Quadrature,

    /// <summary>A normal approximation about the highest peak. A follow-up reports it; it cannot be asked for.</summary>
    Laplace,
}

/// <summary>The settings of a Bayes factor.</summary>
public sealed record BayesSettings
{
    /// <summary>The method of integration.</summary>
    public EvidenceMethod Method { get; init; }

    /// <summary>The glitch counts to compare with no glitch; empty takes the search's own, or 1 for a standard search.</summary>
    public IReadOnlyList<int> GlitchCounts { get; init => field = value.Freeze(); } = [];

    /// <summary>The seed of the random methods; null draws one, and the result records it.</summary>
    public long? Seed { get; init; }
}

/// <summary>The settings of a sliding window.</summary>
public sealed record SlidingWindowSettings
{
    /// <summary>The length of the window in seconds.</summary>
    public double Window { get; init; } = 864000;

    /// <summary>The seconds between one window and the next.</summary>
    public double Step { get; init; } = 86400;

    /// <summary>The template parameter to vary, by its name in a search: F0, F1, Alpha, DeltaF0, ...</summary>
    public string Parameter { get; init; } = "F0";

    /// <summary>Its least and greatest value; empty fits a range to the template and the window.</summary>
    public IReadOnlyList<double> Range { get; init => field = value.Freeze(); } = [];

    /// <summary>The number of values, ends included; null resolves the peak.</summary>
    public int? Points { get; init; }
}
