namespace GlitchSearch.Searches;

/// <summary>The mean of F over the prior tempered to one inverse temperature.</summary>
/// <param name="Beta">The inverse temperature, 0 to 1.</param>
/// <param name="MeanLnLikelihood">The thermodynamic integrand there.</param>
public sealed record LadderPoint(double Beta, double MeanLnLikelihood);

/// <summary>The logarithm of the prior mean of exp(F): the evidence against noise, without the factors 70 / rho_max^4.</summary>
public sealed record Evidence
{
    internal Evidence()
    {
    }

    /// <summary>The natural logarithm of the evidence.</summary>
    public required double LnEvidence { get; init; }

    /// <summary>Its standard error.</summary>
    public required double LnError { get; init; }

    /// <summary>The method that gave it.</summary>
    public required EvidenceMethod Method { get; init; }

    /// <summary>Why the value cannot be trusted, or null where it can.</summary>
    public string? Doubt { get; init; }

    /// <summary>The integrand of thermodynamic integration by rising beta; empty for the other methods.</summary>
    public LadderPoint[] Ladder { get; init; } = [];

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{LnEvidence:F2} +/- {LnError:F2}");
}

/// <summary>The hypothesis that a Bayes factor prefers.</summary>
public enum Hypothesis
{
    /// <summary>A signal without a glitch.</summary>
    Smooth,

    /// <summary>A signal with glitches.</summary>
    Glitch,

    /// <summary>Neither, within two errors.</summary>
    Neither,
}

/// <summary>A glitching signal against a standard one with as many segments (Ashton, Prix and Jones 2018, eq. 12).</summary>
public sealed record BayesFactorResult : SearchResult
{
    internal BayesFactorResult()
    {
    }

    /// <summary>The method and counts asked for, with the seed that was used.</summary>
    public required BayesSettings Settings { get; init; }

    /// <summary>The evidence of the glitch hypothesis.</summary>
    public required Evidence GlitchEvidence { get; init; }

    /// <summary>The evidence of the standard hypothesis.</summary>
    public required Evidence StandardEvidence { get; init; }

    /// <summary>
    /// With several counts asked for: the probability of each count from 0 up, by index, from the coherent statistic and
    /// equal prior odds. Else empty.
    /// </summary>
    public double[] GlitchCountProbability { get; init; } = [];

    /// <summary>The natural logarithm of the Bayes factor; positive favours the glitch.</summary>
    public double LnBayesFactor => LnEvidenceGlitch - LnEvidenceStandard;

    /// <summary>Its logarithm to base ten.</summary>
    public double Log10BayesFactor => LnBayesFactor / Math.Log(10);

    /// <summary>The standard error of <see cref="LnBayesFactor"/>.</summary>
    public double LnError => double.Hypot(GlitchEvidence.LnError, StandardEvidence.LnError);

    /// <summary>The method that gave the glitch evidence.</summary>
    public EvidenceMethod Method => GlitchEvidence.Method;

    /// <summary>The hypothesis that is preferred by more than two errors.</summary>
    public Hypothesis Favours =>
        !(Math.Abs(LnBayesFactor) > 2 * LnError) ? Hypothesis.Neither : LnBayesFactor > 0 ? Hypothesis.Glitch : Hypothesis.Smooth;

    /// <summary>False where either evidence failed its checks; the warnings say why.</summary>
    public bool Reliable => GlitchEvidence.Doubt is null && StandardEvidence.Doubt is null;

    /// <summary>The logarithm of the glitch evidence.</summary>
    public double LnEvidenceGlitch => GlitchEvidence.LnEvidence;

    /// <summary>The logarithm of the standard evidence.</summary>
    public double LnEvidenceStandard => StandardEvidence.LnEvidence;

    private protected override string Describe() => Invariant($"ln B {LnBayesFactor:F2} +/- {LnError:F2} for glitch count {GlitchCount}");
}
