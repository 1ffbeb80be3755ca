using GlitchSearch.Searches;

namespace GlitchSearch.Vetting;

/// <summary>Does the winning claim beat the others: a glitch, no glitch with or without timing noise, a start or an end?</summary>
internal sealed class RivalsCheck : ICheck
{
    public const string Title = "Beats its rivals";

    public string Name => Title;

    public Finding Run(Investigation investigation)
    {
        var (rivals, winner) = (investigation.Joint.Rivals, investigation.Winner);
        var against = rivals.All.FirstOrDefault(rival => rival.Claim != winner.Claim) is { } next
            ? Invariant($" Its nearest rival, {Wording.Of(next)}, reaches {2 * next.Fit.F:F1}.")
            : "";
        var best = Invariant($"The best explanation is {Wording.Of(winner)}, with a coherent 2F of {2 * winner.Fit.F:F1}.{against}");
        var claim = winner.Claim switch
        {
            Verdict.Glitch => "it glitched",
            Verdict.Smooth => "it did not glitch",
            Verdict.Transient => "it starts or stops",
            _ => "its phase steps",
        };
        var chance = $"The probability that {claim} is {Wording.Percent(rivals.ClaimProbability)}";
        return Finding.AtLeast(
            "probability",
            rivals.ClaimProbability,
            VerdictRule.Sure,
            $"{best} {chance}.",
            Invariant($"{best} {chance}, and a verdict needs {100 * VerdictRule.Sure} %. ")
            + "More data, smaller errors of the candidate, or a known TimingNoise would tell.");
    }
}
