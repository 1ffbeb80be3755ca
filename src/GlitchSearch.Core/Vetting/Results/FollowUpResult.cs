using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>The follow-up of one candidate. Its space is the paper's search about the best template.</summary>
public sealed record FollowUpResult : SearchResult
{
    internal FollowUpResult()
    {
    }

    /// <summary>The candidate's name.</summary>
    public string Name => Candidate.Name;

    /// <summary>The candidate.</summary>
    public required Candidate Candidate { get; init; }

    /// <summary>What was asked for.</summary>
    public required SearchRequest Request { get; init; }

    /// <summary>The settings, with the seed that was used.</summary>
    public required FollowUpSettings Settings { get; init; }

    /// <summary>What the candidate is.</summary>
    public required Verdict Verdict { get; init; }

    /// <summary>Why, in plain words.</summary>
    public required string[] Reasons { get; init; }

    /// <summary>The probability of each glitch count from 0 up, by index, if there is a signal.</summary>
    public required double[] GlitchCountProbability { get; init; }

    /// <summary>The comparison with noise.</summary>
    public required Significance Significance { get; init; }

    /// <summary>The chance that noise gives as loud a candidate.</summary>
    public double FalseAlarmProbability => Significance.FalseAlarmProbability;

    /// <summary>Each detector's part at the best template.</summary>
    public required DetectorShare[] Detectors { get; init; }

    /// <summary>The coherent 2F along the fitted phase, wandering included; null in a result stored by release 1.1 or earlier.</summary>
    public double? TrackTwoF { get; init; }

    /// <summary>The fitted timing noise: what the phase has beyond <see cref="SearchResult.Best"/>. It is null without any.</summary>
    public PhaseTable? Wander { get; init; }

    /// <summary>
    /// The median strength of the frequency's random walk, in Hz per root second; zero for none, and null without a signal.
    /// </summary>
    public double? TimingNoise { get; init; }

    /// <summary>The 90 % interval of <see cref="TimingNoise"/>, lower end first; empty without a signal.</summary>
    public double[] TimingNoiseInterval { get; init; } = [];

    /// <summary>
    /// The median strength of the spin-down's random walk, in Hz/s per root second; zero for none, and null without a signal.
    /// </summary>
    public double? SpinDownNoise { get; init; }

    /// <summary>The frequency jump in Hz that would have been called a glitch 90 % of the time; null without a signal.</summary>
    public double? SmallestGlitch { get; init; }

    /// <summary>The strain amplitude that fits best along the fitted phase; null without a signal.</summary>
    public double? H0 { get; init; }

    /// <summary>The standard error of <see cref="H0"/>.</summary>
    public double? H0Error { get; init; }

    /// <summary>The coherent 2F down to which the ladder keeps 99 % of signals.</summary>
    public double? WeakestTwoF { get; init; }

    /// <summary>The name of an earlier result of the same list that is the same source; null for the first of a source.</summary>
    public string? SameAs { get; init; }

    /// <summary>The rungs of the ladder, shortest coherence time first.</summary>
    public LadderStage[] Stages { get; init; } = [];

    /// <summary>Each check that was made.</summary>
    public CheckResult[] Checks { get; init; } = [];

    /// <summary>
    /// The posterior of the coherent statistic for each glitch count, by index. For noise and lines each is one template.
    /// </summary>
    public required McmcResult[] Searches { get; init; }

    /// <summary>The paper's Bayes factor for each glitch count from 1 up. The verdict does not rest on it.</summary>
    public required BayesFactorResult[] BayesFactors { get; init; }

    /// <summary>The logarithm of the Bayes factor for the preferred count, or for one glitch where that is none.</summary>
    public double LnBayesFactor => BayesFactors[Math.Max(GlitchCount, 1) - 1].LnBayesFactor;

    private protected override string Describe() => $"{Candidate}: {Verdict}";
}
