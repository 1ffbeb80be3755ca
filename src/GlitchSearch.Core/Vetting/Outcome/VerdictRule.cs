using GlitchSearch.Searches;

namespace GlitchSearch.Vetting;

/// <summary>The one place where a verdict is reached. docs/follow-up.md gives the rule for users.</summary>
internal static class VerdictRule
{
    /// <summary>The probability that a verdict needs.</summary>
    public const double Sure = 0.95;

    /// <summary><see cref="Sure"/> as ln odds.</summary>
    public static readonly double SureLnOdds = Math.Log(Sure / (1 - Sure));

    // Is there anything, and does it come from the sky? The first of these to fail gives the verdict.
    private static readonly ICheck[] OfOrigin =
    [
        new GaussianNoiseCheck(),
        new LineCheck(),
        new DetectorFaultCheck(),
        new DetectorShareCheck(),
        new OffSourceCheck(),
    ];

    // Does the best explanation hold? All of these are made, and any that fails makes the verdict Inconclusive.
    private static readonly ICheck[] OfExplanation =
    [
        new PriorRangeCheck(),
        new SpinJumpCheck(),
        new RivalsCheck(),
        new WindowCheck(),
        new DetectorAgreementCheck(),
        new SteadinessCheck(),
        new LeftoverPowerCheck(),
    ];

    /// <summary>Makes the checks, in order, until one shows that the candidate is no signal.</summary>
    public static (Verdict Verdict, CheckResult[] Checks) Judge(Investigation investigation)
    {
        List<CheckResult> results = [];
        Verdict? verdict = null;
        foreach (var check in OfOrigin.Concat(OfExplanation))
        {
            var finding = check.Run(investigation);
            results.Add(new()
            {
                Name = check.Name,
                Outcome = finding.Outcome,
                Statistic = finding.Statistic,
                Value = finding.Value,
                Threshold = finding.Threshold,
                Finding = finding.Text,
            });
            if (finding.Outcome == CheckOutcome.Failed)
            {
                verdict ??= finding.Verdict;
                if (OfOrigin.Contains(check))
                {
                    break;
                }
            }
        }

        // A window that the user gave is part of every explanation.
        var isAlwaysOn = investigation.Data.Whole == new Coverage(0, investigation.Data.Nodes.Count);
        var isWindowed = !isAlwaysOn && investigation.Winner.Kind.Glitches == 0;
        return (verdict ?? (isWindowed ? Verdict.Transient : investigation.Joint.Rivals.Claim), [.. results]);
    }
}
