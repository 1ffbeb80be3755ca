using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>What a candidate turned out to be.</summary>
public enum Verdict
{
    /// <summary>A signal that glitched.</summary>
    Glitch,

    /// <summary>A signal that did not.</summary>
    Smooth,

    /// <summary>No louder than noise can be in a search of this size. That is no proof that there is no signal.</summary>
    Noise,

    /// <summary>Loud, but only one detector has it, or only where a line is.</summary>
    Instrumental,

    /// <summary>The data does not decide.</summary>
    Inconclusive,

    /// <summary>A signal without a glitch that starts or stops within the data.</summary>
    Transient,
}

/// <summary>The candidate against the same search at nearby frequencies.</summary>
/// <param name="OnSourceTwoF">The coherent 2F of the best explanation of the candidate.</param>
/// <param name="OffSourceTwoF">That of the ladder's lock in each shifted prior.</param>
/// <param name="FalseAlarmProbability">
/// The chance that noise gives as much: the larger of a Gumbel fit and a bound for Gaussian noise. NaN without enough shifted priors.
/// </param>
public sealed record Significance(double OnSourceTwoF, double[] OffSourceTwoF, double FalseAlarmProbability)
{
    /// <inheritdoc/>
    public override string ToString() => Invariant($"2F {OnSourceTwoF:F1} against {OffSourceTwoF.Length} off source: {FalseAlarmProbability:G2}");
}

/// <summary>One detector's part in a candidate.</summary>
/// <param name="Detector">Its name.</param>
/// <param name="TwoF">The statistic from its data alone.</param>
/// <param name="ExpectedTwoF">What the amplitudes fitted to all detectors predict for it.</param>
public sealed record DetectorShare(string Detector, double TwoF, double ExpectedTwoF);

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

    /// <summary>The rungs of the ladder, shortest coherence time first.</summary>
    public LadderStage[] Stages { get; init; } = [];

    /// <summary>Each check that was made.</summary>
    public CheckResult[] Checks { get; init; } = [];

    /// <summary>The posterior of the coherent statistic for each glitch count, by index. For noise and lines each is one template.</summary>
    public required McmcResult[] Searches { get; init; }

    /// <summary>The paper's Bayes factor for each glitch count from 1 up. The verdict does not rest on it.</summary>
    public required BayesFactorResult[] BayesFactors { get; init; }

    /// <summary>The logarithm of the Bayes factor for the preferred count, or for one glitch where that is none.</summary>
    public double LnBayesFactor => BayesFactors[Math.Max(GlitchCount, 1) - 1].LnBayesFactor;

    private protected override string Describe() => $"{Candidate}: {Verdict}";
}
