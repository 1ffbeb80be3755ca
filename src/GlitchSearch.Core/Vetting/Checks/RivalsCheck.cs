using GlitchSearch.Searches;

namespace GlitchSearch.Vetting;

/// <summary>Does the winning verdict beat the others: a glitch, a smooth wave with sky and spin-downs free, a start or an end?</summary>
internal sealed class RivalsCheck : ICheck
{
    public const string Title = "Beats its rivals";

    public string Name => Title;

    public Finding Run(Investigation investigation)
    {
        var winner = investigation.Winner;
        var verdict = VerdictRule.Of(winner.Kind);
        var probability = investigation.Probability(kind => VerdictRule.Of(kind) == verdict);
        var against = investigation.Rivals.FirstOrDefault(rival => VerdictRule.Of(rival.Kind) != verdict) is { } next
            ? Invariant($" Its nearest rival, {Wording.Of(next.Kind)}, reaches {2 * next.Fit.F:F1}.")
            : "";
        var best = Invariant($"The best explanation is {Wording.Of(winner.Kind)}, with a coherent 2F of {2 * winner.Fit.F:F1}.{against}");
        var claim = verdict switch
        {
            Verdict.Glitch => "it glitched",
            Verdict.Smooth => "it is smooth",
            _ => "it starts or stops",
        };
        var chance = $"The probability that {claim} is {Wording.Percent(probability)}";
        return Finding.AtLeast(
            "probability",
            probability,
            VerdictRule.Sure,
            $"{best} {chance}.",
            Invariant($"{best} {chance}, and a verdict needs {100 * VerdictRule.Sure} %. ")
            + "More data, or smaller errors of the candidate, would tell.");
    }
}
