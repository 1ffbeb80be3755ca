using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>What an injection study runs on each data set.</summary>
public enum StudySearch
{
    /// <summary>An MCMC search.</summary>
    Mcmc,

    /// <summary>A grid search.</summary>
    Grid,

    /// <summary>The Bayes factor alone.</summary>
    BayesFactor,

    /// <summary>The whole follow-up.</summary>
    FollowUp,
}

/// <summary>The signals, data and search of an injection study.</summary>
public sealed record StudySettings
{
    /// <summary>
    /// The distributions of the signals' phase parameters. F0, Alpha and Delta are needed; other spins default to zero and
    /// the glitch priors to those of a search.
    /// </summary>
    public required SearchRequest Signals { get; init; }

    /// <summary>The distribution of the strain amplitude.</summary>
    public required Prior H0 { get; init; }

    /// <summary>The distribution of the cosine of the inclination.</summary>
    public Prior CosIota { get; init; } = Prior.Fixed(0);

    /// <summary>The distribution of the polarisation angle.</summary>
    public Prior Psi { get; init; } = Prior.Fixed(0);

    /// <summary>The distribution of the initial phase.</summary>
    public Prior Phi0 { get; init; } = Prior.Fixed(0);

    /// <summary>The distribution of the strength of the signals' random walk in frequency, in Hz per root second; null for none.</summary>
    public Prior? TimingNoise { get; init; }

    /// <summary>The same for their random walk in spin-down, in Hz/s per root second.</summary>
    public Prior? SpinDownNoise { get; init; }

    /// <summary>Spreads the signals evenly over the area of a uniform range of declination, and not evenly in that angle.</summary>
    public bool IsotropicSky { get; init; }

    /// <summary>
    /// The mean rate of the signals' glitches, whose number is then drawn for each. Their epochs default to the whole span, and their
    /// jumps to those of the radio pulsars. Null gives every signal the same number.
    /// </summary>
    public double? GlitchesPerYear { get; init; }

    /// <summary>
    /// The errors by which each search's candidate is off, and which it states: the uncertainties, correlations, reference time and
    /// first stage of this candidate. Null centres each search on the truth.
    /// </summary>
    public Candidate? CandidateErrors { get; init; }

    /// <summary>The detectors, times and noise, unless the signals go <see cref="Into"/> data.</summary>
    public SimulationSettings Simulation { get; init; } = new();

    /// <summary>The search's priors; what is not given is centred on each injection, without its glitches.</summary>
    public SearchRequest Request { get; init; } = new();

    /// <summary>What to run.</summary>
    public StudySearch Search { get; init; }

    /// <summary>The sampler's settings; their seed is ignored.</summary>
    public McmcSettings Mcmc { get; init; } = new();

    /// <summary>The grid's settings.</summary>
    public GridSettings Grid { get; init; } = new();

    /// <summary>The Bayes factor's settings; their seed is ignored.</summary>
    public BayesSettings Bayes { get; init; } = new();

    /// <summary>The follow-up's settings; their seed is ignored.</summary>
    public FollowUpSettings FollowUp { get; init; } = new();

    /// <summary>The number of injections.</summary>
    public int Count { get; init; } = 100;

    /// <summary>The seed of the whole study. An injection depends only on it and on its own index.</summary>
    public required long Seed { get; init; }

    /// <summary>The data that the signals are added to; null simulates noise for each.</summary>
    internal BandSource? Source { get; init; }

    internal (double Start, double End) Span => Source?.Outline is { } data ? (data.StartTime, data.EndTime) : Simulation.GetSpan();

    /// <summary>The same study with its signals added to some data, one at a time.</summary>
    public StudySettings Into(SftData data) => this with { Source = BandSource.Of(data) };
}
